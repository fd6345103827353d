//! Whether each method accepts a grammar, and in a line, why not.

use parsegen_core::analysis::{Analysis, analyze};
use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::grammar::Grammar;
use parsegen_core::method::{Method, Table};
use parsegen_core::util::text::{counted, listing};
use parsegen_core::{lr, written};

use crate::console;
use crate::view::tables::Predictive;
use crate::view::{self, conflict_counts};

pub struct Verdict {
    pub method: Method,
    /// With no conflict at all, whatever the grammar allows or leaves to forks.
    pub accepts: bool,
    pub summary: String,
    /// The first conflict.
    pub example: Option<String>,
}

pub fn all(grammar: &written::Grammar) -> Vec<Verdict> {
    let mut grammar = written::Grammar { allowed_conflicts: None, ..grammar.clone() };
    let mut verdicts: Vec<Verdict> = Vec::new();
    for &method in Method::DETERMINISTIC {
        grammar.method = method;
        let mut found = Diagnostics::default();
        let label = format!("trying {}", method.title());
        let analysis = console::working(&label, || analyze(&grammar, &mut found));
        let ielr = verdicts.iter().find(|verdict| verdict.method == Method::Ielr);
        let (accepts, summary, example) = match (analysis, ielr) {
            (Some(analysis), _) => {
                let is_plain =
                    analysis.table.is_usable(<_>::default()) && analysis.table.forks().is_empty();
                (is_plain, summary(&analysis), example(&analysis))
            }
            // The two methods accept the same grammars.
            (None, Some(ielr)) if method == Method::Lr1 => {
                (ielr.accepts, "too many states to build; judged by IELR(1)".to_owned(), None)
            }
            (None, _) => {
                let error = found.into_sorted().into_iter().find(Diagnostic::is_error);
                (false, error.map(|error| error.title).unwrap_or_default(), None)
            }
        };
        verdicts.push(Verdict { method, accepts, summary, example });
    }
    verdicts
}

/// `12 states, no conflicts`.
pub fn summary(Analysis { grammar, table, .. }: &Analysis) -> String {
    match table {
        Table::Lr(table) => {
            let forking = table.rows.iter().filter(|row| !row.forks.is_empty()).count();
            let forks = if forking == 0 {
                String::new()
            } else {
                format!(", forks in {}", counted(forking, "state"))
            };
            format!(
                "{}, {}{forks}",
                counted(table.rows.len(), "state"),
                conflict_counts(table.counts())
            )
        }
        Table::Ll(table) if !table.left_recursions.is_empty() => {
            let rules = table.left_recursions.iter().map(|it| table.plan.decisions[it[0]].rule);
            let mut names: Vec<String> = rules.map(|it| grammar.rules[it].name.clone()).collect();
            if names.len() > 4 {
                let more = names.split_off(3).len();
                names.push(format!("{more} more"));
            }
            format!("left recursion in {}", listing(&names, "and"))
        }
        Table::Ll(table) if !table.conflicts.is_empty() => {
            counted(table.conflicts.len(), "conflict")
        }
        Table::Operator(table) if !table.clashes.is_empty() => {
            format!("{} of tokens in more than one relation", counted(table.clashes.len(), "pair"))
        }
        _ => conflict_counts(table.counts()),
    }
}

fn example(Analysis { grammar, table, .. }: &Analysis) -> Option<String> {
    match table {
        Table::Lr(table) => {
            let conflict = table.conflicts.first().or(table.forks.first())?;
            Some(format!("in state {} {}", conflict.state.0, choice(grammar, conflict)))
        }
        Table::Ll(table) => {
            let conflict = table.conflicts.first().filter(|_| table.left_recursions.is_empty())?;
            let view = Predictive::new(grammar, table);
            let [winner, loser] =
                [conflict.winner, conflict.loser].map(|it| view.branch(conflict.decision, it));
            Some(format!("on {}: {winner}, or {loser}", grammar.tokens[conflict.token].name))
        }
        Table::Operator(table) => {
            let Some(clash) = table.clashes.first() else {
                return Some(choice(grammar, table.lr.conflicts.first()?));
            };
            let [left, right] = [clash.left, clash.right].map(|it| table.roles.name(grammar, it));
            let relations = clash.reasons.iter().map(|reason| reason.relation.sign());
            let each: Vec<String> = relations.map(|it| format!("{left} {it} {right}")).collect();
            Some(listing(&each, "and"))
        }
    }
}

fn choice(grammar: &Grammar, conflict: &lr::Conflict) -> String {
    let reductions = conflict.reductions.iter().map(|&production| lr::Action::Reduce(production));
    let actions = (conflict.can_shift.then(|| "shift".to_owned()).into_iter())
        .chain(reductions.map(|action| view::lr::long(grammar, action)));
    let actions: Vec<String> = actions.take(2).collect();
    format!("on {}: {}", grammar.tokens[conflict.token].name, actions.join(", or "))
}
