//! Goes on after errors.
//!
//! A probe scouts ahead of the parser, which trails by a few tokens ([`scout`]). A mistake often shows
//! only a little after it was made, and this way a repair can reach back to it without undoing any
//! action. At an error, these are tried in turn ([`repair`]):
//!
//! 1. the grammar's own `error` alternatives ([`catch`]);
//! 2. a search for the fewest edits ([`search`]);
//! 3. closing what is open and skipping to a token that fits ([`completion`]).
//!
//! Each tries its ideas out on the input [`ahead`], before it moves the parser. [`forks`] says what
//! becomes of an error that several readings meet.

mod ahead;
mod catch;
mod completion;
mod feed;
mod forks;
mod repair;
mod scout;
mod search;

use alloc::format;
use alloc::vec::Vec;

use feed::Input;

use crate::drivers::{Feed, Grammar, Options, Start, Stop};
use crate::error::{ParseError, Report};
use crate::lexer::BoxError;
use crate::session::{Actions, Listener, Session, misled};
use crate::text::{Locator, Span};

/// The search's steps come from a pool, which each token read tops up. One search may take much,
/// but a text full of errors still takes time in proportion to its length.
const POOL: usize = 1_000_000;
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
}

/// Parses with recovery, and runs the actions on the input as repaired.
pub fn recover<const N: u32, G: Start<N>>(
    grammar: G,
    mut source: impl Feed<G>,
    options: Options,
) -> Recovered<G::Output, G::Error> {
    let mut session = Session::new(grammar, N, options, Actions::Run, ());
    let Recovered { value, errors } = run(&mut session, &mut source, options);
    drop(source);
    let value = value.and_then(|()| session.into_value::<N>());
    Recovered { value, errors }
}

/// The value says whether the parse got to its end.
pub fn run<G: Grammar, L: Listener>(
    session: &mut Session<G, L>,
    source: &mut impl Feed<G>,
    options: Options,
) -> Recovered<(), G::Error> {
    session.keep_catches();
    let mut recovery = Recovery {
        session,
        input: Input::new(source),
        errors: Vec::new(),
        last_syntax_error: 0,
        pool: POOL,
        dead_ends: Vec::new(),
        foreseen: None,
        locator: Locator::default(),
    };
    let limit = options.max_errors.max(1);
    let stop = loop {
        if recovery.errors.len() > limit {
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
    recovery.foreseen = None;
    let mut errors = recovery.errors;

    errors.sort_by_key(|error| error.span().start);
    let is_over_limit = errors.len() > limit;
    if is_over_limit {
        let span = errors[limit].span();
        errors.truncate(limit);
        errors.push(too_many(span, limit));
    } else if stop == Stop::TooDeep {
        errors.push(session.too_deep(here));
    } else if G::MAY_FORK && stop == Stop::Rejected && errors.is_empty() {
        errors.push(misled(here));
    }
    errors.iter_mut().for_each(|error| error.report_mut().mention_repairs());
    let value = (stop == Stop::Accepted && !is_over_limit).then_some(());
    match source.text() {
        Some(text) => Recovered { value, errors }.locate(text),
        None => Recovered { value, errors },
    }
}

struct Recovery<'s, G: Grammar, L, S> {
    session: &'s mut Session<G, L>,
    input: Input<'s, G, S>,
    errors: Vec<ParseError<G::Error>>,
    /// The index of the one that is being repaired.
    last_syntax_error: usize,
    pool: usize,
    dead_ends: Vec<catch::DeadEnd>,
    /// An error that the parser has yet to come to, and where its token starts.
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
