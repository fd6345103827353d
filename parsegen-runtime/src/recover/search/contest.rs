//! Runs the candidates side by side over the text, and picks the one that costs least in the end.
//!
//! One drops out if it meets an error, or comes to the same state as a cheaper one.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{Candidate, LASTING, Search, cost};

/// A strained line within this many tokens of the error casts doubt on a repair.
const NEAR: usize = 40;
/// A candidate is out if it strains this many lines more than the text as it is, before the error.
const MAX_EXTRA_STRAIN: usize = 2;
/// Each is compared with this many others, to find those that have met.
const MAX_COMPARED: usize = 32;
/// Once half the budget is spent, only this many go on.
const FINALISTS: usize = 16;

pub struct Winner {
    /// As it was entered.
    pub entrant: Candidate,
    /// As it left the contest.
    pub last: Candidate,
    pub lasts: bool,
    /// Whether it lasts, and the margins give no reason to look further.
    pub is_convincing: bool,
}

#[derive(Clone, Copy)]
struct Runner {
    entrant: usize,
    now: Candidate,
    /// Its strain when it was last near the error.
    near_strain: usize,
}

impl Search<'_, '_, '_> {
    #[inline]
    pub(super) fn contest(&mut self, budget: usize) -> Option<Winner> {
        let (entrants, start) = (core::mem::take(&mut self.entrants), self.trial.steps());
        let runner = |(entrant, &now): (_, &Candidate)| Runner {
            entrant,
            now,
            near_strain: now.place.strain,
        };
        let mut waiting: Vec<Runner> = entrants.iter().enumerate().map(runner).collect();
        waiting.sort_by_key(|runner| Reverse((runner.offset(), runner.entrant)));
        let (mut runners, mut fallen): (Vec<Runner>, Option<Runner>) = (Vec::new(), None);

        while let Some(rear) = runners.iter().chain(waiting.last()).map(Runner::offset).min() {
            while let Some(runner) = waiting.pop_if(|runner| runner.offset() <= rear) {
                runners.push(runner);
            }
            runners.sort_by_key(|runner| (runner.now.total(), runner.entrant));
            let is_alone = runners.len() == 1 && waiting.is_empty();
            if rear == usize::MAX || is_alone && runners[0].now.proof >= LASTING {
                break;
            }
            let spent = self.trial.steps() - start;
            if spent > budget {
                runners.extend(waiting.drain(..).rev());
                break;
            }
            if spent > budget / 2 {
                runners.truncate(FINALISTS);
            }
            let first_fallen = self.advance(&mut runners, rear);
            let least = runners.iter().chain(&waiting).map(|runner| runner.now.total()).min();
            match first_fallen {
                // A second mistake is likelier than what the others take to avoid it.
                Some(runner)
                    if least.is_none_or(|least| runner.now.total() + cost::FAILURE < least) =>
                {
                    return Some(self.winner(&entrants, runner));
                }
                _ => fallen = first_fallen.or(fallen),
            }
        }
        let working = runners.into_iter().filter(|runner| runner.now.works());
        let best = working.min_by_key(|runner| (runner.now.total(), runner.entrant));
        Some(self.winner(&entrants, best.or(fallen)?))
    }

    /// What another repair must cost less than, to have a chance against this one.
    #[inline]
    pub(super) fn cost_to_beat(&mut self, winner: &Winner, budget: usize) -> usize {
        let (mut now, deadline) = (winner.last, self.trial.steps() + budget);
        while self.trial.steps() < deadline
            && let Some(next) = self.read(now)
        {
            now = next;
        }
        now.total() + if now.place.is_accepted { 0 } else { cost::FAILURE }
    }

    /// Moves those at the rear on by a token. Returns the cheapest that has worked so far, and now fails.
    #[inline]
    fn advance(&mut self, runners: &mut Vec<Runner>, rear: usize) -> Option<Runner> {
        let mut fallen = None;
        for mut runner in core::mem::take(runners) {
            if runner.offset() == rear {
                let Some(next) = self.read(runner.now) else {
                    fallen = fallen.or(Some(runner).filter(|runner| runner.now.works()));
                    continue;
                };
                runner.now = next;
                if next.proof <= NEAR {
                    runner.near_strain = next.place.strain;
                }
            }
            let place = &runner.now.place;
            let is_beaten = self
                .trail
                .place_at(place.spot.offset)
                .filter(|_| runner.now.proof == 0)
                .is_some_and(|as_it_is| {
                    place.strain > as_it_is.strain + MAX_EXTRA_STRAIN
                        || self.trial.are_same(place, as_it_is)
                });
            // Runners that have met will stay together.
            let mut others = runners.iter_mut().take(MAX_COMPARED);
            match others.find(|other| self.trial.are_same(&other.now.place, place)) {
                Some(other) if runner.now.total() < other.now.total() => *other = runner,
                None if !is_beaten => runners.push(runner),
                _ => {}
            }
        }
        fallen
    }

    #[inline]
    fn winner(&mut self, entrants: &[Candidate], runner: Runner) -> Winner {
        let (trail, place) = (self.trail, runner.now.place);
        // There is no next token at the end of the input, or at the horizon.
        let lasts = runner.now.proof >= LASTING || self.trial.approach(place).is_none();
        let before = trail.places[trail.error().saturating_sub(NEAR)].strain;
        let is_calm = runner.near_strain <= before && !trail.has_open_strain(&self.trial.margins);
        let entrant = entrants[runner.entrant];
        Winner {
            entrant,
            last: runner.now,
            lasts,
            is_convincing: lasts && is_calm && entrant.cost <= cost::DOUBTFUL,
        }
    }
}

impl Runner {
    #[inline]
    fn offset(&self) -> usize {
        if self.now.place.is_accepted { usize::MAX } else { self.now.place.spot.offset }
    }
}
