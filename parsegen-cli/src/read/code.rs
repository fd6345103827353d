//! Finds the end of a piece of C, C++, D, Java, Go, JavaScript or Rust, without understanding it.

/// The longest text in single quotes, in bytes. It keeps a line of stray quotes from taking long.
const MAX_QUOTED: usize = 4_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    /// A string ends with its line at the latest, so that a stray quote does little harm.
    Unknown,
    Rust,
}

/// The length of the `{ … }` that `text` starts with.
pub fn braced(text: &str, language: Language) -> Option<usize> {
    let mut depth = 0;
    end_of(text, language, |rest| {
        match rest {
            [b'{', ..] | [b'<', b'%', ..] => depth += 1,
            [b'}', ..] | [b'%', b'>', ..] => depth -= 1,
            _ => {}
        }
        (depth == 0).then_some(if rest[0] == b'}' { 1 } else { 2 })
    })
}

/// The length of the `%{ … %}` that `text` starts with.
pub fn prologue(text: &str) -> Option<usize> {
    end_of(text, Language::Unknown, |rest| rest.starts_with(b"%}").then_some(2))
}

/// Walks the code outside strings and comments, until `closer` finds a closing mark's length.
fn end_of(
    text: &str,
    language: Language,
    mut closer: impl FnMut(&[u8]) -> Option<usize>,
) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < bytes.len() {
        at += match &bytes[at..] {
            [b'/', b'*', ..] => text[at + 2..].find("*/")? + 4,
            rest @ [b'/', b'/', ..] => escaped_until(rest, b"\n"),
            [b'"', b'"', b'"', b'\n', ..] => text[at + 3..].find("\"\"\"")? + 6,
            rest @ [b'"', ..] => match raw_string(text, at) {
                Some(length) => length,
                None if language == Language::Rust => escaped_until(rest, b"\""),
                None => escaped_until(rest, b"\"\n"),
            },
            rest @ [b'\'', b'\\', ..] => escaped_until(rest, b"'\n"),
            [b'\'', _, b'\'', ..] => 3,
            [b'\'', ..] if language == Language::Unknown => single_quoted(text, at).unwrap_or(1),
            [b'`', ..] => backquoted(&text[at..]).unwrap_or(1),
            // `1 <<% 2` holds no digraph.
            [b'<', b'<', ..] => 2,
            rest => match closer(rest) {
                Some(length) => return Some(at + length),
                None => 1,
            },
        };
    }
    None
}

/// The length of the text in quotes that `text` starts with, if that ends on its line.
pub fn quoted(text: &str) -> Option<usize> {
    let bytes = &text.as_bytes()[..text.len().min(MAX_QUOTED)];
    let length = escaped_until(bytes, &[bytes[0], b'\n']);
    (bytes.get(length - 1) == bytes.first()).then_some(length)
}

/// The length of a string such as `'a b'`, from its quote at `at`. A quote may also be a digit
/// separator, a prime, a lifetime, or prose in an `#error`.
fn single_quoted(text: &str, at: usize) -> Option<usize> {
    let (before, after) = (&text[..at], text[at + 1..].trim_start_matches(is_word));
    let is_named = text[at + 1..].starts_with(char::is_alphabetic) && !after.starts_with('\'');
    let is_lifetime = ["&", "<", "break ", "continue "].iter().any(|it| before.ends_with(it))
        || [">", ": loop", ": while", ": for"].iter().any(|it| after.starts_with(it))
        || text[at..].starts_with("'static");
    let prefixes = ["", "L", "u", "U", "u8", "b", "r", "f", "return", "case"];
    if is_named && is_lifetime || !prefixes.contains(&last_word(before)) {
        return None;
    }
    // A quote with a word after it opens something, and closes nothing.
    quoted(&text[at..]).filter(|length| !text[at + length..].starts_with(is_word))
}

/// The length of Go's raw string or JavaScript's template. OCaml's `` `Tag `` is neither.
fn backquoted(text: &str) -> Option<usize> {
    let length = text[1..].find('`')? + 2;
    (!text[length..].starts_with(is_word)).then_some(length)
}

/// The length up to and including the first of `closers` that no backslash escapes.
fn escaped_until(bytes: &[u8], closers: &[u8]) -> usize {
    let mut at = 1;
    while at < bytes.len() && !closers.contains(&bytes[at]) {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

/// The length of C++'s `R"tag( … )tag"` or Rust's `r#"…"#`, from its quote at `at`.
fn raw_string(text: &str, at: usize) -> Option<usize> {
    let (before, rest) = (text[..at].trim_end_matches('#'), &text[at + 1..]);
    let closer = match last_word(before) {
        "r" | "br" | "cr" => format!("\"{}", &text[before.len()..at]),
        "R" | "LR" | "uR" | "UR" | "u8R" => {
            format!("){}\"", &rest[..rest.bytes().take(17).position(|byte| byte == b'(')?])
        }
        _ => return None,
    };
    Some(rest.find(&closer).map_or(rest.len(), |end| end + closer.len()) + 1)
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_word).len()..]
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
