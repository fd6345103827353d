//! Cuts an EBNF file into pieces.

use std::ops::Range;

use parsegen_core::diagnostic::Diagnostics;

use super::class::{self, Class};
use crate::read::bnf::{self, Arrow, BARS};
use crate::read::cursor::{Cursor, is_blank};
use crate::read::{Outcome, Source};

/// A word processor may have turned either quote of a pair the wrong way.
const QUOTES: [&str; 5] = ["\"", "'", "`", "“”„", "‘’"];
/// The lines after which a specification defines its tokens.
const LEXICAL_MARKERS: [&str; 3] = ["@terminals", "<?TOKENS?>", "Productions for terminals:"];
/// The longest class or note, in bytes. It keeps a line of brackets from taking long.
const MAX_BRACKETED: usize = 1_000;

pub struct Piece<'t> {
    pub kind: Kind<'t>,
    pub range: Range<usize>,
    /// If it is the first on its line, how far that is indented.
    pub indent: Option<usize>,
    pub has_comment_after: bool,
}

#[derive(Clone, PartialEq)]
pub enum Kind<'t> {
    /// A name or a number.
    Word(String),
    /// What is in quotes, or the character of a `#x20`.
    Literal(String),
    Class(Class),
    /// `[word]` or `[-]`, which is an option, a class or the number of a rule.
    Bracketed(&'t str),
    /// `? … ?`.
    Special,
    Arrow(Arrow),
    /// `…`, `...` or `..`.
    Ellipsis,
    /// `%word`.
    Directive(&'t str),
    LexicalMarker,
    Mark(char),
}

pub fn scan<'t>(
    text: &'t str,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<Vec<Piece<'t>>> {
    let mut scanner = Scanner { cursor: Cursor::new(text), notes: Vec::new(), source };
    let mut pieces: Vec<Piece> = Vec::new();
    loop {
        let end = scanner.cursor.at;
        scanner.skip_blanks()?;
        let (start, gap) = (scanner.cursor.at, scanner.cursor.since(end));
        if let Some(last) = pieces.last_mut() {
            last.has_comment_after = gap.lines().next().is_some_and(|it| !it.trim().is_empty());
        }
        let Some(first) = scanner.cursor.peek() else { break };
        let indent = gap.rfind('\n').map(|at| gap.len() - at - 1).or((end == 0).then_some(start));
        let kind = scanner.piece(first, pieces.last().map(|it| &it.kind))?;
        pieces.push(Piece {
            kind,
            range: start..scanner.cursor.at,
            indent,
            has_comment_after: false,
        });
    }
    if let Some(first) = scanner.notes.first() {
        let title = "notes such as this are left out, so the grammar accepts what they forbid";
        out.push(source.warning(first.clone(), title));
    }
    Ok(pieces)
}

struct Scanner<'t, 's> {
    cursor: Cursor<'t>,
    /// `[ WFC: … ]` and `[ VC: … ]`.
    notes: Vec<Range<usize>>,
    source: &'s mut Source,
}

impl<'t> Scanner<'t, '_> {
    fn piece(&mut self, first: char, before: Option<&Kind>) -> Outcome<Kind<'t>> {
        let (start, rest) = (self.cursor.at, self.cursor.rest());
        let awaits_symbol =
            matches!(before, Some(Kind::Arrow(_) | Kind::Mark('|' | ',' | '(' | '[' | '{' | '-')));
        if LEXICAL_MARKERS.iter().any(|marker| self.cursor.eat(marker)) {
            return Ok(Kind::LexicalMarker);
        } else if ["...", "..", "…"].iter().any(|dots| self.cursor.eat(dots)) {
            return Ok(Kind::Ellipsis);
        } else if let Some((arrow, length)) = bnf::arrow(rest) {
            self.cursor.at += length;
            return Ok(Kind::Arrow(arrow));
        } else if let Some(length) = bnf::angled(rest) {
            self.cursor.at += length;
            return Ok(Kind::Word(bnf::plain_name(&rest[..length])));
        } else if let Some(quotes) = QUOTES.iter().find(|quotes| quotes.contains(first)) {
            return self.quoted(first, quotes).map(Kind::Literal);
        } else if let Some(kind) = self.bracketed() {
            return Ok(kind);
        } else if is_word_part(first) {
            return Ok(Kind::Word(self.word()));
        } else if rest.starts_with("#x") {
            let title = "expected the number of a character, such as `#x20`";
            let (character, length) =
                class::numbered(rest).ok_or_else(|| self.source.error(start..start + 2, title))?;
            self.cursor.at += length;
            return Ok(Kind::Literal(character.into()));
        }
        self.cursor.at += first.len_utf8();
        Ok(match first {
            '?' if awaits_symbol => {
                self.cursor.at = start;
                self.cursor.pass(rest[1..].find('?').map(|end| end + 2), "?", self.source)?;
                Kind::Special
            }
            '%' if self.cursor.peek().is_some_and(char::is_alphabetic) => {
                Kind::Directive(self.cursor.take_while(char::is_alphabetic))
            }
            '−' | '–' => Kind::Mark('-'),
            '∗' => Kind::Mark('*'),
            _ if BARS.contains(&first) => Kind::Mark('|'),
            _ => Kind::Mark(first),
        })
    }

    /// It may hold dashes, and end in primes.
    fn word(&mut self) -> String {
        let start = self.cursor.at;
        loop {
            self.cursor.take_while(is_word_part);
            let rest = self.cursor.rest();
            if !rest.strip_prefix('-').is_some_and(|it| it.starts_with(is_word_part)) {
                let after = rest.trim_start_matches(['\'', '’', '′']);
                // In `a'+'`, the quote is no prime.
                let mut next = after.chars();
                let is_prime = next.next().is_none_or(|c| is_blank(c) || ")]}|;.,*+?".contains(c))
                    && next.next() != Some('\'');
                self.cursor.at += if is_prime { rest.len() - after.len() } else { 0 };
                return bnf::plain_name(self.cursor.since(start));
            }
            self.cursor.at += 1;
        }
    }

    /// EBNF has no escapes, so `"\"` is a backslash. But `"\""`, `"""` and `""""` can only be a quote.
    fn quoted(&mut self, opener: char, quotes: &str) -> Outcome<String> {
        let start = self.cursor.at;
        let spellings = [r#""\"""#, r"'\''", r#""""""#, r#"""""#, "''''", "'''"];
        if spellings.iter().any(|spelling| self.cursor.eat(spelling)) {
            return Ok(opener.into());
        }
        self.cursor.at += opener.len_utf8();
        let text = self.cursor.take_while(|c| c != '\n' && !quotes.contains(c));
        let Some(closer) = self.cursor.peek().filter(|&c| c != '\n') else {
            let title = format!("this `{opener}` is not closed on its line");
            return Err(self.source.error(start..start + opener.len_utf8(), title));
        };
        self.cursor.at += closer.len_utf8();
        Ok(text.to_owned())
    }

    /// What starts with `[`, unless that surely opens an option.
    fn bracketed(&mut self) -> Option<Kind<'t>> {
        let (inside, after) = self.in_brackets()?;
        let is_word =
            inside.starts_with(is_word_part) && inside.chars().all(|c| is_word_part(c) || c == '-');
        let unpadded = inside.strip_prefix(' ').and_then(|it| it.strip_suffix(' '));
        let kind = match () {
            () if is_word || class::is_one_sign(inside) => Kind::Bracketed(inside),
            () if class::is_class(inside, after) => {
                Kind::Class(Class::new(unpadded.unwrap_or(inside)))
            }
            () => return None,
        };
        self.cursor.at += inside.len() + 2;
        Some(kind)
    }

    /// The text between a `[` and the next `]` on its line, and the text after that.
    fn in_brackets(&self) -> Option<(&'t str, &'t str)> {
        let rest = self.cursor.rest().strip_prefix('[')?;
        let end =
            rest.bytes().take(MAX_BRACKETED).position(|byte| byte == b']' || byte == b'\n')?;
        Some((&rest[..end], rest[end..].strip_prefix(']')?))
    }

    fn skip_blanks(&mut self) -> Outcome<()> {
        loop {
            while self.cursor.skip_space_or_comment(self.source)? {}
            let (start, rest) = (self.cursor.at, self.cursor.rest());
            let is_note = |(inside, _): &(&str, &str)| {
                inside.split_once(':').is_some_and(|(kind, _)| {
                    ["wfc", "vc", "nsc"].contains(&kind.trim().to_lowercase().as_str())
                })
            };
            if rest.starts_with("(*") {
                self.cursor.pass(nested_comment(rest), "(*", self.source)?;
            } else if rest.starts_with('#') && !rest.starts_with("#x")
                || rest.starts_with("-- ")
                || rest.starts_with("```")
            {
                self.cursor.take_while(|c| c != '\n');
            } else if let Some((inside, _)) = self.in_brackets().filter(is_note) {
                self.cursor.at += inside.len() + 2;
                self.notes.push(start..self.cursor.at);
            } else {
                return Ok(());
            }
        }
    }
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || ('\u{300}'..='\u{36F}').contains(&c)
}

/// The length of the `(* … *)` that `text` starts with, which may hold others.
fn nested_comment(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1);
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"(*" => (at + 2, depth + 1),
            b"*)" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}
