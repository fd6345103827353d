//! The textbook transformations, for printing. Each keeps the language and forgets the actions.
//!
//! No parser is made from these: [`crate::ll::rewrite`] and [`crate::operator::substitute`] do the
//! like while keeping actions in order.

mod bans;
mod empty;
mod factor;
mod left_recursion;
mod levels;
mod operator;
mod plain;

pub use factor::left_factored;
pub use left_recursion::without_left_recursion;
pub use levels::with_levels;
pub use operator::as_operator_grammar;
pub use plain::{Plain, PlainRule, Row};

use std::fmt;

use crate::grammar::Symbol;

/// The most symbols that a transformation may write.
pub const MAX_SYMBOLS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    TooLarge,
    /// A declaration has an effect that levels cannot express. This says which.
    NotLevels(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(f, "the result would have more than {MAX_SYMBOLS} symbols"),
            Self::NotLevels(why) => write!(f, "precedence cannot be written as levels: {why}"),
        }
    }
}

impl std::error::Error for Error {}

/// Counts the symbols that a transformation writes.
#[derive(Default)]
struct Budget(usize);

impl Budget {
    /// The parts as one row.
    fn join(&mut self, parts: &[&[Symbol]]) -> Result<Row, Error> {
        let row = parts.concat();
        self.spend(row.len() + 1).map(|()| row)
    }

    fn spend(&mut self, symbols: usize) -> Result<(), Error> {
        self.0 += symbols;
        if self.0 > MAX_SYMBOLS { Err(Error::TooLarge) } else { Ok(()) }
    }
}
