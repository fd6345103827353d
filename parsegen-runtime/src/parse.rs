//! The fast path: parse until the end or the first error.

use crate::Span;
use crate::drivers::{Afterwards, Cursor, Stop};
use crate::error::{ErrorKind, ParseError, Report};
use crate::grammar::{Grammar, Lookahead, Payload, Source, Start};
use crate::machine::Machine;
use crate::stack::Buffer;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub max_depth: usize,
    pub max_errors: usize,
}

impl Options {
    pub const DEFAULT: Self = Self { max_depth: 10_000, max_errors: 1_000 };
}

#[inline]
pub fn parse<const N: u32, G: Start<N>>(
    grammar: G,
    mut source: impl Source<G>,
    options: Options,
) -> Result<G::Output, ParseError<G::Error>> {
    let mut buffer = Buffer::new();
    // SAFETY: the buffer is dropped after the machine, and only the machine touches it.
    let mut machine = unsafe { Machine::new(grammar, N, Some(&mut buffer), options.max_depth) };
    match run(&mut machine, &mut source) {
        // SAFETY: what is left on the stack is the value of the entry's rule.
        None => Ok(unsafe { machine.stack.pop() }),
        Some(error) => Err(error),
    }
}

/// Not inlined, so that all entries share it.
#[inline(never)]
fn run<G: Grammar>(
    machine: &mut Machine<G>,
    source: &mut impl Source<G>,
) -> Option<ParseError<G::Error>> {
    let mut cursor = Cursor::new(machine, Afterwards::Stops);
    let mut token =
        Lookahead { kind: 0, span: Span::at(source.start()), payload: G::Payload::none() };
    let stop = loop {
        if let Err(stop) = source.step(&mut cursor, &mut token) {
            break stop;
        }
    };
    drop(cursor);
    if stop == Stop::Accepted {
        None
    } else {
        Some(failure(machine, source, token.kind, token.span, stop))
    }
}

/// Gives the parser the token after this one, and leaves that in its place.
#[inline(always)]
pub fn step<G: Grammar>(
    cursor: &mut Cursor<'_, G>,
    source: &mut (impl Source<G> + ?Sized),
    token: &mut Lookahead<G::Payload>,
) -> Result<(), Stop> {
    *token = source.next(cursor.grammar, token.span.end);
    if cursor.tables().is_contextual(token.kind) {
        cursor.classify(token, &mut ())?;
    }
    G::advance(cursor, token)
}

/// It takes only parts of the token, so that the loop need not keep the rest.
#[cold]
#[inline(never)]
fn failure<G: Grammar>(
    machine: &mut Machine<G>,
    source: &mut impl Source<G>,
    kind: u32,
    span: Span,
    stop: Stop,
) -> ParseError<G::Error> {
    let (cause, span) = match machine.progress.failure.take() {
        Some((cause, span)) => (Some(cause), span),
        None => (None, span),
    };
    // One report, filled in where it lies, takes less code than one for each kind of stop.
    let mut error = ParseError::new(Report::new(ErrorKind::Action, span), cause);
    if stop == Stop::TooDeep {
        error.report_mut().blame_depth(machine.stack.max_depth());
    } else if stop == Stop::Rejected {
        machine.rewind();
        let (fault, cause) =
            if kind == machine.tables().invalid { source.fault() } else { <_>::default() };
        let state = machine.progress.state;
        let mut probe = machine.probe();
        let config = probe.origin(state);
        let text = source.text().and_then(|text| text.get(span.range()));
        error.report_mut().blame_token(&mut probe, config, kind, text, &fault);
        error.set_cause(cause);
    }
    error.located_in(source.text())
}
