//! Tokens as the drivers see them, and where they come from.

use super::{Fault, Gap, Unfinished};
use crate::tables::Tables;
use crate::tables::format::END;
use crate::text::{Span, Text, TokenKind};

/// What a lexer needs to know of a grammar.
///
/// # Safety
///
/// The tables are always the same.
pub unsafe trait Vocabulary: Sized {
    /// What a token carries: its text, or the user's own token.
    type Payload: Payload;
    type Error;

    /// False if the tables have no context. The code for one is then not even compiled.
    const MAY_HAVE_CONTEXT: bool = false;

    fn tables(&self) -> &'static Tables;
}

pub struct Lookahead<P> {
    pub kind: u32,
    pub span: Span,
    pub payload: P,
}

pub trait Payload {
    fn text(&self) -> Option<&[u8]>;

    fn none() -> Self;

    /// The payload of a token that the input lacks.
    fn inserted(sample: &'static [u8]) -> Self;
}

impl<T: Text + ?Sized> Payload for &T {
    fn text(&self) -> Option<&[u8]> {
        Some(self.bytes())
    }

    #[inline(always)]
    fn none() -> Self {
        T::EMPTY
    }

    fn inserted(sample: &'static [u8]) -> Self {
        T::from_sample(sample)
    }
}

/// Where tokens come from.
///
/// # Safety
///
/// Each token's kind is one of the grammar's other than `error`, or else their number, and its
/// payload is what `shift` expects of that kind.
pub unsafe trait Source<G: Vocabulary> {
    /// Where the first token may start.
    fn start(&self) -> usize {
        0
    }

    /// The token that follows the offset `after`, where the last one ended.
    fn next(&mut self, grammar: &mut G, after: usize) -> Lookahead<G::Payload>;

    /// Like `next`, without a copy of the generated scan.
    fn next_by_tables(&mut self, grammar: &mut G, after: usize) -> Lookahead<G::Payload> {
        self.next(grammar, after)
    }

    /// What is wrong with the last token, which was invalid.
    fn fault(&mut self) -> (Fault, Option<G::Error>);

    /// Takes back a token that `parse` has stopped at. The last one is the one that an error blames.
    #[inline(always)]
    fn take_back(&mut self, _: G::Payload) {}

    /// The lexeme that more text would finish, and so do away with an error at the token that starts here.
    fn unfinished(&self, _: &G, _start: usize, _expected: &[TokenKind]) -> Option<Unfinished> {
        None
    }

    fn text(&self) -> Option<&[u8]> {
        None
    }
}

/// A token, with what is wrong with it if it is invalid.
pub struct Pending<G: Vocabulary> {
    pub token: Lookahead<G::Payload>,
    pub fault: Fault,
    pub cause: Option<G::Error>,
    /// The textless tokens that could have come before it.
    pub gap: Gap,
}

impl<G: Vocabulary> Pending<G> {
    pub fn new(kind: u32, span: Span, payload: G::Payload) -> Self {
        let (fault, cause, gap) = Default::default();
        Self { token: Lookahead { kind, span, payload }, fault, cause, gap }
    }

    /// The same, in a text that has this many bytes more in front.
    pub fn moved(mut self, by: usize) -> Self {
        self.token.span = Span { start: self.token.span.start + by, end: self.token.span.end + by };
        Self { fault: self.fault.moved(by), ..self }
    }

    pub fn end(offset: usize) -> Self {
        Self::new(END, Span::at(offset), G::Payload::none())
    }
}
