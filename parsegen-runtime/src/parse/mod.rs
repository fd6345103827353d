//! The fast path: parse until the end or the first error.

mod failure;
#[allow(unsafe_code, reason = "it hands on the tokens of another source")]
mod keeping;

pub use keeping::parse_keeping_token;

use crate::drivers::{Afterwards, Cursor, Feed, Grammar, Machine, Options, Start, Stop};
use crate::error::ParseError;
use crate::lexer::{Lookahead, Payload};
use crate::text::Span;

#[inline]
pub fn parse<const N: u32, G: Start<N>>(
    grammar: G,
    mut source: impl Feed<G>,
    options: Options,
) -> Result<G::Output, ParseError<G::Error>> {
    Machine::run_in_place::<N, _>(grammar, options, move |machine| {
        let error = run(machine, &mut source).map(|error| error.located_in(source.text()));
        // Before the error is on its way out, since a token may panic when it is dropped.
        drop(source);
        error
    })
}

/// The error has no line yet. Not inlined, so that all entries share it.
#[inline(never)]
pub fn run<G: Grammar>(
    machine: &mut Machine<G>,
    source: &mut impl Feed<G>,
) -> Option<ParseError<G::Error>> {
    let mut cursor = Cursor::new(machine, Afterwards::Stops);
    let mut token =
        Lookahead { kind: 0, span: Span::at(source.start()), payload: G::Payload::none() };
    let stop = loop {
        match source.step(&mut cursor, &mut token) {
            Ok(()) => {}
            Err(stop @ (Stop::AtFork | Stop::AtKeyword))
                if G::MAY_FORK && const { G::EXPRESS.is_none() } =>
            {
                drop(cursor);
                let outcome;
                (token, outcome) = get_past_fork(machine, source, token, stop);
                cursor = Cursor::new(machine, Afterwards::Stops);
                if let Err(stop) = outcome {
                    break stop;
                }
            }
            Err(stop) => break stop,
        }
    };
    drop(cursor);
    source.take_back(token.payload);
    if stop == Stop::Accepted {
        None
    } else {
        Some(failure::error(machine, source, token.kind, token.span, stop))
    }
}

/// A table as code leaves a token that forks to the runtime's driver. Neither the loop's cursor nor its
/// token is lent to this, so that both can stay in registers.
#[cold]
#[inline(never)]
fn get_past_fork<G: Grammar>(
    machine: &mut Machine<G>,
    source: &mut impl Feed<G>,
    mut token: Lookahead<G::Payload>,
    stop: Stop,
) -> (Lookahead<G::Payload>, Result<(), Stop>) {
    let outcome = machine.cursor().get_past_fork(source, &mut token, stop);
    (token, outcome)
}
