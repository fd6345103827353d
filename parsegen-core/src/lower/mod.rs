//! From a grammar as written to plain productions.

mod expand;
mod flags;
mod prune;
mod scope;
mod spelling;
mod term;
mod textless;
mod tokens;
mod validate;

use crate::diagnostic::Diagnostics;
use crate::grammar::Grammar;
use crate::operator;
use crate::written::{self, Dialect};

/// What becomes of options and choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sugar {
    /// `a b?` is `a | a b`. An LR parser then need not decide anything early.
    SpelledOut,
    /// `b?` is a helper rule, which is where an LL parser decides.
    Helpers,
    /// Spelled out, and then rules that stand side by side are substituted away.
    Substituted,
}

/// Returns `None` if it reported an error.
pub fn lower(
    written: &written::Grammar,
    sugar: Sugar,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let errors = diagnostics.error_count();
    let clean = |diagnostics: &Diagnostics| (diagnostics.error_count() == errors).then_some(());

    // From here on, every name stands for one thing and has the right number of arguments.
    let scope = scope::resolve(written, diagnostics);
    clean(diagnostics)?;

    // Only plain productions are left, of the rules that the entries reach.
    let spelling = if sugar == Sugar::Substituted { Sugar::SpelledOut } else { sugar };
    let (mut grammar, usage) = match expand::expand(&scope, spelling) {
        Ok(expanded) => expanded,
        Err(error) => {
            diagnostics.push(*error);
            return None;
        }
    };

    // Every rule derives some text. In a `grammar!`, none derives itself.
    validate::productive(written, &mut grammar, diagnostics);
    if written.dialect == Dialect::Macro {
        validate::acyclic(&grammar, diagnostics);
    }
    clean(diagnostics)?;

    // Nothing is left that no entry needs.
    let mut grammar = prune::symbols(grammar);
    prune::values(written, &mut grammar);
    validate::unused(written, &grammar, &usage, diagnostics);
    flags::idle(&scope, diagnostics);
    textless::doubled(&grammar, diagnostics);
    textless::check_layout(written, &grammar, diagnostics);
    clean(diagnostics)?;
    if sugar == Sugar::Substituted {
        let substituted = operator::substitute(&grammar);
        grammar = prune::symbols(substituted.map_err(|errors| diagnostics.extend(errors)).ok()?);
    }
    Some(grammar)
}
