//! Reports a syntax error, and changes the input so that the parser gets past it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Recovery;
use super::ahead::Ahead;
use super::catch::{Caught, Reach};
use super::search::{Edit, Plan, Problem, search};
use crate::drivers::fork::Place;
use crate::drivers::{Config, Feed, Grammar, Probe, Stop};
use crate::error::{Found, ParseError, Repair};
use crate::lexer::Fault;
use crate::session::Listener;
use crate::tables::format::BuiltIn;
use crate::text::{Span, TokenKind};

const STEPS_PER_SEARCH: core::ops::RangeInclusive<usize> = 2_000..=100_000;
/// Repairs are compared over at most this many tokens.
pub const HORIZON: usize = 500;
/// The same where actions steer the lexer, which they cannot do for tokens that were read ahead.
const STEERED_HORIZON: usize = 16;

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Deals with the error at this index of the queue.
    pub(super) fn get_past(&mut self, mut error: usize) -> Result<(), Stop> {
        self.input.to_error = Some(error);
        let mut foreseen = self.take_foreseen();
        let mut caught = Caught::No;
        if self.session.watch.catches.is_some() {
            self.commit(core::mem::take(&mut error))?;
            caught = self.catch(&mut foreseen, Reach::ToBracket)?;
        }
        if caught == Caught::Yes {
            return Ok(());
        }
        let horizon = if self.session.is_steering() { STEERED_HORIZON } else { HORIZON };
        let configs = self.configs(error);
        let problem =
            Problem::new(&self.session.machine.grammar, &configs, &self.input.queue[error]);
        let plan = self.within_budget(None, error + horizon, |probe, ahead, budget| {
            search(probe, ahead, &problem, budget)
        });
        let mut config = configs[error];
        if plan.is_none() && caught == Caught::NotYet {
            if self.catch(&mut foreseen, Reach::All)? == Caught::Yes {
                return Ok(());
            }
            // That has made probes of its own.
            config = self.session.probe().1;
        }
        self.report(error, config, foreseen, plan.as_ref().map(|plan| &plan.edits[..]));
        match plan {
            Some(Plan { edits, config, edited }) => {
                self.follow_trial(config, edited);
                self.apply(&edits, error)
            }
            None => {
                self.commit(error)?;
                self.skip_to_safety()
            }
        }
    }

    /// The parser's config before each of so many tokens, which the scout has read, and after the last.
    fn configs(&mut self, count: usize) -> Vec<Config> {
        let kinds = self.kinds(count);
        let ((mut probe, origin), mut kinds) = (self.session.probe(), kinds.iter());
        let next = |&config: &Config| probe.read_softly(config, *kinds.next()?);
        core::iter::successors(Some(origin), next).collect()
    }

    /// [`Self::try_ahead`], for a trial that takes its steps from the pool.
    pub(super) fn within_budget<T>(
        &mut self,
        from: Option<&Place>,
        horizon: usize,
        trial: impl FnOnce(&mut Probe, &mut dyn Ahead, usize) -> T,
    ) -> T {
        let budget = self.pool.clamp(*STEPS_PER_SEARCH.start(), *STEPS_PER_SEARCH.end());
        let steps = self.session.machine.progress.scratch.steps;
        let result = self.try_ahead(from, horizon, |probe, ahead| trial(probe, ahead, budget));
        self.pool = self.pool.saturating_sub(self.session.machine.progress.scratch.steps - steps);
        result
    }

    /// Notes the error at this index of the queue, which the edits will mend.
    fn report(
        &mut self,
        index: usize,
        config: Config,
        foreseen: Option<ParseError<G::Error>>,
        edits: Option<&[Edit]>,
    ) {
        let (tables, queue) = (self.session.machine.tables(), &mut self.input.queue);
        let between: Vec<_> =
            queue.range(..index).rev().map(|it| (it.token.kind, it.token.span)).collect();
        let mut error = foreseen.unwrap_or_else(|| {
            self.session.syntax_error_ahead(config, &between, &mut queue[index])
        });
        // If the repair needs no bracket, then none was at fault.
        let is_bracket = |kind: u32| tables.bracket(kind) != 0;
        let touches_bracket =
            |edit: &Edit| edit.inserts.into_iter().chain(edit.deletes).any(is_bracket);
        if edits.is_some_and(|edits| !edits.iter().any(touches_bracket)) {
            error.report_mut().opener = None;
        }
        self.errors.push(error);
        self.last_syntax_error = self.errors.len() - 1;
    }

    /// Makes the edits for the error at the index `error`, and notes them in its report.
    fn apply(&mut self, edits: &[Edit], error: usize) -> Result<(), Stop> {
        let mut done = 0;
        for &edit @ Edit { index, deletes, inserts } in edits {
            if !self.commit(index - done)? {
                return Ok(());
            }
            self.fill(1);
            let deletes = deletes.is_some();
            let span = if deletes { self.input.here() } else { Span::at(self.input.last_end) };
            let inserted = inserts.map(|kind| self.session.machine.tables().kind(kind));
            self.note(span, inserted, self.wording(edit, inserted, error));
            done = index + usize::from(deletes);
            self.discard(deletes.into());
            if let Some(kind) = inserts {
                match self.insert(kind, span.start) {
                    // The parser has come here by another reading than the trial did.
                    Err(Stop::Rejected) if G::MAY_FORK && index > 0 => return Ok(()),
                    outcome => outcome?,
                }
            }
        }
        // The search has read on at least this far, so each repair gets somewhere.
        self.commit((error + 1).saturating_sub(done).max(1)).map(drop)
    }

    /// For an edit at the front of the queue.
    fn wording(&self, edit: Edit, inserted: Option<TokenKind>, error: usize) -> String {
        let token = &self.input.queue[0].token;
        let text = self.input.source.text().and_then(|text| text.get(token.span.range()));
        let found = Found::new(self.session.machine.tables(), token.kind, text);
        match inserted {
            None if matches!(self.input.queue[0].fault, Fault::Indentation(_)) => {
                "realigned the line".into()
            }
            None => format!("extra {found}"),
            Some(kind) if edit.deletes.is_some() => format!("{found} should be {kind}"),
            Some(kind) if edit.index == error => self.missing(kind),
            Some(kind) => format!("{} before {found}", self.missing(kind)),
        }
    }

    pub(super) fn missing(&self, kind: TokenKind) -> String {
        match self.session.machine.tables().context {
            Some(context) if context.is(kind.id, BuiltIn::Adjacent) => "extra space".into(),
            Some(context) if context.is(kind.id, BuiltIn::SameLine) => "extra line break".into(),
            _ => format!("missing {kind}"),
        }
    }

    pub(super) fn note(&mut self, span: Span, inserted: Option<TokenKind>, wording: String) {
        let report = self.errors[self.last_syntax_error].report_mut();
        report.repairs.push(Repair { span, inserted, wording });
    }
}
