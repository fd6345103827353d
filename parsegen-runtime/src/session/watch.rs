//! A session's observer: it keeps the failures, and what is known of the stack.

use alloc::vec::Vec;

use super::Catches;
use super::brackets::Brackets;
use crate::drivers::{Cursor, Descend, Event, Grammar, Observer, Shortcuts};
use crate::error::ParseError;
use crate::lexer::Skip;
use crate::text::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Actions {
    Run,
    Skip,
}

/// Hears of each move, and of the text between tokens.
pub trait Listener {
    fn hear(&mut self, _: Event) {}

    fn hear_skip(&mut self, _: Skip) {}

    /// The lexer has gone back to this offset.
    fn forget_skips(&mut self, _: usize) {}

    /// The next shift is of a token that the text lacks.
    fn hear_insertion(&mut self) {}
}

impl Listener for () {}

pub struct Watch<E, L> {
    pub listener: L,
    /// For the caller to take. No action runs after one has failed.
    pub failed_conversions: Vec<ParseError<E>>,
    pub failed_action: Option<ParseError<E>>,
    pub(super) actions: Actions,
    pub(super) is_inserting: bool,
    // With these three, an error does not cost the depth of the stack.
    pub catches: Option<Catches>,
    pub(super) shortcuts: Shortcuts,
    pub(super) brackets: Brackets,
}

impl<E, L> Watch<E, L> {
    pub(super) fn new(actions: Actions, listener: L) -> Self {
        Self {
            listener,
            failed_conversions: Vec::new(),
            failed_action: None,
            actions,
            is_inserting: false,
            catches: None,
            shortcuts: Shortcuts::default(),
            brackets: Brackets::default(),
        }
    }

    /// Only this many values and states are as they were.
    #[inline]
    pub(super) fn forget_above(&mut self, depth: usize, state_depth: usize) {
        self.shortcuts.truncate(state_depth);
        self.brackets.truncate(depth);
        if let Some(catches) = &mut self.catches {
            catches.truncate(depth, state_depth);
        }
    }
}

impl<G: Grammar, L: Listener> Observer<G> for Watch<G::Error, L> {
    fn observe(&mut self, event: Event, cursor: &mut Cursor<'_, G>) {
        let (depth, state_depth) = cursor.stack.depths();
        // Any other move has just put the last value there.
        let is_prediction = matches!(event, Event::Predict { .. });
        self.forget_above(depth - usize::from(!is_prediction), state_depth);
        if let Some(catches) = &mut self.catches {
            catches.pass(event, cursor.state, depth, state_depth);
        }
        self.listener.hear(event);
    }

    fn runs_actions(&self) -> bool {
        self.actions == Actions::Run
    }

    fn is_inserting(&self) -> bool {
        self.is_inserting
    }

    fn fail_conversion(&mut self, error: G::Error, span: Span) {
        self.failed_conversions.push(ParseError::of_action(error, span));
    }

    fn fail_action(&mut self, error: G::Error, span: Span) {
        self.failed_action = Some(ParseError::of_action(error, span));
    }

    fn stop_actions(&mut self) {
        self.actions = Actions::Skip;
    }
}
