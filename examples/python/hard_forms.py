# Forms that the standard library of an older Python lacks. It is only parsed.
type Pair[T: (int, str), *Ts, **P] = tuple[T, *Ts]
type = match = case = _ = type(match)[case]


@a.b[0] if c else (d := e)
async def f[T](a, b=1, /, c: T = 2, *d: *Ts, e, g=3, **h) -> T:
    async with (a as b, c as (d, *e),): pass;
    async for x, *y in *a, *b: await x ** -y
    else: return [z async for z in x if z if not y], *a
    x: int = yield from lambda *a, b=lambda: 0, **c: (yield)


class C[T](B, *more, key=1, *late, **rest):
    try: del a, (b, [c.d]), e[1:2, ::3],
    except* (A, B) as e: raise C from e
    finally: global a; from .... import (a as b, c,); import a . b as c


match a, *b:
    case [1, -2.5, 3 + 4j, *_] | (None, True) as c if c: pass
    case {"a" "b": x, d.e: (y), **rest,} | D.E(x, y=_,): pass
    case (), *match: pass

f"{f"{f'{1 + 1}'}"} {"a" + 'b'!r:>{width}.{x["k"]}} {{}} \N{DIGIT ONE} {a = } {(b) = !s:=5} {x:=5} \{y}"
rf'\N{a}\' {(lambda: 1)()} {[1][0:]} {a != b} { {1: 2}[1] :} {*a, b} {yield}' "plain" F"""
"{a  # A comment.
}"" '{b:{"\n".join(c)}}\
"""
rb'\x', b'\777\u', u'\N{EM DASH}\ud800\q', 0_0, 0B1_0, 0o7, 0xF_f, 1_0.0_1E+1_0, .5j, 09.5, 1if ﬁ else 18446744073709551616
f"{x:a\
b} {x:a
  # A comment.
}", "coding: none"
x = (1 +
  2) \
    + 3
