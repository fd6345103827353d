//! Says what is wrong with a grammar that has conflicts.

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
