//! A parser's table once more, laid out for speed. Only `parse` runs on it.
//!
//! It has the same states as [`Tables`](super::Tables), and runs the same actions in the same order.
//! What it leaves out are *passes*: reductions such as `sum → product` that only hand a value on, and
//! so change nothing but the state. A shift or a goto leads straight past those that follow whatever
//! the next token is. Where that token decides, one cell stands for the whole chain of passes that it
//! causes, however many levels of operators that climbs.
//!
//! Under LL a cell is a shift too, or else the position of the next step that has an effect.

use super::{Array, Matrix, Reader};

pub struct Express {
    states: u32,
    productions: u32,
    /// A [`Cell`] for each state and token.
    cells: Matrix,
    /// The state to go to is at the sum of a *lane*, which is an offset, and the state below.
    /// Lanes overlap, since a parse asks each only about some states.
    gotos: Array,
    /// For each production, the lane of its rule.
    lanes: Array,
}

/// LR: what to do with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Shift(u32),
    Reduce(u32),
    ReduceEmpty(u32),
    /// Leaves the stack as it is, and goes on by this lane.
    Pass(u32),
    Accept,
    /// Or a fork, which is then looked up in the other table.
    Error,
}

impl Cell {
    /// Each kind has a range of numbers, so that a shift needs no decoding. Zero would be a shift to
    /// the first start state, and so is free to stand for a row's default.
    #[inline]
    pub const fn encode(self, states: u32, productions: u32) -> u32 {
        let rest = states + 2 * productions;
        match self {
            Self::Shift(state) => state,
            Self::Reduce(production) => states + production,
            Self::ReduceEmpty(production) => states + productions + production,
            Self::Accept => rest,
            Self::Error => rest + 1,
            Self::Pass(lane) => rest + 2 + lane,
        }
    }
}

impl Express {
    #[inline]
    pub const fn new(bytes: &'static [u8]) -> Self {
        let reader = &mut Reader(bytes);
        Self {
            states: reader.number(),
            productions: reader.number(),
            cells: reader.matrix(),
            gotos: reader.array(),
            lanes: reader.array(),
        }
    }

    /// A [`Cell`], encoded.
    ///
    /// # Safety
    ///
    /// The table has this state and this token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) unsafe fn code(&self, state: u32, token: u32) -> u32 {
        self.cells.get_by(
            state,
            token,
            // SAFETY: as the caller promises.
            #[inline(always)]
            |array, index| unsafe { array.at_unchecked(index) },
        )
    }

    /// The lane of the passes that a token causes, if it causes any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn climb(&self, state: u32, token: u32) -> Option<u32> {
        if let Cell::Pass(lane) = self.decode(self.cells.get(state, token)) {
            Some(lane)
        } else {
            None
        }
    }

    /// [`Self::goto`], with a check.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn target(&self, lane: u32, below: u32) -> u32 {
        self.gotos.at(lane as usize + below as usize)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_shift(&self, code: u32) -> bool {
        code < self.states
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decode(&self, code: u32) -> Cell {
        let Self { states, productions, .. } = *self;
        let rest = states + 2 * productions;
        match code {
            _ if code < states => Cell::Shift(code),
            _ if code < states + productions => Cell::Reduce(code - states),
            _ if code >= rest + 2 => Cell::Pass(code - rest - 2),
            _ if code < rest => Cell::ReduceEmpty(code - states - productions),
            _ if code == rest => Cell::Accept,
            _ => Cell::Error,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn encode(&self, cell: Cell) -> u32 {
        cell.encode(self.states, self.productions)
    }

    /// LL: the position of the step to take, if the code is no shift.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn position(&self, code: u32) -> u32 {
        code - self.states
    }

    /// # Safety
    ///
    /// The table calls for this goto.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn goto(&self, lane: u32, below: u32) -> u32 {
        // SAFETY: as the caller promises.
        unsafe { self.gotos.at_unchecked(lane as usize + below as usize) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lane(&self, production: u32) -> u32 {
        self.lanes.get(production)
    }
}
