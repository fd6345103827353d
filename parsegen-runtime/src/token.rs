//! Tokens, as a program that uses a parser sees them.

use core::fmt;

use crate::Span;
use crate::error::Words;
use crate::tables::Tables;
use crate::tables::format::{END, traits};

/// A kind of token.
///
/// It displays as it does in a message: a literal as its text in backticks, a named token as its
/// name or its `#[display]` name, and the end as `end of input`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TokenKind {
    display: &'static str,
    pub(crate) id: u32,
    is_literal: bool,
}

impl TokenKind {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(tables: &Tables, id: u32) -> Self {
        Self {
            display: tables.displays.text(id),
            id,
            is_literal: tables.has_trait(id, traits::LITERAL),
        }
    }

    /// Stands in a message for all the tokens that start a rule.
    pub(crate) fn phrase(display: &'static str) -> Self {
        Self { display, id: u32::MAX, is_literal: false }
    }

    /// The text of a literal, or the name of any other token.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.display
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

    /// This kind's number in `tables`, if it belongs to them.
    pub(crate) fn id_in(&self, tables: &Tables) -> Option<u32> {
        (self.id < tables.invalid && Self::new(tables, self.id) == *self).then_some(self.id)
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

/// A token from the built-in lexer. `T` is `str`, or `[u8]` under `#[input(bytes)]`.
pub struct Token<'input, T: ?Sized = str> {
    pub(crate) tables: &'static Tables,
    pub(crate) id: u32,
    pub(crate) span: Span,
    pub(crate) text: &'input T,
}

impl<'input, T: ?Sized> Token<'input, T> {
    /// What the lexer took it for. Soft keywords and guards are settled later, by the parser.
    #[must_use]
    pub fn kind(&self) -> TokenKind {
        TokenKind::new(self.tables, self.id)
    }

    /// Where it is in the text that it came from.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The text that it matched.
    #[must_use]
    pub fn text(&self) -> &'input T {
        self.text
    }
}

impl<T: ?Sized> Clone for Token<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Token<'_, T> {}

impl<T: ?Sized + fmt::Debug> fmt::Debug for Token<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} {:?}", self.kind(), self.span, self.text)
    }
}
