//! Goes on after errors.
//!
//! A mistake often shows only some way after it was made. So the parser trails a [`scout`], which finds the
//! next error first, and a repair can reach back without undoing any action. At an error, these are tried in
//! turn ([`repair`]):
//!
//! 1. the grammar's own `error` alternatives ([`catch`]);
//! 2. a [`search`] for the likeliest [`edit`]s;
//! 3. closing what is open and skipping to a token that fits ([`completion`]).
//!
//! Each runs a [`trial`] on the input [`ahead`], before it moves the parser. A trial also notes where the
//! lines' [`margins`] disagree with the parse. [`forks`] says what becomes of an error that several readings meet.

mod ahead;
mod apply;
mod catch;
mod completion;
mod edit;
mod feed;
mod forks;
mod margins;
mod repair;
mod scout;
mod search;
mod trial;

use alloc::format;
use alloc::vec::Vec;

use feed::Input;
use scout::Forecast;
pub use scout::{Scout, scout};

use crate::drivers::fork::Buffered;
use crate::drivers::{Bare, Feed, FromStart, Grammar, Machine, Options, ParsesText, Recorder};
use crate::drivers::{Start, Stop};
use crate::error::{ParseError, Report, up_to_range_end};
use crate::lexer::{BoxError, Classify, Items, Lexer, TokenItem};
use crate::parse;
use crate::session::{Actions, Listener, Session, misled};
use crate::text::{Locator, Span, Text};

/// The search's steps come from a pool, which each token read tops up. One search may take much,
/// but a text full of errors still takes time in proportion to its length.
const POOL: usize = 10_000_000;
const STEPS_PER_TOKEN: usize = 100;

/// What `recover` returns: a value if there could be one, and every error.
#[derive(Debug)]
pub struct Recovered<T, E = BoxError> {
    /// The value of the input as repaired. It is `None` if an action failed, a limit was reached,
    /// or no repair could be made of the tokens that may be inserted.
    pub value: Option<T>,
    /// In the order of the input. It is empty exactly if `parse` would have succeeded.
    pub errors: Vec<ParseError<E>>,
}

impl<T, E> Recovered<T, E> {
    /// Works out the lines and columns of all the errors at once, which is quicker than
    /// [`ParseError::locate`] on each. A parser with the built-in lexer has done that already.
    #[must_use]
    pub fn locate(mut self, text: impl AsRef<[u8]>) -> Self {
        locate(self.errors.iter_mut().map(ParseError::report_mut).collect(), text.as_ref());
        self
    }

    pub(crate) fn failure(error: ParseError<E>) -> Self {
        Self { value: None, errors: alloc::vec![error] }
    }

    /// Sorts the errors, and gives up at the first that is over the limit. Returns whether it did.
    fn limit(&mut self, options: Options) -> bool {
        let limit = options.max_errors.max(1);
        self.errors.sort_by_key(|error| error.span().start);
        let Some(span) = self.errors.get(limit).map(ParseError::span) else { return false };
        self.value = None;
        self.errors.truncate(limit);
        self.errors.push(too_many(span, limit));
        true
    }
}

/// Parses with recovery, and runs the actions on the text as repaired.
pub fn recover_text<'i, const N: u32, G: Start<N> + ParsesText<'i>>(
    mut grammar: G,
    text: &'i G::Text,
    options: Options,
) -> Recovered<G::Output, G::Error> {
    let text = match up_to_range_end(text, options) {
        Ok(text) => text,
        Err(error) => return Recovered::failure(error),
    };
    // Otherwise the actions may decide what the tokens are.
    let may_read_ahead = !G::CAN_STEER && !grammar.tables().has_guards;
    let is_valid = may_read_ahead
        && match const { G::HAS_CODE } {
            true => is_valid(Bare::new(&mut grammar, FromStart), N, text, options),
            false => is_valid(Bare::new(&mut grammar, ()), N, text, options),
        };
    if is_valid {
        return parse_valid(grammar, text, options);
    }
    let lexer = Lexer::new(&grammar, text).starting_at(options.start);
    with_actions(grammar, lexer, scout::<G, G>().filter(|_| may_read_ahead), options)
}

/// The same, for the tokens of the user's own lexer.
pub fn recover_items<const N: u32, G: Start<N> + Classify>(
    grammar: G,
    items: impl IntoIterator<Item = impl TokenItem<G::Token, G::Policy>>,
    options: Options,
) -> Recovered<G::Output, G::Error> {
    with_actions(grammar, Buffered::new(Items::new(items)), None, options)
}

fn is_valid<'i, G: ParsesText<'i>>(
    bare: Bare<G, impl Recorder>,
    entry: u32,
    text: &'i G::Text,
    options: Options,
) -> bool {
    let mut lexer = Lexer::new(&bare, text).starting_at(options.start);
    parse::run(&mut Machine::new(bare, entry, options), &mut lexer).is_none()
}

/// For a text whose syntax is right, so that only the user's code can fail.
fn parse_valid<'i, const N: u32, G: Start<N> + ParsesText<'i>>(
    grammar: G,
    text: &'i G::Text,
    options: Options,
) -> Recovered<G::Output, G::Error> {
    let mut lexer = Lexer::new(&grammar, text).starting_at(options.start);
    let mut machine = Machine::new(grammar, N, options);
    machine.progress.excused = Some(Vec::new());
    let failure = parse::run(&mut machine, &mut lexer);
    let excused = machine.progress.excused.take().into_iter().flatten();
    let errors = excused.map(|(cause, span)| ParseError::of_action(cause, span)).chain(failure);
    let mut recovered = Recovered { errors: errors.collect(), value: machine.take_value::<N>() };
    // Before the errors are on their way out, since a value may panic when it is dropped.
    drop(machine);
    recovered.limit(options);
    recovered.locate(text.bytes())
}

fn with_actions<const N: u32, G: Start<N>, S: Feed<G>>(
    grammar: G,
    mut source: S,
    scout: Option<Scout<G, S>>,
    options: Options,
) -> Recovered<G::Output, G::Error> {
    let mut session = Session::new(grammar, N, options, Actions::Run, ());
    let Recovered { value, errors } = run(&mut session, &mut source, scout, options);
    drop(source);
    let value = value.and_then(|()| session.into_value::<N>());
    Recovered { value, errors }
}

/// The value says whether the parse got to its end.
pub fn run<G: Grammar, L: Listener, S: Feed<G>>(
    session: &mut Session<G, L>,
    source: &mut S,
    scout: Option<Scout<G, S>>,
    options: Options,
) -> Recovered<(), G::Error> {
    session.keep_catches();
    let mut recovery = Recovery {
        session,
        input: Input::new(source),
        scout,
        forecast: Forecast::None { until: 0 },
        errors: Vec::new(),
        last_syntax_error: 0,
        pool: POOL,
        dead_ends: Vec::new(),
        foreseen: None,
        locator: Locator::default(),
    };
    let stop = loop {
        if recovery.errors.len() > options.max_errors.max(1) {
            break Stop::Failed;
        }
        if let Err(stop) = recovery.round() {
            break stop;
        }
    };
    recovery.collect_failures();
    let here = recovery.input.here();
    // Before the errors are on their way out, since a token may panic when it is dropped.
    recovery.input.queue.clear();
    (recovery.foreseen, recovery.forecast) = (None, Forecast::Clear);
    let value = (stop == Stop::Accepted).then_some(());
    let mut recovered = Recovered { value, errors: recovery.errors };

    let is_over_limit = recovered.limit(options);
    if stop == Stop::TooDeep && !is_over_limit {
        recovered.errors.push(session.too_deep(here));
    } else if G::MAY_FORK && stop == Stop::Rejected && recovered.errors.is_empty() {
        recovered.errors.push(misled(here));
    }
    recovered.errors.iter_mut().for_each(|error| error.report_mut().mention_repairs());
    match source.text() {
        Some(text) => recovered.locate(text),
        None => recovered,
    }
}

struct Recovery<'s, G: Grammar, L, S> {
    session: &'s mut Session<G, L>,
    input: Input<'s, G, S>,
    scout: Option<Scout<G, S>>,
    forecast: Forecast<G::Error>,
    errors: Vec<ParseError<G::Error>>,
    /// The index of the one that is being repaired.
    last_syntax_error: usize,
    pool: usize,
    dead_ends: Vec<catch::DeadEnd>,
    /// An error that a race has found and the parser has yet to come to, and where its token starts.
    foreseen: Option<(usize, ParseError<G::Error>)>,
    locator: Locator,
}

fn too_many<E>(span: Span, limit: usize) -> ParseError<E> {
    let message =
        format!("too many errors: stopped after {limit}; `max_errors` on the parser raises that");
    Report::abandoned(span, message).into()
}

/// Finds the lines of the errors in one pass over the text, and those of their openers in another.
fn locate(mut reports: Vec<&mut Report>, text: &[u8]) {
    let mut locator = Locator::default();
    for report in &mut reports {
        report.locate(text, &mut locator);
        // A bracket that a repair has inserted cannot be shown.
        report.opener.take_if(|opener| opener.span.is_empty());
    }
    let mut openers: Vec<_> = reports.into_iter().filter_map(|it| it.opener.as_mut()).collect();
    openers.sort_unstable_by_key(|opener| opener.span.start);
    for opener in openers {
        opener.line = locator.position(text, opener.span.start).line;
    }
}
