//! Applies the declarations to the relations, and finds the clashes that are left.
//!
//! A declaration means the same as under LR, so its effect is read off the LR table: wherever one
//! token is topmost and another could be shifted, the table must do one and the same thing.

use super::relations::{Reason, Relation, Relations, derive};
use super::{Handles, RoleId, Roles};
use crate::grammar::{Grammar, ProductionId, RuleKind, TokenId};
use crate::lr::{self, StateId, Verdict};
use crate::util::{Map, Set};

/// Two tokens that stand in more than one relation.
#[derive(Clone, Debug)]
pub struct Clash {
    pub left: RoleId,
    pub right: RoleId,
    /// One for each relation, in the order of [`Relation::ALL`].
    pub reasons: Vec<Reason>,
    /// Whether the declarations want one relation here and another there. No parser can be made
    /// then, whatever conflicts the grammar allows.
    pub is_forced: bool,
}

pub(super) fn settle(
    grammar: &Grammar,
    roles: &Roles,
    table: &lr::Table,
    handles: &Handles,
) -> (Relations, Vec<Clash>) {
    let mut relations = Relations::new(roles.all.len());
    let mut cells: Map<(RoleId, RoleId), Vec<Reason>> = Map::default();
    derive(grammar, roles, |left, right, reason| {
        if relations.add(left, right, reason.relation) {
            cells.entry((left, right)).or_default().push(reason);
        }
    });
    let mut cells = cells.into_iter().collect::<Vec<_>>();
    cells.sort_by_key(|cell| cell.0);

    let demands = demands(table, handles);
    let mut clashes = Vec::new();
    for ((left, right), mut reasons) in cells {
        reasons.sort_by_key(|reason| reason.relation);
        let demand = demands.get(&(left, right));
        let relation = match demand.map(|demand| demand.verdict) {
            None | Some(Verdict::Shift) => Some(reasons[0].relation),
            Some(Verdict::Reduce) => Some(Relation::Takes),
            Some(Verdict::Neither) => None,
        };
        relations.set(left, right, relation);

        let is_forced = demand.is_some_and(|demand| demand.is_mixed);
        let settled = demand.and_then(|demand| demand.settled.filter(|_| !demand.is_contested));
        let takes = reasons.iter().any(|reason| reason.relation == Relation::Takes);
        if is_forced && !takes {
            // A production with no token lost or won by `#[prec]`.
            let reason = |production| Reason { relation: Relation::Takes, production, inner: None };
            reasons.extend(demand.and_then(|demand| demand.settled).map(reason));
        }
        let excused =
            usize::from(takes && settled.is_some()) + usize::from(is_weak(grammar, &reasons));
        if is_forced || reasons.len() - excused > 1 {
            clashes.push(Clash { left, right, reasons, is_forced });
        }
    }
    (relations, clashes)
}

/// Whether the pair has both ⋖ and ≐ because of how a list is written out, as `,` and a string have in
/// JSON. Both mean a shift, and the handle automaton finds where the handle starts. Between the
/// user's own productions, it is the clash that textbooks say it is.
fn is_weak(grammar: &Grammar, reasons: &[Reason]) -> bool {
    let [yields, equal @ Reason { relation: Relation::Equal, .. }, ..] = reasons else {
        return false;
    };
    let mut productions = [yields.production, equal.production].into_iter().chain(yields.inner);
    productions.any(|id| grammar.rules[grammar.productions[id].rule].kind == RuleKind::Repetition)
}

/// What the LR table does in the states that have one token topmost and a shift of another.
struct Demand {
    verdict: Verdict,
    /// Whether another state has another verdict.
    is_mixed: bool,
    /// A production that a declaration weighed against the shift.
    settled: Option<ProductionId>,
    /// Whether some state has a conflict with the shift.
    is_contested: bool,
}

fn demands(table: &lr::Table, handles: &Handles) -> Map<(RoleId, RoleId), Demand> {
    let settled: Map<(StateId, TokenId), ProductionId> =
        table.settlements.iter().map(|it| ((it.state, it.token), it.production)).collect();
    let contested: Set<(StateId, TokenId)> =
        table.conflicts.iter().filter(|it| it.can_shift).map(|it| (it.state, it.token)).collect();
    let mut demands = Map::default();
    for id in handles.automaton.state_ids() {
        let (state, core) = (&handles.automaton.states[id], handles.cores[id]);
        let shifts = state.shifts.iter().map(|&(token, target)| (token, handles.tops[target]));
        for (token, role) in shifts.chain(state.accepts.then_some((TokenId::END, RoleId::END))) {
            let verdict = match &table.rows[core] {
                row if row.reads.contains(token) => Verdict::Shift,
                row if row.forbidden.contains(token) => Verdict::Neither,
                _ => Verdict::Reduce,
            };
            let first = Demand { verdict, is_mixed: false, settled: None, is_contested: false };
            let demand = demands.entry((handles.tops[id], role)).or_insert(first);
            demand.is_mixed |= demand.verdict != verdict;
            demand.settled = demand.settled.or(settled.get(&(core, token)).copied());
            demand.is_contested |= contested.contains(&(core, token));
        }
    }
    demands
}
