//! Recognises one cause behind the conflicts at each level of operator rules.
//!
//! In a *ladder*, such as `sum { sum "+" term, term }` and `term { term "*" atom, atom }`, each rule can be
//! the next as a whole. If a whole `sum` can be followed by an operator, every rung has a conflict.

use super::group::{Group, Key};
use super::operators::Operators;
use super::outline::Outline;
use super::{Case, Example};
use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{ProductionId, RuleId, Symbol};
use parsegen_core::util::Set;

/// Two rules that end alike in fewer pairs of rungs may have two causes.
const ALIKE_RUNGS: usize = 3;

/// Gives the groups on one ladder the same key.
pub fn rekey(operators: &Operators, groups: &mut [Group]) {
    let is_near = |a: RuleId, b: RuleId| {
        let rules = &operators.grammar.rules;
        operators.are_related(a, b) || rules[a].bare_name == rules[b].bare_name
    };
    let rule_of = |id: ProductionId| operators.grammar.productions[id].rule;

    let rung = |group: &Group| match group.key {
        Key::Ending(_) => Some(group.clashes[0].culprit()).filter(|&it| is_rung(operators, it)),
        _ => None,
    };
    for (members, rules) in clusters(groups, |group| rung(group).map(rule_of), is_near) {
        if rules.len() < 2 {
            continue;
        }
        // The prefix operator at the foot of the ladder, as `"fn" expr` is, meets the top rung too.
        let is_foot = |group: &Group| {
            matches!(group.key, Key::Operators(operand) if is_near(operand, rules[0]))
                && group.clashes.iter().all(|it| operators.suffix(it.culprit()).is_none())
        };
        for (index, group) in groups.iter_mut().enumerate() {
            if members.contains(&index) || is_foot(group) {
                group.key = Key::Ladder(rules[0]);
            }
        }
    }

    let operand = |group: &Group| if let Key::Operators(it) = group.key { Some(it) } else { None };
    for (members, _) in clusters(groups, operand, is_near) {
        members.iter().for_each(|&index| groups[index].key = groups[members[0]].key);
    }

    let pair = |group: &Group| match (group.key, group.clashes[0].sides) {
        (Key::Endings(_), [Some(a), Some(b)]) => Some([a, b].map(rule_of)),
        _ => None,
    };
    let are_alike = |[a, b]: [RuleId; 2], [c, d]: [RuleId; 2]| {
        !is_near(a, b) && (is_near(a, c) && is_near(b, d) || is_near(a, d) && is_near(b, c))
    };
    for (members, _) in
        clusters(groups, pair, are_alike).iter().filter(|it| it.1.len() >= ALIKE_RUNGS)
    {
        members.iter().for_each(|&index| groups[index].key = groups[members[0]].key);
    }
}

/// The alternative that ends with a whole expression, and so lets the group's ladder be followed.
pub fn source(analysis: &Analysis, Case { group, conflict, .. }: Case) -> Option<ProductionId> {
    let (Key::Ladder(ladder), Some(Example::Ambiguous([_, parse]) | Example::Alike([_, parse]))) =
        (group.key, &conflict.example)
    else {
        return None;
    };
    let grammar = &analysis.grammar;
    let (outline, operators) =
        (Outline::new(grammar, parse), Operators::new(grammar, &analysis.sets));
    let is_on_ladder = |id: ProductionId| {
        is_rung(&operators, id) && operators.are_related(grammar.productions[id].rule, ladder)
    };
    let mut around = outline.ancestors(outline.chosen(&group.clashes[0], 1)?);
    Some(outline.owner(around.find(|node| !is_on_ladder(node.production))?).production)
}

/// Whether the production starts with a rule of its own ladder, and ends with a rule.
fn is_rung(operators: &Operators, id: ProductionId) -> bool {
    let production = &operators.grammar.productions[id];
    matches!(
        (production.symbols.first(), production.symbols.last()),
        (Some(&Symbol::Rule(first)), Some(Symbol::Rule(_))) if operators.are_related(first, production.rule)
    )
}

/// The indices of the groups whose marks belong together, and those marks.
fn clusters<T: Copy + Eq + std::hash::Hash>(
    groups: &[Group],
    mark: impl Fn(&Group) -> Option<T>,
    belong: impl Fn(T, T) -> bool,
) -> Vec<(Vec<usize>, Set<T>)> {
    let mut clusters: Vec<(Vec<usize>, Set<T>)> = Vec::new();
    for (index, own) in groups.iter().enumerate().filter_map(|(at, it)| Some((at, mark(it)?))) {
        match clusters.iter_mut().find(|(_, marks)| belong(marks[0], own)) {
            Some((members, marks)) => {
                members.push(index);
                marks.insert(own);
            }
            None => clusters.push((vec![index], Set::from_iter([own]))),
        }
    }
    clusters
}
