//! A machine in motion, and the steps that all drivers share.

use super::Observer;
use crate::Span;
use crate::grammar::{Grammar, Lookahead};
use crate::machine::{Machine, Progress};
use crate::probe::Probe;
use crate::stack::{EMPTY, Full, Stack, Tops};
use crate::tables::Tables;
use crate::tables::format::{ERROR, traits};

/// Why the driver did not get to shift its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Accepted,
    Rejected,
    TooDeep,
    /// An action or a conversion failed, and the machine says how.
    Failed,
}

impl From<Full> for Stop {
    #[inline(always)]
    fn from(_: Full) -> Self {
        Self::TooDeep
    }
}

/// Borrows a machine, with copies of what changes at each move. As a local variable it dissolves into
/// registers, which a machine cannot, since its address is handed to calls.
pub struct Cursor<'m, G: Grammar> {
    pub(crate) stack: Tops<'m, G>,
    pub(crate) grammar: &'m mut G,
    pub(crate) state: u32,
    progress: &'m mut Progress<G::Error>,
    afterwards: Afterwards,
}

/// What becomes of a machine when its cursor is dropped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Afterwards {
    GoesOn,
    /// It can only be rewound. The state then need not be kept over each call that might panic.
    Stops,
}

impl<G: Grammar> Drop for Cursor<'_, G> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.afterwards == Afterwards::GoesOn {
            self.progress.state = self.state;
        }
    }
}

impl<'m, G: Grammar> Cursor<'m, G> {
    #[inline(always)]
    pub(crate) fn new(
        Machine { stack, grammar, progress }: &'m mut Machine<G>,
        afterwards: Afterwards,
    ) -> Self {
        // SAFETY: the shift-reduce drivers note a state for each value.
        let stack = unsafe { Tops::new(stack, grammar.tables().driver) };
        Self { stack, grammar, state: progress.state, progress, afterwards }
    }

    #[inline(always)]
    pub(crate) fn tables(&self) -> &'static Tables {
        self.grammar.tables()
    }

    #[inline(always)]
    pub fn state(&self) -> u32 {
        self.state
    }

    /// Remembers the states from before the lookahead.
    #[inline(always)]
    pub fn mark(&mut self) {
        self.stack.mark();
        self.progress.marked_state = self.state;
    }

    /// Whether the parser can go on with a token.
    #[inline(always)]
    pub(crate) fn takes(&mut self, token: u32) -> bool {
        let (tables, state, links) = (self.tables(), self.state, &mut self.progress.links);
        self.stack.with(|stack| {
            let mut probe = Probe::new(tables, stack.view(), links);
            probe.read(probe.origin(state), token).is_some()
        })
    }

    /// Decides what a guarded token or a soft keyword is.
    #[inline(always)]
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
            self.mark();
            super::catch_up(self, token, observer)?;
            token.kind = self.grammar.guard(token.kind, &token.payload);
        }
        Ok(())
    }

    /// Pushes a token's value, made as for the kind `like`. Under LR, `state` is the one to note with it.
    ///
    /// # Safety
    ///
    /// The tables call for it.
    #[inline(always)]
    pub(crate) unsafe fn push_token<O: Observer<G>>(
        &mut self,
        like: u32,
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
                if let Err(error) = self.grammar.shift(self.stack.output(like), &mut token.payload)
                {
                    return Err(self.fail(error, token.span));
                }
            } else if observer.runs_actions() && !self.put_token(token, observer) {
                self.stop_actions(observer);
            }
            // The session fills the slot of an `error` afterwards.
            let kind = token.kind;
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
        let (grammar, stack) = (&mut *self.grammar, &mut self.stack);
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
        let (grammar, stack) = (&mut *self.grammar, &mut self.stack);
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
        self.stack.with(Stack::forget_values);
    }

    #[inline(always)]
    fn fail(&mut self, error: G::Error, span: Span) -> Stop {
        self.progress.fail(error, span);
        Stop::Failed
    }

    /// The span of the last value.
    pub(crate) fn last_span(&mut self) -> Span {
        self.stack.with(|stack| stack.view().symbol(stack.depth() - 1).1)
    }
}
