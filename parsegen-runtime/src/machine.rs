//! A parse in progress, and the moves that the drivers are made of.

use alloc::vec::Vec;

use crate::Span;
use crate::grammar::{Grammar, Lookahead};
use crate::probe::{Link, Probe};
use crate::stack::{Buffer, EMPTY, Full, Stack};
use crate::tables::format::{Driver, ERROR, traits};
use crate::{drivers, tables::Tables};

/// Why the driver did not get to shift its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Accepted,
    Rejected,
    TooDeep,
    /// An action or a conversion failed, and [`Machine::failure`] says how.
    Failed,
}

impl From<Full> for Stop {
    #[inline(always)]
    fn from(_: Full) -> Self {
        Self::TooDeep
    }
}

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

/// Watches a driver, and may keep it from running actions. `()` costs nothing.
pub trait Observer<G: Grammar> {
    /// Whether this observer does anything.
    const IS_ACTIVE: bool = true;

    fn observe(&mut self, event: Event, machine: &Machine<'_, G>);

    /// Whether the stack holds values. Once this is false it stays so.
    fn runs_actions(&self) -> bool;

    /// Whether the lookahead was made up by recovery.
    fn is_inserting(&self) -> bool;

    /// Takes a failure, after which the driver goes on.
    fn fail(&mut self, error: G::Error, span: Span);

    fn stop_actions(&mut self);
}

impl<G: Grammar> Observer<G> for () {
    const IS_ACTIVE: bool = false;

    #[inline(always)]
    fn observe(&mut self, _: Event, _: &Machine<'_, G>) {}

    #[inline(always)]
    fn runs_actions(&self) -> bool {
        true
    }

    #[inline(always)]
    fn is_inserting(&self) -> bool {
        false
    }

    fn fail(&mut self, _: G::Error, _: Span) {}

    fn stop_actions(&mut self) {}
}

pub struct Machine<'b, G: Grammar> {
    /// First, so that values are dropped while the user's parameters are still there.
    pub(crate) stack: Stack<'b, G>,
    pub(crate) grammar: G,
    pub(crate) state: u32,
    /// The state when the lookahead arrived.
    marked_state: u32,
    pub(crate) failure: Option<(G::Error, Span)>,
    /// Kept between probes, so that a soft keyword allocates nothing.
    pub(crate) scratch: Vec<Link>,
}

impl<'b, G: Grammar> Machine<'b, G> {
    #[inline(always)]
    pub(crate) fn new(
        grammar: G,
        entry: u32,
        buffer: Option<&'b mut Buffer>,
        max_depth: usize,
    ) -> Self {
        let state = grammar.tables().starts.get(entry);
        let stack = Stack::new(buffer, max_depth);
        Self { stack, grammar, state, marked_state: state, failure: None, scratch: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn tables(&self) -> &'static Tables {
        self.grammar.tables()
    }

    #[inline(always)]
    pub fn state(&self) -> u32 {
        self.state
    }

    /// Makes [`Stack::view`] show the states as they are.
    #[inline(always)]
    pub(crate) fn settle(&mut self) {
        if self.tables().driver != Driver::Predictive {
            // SAFETY: a shift-reduce driver notes a state for each value.
            unsafe { self.stack.join_columns() }
        }
    }

    /// Call this when a new lookahead arrives.
    #[inline(always)]
    pub(crate) fn mark(&mut self) {
        self.settle();
        self.stack.mark();
        self.marked_state = self.state;
    }

    /// Goes back to the states from before the lookahead. The machine cannot move afterwards.
    pub(crate) fn rewind(&mut self) {
        self.stack.rewind();
        self.state = self.marked_state;
    }

    /// Whether the parser can go on with a token.
    pub(crate) fn takes(&mut self, token: u32) -> bool {
        self.settle();
        let mut probe = Probe::new(self.tables(), self.stack.view(), &mut self.scratch);
        probe.read(probe.origin(self.state), token).is_some()
    }

    /// Decides what a guarded token or a soft keyword is.
    #[inline(never)]
    pub(crate) fn classify(
        &mut self,
        token: &mut Lookahead<G::Payload>,
        observer: &mut impl Observer<G>,
    ) -> Result<(), Stop> {
        let tables = self.tables();
        if let Some(fallback) = tables.fallback(token.kind) {
            if self.takes(token.kind) {
                return Ok(());
            }
            token.kind = fallback;
        }
        if tables.has_trait(token.kind, traits::GUARDED) {
            drivers::catch_up(self, token, observer)?;
            token.kind = self.grammar.guard(token.kind, &token.payload);
        }
        Ok(())
    }

    /// Pushes a token's value. Under LR, `state` is the one to note with it.
    ///
    /// # Safety
    ///
    /// The tables call for it.
    #[inline(always)]
    pub(crate) unsafe fn push_token<O: Observer<G>>(
        &mut self,
        kind: u32,
        token: &mut Lookahead<G::Payload>,
        state: Option<u32>,
        observer: &mut O,
    ) -> Result<(), Stop> {
        self.stack.reserve()?;
        // SAFETY: there is room. The slot gets its token's tag only if a value was put.
        unsafe {
            if let Some(state) = state {
                self.stack.note_state(state);
            }
            if !O::IS_ACTIVE {
                if let Err(error) = self.grammar.shift(self.stack.output(kind), &mut token.payload)
                {
                    return Err(self.fail(error, token.span));
                }
            } else if observer.runs_actions() && !self.put_token(token, observer) {
                self.stop_actions(observer);
            }
            // The session fills the slot of an `error` afterwards.
            let is_empty = O::IS_ACTIVE && (!observer.runs_actions() || kind == ERROR);
            self.stack.push(if is_empty { kind | EMPTY } else { kind }, token.span);
        }
        Ok(())
    }

    /// Puts the token's value, or else its stand-in. Returns whether it put either.
    unsafe fn put_token(
        &mut self,
        token: &mut Lookahead<G::Payload>,
        observer: &mut impl Observer<G>,
    ) -> bool {
        let Self { grammar, stack, .. } = self;
        // SAFETY: the caller reserved room.
        unsafe {
            let mut outcome = Ok(false);
            if observer.is_inserting() {
                outcome = grammar.stand_in(stack.output(token.kind));
            }
            if let Ok(false) = outcome {
                outcome =
                    grammar.shift(stack.output(token.kind), &mut token.payload).map(|()| true);
            }
            outcome.unwrap_or_else(|error| {
                observer.fail(error, token.span);
                matches!(grammar.stand_in(stack.output(token.kind)), Ok(true))
            })
        }
    }

    /// Replaces the values of a production's symbols with that of its rule.
    ///
    /// # Safety
    ///
    /// The tables call for it, and room was reserved if the production is empty.
    #[inline(always)]
    pub(crate) unsafe fn run_recipe<O: Observer<G>>(
        &mut self,
        production: u32,
        length: usize,
        next: usize,
        observer: &mut O,
    ) -> Result<(), Stop> {
        let Self { grammar, stack, .. } = self;
        let runs_actions = observer.runs_actions();
        // SAFETY: as the caller promises. Without actions, no slot holds a value.
        let outcome = unsafe {
            stack.reduce(
                production,
                length,
                next,
                #[inline(always)]
                |handle| {
                    if runs_actions {
                        return grammar.reduce(handle);
                    }
                    handle.put(u32::MAX, ());
                    Ok(())
                },
            )
        };
        match outcome {
            Ok(()) => Ok(()),
            Err((error, span)) if !O::IS_ACTIVE => Err(self.fail(error, span)),
            Err((error, span)) => {
                observer.fail(error, span);
                self.stop_actions(observer);
                // SAFETY: this takes the place of the handle, and claims no value.
                unsafe { self.stack.push(u32::MAX, span) };
                Ok(())
            }
        }
    }

    fn stop_actions(&mut self, observer: &mut impl Observer<G>) {
        observer.stop_actions();
        self.stack.forget_values();
    }

    #[cold]
    fn fail(&mut self, error: G::Error, span: Span) -> Stop {
        self.failure = Some((error, span));
        Stop::Failed
    }

    /// The span of the last value.
    pub(crate) fn last_span(&self) -> Span {
        let view = self.stack.view();
        view.depth.checked_sub(1).map_or(Span::default(), |last| view.symbol(last).1)
    }
}
