//! Lexing with no parser.

use core::fmt;

use crate::error::{ParseError, Report};
use crate::lexer::{Lexer, Lexicon, Lookahead, Source};
use crate::tables::Tables;
use crate::tables::format::END;
use crate::text::{Locator, Span, Text, TokenKind};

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
        self.tables.kind(self.id)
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

/// The tokens of a text. It goes on after an invalid one.
#[inline]
pub fn tokens<'i, G: Lexicon<'i>>(
    mut grammar: G,
    text: &'i G::Text,
) -> impl Iterator<Item = Result<Token<'i, G::Text>, ParseError<G::Error>>> + use<'i, G> {
    let mut lexer = Lexer::new(&grammar, text);
    let mut after = lexer.start();
    let mut locator = Locator::default();
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let tables = grammar.tables();
            let Lookahead { kind, span, payload } = lexer.next(&mut grammar, after);
            after = span.end;
            if kind == tables.invalid {
                let mut report = Report::lexical(span, Some(payload.bytes()), &lexer.fault().0);
                report.locate(text.bytes(), &mut locator);
                return Some(Err(report.into()));
            }
            (kind != END).then_some(Ok(Token { tables, id: kind, span, text: payload }))
        },
    )
}
