//! A machine in motion, and the steps that all drivers share.

use super::{Failure, Grammar, Machine, Observer, Probe, Progress, Until};
use crate::lexer::Lookahead;
use crate::stack::{EMPTY, Full, NOTHING, Stack, Tops};
use crate::tables::Tables;
use crate::tables::format::{Driver, ERROR};
use crate::text::Span;

/// Why the driver did not get to shift its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Accepted,
    Rejected,
    TooDeep,
    /// An action or a conversion failed, and the machine says how.
    Failed,
}

/// Where to find the token after an action. The action's error counts only if that token fits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    /// It is known to fit, or does not matter.
    Fits,
    /// It is the lookahead, and the machine was marked when it arrived.
    Lookahead,
    /// The source still has it.
    Unread,
    /// The same, and the state is one from before the last token. A predictive table as code has
    /// no later one to give, since it keeps some of its calls off the stack.
    UnreadAfterLast,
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

    /// Ends the parse.
    ///
    /// # Safety
    ///
    /// The tables call for it.
    #[inline(always)]
    pub unsafe fn accept(&mut self) -> Result<(), Stop> {
        self.progress.is_accepted = true;
        Err(Stop::Accepted)
    }

    /// Whether the parser can go on with a token.
    #[inline(always)]
    fn takes(&mut self, token: u32, observer: &mut impl Observer<G>) -> bool {
        let (tables, state, scratch) = (self.tables(), self.state, &mut self.progress.scratch);
        self.stack.with(|stack| {
            let mut probe = Probe::new(tables, stack.view(), scratch, observer.shortcuts());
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
            if self.takes(token.kind, observer) {
                return Ok(());
            }
            token.kind = fallback;
        }
        if tables.is_guarded(token.kind) {
            self.mark();
            let outcome = super::drive(self, token, observer, Until::Undecided);
            // Also after a failed action, whose error depends on whether this token fits.
            token.kind = self.grammar.guard(token.kind, &token.payload);
            return outcome;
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
                    return Err(self.fail(error, token.span, (0, Next::Fits)));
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
                observer.fail_conversion(error, token.span);
                matches!(grammar.stand_in(stack.output(token.kind)), Ok(true))
            })
        }
    }

    /// Replaces the values of a production's symbols with that of its rule. An empty production
    /// starts at `start`. In case its action fails, `sequel` says how the parse would have gone on:
    /// under LL from which state, and with which token.
    ///
    /// # Safety
    ///
    /// The tables call for it, and room was reserved if the production is empty.
    #[inline(always)]
    pub(crate) unsafe fn run_recipe<O: Observer<G>>(
        &mut self,
        production: u32,
        length: usize,
        start: usize,
        sequel: (u32, Next),
        observer: &mut O,
    ) -> Result<(), Stop> {
        let (grammar, stack) = (&mut *self.grammar, &mut self.stack);
        let runs_actions = observer.runs_actions();
        // SAFETY: as the caller promises. Without actions, no slot holds a value.
        let outcome = unsafe {
            stack.reduce(
                production,
                length,
                start,
                #[inline(always)]
                |handle| {
                    if runs_actions {
                        return grammar.reduce(handle);
                    }
                    handle.put_nothing();
                    Ok(())
                },
            )
        };
        let Err((error, span)) = outcome else { return Ok(()) };
        // SAFETY: this takes the place of the handle, and claims no value.
        unsafe { self.stack.push(NOTHING, span) };
        if O::IS_ACTIVE {
            observer.fail_action(error, span);
            self.stop_actions(observer);
            return Ok(());
        }
        let state = match self.tables().driver {
            Driver::Predictive => sequel.0,
            // SAFETY: the rule's slot has the state of the handle's first.
            _ => self.tables().goto(unsafe { self.stack.state_below() }, production),
        };
        Err(self.fail(error, span, (state, sequel.1)))
    }

    fn stop_actions(&mut self, observer: &mut impl Observer<G>) {
        observer.stop_actions();
        self.stack.with(Stack::forget_values);
    }

    #[inline(always)]
    fn fail(&mut self, error: G::Error, span: Span, (state, next): (u32, Next)) -> Stop {
        self.progress.fail(Failure { error, span, state, next });
        Stop::Failed
    }

    /// The span of the last value.
    pub(crate) fn last_span(&mut self) -> Span {
        self.stack.with(|stack| stack.view().symbol(stack.depth() - 1).1)
    }
}
