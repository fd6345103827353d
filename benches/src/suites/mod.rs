//! The suites. Each measures one thing, and prints its tables.

mod lex;
mod memory;
mod parse;
mod scaling;
mod tiny;

use anyhow::Result;
use inputs::Input;

use crate::Options;

/// The size of a generated text.
pub const INPUT_BYTES: usize = 1_500_000;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Suite {
    /// JSON and arithmetic to a value
    Parse,
    /// Lexing alone
    Lex,
    /// Inputs of ten bytes
    Tiny,
    /// The time for ten times the input
    Scaling,
    /// What a parser allocates beside its value
    Memory,
}

impl Suite {
    pub fn run(self, options: &Options, json: &[Input]) -> Result<()> {
        match self {
            Self::Parse => parse::run(options, json),
            Self::Lex => lex::run(options, json),
            Self::Tiny => tiny::run(options),
            Self::Scaling => scaling::run(options),
            Self::Memory => memory::run(options),
        }
    }
}
