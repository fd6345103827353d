//! Warns where a level acts before a fork can.
//!
//! In `a + f<T>(x)`, the level of `"<"` as a comparison ends the sum, so the call gets `a + f` to call.

use crate::clash::lr_of;
use crate::fix::fresh_name;
use crate::operators::Operators;
use crate::words::{Words, wrapped};
use parsegen_core::analysis::{Analysis, analyze};
use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::grammar::{ProductionId, Symbol};
use parsegen_core::lr::{Settlement, Verdict};
use parsegen_core::util::text::{counted, listing};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{self, Alternative, AlternativeId, Expr, Rule};

/// The postfix operators that a level keeps from an operand, each with a place where it does.
type Cuts = Map<AlternativeId, (ProductionId, Settlement)>;

pub fn warnings(words: Words, analysis: &Analysis) -> Vec<Diagnostic> {
    if !analysis.grammar.productions.iter().any(|production| production.is_fork) {
        return Vec::new();
    }
    let operators = Operators::new(&analysis.grammar, &analysis.sets);
    let cuts = cuts(analysis, &operators);
    let forks = cuts.iter().filter(|(id, _)| words.written.is_fork(**id));
    let warning = |(&id, &(production, settlement)): (
        &AlternativeId,
        &(ProductionId, Settlement),
    )| {
        let ending =
            words.alternative(words.grammar.productions[settlement.production].alternative);
        let token = words.token(settlement.token);
        let note = format!(
            "the level of {token} ends {ending} before {token} is read. So this alternative gets all of \
             that as its first part, and never just the last operand."
        );
        let place = words.written.alternative(id).place;
        Diagnostic::warning(place, "a level acts before this fork")
            .note(wrapped(&note))
            .help(wrapped(&tighter_operand(words, &operators, &cuts, production)))
    };
    forks.map(warning).collect()
}

fn cuts(analysis: &Analysis, operators: &Operators) -> Cuts {
    let (mut cuts, Some(table)) = (Cuts::default(), lr_of(&analysis.table)) else {
        return Cuts::default();
    };
    let automaton = &table.automaton;
    for &settlement in table.settlements.iter().filter(|it| it.verdict != Verdict::Shift) {
        let Some(target) =
            automaton.states[settlement.state].target(Symbol::Token(settlement.token))
        else {
            continue;
        };
        for &item in &automaton.states[target].kernel {
            let id = automaton.items.production[item];
            // An infix operator is on a level for just this purpose.
            if operators.suffix(id).is_some() && operators.last_operand(id).is_none() {
                cuts.entry(operators.grammar.productions[id].alternative)
                    .or_insert((id, settlement));
            }
        }
    }
    cuts
}

/// Moves the alternatives that bind tightest to a rule of their own, and says how that went.
fn tighter_operand(words: Words, operators: &Operators, cuts: &Cuts, fork: ProductionId) -> String {
    let (written, grammar) = (words.written, words.grammar);
    let own = grammar.productions[fork].alternative;
    let is_open = |&id: &ProductionId| operators.last_operand(id).is_some();
    let open: Set<_> = grammar
        .production_ids()
        .filter(is_open)
        .map(|it| grammar.productions[it].alternative)
        .collect();
    let is_tight =
        |id: &AlternativeId| !open.contains(id) && (!cuts.contains_key(id) || written.is_fork(*id));
    let moved: Vec<_> =
        written.alternative_ids().filter(|id| id.rule == own.rule).filter(is_tight).collect();
    let (rule, name) = (&written.rules[own.rule].name.text, fresh_name(words, "operand"));
    let lines = moved.iter().map(|&id| (words.lines)(written.alternative(id).place));
    let advice = format!(
        "give it a tighter operand: move the alternatives of `{rule}` that do not end with an operand ({}) to \
         a new rule `{name}`, write `{name}` for the `{rule}` that they start with, and make `{name}` an \
         alternative of `{rule}`",
        runs(lines)
    );
    match analyze(&split(written, &moved, &name), &mut Diagnostics::default())
        .map(|it| it.table.counts())
    {
        Some(counts) if counts == written.allowed_conflicts.unwrap_or_default().0 => advice,
        Some(counts) => {
            let count = counted(counts.shift_reduce + counts.reduce_reduce, "conflict");
            format!("{advice}. That leaves {count} to settle")
        }
        None => "give it a first part that is a tighter rule, without the operators".to_owned(),
    }
}

/// The grammar with these alternatives, which are all of one rule, in a new rule.
fn split(written: &written::Grammar, moved: &[AlternativeId], name: &Expr) -> written::Grammar {
    let mut edited = written.clone();
    let rule = &mut edited.rules[moved[0].rule];
    let mut alternatives: Vec<_> =
        moved.iter().rev().map(|id| rule.alternatives.remove(id.index)).collect();
    for first in alternatives.iter_mut().filter_map(|it| it.parts.first_mut()) {
        if first.expr.to_string() == rule.name.text {
            first.expr = name.clone();
        }
    }
    rule.alternatives
        .push(Alternative { parts: vec![name.clone().into()], ..Alternative::default() });
    let name = written::Name { text: name.to_string(), ..rule.name.clone() };
    let new = Rule { name, alternatives, is_entry: false, ..rule.clone() };
    edited.rules.push(new);
    edited
}

/// `lines 3 to 5 and 8`.
fn runs(lines: impl Iterator<Item = usize>) -> String {
    let mut runs: Vec<[usize; 2]> = Vec::new();
    for line in lines {
        match runs.last_mut().filter(|run| line <= run[1] + 1) {
            Some(run) => run[1] = line,
            None => runs.push([line; 2]),
        }
    }
    let text = |&[first, last]: &[usize; 2]| {
        if first == last { first.to_string() } else { format!("{first} to {last}") }
    };
    let word = if matches!(runs[..], [[first, last]] if first == last) { "line" } else { "lines" };
    format!("{word} {}", listing(&Vec::from_iter(runs.iter().map(text)), "and"))
}
