//! Makes what the runtime runs on: the lexer's automaton, and the tables as bytes.
//!
//! This crate is internal: its API changes in any release. Depend on `parsegen-grammar`.
//!
//! ```text
//! written::Grammar --analyze--> Analysis --+--pack--> bytes
//!                  --lexer----> Lexer -----+
//! ```
//!
//! The glossary is in `parsegen-core`.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "an internal crate: fields are documented where names do not do")]

pub mod lexer;
pub mod pack;
#[cfg(feature = "tools")]
pub mod run;

use lexer::{Lexer, Patterns};
use parsegen_core::analysis::{Analysis, analyze};
use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::written;

/// All that a parser is made from.
pub struct Compiled {
    pub analysis: Analysis,
    /// `None` if the tokens come from elsewhere.
    pub lexer: Option<Lexer>,
}

/// [`analyze`], and the lexer too. Conflicts are left for `parsegen-explain` to report.
pub fn compile(written: &written::Grammar, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    let patterns = Patterns::parse(written, diagnostics);
    let analysis = analyze(written, diagnostics)?;
    let lexer = match written.input {
        written::Input::Tokens => None,
        _ => Some(lexer::build(written, &analysis.grammar, &patterns?, diagnostics)?),
    };
    Some(Compiled { analysis, lexer })
}
