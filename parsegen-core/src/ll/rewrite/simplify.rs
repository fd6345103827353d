//! From drafts to a small plan: decisions with no choice are written in place, and equal ones merged.

use super::draft::{Choice, Draft};
use crate::grammar::{Grammar, TokenSet};
use crate::ll::{Branch, DecisionId, Plan, Step};
use crate::util::{Id, Set, graph, ids};

/// How many decisions may be written into one branch. Precedence can leave a loop with no way out.
const MAX_JOINED: usize = 100;

/// The plan, and for each of its branches the tokens on which it is taken.
pub fn simplify(grammar: &Grammar, drafts: &[Draft]) -> (Plan, Vec<Vec<TokenSet>>) {
    let drafts = joined(grammar, drafts);
    let classes = classes(&drafts);

    let mut plan = Plan::default();
    grammar.rule_ids().for_each(|rule| _ = plan.add(rule));
    let mut is_taken = vec![false; grammar.rules.len()];
    let mut decisions: Vec<DecisionId> = Vec::new();
    for (index, draft) in drafts.iter().enumerate() {
        if classes[index] == decisions.len() {
            let is_rule = draft.is_call || index < grammar.entries.len();
            let is_first = is_rule && !std::mem::replace(&mut is_taken[draft.rule], true);
            decisions.push(if is_first { DecisionId(draft.rule.0) } else { plan.add(draft.rule) });
        }
    }

    let mut guards: Vec<Vec<TokenSet>> = vec![Vec::new(); plan.decisions.len()];
    for (draft, &class) in drafts.iter().zip(&classes) {
        let id = decisions[class];
        if guards[id].is_empty() {
            let branch = |choice: &Choice| {
                let steps = renumbered(&choice.steps, |old| decisions[classes[old]]);
                let reduced = steps.iter().find_map(|step| step.reduced());
                let production = reduced.unwrap_or(grammar.rules[draft.rule].productions[0]);
                Branch { steps, production, shifts: Vec::new() }
            };
            plan.decisions[id].branches = draft.choices.iter().map(branch).collect::<Vec<_>>();
            plan.decisions[id].forbidden.clone_from(&draft.forbidden);
            guards[id].resize(draft.choices.len(), grammar.no_tokens());
        }
        for (guard, choice) in guards[id].iter_mut().zip(&draft.choices) {
            guard.union_with(&choice.guard);
        }
    }
    // A parser begins in the only branch of its start rule.
    for entry in &grammar.entries {
        let rule = grammar.productions[entry.start].rule;
        if plan.decisions[rule].branches.len() != 1 {
            let inner = plan.add(rule);
            let only = Branch {
                steps: vec![Step::Decide(inner)],
                production: entry.start,
                shifts: Vec::new(),
            };
            plan.decisions[inner].branches =
                std::mem::replace(&mut plan.decisions[rule].branches, vec![only]);
            let moved = std::mem::replace(&mut guards[rule], vec![grammar.used_tokens()]);
            guards.push(moved);
        }
    }
    (plan, guards)
}

/// The drafts that are still needed once those with a single choice are written in place.
fn joined(grammar: &Grammar, drafts: &[Draft]) -> Vec<Draft> {
    let mut needed: Set<DecisionId> = ids(grammar.entries.len()).collect();
    let mut kept = Vec::new();
    while let Some(&id) = needed.get_index(kept.len()) {
        let mut draft = drafts[id].clone();
        for Choice { steps, .. } in &mut draft.choices {
            for _ in 0..MAX_JOINED {
                let Some(&Step::Decide(last)) = steps.last() else { break };
                let Draft { is_call: false, choices, forbidden, .. } = &drafts[last] else { break };
                let ([only], []) = (&choices[..], &forbidden[..]) else { break };
                steps.pop();
                steps.extend(&only.steps);
            }
            *steps = renumbered(steps, |old| DecisionId::new(needed.insert_full(old).0));
        }
        kept.push(draft);
    }
    kept
}

/// The tokens of a default choice depend on the caller, and make no difference.
fn classes(drafts: &[Draft]) -> Vec<usize> {
    let shapes = drafts.iter().map(|draft| {
        let choices = draft.choices.iter().map(|Choice { steps, guard, is_default }| {
            (renumbered(steps, |_| DecisionId(0)), (!is_default).then_some(guard))
        });
        (draft.rule, draft.is_call, &draft.forbidden, choices.collect::<Vec<_>>())
    });
    let successors = |draft: &Draft| {
        let steps = draft.choices.iter().flat_map(|choice| &choice.steps);
        steps.filter_map(|step| step.decided()).map(Id::index).collect::<Vec<_>>()
    };
    graph::equivalence(shapes, &drafts.iter().map(successors).collect::<Vec<_>>())
}

fn renumbered(steps: &[Step], mut new: impl FnMut(DecisionId) -> DecisionId) -> Vec<Step> {
    steps.iter().map(|&step| step.decided().map_or(step, |old| Step::Decide(new(old)))).collect()
}
