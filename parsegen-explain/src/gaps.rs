//! Finds what keeps the levels from settling the conflicts between operators.
//!
//! A conflict is settled by weighing the level of the production that could end against that of the
//! next token. Rules may hide the first. So those are inlined here, and the conflicts that would be
//! left then are the ones that lack a level or an associativity.

use super::group::Group;
use super::hidden::{Hidden, hidden};
use super::operators::Operators;
use super::words::Words;
use super::{Edit, apply};
use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::{Diagnostics, Place};
use parsegen_core::grammar::{Grammar, LevelId, ProductionId, RuleId, TokenId};
use parsegen_core::lower::lower;
use parsegen_core::lr::weigh;
use parsegen_core::sets::Sets;
use parsegen_core::util::{Map, Set};

pub struct Gaps {
    /// The productions of the user's grammar whose operators are behind rules.
    pub hidden: Map<ProductionId, Hidden>,
    /// The grammar with those rules inlined, or the user's own if they cannot be. It has the same
    /// tokens and levels, but other rules and productions.
    pub grammar: Grammar,
    pub sets: Sets,
    /// What made `grammar`.
    pub inlinings: Vec<Edit>,
    /// The conflicts that are left in `grammar`.
    pub contests: Vec<Contest>,
}

/// After `operand`, the production could end or the token be read.
#[derive(Clone, Copy)]
pub struct Contest {
    pub production: ProductionId,
    pub operand: RuleId,
    pub token: TokenId,
}

/// `group` must be one of operators.
pub fn gaps(words: Words, analysis: &Analysis, group: &Group) -> Gaps {
    let operators = Operators::new(&analysis.grammar, &analysis.sets);
    let culprits: Set<_> = group.clashes.iter().map(|clash| clash.culprit()).collect();
    let hidden: Map<_, _> =
        culprits.into_iter().filter_map(|id| Some((id, hidden(&operators, id)?))).collect();
    let (grammar, inlinings) =
        inlined(words, &hidden).unwrap_or_else(|| (analysis.grammar.clone(), Vec::new()));
    let sets = Sets::new(&grammar);
    let contests = contests(&analysis.grammar, group, &Operators::new(&grammar, &sets));
    Gaps { hidden, grammar, sets, inlinings, contests }
}

impl Gaps {
    pub fn operators(&self) -> Operators<'_> {
        Operators::new(&self.grammar, &self.sets)
    }

    /// Whether some operator has a level that a rule keeps from counting. `grammar` is the user's.
    pub fn hides_levels(&self, grammar: &Grammar) -> bool {
        self.hidden.values().any(|hidden| hidden.has_levels(grammar))
    }
}

/// The level of the operator that the token starts: `LO`, for the `"-"` of `#[prec(LO)] e "-" e`.
pub fn operator_level(operators: &Operators, contest: Contest) -> Option<LevelId> {
    operators.started_by(contest.operand, contest.token)?.level
}

fn inlined(words: Words, hidden: &Map<ProductionId, Hidden>) -> Option<(Grammar, Vec<Edit>)> {
    let mut rules: Set<usize> = hidden.values().flat_map(|it| &it.rules).copied().collect();
    if rules.is_empty() {
        return None;
    }
    rules.sort();
    let edits = rules.into_iter().map(Edit::Inline).collect::<Vec<_>>();
    let written = apply(words.written, &edits);
    Some((lower(&written, written.method.sugar(), &mut Diagnostics::default())?, edits))
}

/// Finds the group's conflicts, which are in the grammar `before`, again after inlining.
fn contests(before: &Grammar, group: &Group, after: &Operators) -> Vec<Contest> {
    let mut contested: Map<_, Set<TokenId>> = Map::default();
    for clash in &group.clashes {
        contested.entry(origin(before, clash.culprit())).or_default().extend(clash.token);
    }
    let mut contests = Vec::new();
    for production in after.grammar.production_ids() {
        if let Some(tokens) = contested.get(&origin(after.grammar, production))
            && let Some(operand) = after.last_operand(production)
        {
            let open = tokens.iter().filter(|&&it| weigh(after.grammar, production, it).is_none());
            contests.extend(open.map(|&token| Contest { production, operand, token }));
        }
    }
    contests
}

/// What inlining leaves alone. The name tells the instances of a rule with parameters apart.
fn origin(grammar: &Grammar, id: ProductionId) -> (Place, &str) {
    let production = &grammar.productions[id];
    (production.place, &grammar.rules[production.rule].name)
}
