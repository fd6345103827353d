//! Recovery at forks.
//!
//! If no reading gets through, the error is known before the parser is at it. The parser then takes the
//! reading that can best be repaired there, and meets the error as it would any other.

use super::Recovery;
use super::repair::HORIZON;
use super::search::Culprit;
use super::trial::Trial;
use crate::drivers::fork::{Loss, Moment, Patience, Place, Standing, Stuck};
use crate::drivers::{Feed, Grammar, Stop};
use crate::error::{ParseError, race};
use crate::session::{Listener, Moves};

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Makes moves for the token at the front of the queue.
    #[inline(always)]
    pub(super) fn through_forks(&mut self, moves: Moves<G, L>) -> Result<(), Stop> {
        loop {
            match moves(self.session, &mut self.input.queue[0].token) {
                Err(stop @ (Stop::AtFork | Stop::AtKeyword)) if G::MAY_FORK => self.race(stop)?,
                outcome => return outcome,
            }
        }
    }

    fn race(&mut self, stop: Stop) -> Result<(), Stop> {
        let standing = self.input.found.map_or(Standing::Past, Standing::Before);
        if self.input.queue.len() > 1 {
            self.input.source.unread(self.input.queue.split_off(1));
        }
        match self.session.race(
            self.input.source,
            &self.input.queue[0].token,
            stop,
            standing,
            Patience::None,
        ) {
            Ok(()) => {}
            Err(Loss::Stuck(stuck)) => self.choose_dead_end(&stuck),
            Err(Loss::Tied(ties)) => {
                let (mut probe, grammar) = self.session.resume_probe_with_grammar();
                self.errors.extend(
                    ties.iter().map(|tie| race::of_tie(&mut probe, grammar.details(), tie).into()),
                );
            }
            Err(Loss::Crowded(span)) => {
                self.errors.push(race::of_crowd(span).into());
                return Err(Stop::Failed);
            }
            Err(Loss::Refused) => return Err(Stop::Rejected),
        }
        Ok(())
    }

    fn choose_dead_end(&mut self, stuck: &Stuck<Place>) {
        let mut peeked;
        let culprit = match stuck.place {
            Place::Ahead(index) => {
                self.fill(index + 2);
                &mut self.input.queue[index + 1]
            }
            Place::Text(_) => {
                let (mut probe, grammar) = self.session.resume_probe_with_grammar();
                peeked = self.input.source.token_at(grammar, &mut probe, stuck);
                &mut peeked
            }
        };
        let start = culprit.token.span.start;
        self.foreseen = Some((start, self.session.dead_end(stuck, culprit)));
        let until = self.session.resume_probe().now();
        let (config, from) = (stuck.config, Some(&stuck.place));
        let edits = self.plan(config, from, Culprit::After(0)).map(|plan| plan.edits);
        let rehearse = |trial: &mut Trial, start| trial.rehearse(start, edits.as_ref()?);
        let repaired = self.try_ahead(config, from, HORIZON, rehearse);
        self.follow_trial(repaired.map_or(config, |it| it.0), until);
    }

    /// The error at the front of the queue as a race has found it, with what all its readings expected.
    pub(super) fn take_foreseen(&mut self) -> Option<ParseError<G::Error>> {
        if !G::MAY_FORK {
            return None;
        }
        self.session.machine.progress.scratch.route().clear();
        let (start, error) = self.foreseen.take()?;
        (start == self.input.here().start).then_some(error)
    }

    /// Has the parser make the choices that a trial made before `until`, on its way to this config.
    pub(super) fn follow_trial(&mut self, config: crate::drivers::Config, until: Moment) {
        if G::MAY_FORK {
            self.session.resume_probe().set_route(config, until);
        }
    }
}
