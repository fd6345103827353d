"""Prints texts with the verdict of `ast.parse`, as a line of JSON each: [name, text, is_valid].

`judge.py files` gives the UTF-8 files of the standard library. `judge.py mutants COUNT` gives top-level
statements from those, each with one token deleted, inserted or replaced.
"""

import ast
import io
import json
import keyword
import pathlib
import random
import sys
import sysconfig
import token
import tokenize
import warnings

SPARE_TOKENS = [*keyword.kwlist, *keyword.softkwlist, *sorted(token.EXACT_TOKEN_TYPES), "x", "1", "'s'", "b's'", "\n"]


def paths():
    library = pathlib.Path(sysconfig.get_path("stdlib"))
    return sorted(path for path in library.rglob("*.py") if "site-packages" not in path.parts)


def read(path):
    """The text, unless the file has another encoding."""
    data = path.read_bytes()
    try:
        is_utf8 = tokenize.detect_encoding(io.BytesIO(data).readline)[0] in ("utf-8", "utf-8-sig")
        return data.decode() if is_utf8 else None
    except (SyntaxError, UnicodeError):
        return None


def parse(text):
    try:
        return ast.parse(text.encode())
    except (SyntaxError, ValueError):
        return None


def statements(text, tree):
    lines = io.StringIO(text.lstrip("\ufeff"), newline=None).readlines()
    parents = [tree, *(node for node in tree.body if isinstance(node, ast.ClassDef))]
    for parent in parents:
        for node in parent.body:
            if 2 <= node.end_lineno - node.lineno <= 40:
                yield ("" if parent is tree else "class C:\n") + "".join(lines[node.lineno - 1 : node.end_lineno])


def mutate(text, rng):
    lines = io.StringIO(text).readlines()
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    victim = rng.choice([it for it in tokens if it.string and it.type != tokenize.COMMENT])
    start, end = (sum(map(len, lines[: line - 1])) + column for line, column in (victim.start, victim.end))
    spare = f" {rng.choice(SPARE_TOKENS)} "
    return text[:start] + rng.choice(["", spare, text[start:end] + spare]) + text[end:]


def files():
    return ((str(path), text) for path in paths() if (text := read(path)) is not None)


def mutants(count):
    rng, pool = random.Random(1), []
    for path in rng.sample(paths(), 200):
        if (text := read(path)) and (tree := parse(text)):
            pool += statements(text, tree)
    return ((f"mutant {number}", mutate(rng.choice(pool), rng)) for number in range(count))


warnings.simplefilter("ignore")
for name, text in files() if sys.argv[1] == "files" else mutants(int(sys.argv[2])):
    print(json.dumps([name, text, parse(text) is not None]))
