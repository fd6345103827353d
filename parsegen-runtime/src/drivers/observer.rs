//! Watching a driver at work.

use super::{Cursor, Grammar};
use crate::text::Span;

/// A move of a driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// `state` is the one after the move.
    Shift {
        token: u32,
        span: Span,
        state: u32,
    },
    Reduce {
        production: u32,
        span: Span,
        state: u32,
    },
    Predict {
        decision: u32,
        position: u32,
    },
    /// Recovery drops values until `depth` are left.
    Discard {
        depth: usize,
    },
}

/// Watches a driver, and may keep it from running actions. `()` leaves that to the grammar, and as a rule
/// costs nothing.
pub trait Observer<G: Grammar> {
    /// Whether this observer does anything.
    const IS_ACTIVE: bool = true;

    fn observe(&mut self, event: Event, cursor: &mut Cursor<'_, G>);

    /// Whether the stack holds values. Once this is false it stays so.
    fn runs_actions(&self) -> bool;

    /// Whether the lookahead was made up by recovery.
    fn is_inserting(&self) -> bool;

    /// After a failure, the driver goes on.
    fn fail_conversion(&mut self, error: G::Error, span: Span);

    fn fail_action(&mut self, error: G::Error, span: Span);

    fn stop_actions(&mut self);
}

impl<G: Grammar> Observer<G> for () {
    const IS_ACTIVE: bool = false;

    #[inline(always)]
    fn observe(&mut self, event: Event, cursor: &mut Cursor<'_, G>) {
        cursor.grammar.record(event);
    }

    #[inline(always)]
    fn runs_actions(&self) -> bool {
        true
    }

    #[inline(always)]
    fn is_inserting(&self) -> bool {
        false
    }

    fn fail_conversion(&mut self, _: G::Error, _: Span) {}

    fn fail_action(&mut self, _: G::Error, _: Span) {}

    fn stop_actions(&mut self) {}
}
