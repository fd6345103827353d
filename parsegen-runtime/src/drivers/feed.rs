//! Joins a source to the driver, for `parse`.

use super::{Cursor, Grammar, Stop};
use crate::lexer::{Items, Lexer, Lexicon, Lookahead, Source};

/// A source that `parse` can run on.
pub trait Feed<G: Grammar>: Source<G> {
    /// Gives the parser the token after this one, and leaves that in its place.
    #[inline(always)]
    fn step(
        &mut self,
        cursor: &mut Cursor<'_, G>,
        token: &mut Lookahead<G::Payload>,
    ) -> Result<(), Stop> {
        step(cursor, self, token)
    }
}

/// A grammar that `parse` can feed with text.
///
/// # Safety
///
/// `step` makes only the moves that the tables call for.
pub unsafe trait ParsesText<'i>: Grammar + Lexicon<'i> {
    /// [`Feed::step`]. A small grammar has code here that goes from each end of a token straight to
    /// the moves for it.
    #[inline(always)]
    fn step(
        cursor: &mut Cursor<'_, Self>,
        lexer: &mut Lexer<'i, Self>,
        token: &mut Lookahead<Self::Payload>,
    ) -> Result<(), Stop> {
        step(cursor, lexer, token)
    }
}

impl<G: Grammar, I, E> Feed<G> for Items<I, E> where Self: Source<G> {}

impl<'i, G: ParsesText<'i>> Feed<G> for Lexer<'i, G> {
    #[inline(always)]
    fn step(
        &mut self,
        cursor: &mut Cursor<'_, G>,
        token: &mut Lookahead<G::Payload>,
    ) -> Result<(), Stop> {
        G::step(cursor, self, token)
    }
}

#[inline(always)]
fn step<G: Grammar>(
    cursor: &mut Cursor<'_, G>,
    source: &mut (impl Source<G> + ?Sized),
    token: &mut Lookahead<G::Payload>,
) -> Result<(), Stop> {
    *token = source.next(cursor.grammar, token.span.end);
    if cursor.tables().is_contextual(token.kind) {
        cursor.classify(token, &mut ())?;
    }
    G::advance(cursor, token)
}
