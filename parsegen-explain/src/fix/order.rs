//! Checks whether a fix leaves the operators in the usual order.
//!
//! The user's own levels may stand in any order, so the edits alone do not tell. Each operator that
//! ends with an operand is weighed against each token that can follow, as the table weighs them.

use super::ranks::{self, Rank};
use crate::group::Group;
use crate::operators::Operators;
use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use parsegen_core::lr::{Verdict, weigh};
use parsegen_core::util::Set;
use parsegen_core::written::Associativity;

pub enum Order {
    Usual,
    /// With an input that shows it, in words.
    Unusual(String),
    /// An operator that has no usual place is not where parsegen would have put it.
    Other,
}

/// The order, in `mended`, of all operators on the operands that the group has in `before`.
pub fn order(before: &Grammar, group: &Group, mended: &Analysis) -> Order {
    let grammar = &mended.grammar;
    let operators = Operators::new(grammar, &mended.sets);
    let endings = group.clashes.iter().map(|clash| &before.productions[clash.culprit()].symbols);
    let names: Set<&str> = endings.filter_map(|it| Some(before.name(*it.last()?))).collect();
    let mut order = Order::Usual;
    for id in grammar.production_ids() {
        let Some(operand) = operators.last_operand(id) else { continue };
        if !names.contains(grammar.name(Symbol::Rule(operand))) {
            continue;
        }
        let endings = ranks::of_production(&operators, id);
        for token in operators.continuations(operand) {
            let Some(verdict) = weigh(grammar, id, token) else { continue };
            let reading = ranks::of_token(&operators, operand, token);
            for &(first, ending) in endings.iter().filter(|it| !is_usual(it.1, reading, verdict)) {
                if ![ending, reading].contains(&Rank::Unknown)
                    && let Some(next) = operators.started_by(operand, token)
                {
                    let whole = whole(&operators, id, operand, first);
                    let suffix = spelled(&operators, operand, next.symbols, token);
                    return Order::Unusual(instance(grammar, &whole, &suffix, verdict));
                }
                order = Order::Other;
            }
        }
    }
    order
}

fn is_usual(ending: Rank, reading: Rank, verdict: Verdict) -> bool {
    let compares = |rank| matches!(rank, Rank::Equality | Rank::Comparison);
    let reads =
        ending < reading || ending == reading && ending.associativity() == Associativity::Right;
    match verdict {
        Verdict::Shift => reads,
        Verdict::Reduce => !reads,
        Verdict::Neither => compares(ending) && compares(reading),
    }
}

/// The operator with all its operands.
fn whole(operators: &Operators, id: ProductionId, operand: RuleId, first: TokenId) -> Vec<Symbol> {
    match operators.suffix(id) {
        Some(suffix) => {
            [vec![Symbol::Rule(suffix.operand)], spelled(operators, operand, suffix.symbols, first)]
                .concat()
        }
        None => spelled(operators, operand, &operators.grammar.productions[id].symbols, first),
    }
}

/// The symbols of the operator, with the rules at its start written out as far as its token `first`.
/// `op e` then reads `+ e`.
fn spelled(
    operators: &Operators,
    operand: RuleId,
    symbols: &[Symbol],
    first: TokenId,
) -> Vec<Symbol> {
    let Grammar { productions, rules, .. } = operators.grammar;
    let (mut symbols, mut seen) = (symbols.to_vec(), Set::default());
    while let [Symbol::Rule(rule), ref rest @ ..] = symbols[..]
        && !operators.are_related(operand, rule)
        && seen.insert(rule)
    {
        let rows =
            rules[rule].productions.iter().map(|&id| [&productions[id].symbols, rest].concat());
        let fitting = rows.filter(|row| operators.first(row).contains(first));
        symbols = fitting.min_by_key(Vec::len).unwrap_or(symbols);
    }
    symbols
}

/// `` `e * e + e` means `e * [e + e]` ``, for the production `ending` and the `suffix` after it.
fn instance(grammar: &Grammar, ending: &[Symbol], suffix: &[Symbol], verdict: Verdict) -> String {
    let word = |&symbol: &Symbol| match symbol {
        Symbol::Token(token) => crate::word(grammar, token),
        Symbol::Rule(_) => grammar.name(symbol),
    };
    let spell = |symbols: &[Symbol]| symbols.iter().map(word).collect::<Vec<_>>().join(" ");
    let (before, operand) = ending.split_at(ending.len() - 1);
    let [before, operand, after] = [before, operand, suffix].map(spell);
    let plain = format!("{before} {operand} {after}");
    let (open, close) = if plain.contains(['[', ']']) { ('⟦', '⟧') } else { ('[', ']') };
    match verdict {
        Verdict::Shift => format!("`{plain}` means `{before} {open}{operand} {after}{close}`"),
        Verdict::Reduce => format!("`{plain}` means `{open}{before} {operand}{close} {after}`"),
        Verdict::Neither => format!("`{plain}` is not accepted"),
    }
}
