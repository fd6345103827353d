//! The fast path: parse until the end or the first error.

use crate::error::{ParseError, Report};
use crate::grammar::{Grammar, Lookahead, Payload, Source, Start};
use crate::machine::{Machine, Stop};
use crate::probe::Probe;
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
    let mut machine = Machine::new(grammar, N, Some(&mut buffer), options.max_depth);
    match run(&mut machine, &mut source) {
        // SAFETY: what is left on the stack is the value of the entry's rule.
        Ok(()) => Ok(unsafe { machine.stack.pop() }),
        Err(error) => Err(error),
    }
}

/// Not inlined, so that the compiler knows that no slot overlaps the machine, and so that all
/// entries share it.
#[inline(never)]
fn run<G: Grammar>(
    machine: &mut Machine<'_, G>,
    source: &mut impl Source<G>,
) -> Result<(), ParseError<G::Error>> {
    let mut after = source.start();
    loop {
        let mut token = source.next(&mut machine.grammar, after);
        after = token.span.end;
        if machine.tables().is_contextual(token.kind) {
            let outcome;
            (token, outcome) = classified(machine, token);
            if let Err(stop) = outcome {
                return Err(failure(machine, source, token, stop));
            }
        }
        machine.mark();
        match G::advance(machine, &mut token) {
            Ok(()) => {}
            Err(Stop::Accepted) => return Ok(()),
            Err(stop) => return Err(failure(machine, source, token, stop)),
        }
    }
}

/// Takes the token by value, which lets the main loop keep it in registers.
#[inline(never)]
fn classified<G: Grammar>(
    machine: &mut Machine<'_, G>,
    mut token: Lookahead<G::Payload>,
) -> (Lookahead<G::Payload>, Result<(), Stop>) {
    machine.mark();
    let outcome = machine.classify(&mut token, &mut ());
    (token, outcome)
}

#[cold]
#[inline(never)]
fn failure<G: Grammar>(
    machine: &mut Machine<'_, G>,
    source: &mut impl Source<G>,
    token: Lookahead<G::Payload>,
    stop: Stop,
) -> ParseError<G::Error> {
    let error = match machine.failure.take() {
        Some((cause, span)) => ParseError::of_action(cause, span),
        None if stop == Stop::TooDeep => {
            Report::too_deep(token.span, machine.stack.max_depth()).into()
        }
        None => {
            machine.rewind();
            let tables = machine.tables();
            let (fault, cause) =
                if token.kind == tables.invalid { source.fault() } else { <_>::default() };
            let mut probe = Probe::new(tables, machine.stack.view(), &mut machine.scratch);
            let config = probe.origin(machine.state);
            let report = Report::syntax(
                &mut probe,
                config,
                token.kind,
                token.span,
                token.payload.text(),
                fault,
            );
            ParseError::new(report, cause)
        }
    };
    error.located_in(source.text())
}
