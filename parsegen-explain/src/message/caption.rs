//! Says what one side of a conflict does, and in which of the user's alternatives.

use crate::clash::{Clash, Site, lr_of, reasons};
use crate::outline::Outline;
use crate::words::{Words, is_midrule};
use crate::{Kind, Parse};
use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::Place;
use parsegen_core::grammar::{ProductionId, RuleKind, Symbol};
use parsegen_core::method::Table;
use parsegen_core::operator::{self, Relation, Roles};

pub struct Caption {
    pub text: String,
    pub place: Place,
}

/// A helper rule may serve several alternatives. With a parse at hand, the one in use is named.
pub fn caption(
    words: Words,
    analysis: &Analysis,
    clash: &Clash,
    side: usize,
    parse: Option<&Parse>,
) -> Caption {
    let grammar = words.grammar;
    if let (Table::Operator(table), Site::Relations, Some(relations)) =
        (&analysis.table, &clash.site, &clash.relations)
    {
        return related(words, &table.roles, relations, side);
    }
    let in_parse = parse.and_then(|parse| {
        let outline = Outline::new(grammar, parse);
        let node = outline.chosen(clash, side)?;
        let is_action = is_midrule(&grammar.rules[grammar.productions[node.production].rule].name);
        let outer = outline.ancestors(node).nth(is_action.into())?;
        Some((node.production, outline.owner(outer).production))
    });
    let known = clash.sides[side].or_else(|| reader(analysis, clash)).map(|id| (id, id));
    let Some((id, owner)) = in_parse.or(known) else {
        let place = grammar.productions[clash.culprit()].place;
        return Caption { text: "accepting the input as it is".to_owned(), place };
    };
    let (production, within) = (&grammar.productions[id], grammar.productions[owner].alternative);
    let (rule, alternative) = (&grammar.rules[production.rule], words.alternative(within));
    let token = clash.token.map(|token| words.token(token)).unwrap_or_default();
    let name = match grammar.rules[grammar.productions[owner].rule].kind.is_helper() {
        true => format!("`{}`", words.written.rules[within.rule].name.text),
        false => words.rule_of(owner),
    };
    let helper = words.helper(production.rule, within);
    let inside = format!("in {name} ({})", words.line(words.written.alternative(within).place));
    let is_empty = words.written.alternative(within).parts.is_empty();
    let text = match (deed(analysis, clash, side), rule.kind) {
        (Deed::Read, _) => format!("reading {token} in {alternative}"),
        _ if is_midrule(&rule.name) => format!("running the action inside {alternative}"),
        (Deed::End | Deed::Pass, RuleKind::Written(_)) if is_empty => {
            format!("leaving {name} empty ({})", words.line(production.place))
        }
        (Deed::End, RuleKind::Repetition) => format!("ending an item of {helper} {inside}"),
        (Deed::End, _) | (Deed::Pass, RuleKind::Written(_) | RuleKind::Tail) => {
            format!("ending {name} after {alternative}")
        }
        (Deed::Pass, RuleKind::Choice) => format!("leaving out {helper} {inside}"),
        (Deed::Pass, _) => format!("ending {helper} {inside}"),
        (Deed::Begin, RuleKind::Written(_)) => format!("parsing {name} as {alternative}"),
        (Deed::Begin, RuleKind::Choice) if clash.kind == Kind::FirstFirst => {
            format!("taking `{}` from {helper} {inside}", grammar.spell(&production.symbols))
        }
        (Deed::Begin, _) => format!("reading {token} as part of {helper} {inside}"),
    };
    Caption { text, place: words.written.alternative(within).place }
}

fn related(words: Words, roles: &Roles, clash: &operator::Clash, side: usize) -> Caption {
    let reason = reasons(clash)[side];
    let [left, right] = [clash.left, clash.right].map(|role| words.token(roles.all[role].token));
    let production = &words.grammar.productions[reason.production];
    let alternative = words.alternative(production.alternative);
    let text = match reason.relation {
        Relation::Yields => {
            format!("{right} starts a new part after {left}, as {alternative} allows")
        }
        Relation::Equal => {
            format!("{left} and {right} are in one alternative, as in {alternative}")
        }
        Relation::Takes => format!("{left} ends a part before {right}, as {alternative} allows"),
    };
    Caption { text, place: production.place }
}

enum Deed {
    /// Shifts.
    Read,
    /// Reduces.
    End,
    /// Takes a branch that reads the token.
    Begin,
    /// Takes a branch that matches nothing.
    Pass,
}

fn deed(analysis: &Analysis, clash: &Clash, side: usize) -> Deed {
    match (&analysis.table, &clash.site, clash.token) {
        (Table::Ll(table), &Site::Decision(decision, branches), Some(token)) => {
            let symbols = table.plan.decisions[decision].branches[branches[side]].symbols();
            let mut first = analysis.grammar.no_tokens();
            table.sets.add_first(&symbols, &mut first);
            if first.contains(token) { Deed::Begin } else { Deed::Pass }
        }
        (_, Site::Cycle(_), _) => Deed::Begin,
        _ if clash.sides[side].is_none() => Deed::Read,
        _ => Deed::End,
    }
}

/// A production that could read the token in the clash's state.
fn reader(analysis: &Analysis, clash: &Clash) -> Option<ProductionId> {
    let (Some(table), &Site::State(state)) = (lr_of(&analysis.table), &clash.site) else {
        return None;
    };
    let automaton = &table.automaton;
    let target = automaton.states[state].target(Symbol::Token(clash.token?))?;
    Some(automaton.items.production[automaton.states[target].kernel[0]])
}
