//! Finds the end of a piece of C, C++, D, Java or Rust, without understanding it.

/// The length of the `{ … }` that `text` starts with.
pub fn braced(text: &str) -> Option<usize> {
    let mut depth = 0;
    end_of(text, |rest| {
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
    end_of(text, |rest| rest.starts_with(b"%}").then_some(2))
}

/// Walks the code outside strings and comments, until `closer` finds a closing mark's length.
fn end_of(text: &str, mut closer: impl FnMut(&[u8]) -> Option<usize>) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < bytes.len() {
        at += match &bytes[at..] {
            [b'/', b'*', ..] => text[at + 2..].find("*/")? + 4,
            rest @ [b'/', b'/', ..] => escaped_until(rest, b'\n'),
            [b'"', b'"', b'"', b'\n', ..] => text[at + 3..].find("\"\"\"")? + 6,
            rest @ [b'"', ..] => raw_string(text, at).unwrap_or_else(|| escaped_until(rest, b'"')),
            rest @ [b'\'', b'\\', ..] => escaped_until(rest, b'\''),
            // Any other quote is a digit separator, a lifetime or prose in an `#error`.
            [b'\'', _, b'\'', ..] => 3,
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

/// The length up to and including the next `closer` or line end that no backslash escapes.
fn escaped_until(bytes: &[u8], closer: u8) -> usize {
    let mut at = 1;
    while at < bytes.len() && bytes[at] != closer && bytes[at] != b'\n' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

/// The length of C++'s `R"tag( … )tag"`, from its quote at `at`.
fn raw_string(text: &str, at: usize) -> Option<usize> {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let prefix = &text[text[..at].trim_end_matches(is_word).len()..at];
    if !["R", "LR", "uR", "UR", "u8R"].contains(&prefix) {
        return None;
    }
    let rest = &text[at + 1..];
    let tag = &rest[..rest.bytes().take(17).position(|byte| byte == b'(')?];
    Some(rest.find(&format!("){tag}\"")).map_or(rest.len(), |end| end + tag.len() + 2) + 1)
}
