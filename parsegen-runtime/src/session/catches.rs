//! The points on the stack at which `error` could have been read.
//!
//! They are noted as the parser passes them, since a predictive parser forgets where it has been,
//! and a shift-reduce parser would have to search its whole stack. One lasts until a return or a
//! reduction reaches below it.

use alloc::vec::Vec;

use crate::drivers::Event;
use crate::tables::format::{Action, Driver, ERROR};
use crate::tables::{Details, Tables};

/// Of the points that have one state, only this many are offered. They are the same place in the
/// grammar, nested in itself.
const MAX_ALIKE: usize = 16;

/// A point that the parser can be put back to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Catch {
    pub state: u32,
    pub state_depth: usize,
    pub depth: usize,
}

pub struct Catches {
    tables: &'static Tables,
    details: &'static Details,
    /// Outermost first, each with the index of the one before it that has its state.
    all: Vec<(Catch, Option<usize>)>,
    /// For each state up to the highest that was noted, the index of its innermost.
    innermost: Vec<Option<usize>>,
}

impl Catches {
    pub fn new(tables: &'static Tables, details: &'static Details, start: u32) -> Self {
        let mut catches = Self { tables, details, all: Vec::new(), innermost: Vec::new() };
        if tables.driver != Driver::Predictive {
            catches.note(Catch { state: start, state_depth: 0, depth: 0 });
        }
        catches
    }

    /// Hears of a move. Under LL, `position` is that of its step.
    pub(super) fn pass(&mut self, event: Event, position: u32, depth: usize, state_depth: usize) {
        let state = match (self.tables.driver, event) {
            (Driver::Predictive, Event::Predict { .. }) => position,
            (Driver::Lr, Event::Shift { state, .. } | Event::Reduce { state, .. }) => state,
            _ => return,
        };
        self.note(Catch { state, state_depth, depth });
    }

    fn note(&mut self, catch: Catch) {
        // Under LR only a shift will do: a reduction would keep half of what is broken.
        let shifts = || matches!(self.tables.action(catch.state, ERROR), Action::Shift(_));
        if self.details.catches.get(catch.state) != 0
            && (self.tables.driver == Driver::Predictive || shifts())
        {
            let state = catch.state as usize;
            self.innermost.resize(self.innermost.len().max(state + 1), None);
            let before = self.innermost[state].replace(self.all.len());
            self.all.push((catch, before));
        }
    }

    /// Drops those that lie above this many values or states.
    pub fn truncate(&mut self, depth: usize, state_depth: usize) {
        let is_above = |(it, _): &mut (Catch, _)| it.depth > depth || it.state_depth > state_depth;
        while let Some((catch, before)) = self.all.pop_if(is_above) {
            self.innermost[catch.state as usize] = before;
        }
    }

    pub fn innermost_first(&self) -> impl Iterator<Item = Catch> {
        let alike = |&last| {
            core::iter::successors(last, |&index: &usize| self.all[index].1).take(MAX_ALIKE)
        };
        let mut indices: Vec<usize> = self.innermost.iter().flat_map(alike).collect();
        indices.sort_unstable();
        indices.into_iter().rev().map(|index| self.all[index].0)
    }
}
