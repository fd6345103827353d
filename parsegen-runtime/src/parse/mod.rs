//! The fast path: parse until the end or the first error.

mod failure;

use crate::Span;
use crate::drivers::{self, Afterwards, Cursor, Stop, Until};
use crate::error::ParseError;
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
    // Tokens and values are dropped before the result is made. Rust would leak one that is on its way
    // out of the function, if a local panicked when it is dropped.
    let error = run(&mut machine, &mut source);
    drop(source);
    if let Some(error) = error {
        drop(machine);
        return Err(error);
    }
    // SAFETY: what is left on the stack is the value of the entry's rule.
    Ok(unsafe { machine.stack.pop() })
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
        if G::CAN_STEER
            && let Err(stop) = drivers::go_ahead(&mut cursor, &mut (), Until::Finished)
        {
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
