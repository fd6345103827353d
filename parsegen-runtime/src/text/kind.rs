//! Kinds of token, as a program that uses a parser sees them.

use core::fmt;

use super::Words;

/// The kind at the end of the input.
pub const END: u32 = 0;

/// A kind of token.
///
/// It displays as it does in a message: a literal as its text in backticks, any other token as its
/// name or its `#[display]` name, and the end as `end of input`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TokenKind {
    name: &'static str,
    /// Differs from the name only for a literal that was given one.
    pub(crate) display: &'static str,
    pub(crate) id: u32,
    is_literal: bool,
}

impl TokenKind {
    #[inline(always)]
    pub(crate) fn new(
        id: u32,
        name: &'static str,
        display: &'static str,
        is_literal: bool,
    ) -> Self {
        Self { name, display, id, is_literal }
    }

    /// Stands in a message for all the tokens that start a rule.
    pub(crate) fn phrase(display: &'static str) -> Self {
        Self { name: display, display, id: u32::MAX, is_literal: false }
    }

    /// Its `#[display]` name or its name. A literal that has neither goes by its text.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The text that this token always has, if it is a literal: something to offer as a completion.
    #[must_use]
    pub fn literal(&self) -> Option<&'static str> {
        self.is_literal.then_some(self.display)
    }

    /// Whether this is the end of the input.
    #[must_use]
    pub fn is_end(&self) -> bool {
        self.id == END
    }
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Words::default().token(self).0)
    }
}

impl fmt::Debug for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
