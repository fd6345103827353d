//! Cuts a LALRPOP file, or the Rust in it, into tokens. Both have Rust's words, strings and comments.

use std::ops::Range;

use unicode_ident::is_xid_continue;

use super::{Outcome, Problem};

#[derive(Clone, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name, a keyword or a number.
    Word,
    /// A name in backticks.
    Escaped,
    String,
    RawString,
    Character,
    Lifetime,
    Comment,
    /// Any other single character.
    Mark,
}

pub fn scan(text: &str) -> Outcome<Vec<Token<'_>>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let (kind, length) = next(rest);
        let Some(length) = length else {
            let what = match kind {
                Kind::Comment => "comment",
                Kind::Escaped => "backtick",
                _ => "quote",
            };
            return Err(Problem::new(&(start..start + 1), format!("this {what} is never closed")));
        };
        tokens.push(Token { kind, text: &rest[..length], range: start..start + length });
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The tokens of some Rust that has been scanned before, without its comments.
pub fn code(text: &str) -> Vec<Token<'_>> {
    let mut tokens = scan(text).unwrap_or_default();
    tokens.retain(|token| token.kind != Kind::Comment);
    tokens
}

/// Puts other text in the place of some ranges, which must not overlap.
pub fn edited(text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|edit| (edit.0.start, edit.0.end));
    let (mut out, mut at) = (String::new(), 0);
    for (range, new) in edits {
        out.extend([&text[at..range.start], &new]);
        at = range.end;
    }
    out + &text[at..]
}

/// How many tokens at the start spell this, if they do. Its marks must touch.
pub fn spell<'t>(tokens: impl IntoIterator<Item = &'t Token<'t>>, wanted: &str) -> Option<usize> {
    let (mut rest, mut last_end) = (wanted, None);
    for (index, token) in tokens.into_iter().enumerate() {
        let is_joined =
            last_end.replace(token.range.end).is_none_or(|end| end == token.range.start);
        rest = rest.strip_prefix(token.text).filter(|_| is_joined)?;
        if rest.is_empty() {
            return Some(index + 1);
        }
    }
    None
}

/// The length is `None` if it does not end.
fn next(text: &str) -> (Kind, Option<usize>) {
    let word = |text: &str| text.find(|c| !is_xid_continue(c)).unwrap_or(text.len());
    let unprefixed = text.strip_prefix(['b', 'c']).unwrap_or(text);
    let prefix = text.len() - unprefixed.len();
    let mut chars = text.chars();
    let (first, second, third) = (chars.next().unwrap_or(' '), chars.next(), chars.next());
    match (first, second) {
        ('/', Some('/')) => {
            (Kind::Comment, Some(text.lines().next().unwrap_or(text).trim_end().len()))
        }
        ('/', Some('*')) => (Kind::Comment, block_comment(text)),
        ('`', _) => (Kind::Escaped, text[1..].find('`').map(|end| end + 2)),
        ('\'', Some('\\')) => (Kind::Character, quoted(text, b'\'')),
        ('\'', Some(c)) if third == Some('\'') => (Kind::Character, Some(c.len_utf8() + 2)),
        ('\'', _) => (Kind::Lifetime, Some(1 + word(&text[1..]))),
        _ if unprefixed.starts_with('"') => {
            (Kind::String, quoted(unprefixed, b'"').map(|it| prefix + it))
        }
        _ if starts_raw_string(unprefixed) => {
            (Kind::RawString, raw_string(unprefixed).map(|it| prefix + it))
        }
        ('r', Some('#')) if third.is_some_and(is_xid_continue) => {
            (Kind::Word, Some(2 + word(&text[2..])))
        }
        _ if is_xid_continue(first) => (Kind::Word, Some(word(text))),
        _ => (Kind::Mark, Some(first.len_utf8())),
    }
}

fn block_comment(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

fn quoted(text: &str, quote: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.as_bytes().get(at)? {
            b'\\' => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn starts_raw_string(text: &str) -> bool {
    text.strip_prefix('r').is_some_and(|rest| rest.trim_start_matches('#').starts_with('"'))
}

fn raw_string(text: &str) -> Option<usize> {
    let open = text.find('"')?;
    let closer = format!("\"{}", &text[1..open]);
    Some(open + 1 + text[open + 1..].find(&closer)? + closer.len())
}
