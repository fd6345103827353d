//! A position in a text, with the steps that the scanners share.

use std::ops::Range;

use super::{Outcome, Source};

pub struct Cursor<'t> {
    text: &'t str,
    pub at: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, at: 0 }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn since(&self, start: usize) -> &'t str {
        &self.text[start..self.at]
    }

    /// Where to report that the text ended too early.
    pub fn end(&self) -> Range<usize> {
        let end = self.text.trim_end().len();
        end..end
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// Moves over something that starts with `opener`, if its length was found.
    pub fn pass(
        &mut self,
        length: Option<usize>,
        opener: &str,
        source: &mut Source,
    ) -> Outcome<()> {
        let title = || format!("this `{opener}` is never closed");
        self.at += length.ok_or_else(|| source.error(self.at..self.at + opener.len(), title()))?;
        Ok(())
    }

    /// Moves over spaces, or one comment as C writes them. Returns whether there was either.
    pub fn skip_space_or_comment(&mut self, source: &mut Source) -> Outcome<bool> {
        let start = self.at;
        if let Some(comment) = self.rest().strip_prefix("/*") {
            self.pass(comment.find("*/").map(|end| end + 4), "/*", source)?;
        } else if self.eat("//") {
            self.take_while(|c| c != '\n');
        } else {
            self.take_while(is_blank);
        }
        Ok(self.at > start)
    }
}

/// A space, or one of the invisible characters that pasted text brings along.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{2060}')
}
