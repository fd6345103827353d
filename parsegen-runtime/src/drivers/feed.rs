//! Joins a source to the driver, for `parse`.

use super::{Cursor, Grammar, Stop, Until, express, predictive};
use crate::lexer::{Items, Lexer, Lexicon, Lookahead, Source};
use crate::tables::format::Driver;

/// A source that `parse` can run on.
pub trait Feed<G: Grammar>: Source<G> {
    /// Moves on from this token, as a rule by giving the parser the next one, which takes its place.
    #[inline(always)]
    fn step(
        &mut self,
        cursor: &mut Cursor<'_, G>,
        token: &mut Lookahead<G::Payload>,
    ) -> Result<(), Stop> {
        step(cursor, self, token)
    }

    /// Makes the payload of the last token again, if its span is enough for that. The first one then
    /// need not be kept in registers over the reductions.
    ///
    /// # Safety
    ///
    /// The span is the one that this source gave it.
    #[inline(always)]
    unsafe fn renew(&self, _: &mut Lookahead<G::Payload>) {}
}

/// A grammar that `parse` can feed with text.
///
/// # Safety
///
/// `step` makes only the moves that the tables call for.
pub unsafe trait ParsesText<'i>: Grammar + Lexicon<'i> {
    /// What `Feed::step` does for the lexer. A small grammar has code here that goes from each end
    /// of a token straight to the moves for it.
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

    #[inline(always)]
    unsafe fn renew(&self, token: &mut Lookahead<G::Payload>) {
        // SAFETY: as the caller promises.
        *token = unsafe { self.token(token.kind, token.span.start, token.span.end) };
    }
}

/// Either makes moves that are due before the next token is read, or reads it and moves until it is
/// shifted. There is one call of the driver for all that, so that the actions are inlined once.
#[inline(always)]
fn step<G: Grammar>(
    cursor: &mut Cursor<'_, G>,
    source: &mut (impl Feed<G> + ?Sized),
    token: &mut Lookahead<G::Payload>,
) -> Result<(), Stop> {
    let tables = cursor.tables();
    let mut until = Until::Shifted;
    if G::CAN_STEER && tables.is_finishing(cursor.state) {
        until = Until::Finished;
    } else {
        *token = source.next(cursor.grammar, token.span.end);
        cursor.settle_soft_keyword(token);
        if tables.is_guarded(token.kind) {
            if tables.is_forced(cursor.state) {
                until = Until::Undecided;
            } else {
                cursor.ask_guards(token);
            }
        }
    }
    loop {
        let outcome = match (const { G::EXPRESS }, tables.driver) {
            (Some(table), Driver::Lr) => express::drive(table, cursor, source, token, until),
            (table @ Some(_), Driver::Predictive) => {
                cursor.mark();
                predictive::drive(table, cursor, token, &mut (), until)
            }
            // The moves are code, which has none for stopping part-way.
            (None, _) if until == Until::Shifted => G::advance(cursor, token),
            (None, _) => {
                cursor.mark();
                super::drive(cursor, token, &mut (), until)
            }
        };
        if until != Until::Undecided {
            return outcome;
        }
        cursor.ask_guards(token);
        outcome?;
        until = Until::Shifted;
    }
}
