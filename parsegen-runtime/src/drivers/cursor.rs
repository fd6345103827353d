//! A machine in motion, and the steps that all drivers share.

use super::{Failure, Grammar, Machine, Observer, Progress};
use crate::lexer::Lookahead;
use crate::stack::{EMPTY, Full, Stack, Tops};
use crate::tables::format::{Driver, ERROR};
use crate::tables::{Context, Tables};
use crate::text::Span;

/// Why the driver did not get to shift its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Accepted,
    Rejected,
    TooDeep,
    /// An action or a conversion failed, and the machine says how.
    Failed,
    /// The route has no choice for this fork, or for this soft keyword. The driver can go on once it has.
    AtFork,
    AtKeyword,
    /// A race of `parse` had no winner, and the machine says why.
    Lost,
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
    pub(super) progress: &'m mut Progress<G::Error>,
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
        if !self.is_holding() {
            self.stack.mark();
            self.progress.marked_state = self.state;
        }
    }

    /// Whether the mark must stay where it is.
    #[inline(always)]
    pub(super) fn is_holding(&self) -> bool {
        self.may_hold() && self.progress.is_holding
    }

    #[inline(always)]
    fn may_hold(&self) -> bool {
        G::MAY_HAVE_CONTEXT && self.tables().context.is_some_and(Context::may_hold)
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
        let mut span = token.span;
        if G::MAY_HAVE_CONTEXT {
            if self.tables().is_textless(token.kind) {
                // Like an empty production, it stretches no span.
                span.end = self.stack.last_end();
                if state.is_some() && self.may_hold() {
                    self.stack.protect();
                }
            } else if self.may_hold() {
                self.progress.is_holding = false;
            }
        }
        // SAFETY: there is room. The slot gets its token's tag only if a value was put.
        unsafe {
            if let Some(state) = state {
                self.stack.note_state(state);
            }
            if !O::IS_ACTIVE {
                if let Err(error) = self.grammar.shift(self.stack.output(like), &mut token.payload)
                {
                    self.excuse(error, token.kind, token.span)?;
                }
            } else if observer.runs_actions() && !self.put_token(token, observer) {
                self.stop_actions(observer);
            }
            // The session fills the slot of an `error` afterwards.
            let kind = token.kind;
            let is_empty = O::IS_ACTIVE && (!observer.runs_actions() || kind == ERROR);
            self.stack.push(if is_empty { kind | EMPTY } else { kind }, span);
        }
        Ok(())
    }

    /// Puts the stand-in of a token whose conversion has failed, if the parse may go on with that.
    #[inline(always)]
    unsafe fn excuse(&mut self, error: G::Error, kind: u32, span: Span) -> Result<(), Stop> {
        if G::HAS_STAND_INS && self.progress.excused.is_some() {
            // SAFETY: the caller reserved room.
            if let Ok(true) = self.grammar.stand_in(unsafe { self.stack.output(kind) }) {
                self.progress.excuse(error, span);
                return Ok(());
            }
        }
        Err(self.fail(error, span, (0, Next::Fits)))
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

    /// Makes room for the value of an empty production, which starts at `start`. Under LR, `state` is
    /// the one to note with it.
    #[inline(always)]
    pub(super) fn open_empty(&mut self, start: usize, state: Option<u32>) -> Result<(), Stop> {
        self.stack.reserve()?;
        // SAFETY: there is room, and the states are protected before one is written.
        unsafe {
            self.stack.note_start(start);
            if let Some(state) = state {
                self.stack.protect();
                self.stack.note_state(state);
            }
        }
        Ok(())
    }

    /// Replaces the values of a production's symbols with that of its rule, and returns what
    /// [`Grammar::reduce`] does. In case its action fails, `sequel` says how the parse would have
    /// gone on: under LL from which state, and with which token.
    ///
    /// # Safety
    ///
    /// The tables call for it, and an empty production was opened.
    #[inline(always)]
    pub(super) unsafe fn run_recipe<O: Observer<G>>(
        &mut self,
        production: u32,
        sequel: (u32, Next),
        observer: &mut O,
    ) -> Result<u32, Stop> {
        let tables = self.tables();
        // SAFETY: as the caller promises.
        let mut reduction = unsafe { self.stack.reduction(production) };
        if !observer.runs_actions() {
            // SAFETY: this is its length. Without actions, no slot holds a value.
            unsafe {
                reduction.open(tables.length(production)).put_nothing();
                reduction.close(tables.length(production));
            }
            return Ok(0);
        }
        let error = match self.grammar.reduce(reduction) {
            Ok(state) => return Ok(state),
            Err(error) => error,
        };
        // SAFETY: the reduction was opened, and has failed.
        let span = unsafe { self.stack.close_failed(tables.length(production)) };
        if O::IS_ACTIVE {
            observer.fail_action(error, span);
            self.stop_actions(observer);
            return Ok(0);
        }
        let state = match tables.driver {
            Driver::Predictive => sequel.0,
            // SAFETY: the rule's slot has the state of the handle's first.
            Driver::Lr => tables.goto(unsafe { self.stack.state_below() }, production),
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
}
