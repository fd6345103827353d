//! What a session does when its driver stops at a fork.

use super::{Listener, Session};
use crate::drivers::fork::{Loss, Moment, Opening, Patience, Standing, Stuck};
use crate::drivers::{Feed, Grammar, Machine, Probe, Stop};
use crate::error::{ParseError, Report, race};
use crate::lexer::{Lookahead, Pending};
use crate::text::Span;

/// Moves that may stop at a fork, and can then be made again.
pub type Moves<G, L> = fn(
    &mut Session<G, L>,
    &mut Lookahead<<G as crate::lexer::Vocabulary>::Payload>,
) -> Result<(), Stop>;

impl<G: Grammar, L: Listener> Session<G, L> {
    /// Makes the moves, with a race at each fork that the route does not cover.
    #[inline(always)]
    pub(super) fn through_forks(
        &mut self,
        moves: Moves<G, L>,
        token: &mut Lookahead<G::Payload>,
        source: &mut impl Feed<G>,
        standing: Standing,
    ) -> Result<Result<(), Stop>, ParseError<G::Error>> {
        loop {
            let stop = match moves(self, token) {
                Err(stop @ (Stop::AtFork | Stop::AtKeyword)) if G::MAY_FORK => stop,
                outcome => return Ok(outcome),
            };
            // An action that has failed on the way to the fork comes first, as under `parse`.
            self.check(Ok(()), token.span)?;
            match self.race(source, token, stop, standing, Patience::ToTheEnd) {
                Ok(()) => {}
                Err(Loss::Refused) => return Ok(Err(Stop::Rejected)),
                Err(loss) => return Err(race::of_loss(&mut self.machine, source, &loss)),
            }
        }
    }

    /// Reads on from the fork at which the moves for this token have stopped.
    pub fn race(
        &mut self,
        source: &mut impl Feed<G>,
        token: &Lookahead<G::Payload>,
        stop: Stop,
        standing: Standing,
        patience: Patience,
    ) -> Result<(), Loss> {
        let Machine { stack, grammar, progress } = &mut self.machine;
        let (tables, &Lookahead { kind, span, .. }) = (grammar.tables(), token);
        let name = tables.fallback(kind).filter(|_| stop == Stop::AtKeyword);
        let name = name.map(|name| grammar.guard(name, &token.payload));
        let probe = &mut Probe::new(tables, stack.view(), &mut progress.scratch, None);
        let config = probe.origin(progress.state);
        source.race(grammar, probe, Opening { config, kind, name, span, standing, patience })
    }

    /// Shifts a token that the text lacks. Nothing can be read on from it, so a fork that the route
    /// does not cover goes the best way that takes the token.
    pub(super) fn shift_made_up(&mut self, token: &mut Lookahead<G::Payload>) -> Result<(), Stop> {
        match self.shift(token) {
            Err(Stop::AtFork) if G::MAY_FORK => {
                let (mut probe, origin) = self.probe();
                let after = probe.read(origin, token.kind).ok_or(Stop::Rejected)?;
                probe.set_route(after, Moment::END);
                self.shift(token)
            }
            outcome => outcome,
        }
    }

    /// The error at the token where the last race got stuck.
    pub fn dead_end<P>(
        &mut self,
        stuck: &Stuck<P>,
        culprit: &mut Pending<G>,
    ) -> ParseError<G::Error> {
        let Machine { stack, grammar, progress } = &mut self.machine;
        let (tables, stack, brackets) = (grammar.tables(), stack.view(), &mut self.watch.brackets);
        progress.scratch.steps += brackets.update(tables, stack);
        let probe = &mut Probe::resume(tables, stack, &mut progress.scratch, None);
        race::of_dead_end(grammar, probe, stuck, culprit, brackets.innermost_first(stack))
    }
}

/// The parser has taken a route that its tokens no longer fit.
pub fn misled<E>(span: Span) -> ParseError<E> {
    let message = "a guard or a hook changed its answer after the parser had read on from a fork";
    Report::abandoned(span, message.into()).into()
}
