//! Reads ahead of the parser, to find the next error before the parser is at it.
//!
//! The parser trails only where the user's code cannot tell:
//!
//! | The tokens | The scout | The parser trails by |
//! |---|---|---|
//! | depend on the text alone | is the loop of `parse`, on a bare copy of the parser | [`WINDOW`] bytes |
//! | are the user's own, or may depend on actions | is a probe, whose tokens wait in the queue | [`LAG`] tokens |
//! | may depend on actions, and there is a context or a fork | There is none | Nothing |
//!
//! A probe stops in front of a guard, and in a grammar whose actions steer the lexer, at each action.

use core::borrow::BorrowMut;

use super::Recovery;
use crate::drivers::{Feed, Grammar, Machine, ParsesText, Stop};
use crate::error::ParseError;
use crate::lexer::Lexer;
use crate::parse;
use crate::session::Listener;
use crate::tables::format::{END, traits};

/// How far a repair can reach back in a text.
const WINDOW: usize = 1 << 17;
/// How many tokens the parser trails a probe by.
const LAG: usize = 12;
/// How many tokens a probe reads before the parser follows.
const BATCH: usize = 128;
/// Copying this many entries of the stack counts as a step.
const ENTRIES_PER_STEP: usize = 4;

/// Finds the parser's next error.
pub type Scout<G, S> =
    fn(&mut Machine<G>, &mut S) -> Option<ParseError<<G as crate::lexer::Vocabulary>::Error>>;

/// What the scout has said.
pub enum Forecast<E> {
    /// It is not asked before the parser is at this offset.
    None {
        until: usize,
    },
    Error(ParseError<E>),
    Clear,
}

/// The one for a text. The parser's grammar is `G`, or a bare one of that.
#[inline]
pub fn scout<'i, G, Own>() -> Option<Scout<Own, Lexer<'i, Own>>>
where
    G: ParsesText<'i>,
    Own: ParsesText<'i, Text = G::Text, Error = G::Error> + BorrowMut<G>,
{
    Some(|machine, lexer| {
        let mut bare = machine.bare::<G>();
        let mut twin = lexer.split(&bare.grammar);
        let error = parse::run(&mut bare, &mut twin);
        lexer.rejoin(twin);
        error
    })
}

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Parses one token or more, or gets past an error.
    pub(super) fn round(&mut self) -> Result<(), Stop> {
        let tables = self.session.machine.tables();
        match self.scout {
            Some(scout) => self.follow_scout(scout),
            None if tables.context.is_some() || tables.has_forks => self.pass_unscouted(),
            None => self.follow_probe(),
        }
    }

    fn follow_scout(&mut self, scout: Scout<G, S>) -> Result<(), Stop> {
        let offset = self.input.last_end;
        let is_due = match &self.forecast {
            Forecast::None { until } => offset >= *until,
            Forecast::Error(error) => offset + WINDOW >= error.span().start,
            Forecast::Clear => false,
        };
        if !(is_due && self.is_at_rest()) {
            return self.pass_unscouted();
        }
        match core::mem::replace(&mut self.forecast, Forecast::None { until: offset + 1 }) {
            Forecast::Error(error) => {
                self.forecast = Forecast::None { until: error.span().end.max(offset) + 1 };
                let is_ahead = error.kind().is_of_syntax() && offset <= error.span().start;
                if is_ahead { self.get_past_forecast(error) } else { Ok(()) }
            }
            Forecast::None { .. } | Forecast::Clear => {
                let cost = self.session.machine.stack.depth() / ENTRIES_PER_STEP;
                if let Some(left) = self.pool.checked_sub(cost) {
                    self.pool = left;
                    let error = scout(&mut self.session.machine, self.input.source);
                    self.forecast = error.map_or(Forecast::Clear, Forecast::Error);
                }
                Ok(())
            }
        }
    }

    /// Whether the parser has just taken a token with text or has had none, and follows no route.
    fn is_at_rest(&mut self) -> bool {
        let Machine { grammar, progress, stack } = &mut self.session.machine;
        let has_route = G::MAY_FORK && !progress.scratch.route().is_over();
        let is_fresh = stack.depth() == 0 && self.errors.is_empty();
        self.input.queue.is_empty()
            && !has_route
            && self.foreseen.is_none()
            && (is_fresh || self.input.source.editor().is_some_and(|it| it.rest(grammar).is_some()))
    }

    fn follow_probe(&mut self) -> Result<(), Stop> {
        let (tables, is_steering) = (self.session.machine.tables(), self.session.is_steering());
        let mut config = self.session.probe().1;
        for index in 0..BATCH {
            self.fill(index + 1);
            let kind = self.input.queue[index].token.kind;
            let fallback = tables.fallback(kind).unwrap_or(kind);
            if tables.is_guarded(fallback) {
                self.commit(index)?;
                return self.pass_unscouted();
            }
            let mut probe = self.session.resume_probe();
            let Some(next) = probe.read_softly(config, kind) else {
                self.commit(index.saturating_sub(LAG))?;
                return self.get_past(index.min(LAG));
            };
            config = next;
            let is_converted =
                || [kind, fallback].iter().any(|&it| tables.has_trait(it, traits::CONVERTED));
            if kind == END || is_steering && (is_converted() || probe.has_acted(config)) {
                return self.commit(index + 1).map(drop);
            }
        }
        self.commit(BATCH - LAG).map(drop)
    }

    fn pass_unscouted(&mut self) -> Result<(), Stop> {
        self.fill(1);
        if self.fits()? { self.pass() } else { self.get_past(0) }
    }
}
