//! Goes on after errors.
//!
//! A probe scouts ahead of the parser, which trails by a few tokens. A mistake often shows only a
//! little after it was made, and this way a repair can reach back to it without undoing any action.
//! At an error, these are tried in turn:
//!
//! 1. the grammar's own `error` alternatives ([`catch`]);
//! 2. a search for the fewest edits ([`search`]);
//! 3. closing what is open and skipping to a token that fits ([`completion`]).

mod catch;
mod completion;
mod search;

use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use search::Edit;

use crate::drivers::Stop;
use crate::error::{self, BoxError, Fault, Found, Locator, ParseError, Repair, Report};
use crate::grammar::{Grammar, Payload, Source, Start};
use crate::parse::Options;
use crate::probe::{Config, Probe};
use crate::session::{Actions, Listener, Pending, Session};
use crate::tables::format::{END, traits};
use crate::{Span, TokenKind};

/// How many tokens the parser trails the scout by.
const LAG: usize = 12;
/// How many tokens the scout reads before the parser catches up.
const BATCH: usize = 128;
/// The search's steps come from a pool, which each token read tops up. One search may take much,
/// but a text full of errors still takes time in proportion to its length.
const POOL: usize = 1_000_000;
const STEPS_PER_TOKEN: usize = 100;
const STEPS_PER_SEARCH: core::ops::RangeInclusive<usize> = 2_000..=100_000;

/// What `recover` returns: a value if there could be one, and every error.
#[derive(Debug)]
pub struct Recovered<T, E = BoxError> {
    /// The value of the input as repaired. It is `None` if an action failed, a limit was reached,
    /// or no repair could be made of the tokens that may be inserted.
    pub value: Option<T>,
    /// In the order of the input. It is empty exactly if `parse` would have succeeded.
    pub errors: Vec<ParseError<E>>,
}

/// Parses with recovery, and runs the actions on the input as repaired.
pub fn recover<const N: u32, G: Start<N>>(
    grammar: G,
    source: impl Source<G>,
    options: Options,
) -> Recovered<G::Output, G::Error> {
    let mut session = Session::new(grammar, N, options, Actions::Run, ());
    let Recovered { value, errors } = run(&mut session, source, options);
    // SAFETY: the parse was accepted with its values, so the entry's is on the stack.
    let value =
        value.filter(|()| session.has_values()).map(|()| unsafe { session.machine.stack.pop() });
    Recovered { value, errors }
}

/// The value says whether the parse got to its end.
pub fn run<G: Grammar, L: Listener>(
    session: &mut Session<G, L>,
    source: impl Source<G>,
    options: Options,
) -> Recovered<(), G::Error> {
    session.keep_catches();
    let input = Input { after: source.start(), source, queue: VecDeque::new(), last_end: 0 };
    let mut recovery = Recovery {
        session,
        input,
        errors: Vec::new(),
        pool: POOL,
        hopeless: Vec::new(),
        locator: Locator::default(),
        options,
    };
    let stop = loop {
        if let Err(stop) = recovery.round() {
            break stop;
        }
    };
    let Recovery { session, input, mut errors, mut locator, .. } = recovery;
    errors.append(&mut session.watch.failures);
    let here = input.queue.front().map_or(Span::at(input.last_end), |next| next.token.span);
    let limit = options.max_errors.max(1);
    errors.sort_by_key(|error| error.span().start);
    let is_over_limit = errors.len() > limit;
    if is_over_limit {
        let message = format!(
            "too many errors: stopped after {limit}; `max_errors` on the parser raises that"
        );
        let report = Report::abandoned(errors[limit].span(), message);
        errors.truncate(limit);
        errors.push(report.into());
    } else if stop == Stop::TooDeep {
        errors.push(session.too_deep(here));
    }
    errors.iter_mut().for_each(|error| error.report_mut().mention_repairs());
    if let Some(text) = input.source.text() {
        errors.iter_mut().for_each(|error| error.report_mut().locate(text, &mut locator));
    }
    Recovered { value: (stop == Stop::Accepted && !is_over_limit).then_some(()), errors }
}

struct Recovery<'s, G: Grammar, L, S> {
    session: &'s mut Session<G, L>,
    input: Input<G, S>,
    errors: Vec<ParseError<G::Error>>,
    pool: usize,
    /// States after `error` from which the rest of the input was searched in vain.
    hopeless: Vec<u32>,
    locator: Locator,
    options: Options,
}

/// The tokens that the parser has not had yet.
struct Input<G: Grammar, S> {
    source: S,
    /// Nothing follows the end of the input here.
    queue: VecDeque<Pending<G>>,
    /// Where the last token in the queue ends, and the last that left it.
    after: usize,
    last_end: usize,
}

impl<G: Grammar, L: Listener, S: Source<G>> Recovery<'_, G, L, S> {
    /// Parses a batch of tokens, or gets past an error.
    fn round(&mut self) -> Result<(), Stop> {
        if self.errors.len() + self.session.watch.failures.len() > self.options.max_errors.max(1) {
            return Err(Stop::Failed);
        }
        // A guard must see the effects of the actions before its token, so the parser cannot trail.
        let tables = self.session.machine.tables();
        let has_guards = tables.fallbacks.len() > 0
            && tables.traits.iter().any(|bits| bits & traits::GUARDED != 0);
        if has_guards {
            for _ in 0..BATCH {
                self.fill(1);
                self.session.classify(&mut self.input.queue[0].token)?;
                if !self.session.machine.cursor().takes(self.input.queue[0].token.kind) {
                    return self.get_past(0);
                }
                self.pass()?;
            }
            return Ok(());
        }
        let kinds = self.kinds(BATCH);
        let state = self.session.machine.progress.state;
        let good = scout(&mut self.session.machine.probe(), state, &kinds).len() - 1;
        let lag = if good == kinds.len() && kinds.last() == Some(&END) { 0 } else { LAG.min(good) };
        self.commit(good - lag)?;
        if good < kinds.len() { self.get_past(lag) } else { Ok(()) }
    }

    /// Deals with the error at this index of the queue.
    fn get_past(&mut self, mut index: usize) -> Result<(), Stop> {
        if self.session.machine.grammar.details().uses_error {
            self.commit(core::mem::take(&mut index))?;
            if self.catch()? {
                return Ok(());
            }
        }
        let kinds = self.kinds(index + search::HORIZON);
        let (state, details) =
            (self.session.machine.progress.state, self.session.machine.grammar.details());
        let tables = self.session.machine.tables();
        let budget = self.pool.clamp(*STEPS_PER_SEARCH.start(), *STEPS_PER_SEARCH.end());
        let pending = &mut self.input.queue[index];
        let mut probe = self.session.machine.probe();
        let configs = scout(&mut probe, state, &kinds[..index]);
        let problem = search::Problem {
            details,
            kinds: &kinds,
            configs: &configs,
            intended: pending.fault.intended(),
        };
        let edits = search::search(&mut probe, &problem, budget);
        self.pool = self.pool.saturating_sub(probe.steps);

        let token = &pending.token;
        let mut report = Report::syntax(
            &mut probe,
            configs[index],
            token.kind,
            token.span,
            token.payload.text(),
            &pending.fault,
        );
        if matches!(self.input.queue[index].fault, Fault::Unknown) {
            report.opener = self.opener(index, &report);
        }
        self.errors.push(ParseError::new(report, self.input.queue[index].cause.take()));
        // If the repair needs no bracket, then none was at fault.
        let is_bracket = |kind: u32| {
            kind < tables.invalid && tables.traits.get(kind) >> traits::BRACKET_SHIFT != 0
        };
        let touches = |edit: &Edit| {
            edit.inserts.is_some_and(is_bracket) || edit.deletes && is_bracket(kinds[edit.index])
        };
        if let (Some(edits), Some(error)) = (&edits, self.errors.last_mut())
            && !edits.iter().any(touches)
        {
            error.report_mut().opener = None;
        }
        match edits {
            Some(edits) => self.apply(&edits, index),
            None => {
                self.commit(index)?;
                self.skip_to_safety()
            }
        }
    }

    /// The open bracket to blame for the error at `index`, which the parser may not have read yet.
    fn opener(&mut self, index: usize, report: &Report) -> Option<(Span, TokenKind)> {
        let (tables, stack) = (self.session.machine.tables(), self.session.machine.stack.view());
        let unread =
            self.input.queue.range(..index).map(|pending| (pending.token.kind, pending.token.span));
        let symbols = (0..stack.depth).map(|index| stack.symbol(index)).chain(unread).rev();
        error::opener(tables, symbols, self.input.queue[index].token.kind, &report.expected)
    }

    /// Makes the edits, and notes them in the last error, which is at the index `error`.
    fn apply(&mut self, edits: &[Edit], error: usize) -> Result<(), Stop> {
        let mut done = 0;
        for &Edit { index, deletes, inserts } in edits {
            self.commit(index - done)?;
            let tables = self.session.machine.tables();
            let token = &self.input.queue[0].token;
            let (here, found) = (token.span, Found::new(tables, token.kind, token.payload.text()));
            let inserted = inserts.map(|kind| TokenKind::new(tables, kind));
            let wording = match inserted {
                None => format!("extra {found}"),
                Some(kind) if deletes => format!("{found} should be {kind}"),
                Some(kind) if index == error => format!("missing {kind}"),
                Some(kind) => format!("missing {kind} before {found}"),
            };
            let span = if deletes { here } else { Span::at(self.input.last_end) };
            self.note(span, inserted, wording);
            done = index + usize::from(deletes);
            if deletes {
                self.discard(1);
            }
            if let Some(kind) = inserts {
                self.session.insert(kind, span.start)?;
            }
        }
        // The search has read on at least this far, so each repair gets somewhere.
        self.commit((error + 1).saturating_sub(done).max(1))
    }

    fn note(&mut self, span: Span, inserted: Option<TokenKind>, wording: String) {
        if let Some(error) = self.errors.last_mut() {
            error.report_mut().repairs.push(Repair { span, inserted, wording });
        }
    }

    /// Gives the parser `count` tokens that a probe has read.
    fn commit(&mut self, count: usize) -> Result<(), Stop> {
        for _ in 0..count {
            let token = &mut self.input.queue[0].token;
            if self.session.machine.tables().is_contextual(token.kind) {
                self.session.classify(token)?;
                // A guard may have changed its mind since the probe asked. The next round sees to that.
                if !self.session.machine.cursor().takes(token.kind) {
                    return Ok(());
                }
            }
            self.pass()?;
        }
        Ok(())
    }

    fn pass(&mut self) -> Result<(), Stop> {
        self.session.force(&mut self.input.queue[0].token)?;
        self.discard(1);
        Ok(())
    }

    fn discard(&mut self, count: usize) {
        for pending in self.input.queue.drain(..count) {
            self.input.last_end = pending.token.span.end;
        }
        self.pool = POOL.min(self.pool + count * STEPS_PER_TOKEN);
    }

    /// Lexes until the queue has `count` tokens, or the end.
    fn fill(&mut self, count: usize) {
        let Input { source, queue, after, .. } = &mut self.input;
        while queue.len() < count && queue.back().is_none_or(|last| last.token.kind != END) {
            queue.push_back(self.session.lex(source, after));
        }
    }

    /// The kinds of the next `count` tokens, as far as the guards can tell so early.
    fn kinds(&mut self, count: usize) -> Vec<u32> {
        self.fill(count);
        let grammar = &mut self.session.machine.grammar;
        let kind = |Pending { token, .. }: &Pending<G>| match grammar
            .tables()
            .has_trait(token.kind, traits::GUARDED)
        {
            true => grammar.guard(token.kind, &token.payload),
            false => token.kind,
        };
        self.input.queue.iter().take(count).map(kind).collect()
    }
}

/// The parser's config before each token, as far as it gets, and after the last that it takes.
fn scout(probe: &mut Probe, state: u32, kinds: &[u32]) -> Vec<Config> {
    let mut configs = Vec::with_capacity(kinds.len() + 1);
    let mut kinds = kinds.iter();
    let mut next = Some(probe.origin(state));
    while let Some(config) = next {
        configs.push(config);
        next = kinds.next().and_then(|&kind| probe.read_softly(config, kind));
    }
    configs
}
