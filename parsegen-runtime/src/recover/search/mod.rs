//! Finds the likeliest repair.
//!
//! The idea is that of Diekmann and Tratt's CPCT+ ("Don't Panic! Better, Fewer, Syntax Errors for LR Parsers",
//! 2020): try repairs, and prefer those with which the parser gets furthest. Unlike there, a repair may lie long
//! before the token at which the error showed, lines and their margins count, and the search is bounded by steps.
//!
//! | File | Job |
//! |---|---|
//! | `trail` | The parse up to the error, and the line ends on it that look suspect |
//! | `tokens` | Proposes to insert, delete or replace single tokens |
//! | `lines` | Proposes to finish a line, or to drop the rest of one |
//! | `contest` | Parses on with each proposal, and picks one |
//!
//! Most mistakes lie at the error or just before it, so those are tried first, and mostly alone.

mod contest;
mod lines;
mod tokens;
mod trail;

use alloc::vec::Vec;

use contest::Winner;
use lines::Detours;
use trail::Trail;

use super::edit::{Change, Edit};
use super::trial::{Place, Trial};
use crate::tables::format::{Insertion, ModeChange};
use crate::text::Span;

/// A repair works if the parser then takes this many tokens, the one at the error or later ones.
pub const PROOF: usize = 3;
/// It lasts if the parser takes this many.
const LASTING: usize = 100;
/// Single edits are tried in front of this many tokens before the error.
const LOOK_BACK: usize = 12;

/// How unlikely things are. A repair's cost is the sum for its edits and for the lines that it leaves strained.
mod cost {
    /// One slip: a wrong token, or a line that was left unfinished.
    pub const MISTAKE: usize = 10;
    /// Each token that it takes to finish a line, and each of those that the shortest way would not have.
    pub const FINISHING: usize = 2;
    pub const DETOUR: usize = 3;
    /// Each token in the rest of a line that is dropped. After a lost quote, they are mostly the text of strings.
    pub const DROPPED: usize = 6;
    pub const INSIDE_OUT: usize = 1;
    /// Editing the start of a line, to make it go on with the last.
    pub const JOINING: usize = 3;
    /// Inserting a token that enters a mode, such as an opening quote. That makes any text fit.
    pub const OPENING: usize = 12;
    /// A repair that costs more than this is compared with those further back.
    pub const DOUBTFUL: usize = 2 * MISTAKE;
    pub const STRAINED_LINE: usize = 8;
    /// Running into a second error that another repair avoids.
    pub const FAILURE: usize = 40;
}

/// Which token cannot be read.
#[derive(Clone, Copy)]
pub enum Culprit {
    /// The one after so many.
    After(usize),
    /// The one that an error has this span for.
    At(Span),
}

/// The repair that was chosen.
pub struct Plan {
    pub edits: Vec<Edit>,
    /// How many tokens come before the culprit, and before the last point ahead of the edits where no fork is open.
    pub culprit: usize,
    pub decided: usize,
    pub touches_bracket: bool,
    /// Whether it was the margins that pointed to a line before that of the error.
    pub is_from_layout: bool,
}

/// The parser after some edits.
#[derive(Clone, Copy)]
struct Candidate {
    place: Place,
    /// The last edit, as an index into the history.
    last: Option<usize>,
    /// That of the edits alone.
    cost: usize,
    /// How many tokens it has read since the last edit, and how many of those from the culprit on.
    read: usize,
    proof: usize,
}

struct Search<'s, 't, 'p> {
    trial: &'s mut Trial<'t, 'p>,
    trail: &'s Trail,
    /// The trial's count of steps at which the budget is spent.
    deadline: usize,
    /// A candidate that costs this much is not worth making.
    limit: usize,
    insertable: Vec<u32>,
    /// The tokens that enter a mode.
    openers: Vec<u32>,
    /// Each edit made, and the one before it.
    history: Vec<(Edit, Option<usize>)>,
    /// Those that have read a few tokens, and those that have got stuck on the way.
    entrants: Vec<Candidate>,
    stuck: Vec<Candidate>,
}

/// Looking for repairs takes at most about `budget` steps, and so does comparing them. Only the single
/// edits at the error are always tried, and what they cost depends on the grammar alone.
#[inline]
pub fn search(trial: &mut Trial, start: Place, culprit: Culprit, budget: usize) -> Option<Plan> {
    let trail = &Trail::lay(trial, start, culprit)?;
    let mut insertable: Vec<u32> = trial.probe.tables.listing.iter().collect();
    insertable.retain(|&token| trial.details.insertion(token) != Insertion::Never);
    let (deadline, (history, entrants, stuck)) = (trial.steps() + budget, Default::default());
    let openers = openers(trial);
    let mut search = Search {
        trial,
        trail,
        deadline,
        limit: usize::MAX,
        insertable,
        openers,
        history,
        entrants,
        stuck,
    };

    search.propose_nearby();
    let mut winner = search.contest(budget);
    if !winner.as_ref().is_some_and(|winner| winner.is_convincing) {
        search.limit = winner.as_ref().map_or(usize::MAX, |it| search.cost_to_beat(it, budget / 4));
        search.deadline = search.trial.steps() + budget;
        search.entrants.extend(winner.as_ref().map(|winner| winner.entrant));
        search.propose_further_back();
        if winner.is_none() {
            search.propose_more_edits();
        }
        // A contest that runs short of steps may drop the first winner.
        winner = search.contest(budget).filter(|it| it.last.total() < search.limit).or(winner);
    }
    Some(search.plan(&winner?))
}

#[inline]
fn openers(trial: &Trial) -> Vec<u32> {
    let tables = trial.probe.tables;
    let enters = |&lexeme: &u32| matches!(tables.dfa.mode_change(lexeme), ModeChange::Push(_));
    let tokens =
        (1..trial.details.lexeme_modes.len()).filter(enters).filter_map(|it| tables.dfa.token(it));
    tokens.filter(|&token| tables.bracket(token) == 0).collect()
}

impl Search<'_, '_, '_> {
    #[inline]
    fn propose_nearby(&mut self) {
        let error = self.trail.error();
        (error.saturating_sub(1)..=error)
            .rev()
            .for_each(|index| self.edit_token(self.start(index)));
        if let Some(index) = self.trail.last_line_end() {
            self.finish_line(self.start(index), Detours(1));
        }
        self.finish_garbled_line();
    }

    #[inline]
    fn propose_further_back(&mut self) {
        let error = self.trail.error();
        for index in (error.saturating_sub(LOOK_BACK)..error.saturating_sub(1)).rev() {
            if self.has_steps_left() {
                self.edit_token(self.start(index));
            }
        }
        let suspects = self.trail.suspects(&self.trial.margins);
        suspects.iter().for_each(|&index| self.finish_line(self.start(index), Detours(1)));
        self.drop_rest_of_line();
        (error.saturating_sub(LOOK_BACK)..=error)
            .for_each(|index| self.cut_token(self.start(index)));
        for &index in suspects.iter().filter(|&&index| self.trail.opens_block(index)) {
            self.finish_line(self.start(index), Detours(2));
        }
    }

    /// In front of the token at `index`, with no edit yet.
    #[inline]
    fn start(&self, index: usize) -> Candidate {
        Candidate { place: self.trail.places[index], last: None, cost: 0, read: 0, proof: 0 }
    }

    #[inline]
    fn has_steps_left(&self) -> bool {
        self.trial.steps() <= self.deadline
    }

    /// With one more edit, if that fits.
    #[inline]
    fn edited(&mut self, from: Candidate, change: Change, cost: usize) -> Option<Candidate> {
        let opens = change.inserted().is_some_and(|kind| self.openers.contains(&kind));
        let cost = cost + if opens { cost::OPENING } else { 0 };
        if from.total() + cost >= self.limit {
            return None;
        }
        let place = self.trial.edit(from.place, change)?;
        self.history.push((Edit { index: from.place.index, change }, from.last));
        let last = Some(self.history.len() - 1);
        Some(Candidate { place, last, cost: from.cost + cost, read: 0, proof: 0 })
    }

    /// After one more token, if that fits.
    #[inline]
    fn read(&mut self, from: Candidate) -> Option<Candidate> {
        let mut place = self.trial.read(from.place)?;
        // Odd lines far past the error say nothing about it, and would favour a repair that makes a string of them.
        if from.proof >= LASTING {
            place.strain = from.place.strain;
        }
        let is_past = place.spot.offset > self.trail.culprit.found.span.start || place.is_accepted;
        Some(Candidate {
            place,
            read: from.read + 1,
            proof: from.proof + usize::from(is_past),
            ..from
        })
    }

    /// Enters a candidate in the contest, if it can read a few tokens. `get_stuck` hears where it was if not.
    #[inline]
    fn propose(&mut self, mut candidate: Candidate, get_stuck: fn(&mut Self, &[Candidate])) {
        let mut stops = [candidate; PROOF];
        while candidate.read < PROOF && !candidate.place.is_accepted {
            stops[candidate.read] = candidate;
            let Some(next) = self.read(candidate) else {
                return get_stuck(self, &stops[..=candidate.read]);
            };
            candidate = next;
        }
        self.entrants.push(candidate);
    }

    #[inline]
    fn plan(&mut self, winner: &Winner) -> Plan {
        let history = core::iter::successors(winner.entrant.last, |&index| self.history[index].1);
        let mut edits: Vec<Edit> = history.map(|index| self.history[index].0).collect();
        edits.reverse();
        let (places, culprit, tables) =
            (&self.trail.places, self.trail.error(), self.trial.probe.tables);
        let first = edits[0].index;
        let decided = (0..=first).rfind(|&index| self.trial.probe.is_decided(places[index].config));
        let is_bracket = |kind| tables.bracket(kind) != 0;
        let mut deletes_bracket = |edit: &Edit| {
            let next = places.get(edit.index).and_then(|&place| self.trial.approach(place));
            edit.change.deleted().is_some() && next.is_some_and(|it| is_bracket(it.1.kind))
        };
        let touches_bracket = edits
            .iter()
            .any(|edit| edit.change.inserted().is_some_and(is_bracket) || deletes_bracket(edit));
        let is_appended = edits.iter().all(|edit| matches!(edit.change, Change::Append(_)));
        let is_from_layout = is_appended && winner.lasts && self.trail.is_strained_after(first);
        Plan { edits, culprit, decided: decided.unwrap_or(0), touches_bracket, is_from_layout }
    }
}

impl Candidate {
    #[inline]
    fn total(&self) -> usize {
        self.cost + cost::STRAINED_LINE * self.place.strain
    }

    #[inline]
    fn works(&self) -> bool {
        self.proof >= PROOF || self.place.is_accepted
    }
}
