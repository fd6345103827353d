//! The whole pipeline, from a grammar as written to a table that a parser can run on.

use crate::diagnostic::{Diagnostics, Lines};
use crate::grammar::Grammar;
use crate::lower::lower;
use crate::method::{self, Table};
use crate::sets::Sets;
use crate::{explain, written};

pub struct Analysis {
    pub grammar: Grammar,
    pub sets: Sets,
    /// It may have conflicts.
    pub table: Table,
}

/// Lowers the grammar and builds its table. Conflicts are left for [`check`] to report.
pub fn analyze(written: &written::Grammar, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let grammar = lower(written, written.method.sugar(), diagnostics)?;
    let sets = Sets::new(&grammar);
    let table = method::build(&grammar, &sets, written.method);
    let table = table.map_err(|errors| diagnostics.extend(errors)).ok()?;
    Some(Analysis { grammar, sets, table })
}

/// Reports the conflicts that the grammar does not allow, and the declarations that do nothing.
pub fn check(written: &written::Grammar, analysis: &Analysis, lines: Lines, out: &mut Diagnostics) {
    out.extend(explain::diagnostics(written, analysis, lines));
}
