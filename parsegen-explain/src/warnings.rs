//! Finds what the settling of conflicts has left without effect.

use super::forks;
use super::words::Words;
use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::grammar::Grammar;
use parsegen_core::ll::{self, DecisionId, Step};
use parsegen_core::lr;
use parsegen_core::method::Table;
use parsegen_core::operator;
use parsegen_core::util::{Id, Map, ids};
use parsegen_core::written::{self, Dialect};

pub fn warnings(words: Words, analysis: &Analysis) -> Vec<Diagnostic> {
    let (written, mut warnings) = (words.written, forks::warnings(words, analysis));
    // The other methods use levels in their own ways or not at all, and a grammar should be free to
    // keep its levels while trying them.
    if let Table::Lr(table) = &analysis.table {
        let is_used = used_levels(&analysis.grammar, table);
        let unused = written.levels.iter().zip(is_used).filter(|(_, is_used)| !is_used);
        warnings.extend(unused.map(|(level, _)| idle_level(written.dialect, level)));
    }
    for place in dead_alternatives(analysis) {
        let note = "wherever it could, a conflict is settled in favour of something else";
        let warning = Diagnostic::warning(place, "this alternative can never match").note(note);
        warnings
            .push(warning.help("remove it, or change the declaration that settles the conflict"));
    }
    warnings
}

/// The places of the alternatives that no parse can use, now that conflicts are settled.
pub fn dead_alternatives(analysis: &Analysis) -> Vec<Place> {
    let grammar = &analysis.grammar;
    let is_live = match &analysis.table {
        Table::Lr(table) | Table::Operator(operator::Table { lr: table, .. }) => {
            let has_choices = !table.conflicts.is_empty() || !table.settlements.is_empty();
            has_choices.then(|| reduced(grammar, table))
        }
        Table::Ll(table) => Some(predicted(grammar, table)),
    };
    let Some(is_live) =
        is_live.filter(|it| it[..it.len() - grammar.entries.len()].contains(&false))
    else {
        return Vec::new();
    };
    let mut alternatives: Map<Place, bool> = Map::default();
    for (production, is_live) in grammar.productions.iter().zip(is_live) {
        if !grammar.rules[production.rule].kind.is_helper() {
            *alternatives.entry(production.place).or_default() |= is_live;
        }
    }
    alternatives.into_iter().filter(|(_, is_live)| !is_live).map(|(place, _)| place).collect()
}

fn used_levels(grammar: &Grammar, table: &lr::Table) -> Vec<bool> {
    let mut is_used = vec![false; grammar.levels.len()];
    for settlement in &table.settlements {
        let production = &grammar.productions[settlement.production];
        if let (Some(ending), Some(reading)) =
            (production.level, grammar.tokens[settlement.token].level)
            && !production.shifts.contains(&settlement.token)
        {
            (is_used[ending], is_used[reading]) = (true, true);
        }
    }
    is_used
}

fn idle_level(dialect: Dialect, level: &written::Level) -> Diagnostic {
    let help = match dialect {
        Dialect::Yacc | Dialect::Grmtools => {
            "declare its tokens with %token instead, and drop any %prec that names them"
        }
        Dialect::Bnf | Dialect::Ebnf => "remove it, and any %prec that names it",
        Dialect::Macro => "remove it, and any #[prec] that names it",
    };
    Diagnostic::unused(level.place, "this precedence declaration settles no conflict")
        .note("every input has the same parse without it")
        .help(help)
}

/// For each production, whether a state that can be reached reduces it.
fn reduced(grammar: &Grammar, table: &lr::Table) -> Vec<bool> {
    let mut is_reduced = vec![false; grammar.productions.len()];
    for (row, _) in table.rows.iter().zip(table.reachable(grammar)).filter(|it| it.1) {
        for &production in row.forks.iter().flat_map(|fork| &table.forks[fork.1].reductions) {
            is_reduced[production] = true;
        }
        for reduction in &row.reductions {
            if !is_reduced[reduction.production] && !reduction.lookahead.is_empty() {
                is_reduced[reduction.production] = true;
            }
        }
    }
    is_reduced
}

/// For each production, whether a branch that can be taken reduces it.
fn predicted(grammar: &Grammar, table: &ll::Table) -> Vec<bool> {
    let mut is_reduced = vec![false; grammar.productions.len()];
    for decision in ids::<DecisionId>(table.predictions.len()) {
        let branches = table.plan.decisions[decision.index()].branches.iter();
        for (branch, prediction) in branches.zip(&table.predictions[decision]) {
            if prediction.reads.is_empty() && prediction.passes.is_empty() {
                continue;
            }
            for step in &branch.steps {
                if let Step::Reduce(production) = *step {
                    is_reduced[production] = true;
                }
            }
        }
    }
    is_reduced
}
