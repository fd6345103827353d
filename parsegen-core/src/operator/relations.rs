//! The relations that the productions imply, from LEADING and TRAILING.

use super::roles::{Piece, RoleId, Roles};
use crate::grammar::{Grammar, ProductionId, RuleId};
use crate::util::{BitSet, Id, graph};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// The right token starts a handle.
    Yields,
    /// Both are in one handle.
    Equal,
    /// The left token ends a handle.
    Takes,
}

impl Relation {
    pub const ALL: [Self; 3] = [Self::Yields, Self::Equal, Self::Takes];

    pub fn sign(self) -> &'static str {
        match self {
            Self::Yields => "⋖",
            Self::Equal => "≐",
            Self::Takes => "⋗",
        }
    }
}

/// Why two tokens stand in a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason {
    pub relation: Relation,
    /// Where they meet: it has both tokens, or one of them next to a rule.
    pub production: ProductionId,
    /// The production that brings the other token to that end of the rule.
    pub inner: Option<ProductionId>,
}

#[derive(Clone, Debug)]
pub struct Relations {
    /// For each left role and relation, the right roles.
    rows: Vec<[BitSet<RoleId>; 3]>,
}

impl Relations {
    pub(super) fn new(roles: usize) -> Self {
        Self { rows: vec![Relation::ALL.map(|_| BitSet::new(roles)); roles] }
    }

    pub fn role_count(&self) -> usize {
        self.rows.len()
    }

    pub fn get(&self, left: RoleId, right: RoleId) -> Option<Relation> {
        Relation::ALL.into_iter().find(|&relation| self.rights(left, relation).contains(right))
    }

    pub fn rights(&self, left: RoleId, relation: Relation) -> &BitSet<RoleId> {
        &self.rows[left][relation as usize]
    }

    pub(super) fn set(&mut self, left: RoleId, right: RoleId, relation: Option<Relation>) {
        self.rows[left].iter_mut().for_each(|rights| rights.remove(right));
        if let Some(relation) = relation {
            self.add(left, right, relation);
        }
    }

    /// Returns whether it is new.
    pub(super) fn add(&mut self, left: RoleId, right: RoleId, relation: Relation) -> bool {
        self.rows[left][relation as usize].insert(right)
    }
}

/// Calls `found` for each pair of roles and each place where the productions relate them.
pub(super) fn derive(
    grammar: &Grammar,
    roles: &Roles,
    mut found: impl FnMut(RoleId, RoleId, Reason),
) {
    let rows = roles.rows(grammar);
    let leading = outermost(grammar, roles, &rows, |row| [row.first(), row.get(1)]);
    let trailing = outermost(grammar, roles, &rows, |row| [row.last(), row.iter().nth_back(1)]);
    for &(production, ref row) in &rows {
        let reason = |relation, inner| Reason { relation, production, inner };
        for index in 0..row.len() {
            if let [Piece::Operator(left), Piece::Operator(right), ..]
            | [Piece::Operator(left), Piece::Operand(_), Piece::Operator(right), ..] =
                row[index..]
            {
                found(left, right, reason(Relation::Equal, None));
            }
            match row[index..] {
                [Piece::Operator(left), Piece::Operand(rule), ..] => {
                    for &(right, inner) in &leading[rule] {
                        found(left, right, reason(Relation::Yields, Some(inner)));
                    }
                }
                [Piece::Operand(rule), Piece::Operator(right), ..] => {
                    for &(left, inner) in &trailing[rule] {
                        found(left, right, reason(Relation::Takes, Some(inner)));
                    }
                }
                _ => {}
            }
        }
    }
}

/// LEADING or TRAILING of each rule: the tokens that can be outermost at one end, each with a
/// production that it stands in. `end` gives a row's outermost two pieces.
fn outermost(
    grammar: &Grammar,
    roles: &Roles,
    rows: &[(ProductionId, Vec<Piece>)],
    end: fn(&[Piece]) -> [Option<&Piece>; 2],
) -> Vec<Vec<(RoleId, ProductionId)>> {
    let mut productions = vec![BitSet::new(grammar.productions.len()); grammar.rules.len()];
    let mut role_of = vec![None; grammar.productions.len()];
    let mut edges = vec![Vec::new(); grammar.rules.len()];
    for &(id, ref row) in rows {
        let rule: RuleId = grammar.productions[id].rule;
        productions[rule].insert(id);
        role_of[id] = end(row).into_iter().flatten().find_map(|piece| piece.role());
        if let [Some(Piece::Operand(inner)), _] = end(row) {
            edges[rule].push(inner.index());
        }
    }
    graph::close(&mut productions, &edges);
    let distinct = |productions: &BitSet<ProductionId>| {
        let mut seen = BitSet::new(roles.all.len());
        let all = productions.iter().filter_map(|id| Some((role_of[id]?, id)));
        all.filter(|&(role, _)| seen.insert(role)).collect::<Vec<_>>()
    };
    productions.iter().map(distinct).collect()
}
