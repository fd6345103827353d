//! The conflicts of any kind of table, in one form.

use super::Kind;
use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::Place;
use parsegen_core::grammar::{Grammar, ProductionId, TokenId};
use parsegen_core::ll::{self, ConflictKind, DecisionId};
use parsegen_core::lr::{self, StateId};
use parsegen_core::method::Table;
use parsegen_core::operator::{self, Reason, RoleId};
use parsegen_core::util::Map;

/// A choice between two things that the table cannot make.
#[derive(Clone, Debug)]
pub struct Clash {
    pub kind: Kind,
    pub token: Option<TokenId>,
    pub site: Site,
    /// First the side that yacc's rules would take, then the one at fault.
    pub sides: [Side; 2],
    /// The operator relations that clash here.
    pub relations: Option<operator::Clash>,
}

/// The production that is ended or chosen, or else `None` for reading the token.
pub type Side = Option<ProductionId>;

#[derive(Clone, Debug)]
pub enum Site {
    State(StateId),
    /// With the branch of each side.
    Decision(DecisionId, [usize; 2]),
    Cycle(Vec<DecisionId>),
    /// The relations clash, though no one state has a conflict.
    Relations,
}

/// What stays the same of a clash when the grammar is edited elsewhere.
pub type Signature = (Kind, Option<TokenId>, [Option<Place>; 2]);

/// One clash for each conflict that the table counts, and for each left recursion.
pub fn clashes(analysis: &Analysis) -> Vec<Clash> {
    match &analysis.table {
        Table::Lr(table) => counted(table).collect::<Vec<_>>(),
        Table::Ll(table) => predictive(table),
        Table::Operator(table) if table.clashes.is_empty() => {
            counted(&table.lr).collect::<Vec<_>>()
        }
        Table::Operator(table) => {
            let endings = counted(&table.lr).filter(|clash| clash.kind == Kind::ReduceReduce);
            related(table).into_iter().chain(endings).collect::<Vec<_>>()
        }
    }
}

/// The signatures of all clashes, also those that an LR table leaves uncounted behind others.
pub fn signatures(analysis: &Analysis) -> Vec<Signature> {
    let hidden = match &analysis.table {
        Table::Lr(table) => &table.conflicts[..],
        _ => &[],
    };
    let hidden = hidden.iter().flat_map(pairs);
    hidden.chain(clashes(analysis)).map(|clash| clash.signature(&analysis.grammar)).collect()
}

/// A clash for each two things that a fork may do.
pub fn of_forks(analysis: &Analysis) -> Vec<Clash> {
    analysis.table.forks().iter().flat_map(pairs).collect()
}

/// The LR table that the states of a clash are in.
pub fn lr_of(table: &Table) -> Option<&lr::Table> {
    match table {
        Table::Lr(table) => Some(table),
        Table::Operator(table) => Some(&table.lr),
        Table::Ll(_) => None,
    }
}

/// The reason for each side.
pub fn reasons(clash: &operator::Clash) -> [Reason; 2] {
    [clash.reasons[0], clash.reasons[clash.reasons.len() - 1]]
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

/// Bison weighs the shift and each later reduction against the first reduction.
fn counted(table: &lr::Table) -> impl Iterator<Item = Clash> {
    table.conflicts.iter().flat_map(|conflict| {
        let first = Some(conflict.reductions[0]);
        pairs(conflict).into_iter().filter(move |clash| clash.sides.contains(&first))
    })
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
            clashes.push(Clash {
                kind,
                token,
                site: site.clone(),
                sides: [first, second],
                relations: None,
            });
        }
    }
    clashes
}

/// Where a shift/reduce conflict lies behind a clash of relations, that is what is explained.
fn related(table: &operator::Table) -> Vec<Clash> {
    let mut by_core: Map<StateId, Vec<&lr::Conflict>> = Map::default();
    for conflict in table.lr.conflicts.iter().filter(|conflict| conflict.can_shift) {
        by_core.entry(conflict.state).or_default().push(conflict);
    }
    let mut behind: Map<(RoleId, RoleId), &lr::Conflict> = Map::default();
    let operator::Handles { automaton, cores, tops } = &table.handles;
    for ((state, core), &top) in automaton.states.iter().zip(cores).zip(tops) {
        for &conflict in by_core.get(core).into_iter().flatten() {
            let role = state.shift(conflict.token).map_or(RoleId::END, |target| tops[target]);
            behind.entry((top, role)).or_insert(conflict);
        }
    }
    let clash = |relations: &operator::Clash| {
        let (kind, site, sides) = match behind
            .get(&(relations.left, relations.right))
            .filter(|_| !relations.is_forced)
        {
            Some(it) => (Kind::ShiftReduce, Site::State(it.state), [None, Some(it.reductions[0])]),
            None => {
                (Kind::Relations, Site::Relations, reasons(relations).map(|it| Some(it.production)))
            }
        };
        let token = Some(table.roles.all[relations.right].token);
        Clash { kind, token, site, sides, relations: Some(relations.clone()) }
    };
    table.clashes.iter().map(clash).collect()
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
        Clash {
            kind: Kind::LeftRecursion,
            token: None,
            site,
            sides: [Some(production); 2],
            relations: None,
        }
    });
    let conflicts = table.conflicts.iter().map(|conflict| {
        let kind = match conflict.kind {
            ConflictKind::FirstFollow => Kind::FirstFollow,
            // Textbooks put ε into FIRST, so two empty branches overlap there.
            ConflictKind::FirstFirst | ConflictKind::BothEmpty => Kind::FirstFirst,
        };
        let (decision, branches) = (conflict.decision, [conflict.winner, conflict.loser]);
        let sides = branches.map(|it| Some(table.plan.decisions[decision].branches[it].production));
        Clash {
            kind,
            token: Some(conflict.token),
            site: Site::Decision(decision, branches),
            sides,
            relations: None,
        }
    });
    cycles.chain(conflicts).collect()
}
