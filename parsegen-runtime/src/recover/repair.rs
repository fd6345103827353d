//! Reports a syntax error, and decides how the parser gets past it.

use alloc::vec::Vec;

use super::Recovery;
use super::catch::{Caught, Reach};
use super::scout::Forecast;
use super::search::{Culprit, Plan, search};
use crate::drivers::{Config, Feed, Grammar, Stop, fork};
use crate::error::ParseError;
use crate::session::Listener;

const STEPS_PER_SEARCH: core::ops::RangeInclusive<usize> = 2_000..=1_000_000;
/// Repairs are compared over at most this many tokens of the user's own lexer.
pub const HORIZON: usize = 500;
/// The same where actions steer that lexer, which they cannot do for tokens that were read ahead.
const STEERED_HORIZON: usize = 16;

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Deals with the error that the scout has found, unless the parser must come to it first.
    pub(super) fn get_past_forecast(&mut self, error: ParseError<G::Error>) -> Result<(), Stop> {
        let origin = self.session.probe().1;
        let plan = self.plan(origin, None, Culprit::At(error.span()));
        // An `error` alternative comes first, unless the layout shows that the mistake was made on an earlier line.
        let has_catches = self.session.watch.catches.is_some();
        if let Some(plan) = plan.filter(|plan| plan.is_from_layout || !has_catches)
            && self.carry_out(plan, error)?.is_none()
        {
            self.forecast = Forecast::None { until: 0 };
        }
        Ok(())
    }

    /// Deals with the error at this index of the queue.
    pub(super) fn get_past(&mut self, mut index: usize) -> Result<(), Stop> {
        self.input.to_error = Some(index);
        self.forecast = Forecast::None { until: 0 };
        let mut error = self.report(index);
        let mut caught = Caught::No;
        if self.session.watch.catches.is_some() {
            self.commit(core::mem::take(&mut index))?;
            if self.input.queue.len() > 1 {
                self.unread();
            }
            caught = self.catch(&mut error, Reach::Harmless)?;
        }
        if caught == Caught::Yes {
            return Ok(());
        }
        self.unread();
        let origin = self.session.probe().1;
        if let Some(plan) = self.plan(origin, None, Culprit::After(index))
            && let Some(error) = error.take()
        {
            // The parser is at the error, or has no fork that could lead it astray on its way there.
            return self.carry_out(plan, error)?.map_or(Ok(()), |error| self.skip(error));
        }
        if caught == Caught::NotYet && self.catch(&mut error, Reach::All)? == Caught::Yes {
            return Ok(());
        }
        self.commit(index)?;
        error.map_or(Ok(()), |error| self.skip(error))
    }

    fn skip(&mut self, error: ParseError<G::Error>) -> Result<(), Stop> {
        self.add_syntax_error(error);
        self.skip_to_safety()
    }

    /// Searches from a config of the last probe, as for [`Self::try_ahead`], with steps from the pool.
    pub(super) fn plan(
        &mut self,
        config: Config,
        from: Option<&fork::Place>,
        culprit: Culprit,
    ) -> Option<Plan> {
        let budget = (self.pool / 2).clamp(*STEPS_PER_SEARCH.start(), *STEPS_PER_SEARCH.end());
        let steps = self.session.machine.progress.scratch.steps;
        let horizon = if self.session.is_steering() { STEERED_HORIZON } else { HORIZON };
        let before = if let Culprit::After(count) = culprit { count } else { 0 };
        let plan = self.try_ahead(config, from, before + horizon, |trial, start| {
            search(trial, start, culprit, budget)
        });
        self.pool = self.pool.saturating_sub(self.session.machine.progress.scratch.steps - steps);
        plan
    }

    /// The error at this index of the queue. It is an option for those who may take it.
    fn report(&mut self, index: usize) -> Option<ParseError<G::Error>> {
        let mut error = self.take_foreseen().unwrap_or_else(|| {
            let kinds = self.kinds(index);
            let (mut probe, origin) = self.session.probe();
            let read = |config, &kind| probe.read_softly(config, kind).unwrap_or(config);
            let (config, queue) = (kinds.iter().fold(origin, read), &mut self.input.queue);
            let between: Vec<_> =
                queue.range(..index).rev().map(|it| (it.token.kind, it.token.span)).collect();
            self.session.syntax_error_ahead(config, &between, &mut queue[index])
        });
        error.heed_end(&self.session.machine.grammar, self.input.source);
        Some(error)
    }

    pub(super) fn add_syntax_error(&mut self, error: ParseError<G::Error>) {
        self.last_syntax_error = self.errors.len();
        self.errors.push(error);
    }
}
