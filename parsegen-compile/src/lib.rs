//! Makes what the runtime runs on: the lexer's automaton, and the tables as bytes.
//!
//! This crate is internal: its API changes in any release. Depend on `parsegen-grammar`.
//!
//! ```text
//! written::Grammar --analyze--> Analysis --+--pack--> bytes --run--> moves
//!                  --lexer----> Lexer -----+--check--> ties and lost texts
//! ```
//!
//! The glossary is in `parsegen-core`.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "an internal crate: fields are documented where names do not do")]

pub mod check;
pub mod lexer;
pub mod pack;
pub mod run;

use std::cell::OnceCell;

use lexer::{Lexer, Patterns};
use pack::Packed;
use parsegen_core::analysis::{Analysis, analyze};
use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::written;

/// All that a parser is made from.
pub struct Compiled {
    pub analysis: Analysis,
    /// `None` if the tokens come from elsewhere.
    pub lexer: Option<Lexer>,
    packed: OnceCell<Packed>,
}

/// [`analyze`], and the lexer too. Conflicts are left for `parsegen-explain` to report, and lost
/// texts for [`check::warnings`].
pub fn compile(written: &written::Grammar, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    let compiled = build(written, diagnostics)?;
    let errors = check::errors(written, &compiled);
    let is_sound = errors.is_empty();
    diagnostics.extend(errors);
    is_sound.then_some(compiled)
}

/// Lexemes may tie in it.
fn build(written: &written::Grammar, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    let patterns = Patterns::parse(written, diagnostics);
    let analysis = analyze(written, diagnostics)?;
    let lexer = match written.input {
        written::Input::Tokens => None,
        _ => {
            let lexer = lexer::build(written, &analysis.grammar, &patterns?);
            Some(lexer.map_err(|error| diagnostics.push(*error)).ok()?)
        }
    };
    Some(Compiled { analysis, lexer, packed: OnceCell::new() })
}

impl Compiled {
    /// The checks and the generated code share these.
    pub fn packed(&self, written: &written::Grammar) -> &Packed {
        self.packed.get_or_init(|| pack::pack(written, &self.analysis, self.lexer.as_ref()))
    }
}
