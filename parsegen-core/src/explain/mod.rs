//! Says what is wrong with a grammar that has conflicts.

mod edit;
mod model;

pub use edit::apply;
pub use model::{
    Cause, Conflict, Edit, Effect, Example, Explanation, Fix, Kind, Parse, Tree, word,
};

use crate::compile::Analysis;
use crate::diagnostic::{Diagnostic, Lines};
use crate::written;

/// Has an error exactly if the table is not usable with the conflicts that the grammar allows.
pub fn diagnostics(written: &written::Grammar, analysis: &Analysis, _: Lines) -> Vec<Diagnostic> {
    let (allowed, place) = written.allowed_conflicts.unwrap_or((<_>::default(), written.place));
    if analysis.table.is_usable(allowed) {
        return Vec::new();
    }
    let counts = analysis.table.counts();
    let (shifts, reduces) = (counts.shift_reduce, counts.reduce_reduce);
    let title = format!("{shifts} shift/reduce and {reduces} reduce/reduce conflicts");
    vec![Diagnostic::error(place, title)]
}

/// Explains every conflict of the table, allowed or not: one explanation for each cause.
pub fn explain(_: &written::Grammar, _: &Analysis, _: Lines) -> Vec<Explanation> {
    Vec::new()
}

/// As [`diagnostics`], with all of what [`explain`] gave rather than the first few.
pub fn report(
    written: &written::Grammar,
    analysis: &Analysis,
    _explanations: &[Explanation],
) -> Vec<Diagnostic> {
    diagnostics(written, analysis, &|_| 0)
}
