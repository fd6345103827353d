//! What is between the quotes of a string.

use std::borrow::Cow;

use parsegen::Span;

use super::parts::{Checked, Field};

/// A literal, cut into its parts.
#[derive(Clone, Copy)]
pub struct Quoted<'a> {
    pub prefix: &'a str,
    /// One or three.
    pub quotes: &'a str,
    pub body: &'a str,
}

/// Finds the character of a `\N{…}`.
pub type CharacterNames = fn(&str) -> Option<char>;

impl<'a> Quoted<'a> {
    /// Under `recover` an f-string may lack its quotes in the text, so nothing here counts on them.
    #[inline]
    pub fn new(literal: &'a str) -> Self {
        let (prefix, rest) =
            literal.split_at(literal.bytes().take_while(u8::is_ascii_alphabetic).count());
        let is_long = rest.starts_with("\"\"\"") || rest.starts_with("'''");
        let (quotes, rest) = rest.split_at_checked(if is_long { 3 } else { 1 }).unwrap_or_default();
        Self {
            prefix,
            quotes,
            body: rest.get(..rest.len().saturating_sub(quotes.len())).unwrap_or(rest),
        }
    }

    /// In either case.
    #[inline]
    pub fn has_prefix(&self, letter: u8) -> bool {
        self.prefix.bytes().any(|it| it.to_ascii_lowercase() == letter)
    }

    /// The value of a string.
    #[inline]
    pub fn text(&self, names: CharacterNames) -> Checked<Cow<'a, str>> {
        let is_plain =
            self.has_prefix(b'r') || memchr::memchr(b'\\', self.body.as_bytes()).is_none();
        if is_plain { Ok(self.body.into()) } else { self.unescaped(names).map(Cow::Owned) }
    }

    fn unescaped(&self, names: CharacterNames) -> Checked<String> {
        let (mut value, mut rest) = (String::with_capacity(self.body.len()), self.body);
        while let Some((plain, escape)) = rest.split_once('\\') {
            value.push_str(plain);
            let (character, length) = match escape.bytes().next() {
                Some(b'u' | b'U' | b'N') if !self.has_prefix(b'b') => {
                    unicode_escape(escape, names)?
                }
                _ => byte_escape(escape)?,
            };
            value.extend(character);
            rest = &escape[length..];
        }
        value.push_str(rest);
        Ok(value)
    }

    /// The value of a literal with the prefix `b`.
    pub fn bytes(&self) -> Checked<Box<[u8]>> {
        if !self.body.is_ascii() {
            return Err("a bytes literal can hold only ASCII characters");
        }
        Ok(match self.text(|_| None)? {
            Cow::Borrowed(text) => text.as_bytes().into(),
            // Python too keeps the low byte of `\777`.
            Cow::Owned(text) => text.chars().map(|it| it as u8).collect(),
        })
    }
}

/// What the text after a backslash stands for, and how many of its bytes that takes.
type Escape = (Option<char>, usize);

fn byte_escape(text: &str) -> Checked<Escape> {
    let character = match text.as_bytes() {
        [b'\r', b'\n', ..] => return Ok((None, 2)),
        [b'\r' | b'\n', ..] => return Ok((None, 1)),
        [b'x', ..] => return hexadecimal(text, 2),
        [b'0'..=b'7', ..] => {
            let digits = text.chars().take(3).map_while(|it| it.to_digit(8));
            let code = digits.clone().fold(0, |code, digit| code * 8 + digit);
            return Ok((char::from_u32(code), digits.count()));
        }
        [same @ (b'\\' | b'\'' | b'"'), ..] => char::from(*same),
        [b'a', ..] => '\x07',
        [b'b', ..] => '\x08',
        [b'f', ..] => '\x0c',
        [b'n', ..] => '\n',
        [b'r', ..] => '\r',
        [b't', ..] => '\t',
        [b'v', ..] => '\x0b',
        _ => return Ok((Some('\\'), 0)),
    };
    Ok((Some(character), 1))
}

fn unicode_escape(text: &str, names: CharacterNames) -> Checked<Escape> {
    if !text.starts_with('N') {
        return hexadecimal(text, if text.starts_with('u') { 4 } else { 8 });
    }
    let name = text.strip_prefix("N{").and_then(|rest| Some(rest.split_once('}')?.0));
    let name = name.filter(|it| !it.is_empty()).ok_or("`\\N` needs a name in braces")?;
    Ok((Some(names(name).ok_or("no character has this name")?), "N{}".len() + name.len()))
}

/// A letter, and this many digits. A surrogate has no `char`, and is replaced.
fn hexadecimal(text: &str, count: usize) -> Checked<Escape> {
    let digits = text.get(1..=count).filter(|it| it.bytes().all(|it| it.is_ascii_hexdigit()));
    let code = digits.and_then(|it| u32::from_str_radix(it, 16).ok());
    let code = code.ok_or("an escape has too few hexadecimal digits")?;
    if code > char::MAX.into() {
        return Err("an escape is past the last character of Unicode");
    }
    Ok((Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)), 1 + count))
}

/// An f-string, or the format of one of its fields.
#[derive(Clone, Copy)]
pub struct Template<'a> {
    pub quoted: Quoted<'a>,
    source: &'a str,
    /// Its text and fields.
    pub inside: Span,
    is_format: bool,
}

impl<'a> Template<'a> {
    pub fn new(at: Span, source: &'a str) -> Self {
        let quoted = Quoted::new(&source[at]);
        let end = at.end - quoted.quotes.len();
        let inside = Span::from(end - quoted.body.len()..end);
        Self { quoted, source, inside, is_format: false }
    }

    pub fn format(self, at: Span) -> Self {
        Self { inside: Span::from(at.start + 1..at.end), is_format: true, ..self }
    }

    /// The text in front of each field and after the last, with its value. Some may be empty.
    pub fn texts(&self, fields: &[Field], names: CharacterNames) -> Checked<Vec<(Span, String)>> {
        let starts = [self.inside.start].into_iter().chain(fields.iter().map(|it| it.at.end));
        let ends = fields.iter().map(|it| it.at.start).chain([self.inside.end]);
        let spans = starts.zip(ends).map(|(start, end)| Span::from(start..end));
        spans
            .map(|at| Ok((at, self.value(self.source.get(at.range()).unwrap_or_default(), names)?)))
            .collect()
    }

    fn value(&self, text: &str, names: CharacterNames) -> Checked<String> {
        if self.is_format && self.would_close(text) {
            return Err("the f-string ends inside a format");
        }
        let body = &text.replace("{{", "{").replace("}}", "}");
        Ok(Quoted { body, ..self.quoted }.text(names)?.into())
    }

    /// The lexer has one mode for all formats, which cannot know the quotes around it.
    fn would_close(&self, format: &str) -> bool {
        let quotes = self.quoted.quotes;
        let bare = format.replace("\r\n", "\n").replace('\r', "\n").replace("\\\\", "");
        let bare = bare.replace("\\\n", "").replace("\\'", " ").replace("\\\"", " ");
        // Between single quotes a line break ends the format, and only comments may follow it.
        let (text, rest) =
            bare.split_once('\n').filter(|_| quotes.len() == 1).unwrap_or((&bare, ""));
        text.contains(quotes) || !rest.lines().all(has_no_code)
    }
}

/// Whether a line is blank, or a comment.
pub fn has_no_code(line: &str) -> bool {
    matches!(line.trim_start().chars().next(), None | Some('#'))
}
