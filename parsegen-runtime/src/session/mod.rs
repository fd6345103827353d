//! The careful way to run a machine, on which recovery, trees, traces and push parsing are built.
//!
//! A session tries each token before it gives it to the driver. A bad token thus changes nothing,
//! and the parse can go on with another. After an action has failed it goes on without values.

mod brackets;
mod catches;
mod forks;
mod walk;
mod watch;

pub use brackets::Dropping;
pub use catches::{Catch, Catches};
pub use forks::{Moves, misled};
pub use walk::Walk;
use watch::Watch;
pub use watch::{Actions, Listener};

use crate::drivers::fork::Standing;
use crate::drivers::{
    self, Config, Event, Feed, Follow, Grammar, Machine, Options, Probe, Start, Stop, Until,
};
use crate::error::{Culprit, ParseError, Report};
use crate::lexer::{Found, Gap, Lookahead, Payload, Pending, Source};
use crate::tables::format::ERROR;
use crate::text::Span;

pub struct Session<G: Grammar, L> {
    pub machine: Machine<G>,
    pub watch: Watch<G::Error, L>,
}

impl<G: Grammar, L: Listener> Session<G, L> {
    pub fn new(grammar: G, entry: u32, options: Options, actions: Actions, listener: L) -> Self {
        let machine = Machine::new(grammar, entry, options);
        Self { machine, watch: Watch::new(actions, listener) }
    }

    /// Keeps what recovery by `error` alternatives needs.
    pub fn keep_catches(&mut self) {
        let (tables, details) = (self.machine.tables(), self.machine.grammar.details());
        let start = self.machine.progress.state;
        self.watch.catches = details.uses_error.then(|| Catches::new(tables, details, start));
    }

    pub fn lex(&mut self, source: &mut impl Source<G>, after: &mut usize) -> Pending<G> {
        let token = source.next(&mut self.machine.grammar, *after);
        let is_invalid = token.kind == self.machine.tables().invalid;
        let (fault, cause) = if is_invalid { source.fault() } else { <_>::default() };
        *after = token.span.end;
        Pending { token, fault, cause, gap: Gap::default() }
    }

    /// In place of [`Self::lex`], for a source that follows the parser. It stays in front of the
    /// token. `config` is one of the last probe's, or else the parser's own.
    pub fn peek(
        &mut self,
        follower: &mut (impl Follow<G> + ?Sized),
        config: Option<Config>,
    ) -> (Pending<G>, Found) {
        let config = config.unwrap_or_else(|| self.probe().1);
        let Machine { stack, grammar, progress } = &mut self.machine;
        let (tables, Watch { shortcuts, listener, .. }) = (grammar.tables(), &mut self.watch);
        let probe =
            &mut Probe::resume(tables, stack.view(), &mut progress.scratch, Some(shortcuts));
        let found = follower.peek(grammar, probe, config, &mut |_, skip| listener.hear_skip(skip));
        (follower.pending(tables, found), found)
    }

    /// Parses all that the source has, and stops at the first error.
    pub fn run(&mut self, source: &mut impl Feed<G>) -> Result<(), ParseError<G::Error>> {
        let mut after = source.start();
        loop {
            let (mut pending, outcome);
            if G::MAY_HAVE_CONTEXT
                && self.machine.tables().context.is_some()
                && let Some(follower) = source.follower()
            {
                let found;
                (pending, found) = self.peek(follower, None);
                outcome = self.offer(&mut pending, source, Standing::Before(found));
                if let Some(follower) = source.follower() {
                    follower.take(self.machine.tables(), found, pending.token.kind);
                }
            } else {
                pending = self.lex(source, &mut after);
                outcome = self.offer(&mut pending, source, Standing::Past);
            }
            // Before an error is on its way out, since the token may panic when it is dropped.
            drop(pending);
            match outcome {
                Ok(true) => return Ok(()),
                Ok(false) => {}
                Err(mut error) => {
                    error.heed_end(&self.machine.grammar, source);
                    return Err(error.located_in(source.text()));
                }
            }
        }
    }

    /// Gives the parser a token. Returns whether that ended the parse.
    fn offer(
        &mut self,
        pending: &mut Pending<G>,
        source: &mut impl Feed<G>,
        standing: Standing,
    ) -> Result<bool, ParseError<G::Error>> {
        let classified =
            self.through_forks(Self::classify, &mut pending.token, source, standing)?;
        self.admit(classified, pending)?;
        let outcome = self.through_forks(Self::shift, &mut pending.token, source, standing)?;
        self.check(outcome, pending.token.span)?;
        // An action that fails here is reported with the next token, if that fits.
        if outcome.is_ok() && self.keep_pace().is_err() {
            return Err(self.too_deep(pending.token.span));
        }
        Ok(outcome.is_err())
    }

    /// Makes sure that a token fits, after the moves that classified it.
    pub fn admit(
        &mut self,
        moves: Result<(), Stop>,
        pending: &mut Pending<G>,
    ) -> Result<(), ParseError<G::Error>> {
        match moves {
            Ok(()) if self.takes(pending.token.kind) => Ok(()),
            Ok(()) => Err(self.syntax_error(pending)),
            Err(_) => Err(self.too_deep(pending.token.span)),
        }
    }

    /// The first thing that has gone wrong, by the end of the moves for a token that fits.
    pub fn check(
        &mut self,
        moves: Result<(), Stop>,
        span: Span,
    ) -> Result<(), ParseError<G::Error>> {
        match self.watch.failed_conversions.pop().or_else(|| self.watch.failed_action.take()) {
            Some(failure) => Err(failure),
            None if matches!(moves, Ok(()) | Err(Stop::Accepted)) => Ok(()),
            None if G::MAY_FORK && moves == Err(Stop::Rejected) => Err(misled(span)),
            None => Err(self.too_deep(span)),
        }
    }

    pub fn classify(&mut self, token: &mut Lookahead<G::Payload>) -> Result<(), Stop> {
        if !self.machine.tables().is_classified(token.kind) {
            return Ok(());
        }
        self.machine.cursor().classify(token, &mut self.watch)
    }

    /// A probe, and the parser's own config.
    pub fn probe(&mut self) -> (Probe<'_>, Config) {
        let Machine { stack, grammar, progress } = &mut self.machine;
        let shortcuts = &mut self.watch.shortcuts;
        let probe =
            Probe::new(grammar.tables(), stack.view(), &mut progress.scratch, Some(shortcuts));
        let origin = probe.origin(progress.state);
        (probe, origin)
    }

    /// A probe for which the last one's configs still hold.
    pub fn resume_probe(&mut self) -> Probe<'_> {
        self.resume_probe_with_grammar().0
    }

    /// The same, and the grammar, for lexing ahead of the parser.
    pub fn resume_probe_with_grammar(&mut self) -> (Probe<'_>, &mut G) {
        let Machine { stack, grammar, progress } = &mut self.machine;
        let shortcuts = &mut self.watch.shortcuts;
        (
            Probe::resume(grammar.tables(), stack.view(), &mut progress.scratch, Some(shortcuts)),
            grammar,
        )
    }

    /// Whether the parser can go on with a classified token.
    pub fn takes(&mut self, token: u32) -> bool {
        let (mut probe, origin) = self.probe();
        probe.read(origin, token).is_some()
    }

    /// Moves until a token is shifted that a probe has read.
    pub fn shift(&mut self, token: &mut Lookahead<G::Payload>) -> Result<(), Stop> {
        drivers::advance(&mut self.machine.cursor(), token, &mut self.watch)
    }

    /// Makes moves that need no token.
    pub fn go_ahead(&mut self, until: Until) -> Result<(), Stop> {
        drivers::go_ahead(&mut self.machine.cursor(), &mut self.watch, until)
    }

    /// Whether actions may yet change what the next token is.
    pub fn is_steering(&self) -> bool {
        G::CAN_STEER && self.has_values()
    }

    /// Runs the actions that `parse` would run before it reads another token, where that matters.
    pub fn keep_pace(&mut self) -> Result<(), Stop> {
        if self.is_steering() { self.go_ahead(Until::Finished) } else { Ok(()) }
    }

    /// Shifts a token that the text lacks, unless it would be rejected.
    pub fn insert(&mut self, kind: u32, offset: usize) -> Result<(), Stop> {
        if !self.takes(kind) {
            return Err(Stop::Rejected);
        }
        let payload =
            G::Payload::inserted(self.machine.grammar.details().samples.get(kind).bytes());
        self.watch.listener.hear_insertion();
        self.watch.is_inserting = true;
        let outcome = self.shift_made_up(&mut Lookahead { kind, span: Span::at(offset), payload });
        self.watch.is_inserting = false;
        outcome
    }

    /// The brackets that are open if the parser goes back to `catch`.
    pub fn dropping(&mut self, catch: Catch) -> Dropping {
        let (tables, stack) = (self.machine.tables(), self.machine.stack.view());
        self.machine.progress.scratch.steps += self.watch.brackets.update(tables, stack);
        self.watch.brackets.dropping(stack, catch.depth)
    }

    /// The tag and the span of the innermost bracket that is open, of the kind that this token closes.
    pub fn opener_of(&mut self, closer: u32) -> Option<(u32, Span)> {
        let (tables, stack) = (self.machine.tables(), self.machine.stack.view());
        self.machine.progress.scratch.steps += self.watch.brackets.update(tables, stack);
        self.watch.brackets.innermost(stack, tables.bracket(closer))
    }

    /// Goes back to `catch`, and shifts the `error` token there.
    ///
    /// # Safety
    ///
    /// The parser was at `catch`, and has changed nothing below it since. A probe has read `error`
    /// from there.
    #[allow(unsafe_code, reason = "it puts the stack back, and the error on it")]
    pub unsafe fn shift_error(
        &mut self,
        catch: Catch,
        span: Span,
        error: ParseError<G::Error>,
    ) -> Result<(), Stop> {
        let Self { machine, watch } = self;
        machine.stack.truncate(catch.depth);
        machine.stack.truncate_states(catch.state_depth);
        machine.progress.state = catch.state;
        watch.forget_above(catch.depth, catch.state_depth);
        watch.listener.hear(Event::Discard { depth: catch.depth });
        self.shift_made_up(&mut Lookahead { kind: ERROR, span, payload: G::Payload::none() })?;
        if self.has_values() {
            // SAFETY: the slot of the `error` was just pushed, empty, and this is its type.
            unsafe { self.machine.stack.fill_last(error) };
        }
        Ok(())
    }

    pub fn syntax_error(&mut self, pending: &mut Pending<G>) -> ParseError<G::Error> {
        let origin = self.probe().1;
        self.syntax_error_ahead(origin, &[], pending)
    }

    /// The same, for a token at a config of the last probe. `between` has the kinds and spans of the
    /// tokens that lead there from the parser, last first.
    pub fn syntax_error_ahead(
        &mut self,
        config: Config,
        between: &[(u32, Span)],
        Pending { token, fault, cause, gap }: &mut Pending<G>,
    ) -> ParseError<G::Error> {
        let Machine { stack, grammar, progress } = &mut self.machine;
        let Watch { shortcuts, brackets, .. } = &mut self.watch;
        let (tables, stack, scratch) = (grammar.tables(), stack.view(), &mut progress.scratch);
        scratch.steps += brackets.update(tables, stack);
        let mut visited = 0;
        let symbols = &mut between
            .iter()
            .copied()
            .chain(brackets.innermost_first(stack))
            .inspect(|_| visited += 1);
        let culprit = Culprit {
            token: token.kind,
            span: token.span,
            text: token.payload.text(),
            fault,
            gap: Some(*gap),
        };
        let probe = &mut Probe::resume(tables, stack, scratch, Some(shortcuts));
        let report = match G::MAY_HAVE_CONTEXT {
            true => Report::syntax::<true>(probe, config, &culprit, symbols),
            false => Report::syntax::<false>(probe, config, &culprit, symbols),
        };
        scratch.steps += visited;
        ParseError::new(report, cause.take())
    }

    pub fn too_deep(&self, span: Span) -> ParseError<G::Error> {
        Report::too_deep(span, self.machine.stack.max_depth()).into()
    }

    pub fn has_values(&self) -> bool {
        self.watch.actions == Actions::Run
    }

    /// The value of the whole input, if that was accepted and the actions never stopped.
    pub fn into_value<const N: u32>(mut self) -> Option<G::Output>
    where
        G: Start<N>,
    {
        self.machine.take_value::<N>()
    }
}
