//! The careful way to run a machine, on which recovery, trees, traces and push parsing are built.
//!
//! A session tries each token before it gives it to the driver. A bad token thus changes nothing,
//! and the parse can go on with another. After an action has failed it goes on without values.

use alloc::vec::Vec;

use crate::drivers::{Cursor, Event, Observer, Stop};
use crate::error::{Fault, ParseError, Report};
use crate::grammar::{Grammar, Lookahead, Payload, Source};
use crate::machine::Machine;
use crate::parse::Options;
use crate::tables::Details;
use crate::tables::format::{Driver, END, ERROR};
use crate::{Span, drivers};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Actions {
    Run,
    Skip,
}

/// Hears of each move, and of the text between tokens.
pub trait Listener {
    /// Whether skipped text is worth the slower lexing that finds it.
    const WANTS_SKIPS: bool = false;

    fn hear(&mut self, _: Event) {}

    fn hear_skip(&mut self, _: Span) {}

    /// The next shift is of a token that the text lacks.
    fn hear_insertion(&mut self) {}
}

impl Listener for () {}

pub struct Session<G: Grammar, L> {
    pub machine: Machine<G>,
    pub watch: Watch<G::Error, L>,
}

pub struct Watch<E, L> {
    pub listener: L,
    /// Failed actions and conversions, for the caller to take.
    pub failures: Vec<ParseError<E>>,
    /// LL: the points on the stack at which `error` could have been read, outermost first.
    pub catches: Vec<Catch>,
    /// Given if catches are to be kept.
    catching: Option<&'static Details>,
    actions: Actions,
    is_inserting: bool,
}

/// A point that the parser can be put back to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Catch {
    pub state: u32,
    pub state_depth: usize,
    pub depth: usize,
}

/// A token, with what is wrong with it if it is invalid.
pub struct Pending<G: Grammar> {
    pub token: Lookahead<G::Payload>,
    pub fault: Fault,
    pub cause: Option<G::Error>,
}

impl<G: Grammar, L: Listener> Session<G, L> {
    pub fn new(grammar: G, entry: u32, options: Options, actions: Actions, listener: L) -> Self {
        let (failures, catches) = (Vec::new(), Vec::new());
        let watch =
            Watch { listener, failures, catches, catching: None, actions, is_inserting: false };
        // SAFETY: there is no buffer.
        Self { machine: unsafe { Machine::new(grammar, entry, None, options.max_depth) }, watch }
    }

    /// Keeps what recovery by `error` alternatives needs.
    pub fn keep_catches(&mut self) {
        let details = self.machine.grammar.details();
        let is_needed = details.uses_error && self.machine.tables().driver == Driver::Predictive;
        self.watch.catching = is_needed.then_some(details);
    }

    pub fn lex(&mut self, source: &mut impl Source<G>, after: &mut usize) -> Pending<G> {
        let (grammar, listener) = (&mut self.machine.grammar, &mut self.watch.listener);
        let token = if L::WANTS_SKIPS {
            source.next_losslessly(grammar, *after, &mut |span| listener.hear_skip(span))
        } else {
            source.next(grammar, *after)
        };
        *after = token.span.end;
        let is_invalid = token.kind == grammar.tables().invalid;
        let (fault, cause) = if is_invalid { source.fault() } else { <_>::default() };
        Pending { token, fault, cause }
    }

    /// Parses all that the source has, and stops at the first error.
    pub fn run(&mut self, source: &mut impl Source<G>) -> Result<(), ParseError<G::Error>> {
        let mut after = source.start();
        loop {
            let pending = self.lex(source, &mut after);
            match self.offer(pending) {
                Ok(true) => return Ok(()),
                Ok(false) => {}
                Err(error) => return Err(error.located_in(source.text())),
            }
        }
    }

    /// Gives the parser a token. Returns whether that ended the parse.
    pub fn offer(&mut self, mut pending: Pending<G>) -> Result<bool, ParseError<G::Error>> {
        let outcome =
            self.classify(&mut pending.token).and_then(|()| self.feed(&mut pending.token));
        if let Some(failure) = self.watch.failures.drain(..).next() {
            return Err(failure);
        }
        match outcome {
            Ok(()) => Ok(false),
            Err(Stop::Accepted) => Ok(true),
            Err(Stop::Rejected) => Err(self.syntax_error(&mut pending)),
            Err(_) => Err(self.too_deep(pending.token.span)),
        }
    }

    pub fn classify(&mut self, token: &mut Lookahead<G::Payload>) -> Result<(), Stop> {
        let is_contextual = self.machine.tables().is_contextual(token.kind);
        if is_contextual { self.machine.cursor().classify(token, &mut self.watch) } else { Ok(()) }
    }

    /// Moves until a classified token is shifted, unless it would be rejected.
    pub fn feed(&mut self, token: &mut Lookahead<G::Payload>) -> Result<(), Stop> {
        if !self.machine.cursor().takes(token.kind) {
            return Err(Stop::Rejected);
        }
        self.force(token)
    }

    /// The same, for a token that a probe has already read.
    pub fn force(&mut self, token: &mut Lookahead<G::Payload>) -> Result<(), Stop> {
        drivers::advance(&mut self.machine.cursor(), token, &mut self.watch)
    }

    /// Feeds a token that the text lacks.
    pub fn insert(&mut self, kind: u32, offset: usize) -> Result<(), Stop> {
        let payload =
            G::Payload::inserted(self.machine.grammar.details().samples.get(kind).bytes());
        self.watch.listener.hear_insertion();
        self.watch.is_inserting = true;
        let outcome = self.feed(&mut Lookahead { kind, span: Span::at(offset), payload });
        self.watch.is_inserting = false;
        outcome
    }

    /// Goes back to `catch`, and reads the `error` token there.
    ///
    /// # Safety
    ///
    /// The parser was at `catch`, and has changed nothing below it since.
    pub unsafe fn read_error(
        &mut self,
        catch: Catch,
        span: Span,
        error: ParseError<G::Error>,
    ) -> Result<(), Stop> {
        let Self { machine, watch } = self;
        machine.stack.truncate(catch.depth);
        machine.stack.truncate_states(catch.state_depth);
        machine.progress.state = catch.state;
        watch
            .catches
            .retain(|kept| kept.depth <= catch.depth && kept.state_depth <= catch.state_depth);
        watch.listener.hear(Event::Discard { depth: catch.depth });
        self.feed(&mut Lookahead { kind: ERROR, span, payload: G::Payload::none() })?;
        if self.has_values() {
            // SAFETY: the slot of the `error` was just pushed, empty, and this is its type.
            unsafe { self.machine.stack.fill_last(error) };
        }
        Ok(())
    }

    pub fn syntax_error(&mut self, pending: &mut Pending<G>) -> ParseError<G::Error> {
        let (state, Lookahead { kind, span, payload }) =
            (self.machine.progress.state, &pending.token);
        let mut probe = self.machine.probe();
        let config = probe.origin(state);
        let report =
            Report::syntax(&mut probe, config, *kind, *span, payload.text(), &pending.fault);
        ParseError::new(report, pending.cause.take())
    }

    pub fn too_deep(&self, span: Span) -> ParseError<G::Error> {
        Report::too_deep(span, self.machine.stack.max_depth()).into()
    }

    pub fn has_values(&self) -> bool {
        self.watch.actions == Actions::Run
    }
}

impl<G: Grammar> Pending<G> {
    pub fn new(kind: u32, span: Span, payload: G::Payload) -> Self {
        Self { token: Lookahead { kind, span, payload }, fault: Fault::default(), cause: None }
    }

    pub fn end(offset: usize) -> Self {
        Self::new(END, Span::at(offset), G::Payload::none())
    }
}

impl<G: Grammar, L: Listener> Observer<G> for Watch<G::Error, L> {
    fn observe(&mut self, event: Event, cursor: &Cursor<'_, G>) {
        if let Some(details) = self.catching {
            self.track_catches(event, cursor, details);
        }
        self.listener.hear(event);
    }

    fn runs_actions(&self) -> bool {
        self.actions == Actions::Run
    }

    fn is_inserting(&self) -> bool {
        self.is_inserting
    }

    fn fail(&mut self, error: G::Error, span: Span) {
        self.failures.push(ParseError::of_action(error, span));
    }

    fn stop_actions(&mut self) {
        self.actions = Actions::Skip;
    }
}

impl<E, L> Watch<E, L> {
    /// A predictive parser forgets where it has been, so the points that can read `error` are noted
    /// as it passes them. One lasts until a return or a reduction reaches below it.
    fn track_catches<G: Grammar>(
        &mut self,
        event: Event,
        cursor: &Cursor<'_, G>,
        details: &Details,
    ) {
        let (depth, state_depth) = cursor.stack.depths();
        // Any other move has just put the last value there.
        let is_prediction = matches!(event, Event::Predict { .. });
        self.drop_catches(depth - usize::from(!is_prediction), state_depth);
        if is_prediction && details.catches.get(cursor.state) != 0 {
            self.catches.push(Catch { state: cursor.state, state_depth, depth });
        }
    }

    pub fn drop_catches(&mut self, depth: usize, state_depth: usize) {
        while self
            .catches
            .last()
            .is_some_and(|last| last.depth > depth || last.state_depth > state_depth)
        {
            self.catches.pop();
        }
    }
}
