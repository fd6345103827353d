//! The whole pipeline, from a grammar as written to its table.

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::lower::lower;
use crate::method::{self, Method, Table};
use crate::sets::Sets;
use crate::{ll, written};

pub struct Analysis {
    pub grammar: Grammar,
    pub sets: Sets,
    /// It may have conflicts.
    pub table: Table,
}

impl Analysis {
    /// Whether the parser ever reads on to make a choice.
    pub fn has_forks(&self) -> bool {
        !self.table.forks().is_empty() || self.grammar.tokens.iter().any(|token| token.is_fork)
    }
}

/// Lowers the grammar and builds its table. Conflicts are left for `parsegen-explain` to report.
pub fn analyze(written: &written::Grammar, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let allowed = written.allowed_conflicts.unwrap_or_default().0;
    let grammar = lower(written, written.method.sugar(), diagnostics)?;
    if let Some(error) = unfit_for_forks(written) {
        diagnostics.push(error);
        return None;
    }
    let sets = Sets::new(&grammar);
    let mut table = method::build(&grammar, &sets, written.method);
    if written.method == Method::Ll1Rewrite {
        if let Ok(Table::Lr(guide)) = &table
            && guide.counts() == allowed
        {
            table = ll::rewrite(&grammar, guide).map(Table::Ll);
        }
        // `#[shift]` and `#[conflicts]` settle some things under plain LL(1) that they do not under LR.
        if !table.as_ref().is_ok_and(|table| table.is_usable(allowed)) {
            let plain = written::Grammar { method: Method::Ll1, ..written.clone() };
            let plain = analyze(&plain, &mut Diagnostics::default());
            if plain.as_ref().is_some_and(|plain| plain.table.is_usable(allowed)) {
                return plain;
            }
        }
    }
    let table = table.map_err(|errors| diagnostics.extend(errors)).ok()?;
    Some(Analysis { grammar, sets, table })
}

fn unfit_for_forks(written: &written::Grammar) -> Option<Diagnostic> {
    if written.method.can_fork() {
        return None;
    }
    let alternative = written.alternative_ids().find(|&id| written.is_fork(id));
    let soft = || Some(written.softs.iter().find(|soft| soft.is_fork)?.keywords.first()?.place);
    let place = alternative.map(|id| written.alternative(id).place).or_else(soft)?;
    let title = format!("{} cannot fork", written.method.title());
    let note = "`#[fork]` and `#[prefer]` follow several readings side by side, which takes the stack of an LR parser";
    Some(Diagnostic::error(place, title).note(note).help("use `lalr`, `ielr` or `glr`"))
}
