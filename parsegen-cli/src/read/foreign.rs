//! Recognises the notations of other tools, so that a file in one is told so and not misread.

use std::path::Path;

use parsegen_core::diagnostic::Diagnostic;

use super::Source;

struct Notation {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line, which is trimmed, gives the notation away.
    is_sign: fn(&str, &Traits) -> bool,
}

/// What the whole file is like.
struct Traits {
    /// Our own reader found no error in it.
    is_read: bool,
    has_bars: bool,
    has_quotes: bool,
    has_divider: bool,
    has_start_colon: bool,
    /// A line ends with a full stop or a semicolon.
    has_terminators: bool,
}

const NOTATIONS: [Notation; 14] = [
    Notation { name: "ABNF", extensions: &["abnf"], is_sign: is_abnf },
    Notation { name: "pest", extensions: &["pest"], is_sign: is_pest },
    Notation { name: "Lark", extensions: &["lark"], is_sign: is_lark },
    Notation { name: "Lemon", extensions: &["lemon"], is_sign: is_lemon },
    // The plainest of its files are BNF, so the extension says nothing.
    Notation { name: "ANTLR", extensions: &[], is_sign: is_antlr },
    Notation {
        name: "PEG",
        extensions: &["peg"],
        is_sign: |line, traits| !traits.is_read && body(line, "<-").or(body(line, "←")).is_some(),
    },
    Notation {
        name: "Peggy",
        extensions: &["pegjs", "peggy"],
        is_sign: |line, traits| {
            !traits.has_divider && line.starts_with(['=', '/']) && line.contains("{ return ")
        },
    },
    Notation {
        name: "nearley",
        extensions: &["ne"],
        is_sign: |line, _| {
            line.starts_with("@builtin ")
                || body(line, "->").is_some_and(|it| {
                    ["{% id %}", "{% function", "{% (", "{% d =>"]
                        .iter()
                        .any(|code| it.contains(code))
                })
        },
    },
    Notation {
        name: "tree-sitter",
        extensions: &[],
        is_sign: |line, _| line.ends_with(" grammar({"),
    },
    Notation {
        name: "JavaCC",
        extensions: &["jj", "jjt"],
        is_sign: |line, _| line.starts_with("PARSER_BEGIN"),
    },
    Notation {
        name: "CUP",
        extensions: &["cup"],
        is_sign: |line, _| line.starts_with("non terminal ") && line.ends_with(';'),
    },
    Notation { name: "Jison", extensions: &["jison"], is_sign: |line, _| line == "%lex" },
    Notation {
        name: "Happy",
        extensions: &["ly"],
        is_sign: |line, _| line.starts_with("%tokentype"),
    },
    Notation {
        name: "Menhir or ocamlyacc",
        extensions: &["mly"],
        is_sign: |line, _| line.starts_with("%inline ") || line.starts_with("%public "),
    },
];

/// An error if the text shows another notation. The extension alone gives only a warning, if the
/// file `is_read` without an error.
pub fn notice(text: &str, is_read: bool, source: &mut Source) -> Option<Diagnostic> {
    let lines = || text.lines().map(str::trim);
    let traits = Traits {
        is_read,
        has_bars: lines().any(|line| {
            !line.starts_with(';') && line.split('"').step_by(2).any(|it| it.contains('|'))
        }),
        has_quotes: text.contains('"'),
        has_divider: lines().any(|line| line.starts_with("%%")),
        has_start_colon: lines().any(|line| line.trim_start_matches('?').starts_with("start:")),
        has_terminators: lines().any(|line| line.ends_with(['.', ';']) && !line.contains("//")),
    };
    let help = "parsegen reads `grammar!`, LALRPOP, yacc, grmtools, BNF and EBNF; if the file is one of these, say which with `--format`";
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if let Some(Notation { name, .. }) =
            NOTATIONS.iter().find(|it| (it.is_sign)(line.trim(), &traits))
        {
            let title = format!("this is the notation of {name}, which parsegen does not read");
            return Some(source.error(start..start + line.trim_end().len(), title).help(help));
        }
        start += line.len();
    }
    let extension = Path::new(&source.name).extension()?.to_str()?.to_ascii_lowercase();
    let Notation { name, .. } =
        NOTATIONS.iter().find(|it| it.extensions.contains(&extension.as_str()))?;
    let title =
        format!("`.{extension}` is for the notation of {name}, which parsegen does not read");
    Some(match is_read {
        true => source.warning(0..0, title).note("this file is read as BNF").help(help),
        false => source.error(0..0, title).help(help),
    })
}

/// What follows the name and the `arrow` that a line starts with.
fn body<'t>(line: &'t str, arrow: &str) -> Option<&'t str> {
    let after = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '-');
    after.trim_start().strip_prefix(arrow).map(str::trim_start).filter(|_| after.len() < line.len())
}

/// `a = b / "c"`, `a =/ b`, `%x41` or `1*DIGIT`.
fn is_abnf(line: &str, traits: &Traits) -> bool {
    let is_own = |word: &str| {
        let counted = word.strip_prefix(|c: char| c.is_ascii_digit()).unwrap_or_default();
        word.strip_prefix("%x").is_some_and(|it| it.starts_with(|c: char| c.is_ascii_hexdigit()))
            || counted.strip_prefix('*').is_some_and(|it| it.starts_with(char::is_alphabetic))
                && !traits.has_terminators
            || word == "/" && traits.has_quotes && !traits.has_terminators
    };
    let outside_quotes =
        |text: &str| text.split('"').step_by(2).flat_map(str::split_whitespace).any(is_own);
    !traits.has_bars && (body(line, "=/").is_some() || body(line, "=").is_some_and(outside_quotes))
}

/// `a = { b ~ c }` or `a = _{ b }`.
fn is_pest(line: &str, _: &Traits) -> bool {
    body(line, "=").is_some_and(|body| {
        ["_{", "@{", "${", "!{"].iter().any(|it| body.starts_with(it))
            || body.starts_with('{') && body.contains(" ~ ")
    })
}

/// `%import common.WS`, `?sum: …`, `NUMBER: /[0-9]+/` or `"+" atom -> add`.
fn is_lark(line: &str, traits: &Traits) -> bool {
    let is_pattern = |body: &str| {
        body.len() > 2
            && body.starts_with('/')
            && body.ends_with('/')
            && !body.starts_with("/*")
            && !body.starts_with("/ ")
    };
    !traits.has_divider
        && (["%import ", "%ignore "].iter().any(|it| line.starts_with(it))
            || line.strip_prefix('?').is_some_and(|it| body(it, ":").is_some())
            || body(line, ":").is_some_and(is_pattern)
            || traits.has_start_colon
                && line.contains('"')
                && line.rsplit(' ').nth(1) == Some("->"))
}

/// `%token_type {int}`, `%left PLUS.` or `e(A) ::= …`.
fn is_lemon(line: &str, traits: &Traits) -> bool {
    let is_labelled =
        |(head, _): (&str, &str)| head.trim_end().ends_with(')') && body(head, "(").is_some();
    !traits.has_divider
        && (["%token_type", "%token_prefix", "%extra_argument", "%syntax_error", "%include"]
            .iter()
            .any(|it| line.starts_with(it))
            || ["%left ", "%right ", "%nonassoc "].iter().any(|it| line.starts_with(it))
                && line.strip_suffix('.').is_some_and(|it| it.ends_with(char::is_uppercase))
            || line.split_once("::=").is_some_and(is_labelled))
}

/// `grammar Expr;`, `fragment DIGIT : …` or `-> skip ;`.
fn is_antlr(line: &str, _: &Traits) -> bool {
    let header = ["grammar ", "parser grammar ", "lexer grammar "]
        .iter()
        .find_map(|it| line.strip_prefix(it));
    header.is_some_and(|name| body(name, ";").is_some())
        || line.strip_prefix("fragment ").is_some_and(|it| body(it, ":").is_some())
        || body(line, ":").is_some_and(|it| it.contains("-> skip") || it.contains("-> channel("))
}
