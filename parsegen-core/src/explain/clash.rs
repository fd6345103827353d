//! The conflicts of any kind of table, in one form.

use super::Kind;
use crate::compile::Analysis;
use crate::diagnostic::Place;
use crate::grammar::{Grammar, ProductionId, TokenId};
use crate::ll::{self, ConflictKind, DecisionId};
use crate::lr::{self, StateId};
use crate::method::Table;

/// A choice between two things that the table cannot make.
#[derive(Clone, Debug)]
pub struct Clash {
    pub kind: Kind,
    pub token: Option<TokenId>,
    pub site: Site,
    /// First the side that yacc's rules would take, then the one at fault.
    pub sides: [Side; 2],
}

/// The production that is ended or chosen, or else `None` for reading the token.
pub type Side = Option<ProductionId>;

#[derive(Clone, Debug)]
pub enum Site {
    State(StateId),
    /// With the branch of each side.
    Decision(DecisionId, [usize; 2]),
    Cycle(Vec<DecisionId>),
}

/// What stays the same of a clash when the grammar is edited elsewhere.
pub type Signature = (Kind, Option<TokenId>, [Option<Place>; 2]);

/// One clash for each conflict that the table counts, and for each left recursion.
pub fn clashes(analysis: &Analysis) -> Vec<Clash> {
    match &analysis.table {
        Table::Lr(table) => {
            let counted = |conflict| {
                let pairs = pairs(conflict).into_iter();
                let first = Some(conflict.reductions[0]);
                pairs.filter(move |clash| clash.sides.contains(&first))
            };
            table.conflicts.iter().flat_map(counted).collect()
        }
        Table::Ll(table) => predictive(table),
        Table::Operator(_) => Vec::new(),
    }
}

/// The signatures of all clashes, also those that an LR table leaves uncounted behind others.
pub fn signatures(analysis: &Analysis) -> Vec<Signature> {
    let all = match &analysis.table {
        Table::Lr(table) => table.conflicts.iter().flat_map(pairs).collect(),
        _ => clashes(analysis),
    };
    all.iter().map(|clash| clash.signature(&analysis.grammar)).collect()
}

impl Clash {
    pub fn signature(&self, grammar: &Grammar) -> Signature {
        let places = self.sides.map(|side| Some(grammar.productions[side?].place));
        (self.kind, self.token, places)
    }

    pub fn culprit(&self) -> ProductionId {
        self.sides[1].expect("only the first side can be a shift")
    }
}

fn pairs(conflict: &lr::Conflict) -> Vec<Clash> {
    /// Hundreds of alternatives can end in one state, and their pairs would be too many.
    const PAIRED: usize = 8;
    let reductions = conflict.reductions.iter().copied().map(Some);
    let sides: Vec<Side> =
        conflict.can_shift.then_some(None).into_iter().chain(reductions).collect();
    let (token, site) = (Some(conflict.token), Site::State(conflict.state));
    let mut clashes = Vec::new();
    for (index, &first) in sides.iter().enumerate().take(PAIRED) {
        let kind = if first.is_none() { Kind::ShiftReduce } else { Kind::ReduceReduce };
        for &second in &sides[index + 1..] {
            clashes.push(Clash { kind, token, site: site.clone(), sides: [first, second] });
        }
    }
    clashes
}

fn predictive(table: &ll::Table) -> Vec<Clash> {
    let cycles = table.left_recursions.iter().map(|cycle| {
        let next = cycle[1 % cycle.len()];
        let branches = &table.plan.decisions[cycle[0]].branches;
        let leads_on = |branch: &&ll::Branch| {
            let symbols = branch.symbols();
            table
                .sets
                .leading(&symbols)
                .iter()
                .any(|&it| ll::Step::from(it) == ll::Step::Decide(next))
        };
        let production = branches.iter().find(leads_on).unwrap_or(&branches[0]).production;
        let site = Site::Cycle(cycle.clone());
        Clash { kind: Kind::LeftRecursion, token: None, site, sides: [Some(production); 2] }
    });
    let conflicts = table.conflicts.iter().map(|conflict| {
        let kind = match conflict.kind {
            ConflictKind::FirstFollow => Kind::FirstFollow,
            // Textbooks put ε into FIRST, so two empty branches overlap there.
            ConflictKind::FirstFirst | ConflictKind::BothEmpty => Kind::FirstFirst,
        };
        let (decision, branches) = (conflict.decision, [conflict.winner, conflict.loser]);
        let sides = branches.map(|it| Some(table.plan.decisions[decision].branches[it].production));
        Clash { kind, token: Some(conflict.token), site: Site::Decision(decision, branches), sides }
    });
    cycles.chain(conflicts).collect()
}
