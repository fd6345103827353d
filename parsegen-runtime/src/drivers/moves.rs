//! The drivers' moves one by one, for tables that were turned into code.
//!
//! # Safety
//!
//! Each may be made only where the grammar's tables call for it.

#![allow(clippy::missing_safety_doc, reason = "it is the same for all, and stands above")]

use super::{Cursor, Grammar, Next, Stop, Until};
use crate::lexer::Lookahead;

type Outcome = Result<(), Stop>;

impl<G: Grammar> Cursor<'_, G> {
    #[inline(always)]
    pub fn grammar(&mut self) -> &mut G {
        self.grammar
    }

    /// Runs the actions that may change what the next token is, before that is read.
    #[inline(always)]
    pub fn keep_pace(&mut self) -> Outcome {
        if G::CAN_STEER { super::go_ahead(self, &mut (), Until::Finished) } else { Ok(()) }
    }

    /// LR: shifts a token in `state`. Its value is made as for `kind`, which has the same type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn shift(
        &mut self,
        kind: u32,
        token: &mut Lookahead<G::Payload>,
        state: u32,
    ) -> Outcome {
        // SAFETY: as the caller promises.
        unsafe { self.push_token(kind, token, Some(state), &mut ()) }
    }

    /// LL: reads a token, likewise.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn read(&mut self, kind: u32, token: &mut Lookahead<G::Payload>) -> Outcome {
        // SAFETY: as the caller promises.
        unsafe { self.push_token(kind, token, None, &mut ()) }
    }

    /// Reduces a production that is not empty. `state` is the one in which this row of moves began.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn reduce(&mut self, production: u32, state: u32, next: Next) -> Outcome {
        // SAFETY: as the caller promises.
        unsafe { self.run_recipe(production, (state, next), &mut ()).map(drop) }
    }

    /// LR: reduces an empty production in `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn reduce_empty(
        &mut self,
        production: u32,
        token: &Lookahead<G::Payload>,
        state: u32,
        next: Next,
    ) -> Outcome {
        self.open_empty(token.span.start, Some(state))?;
        // SAFETY: as the caller promises, and there is room.
        unsafe { self.reduce(production, state, next) }
    }

    /// LL: reduces an empty production.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn reduce_nothing(
        &mut self,
        production: u32,
        token: &Lookahead<G::Payload>,
        state: u32,
        next: Next,
    ) -> Outcome {
        self.open_empty(token.span.start, None)?;
        // SAFETY: as the caller promises, and there is room.
        unsafe { self.reduce(production, state, next) }
    }

    /// LR: the state to go from after a reduction.
    #[inline(always)]
    pub unsafe fn state_below(&self) -> u32 {
        // SAFETY: as the caller promises.
        unsafe { self.stack.state_below() }
    }

    /// LL: notes where to return to, once the lookahead has been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn enter(&mut self, caller: u32) -> Outcome {
        if self.is_holding() {
            self.stack.protect_states();
        }
        Ok(self.stack.push_state(caller)?)
    }

    /// LL: where to return to.
    #[inline(always)]
    pub unsafe fn leave(&mut self) -> u32 {
        // SAFETY: as the caller promises.
        unsafe { self.stack.pop_state() }
    }

    /// Rejects a token before any move.
    #[inline(always)]
    pub fn reject(&mut self) -> Outcome {
        self.mark();
        Err(Stop::Rejected)
    }

    /// Ends the moves for one token.
    #[inline(always)]
    pub unsafe fn resume_in(&mut self, state: u32) -> Outcome {
        self.state = state;
        Ok(())
    }
}
