//! The fast path: parse until the end or the first error.

mod failure;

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
    Machine::run_in_place::<N, _>(grammar, options.max_depth, move |machine| {
        let error = run(machine, &mut source);
        // Before the error is on its way out, since a token may panic when it is dropped.
        drop(source);
        error
    })
}

/// Not inlined, so that all entries share it.
#[inline(never)]
fn run<G: Grammar>(
    machine: &mut Machine<G>,
    source: &mut impl Feed<G>,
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
    drop(token.payload);
    if stop == Stop::Accepted {
        None
    } else {
        Some(failure::error(machine, source, token.kind, token.span, stop))
    }
}
