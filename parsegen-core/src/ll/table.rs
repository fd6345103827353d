//! The LL(1) table: which branch of each decision a token predicts.

use super::{DecisionId, Plan, Step};
use crate::grammar::{Grammar, RuleId, Symbol, TokenId, TokenSet};
use crate::method::Counts;
use crate::sets::Sets;
use crate::util::{Id, graph, ids};

#[derive(Clone, Debug)]
pub struct Table {
    pub plan: Plan,
    /// Indexed by decision.
    pub sets: Sets,
    /// For each decision, one for each branch. Those of a decision that no entry reaches are empty.
    pub predictions: Vec<Vec<Prediction>>,
    /// What no declaration settles. A branch that reads the token wins, else the earlier one.
    pub conflicts: Vec<Conflict>,
    /// Cycles of decisions, each of which can start with the next.
    pub left_recursions: Vec<Vec<DecisionId>>,
    /// For a rewritten grammar, the conflicts that were settled by default while rewriting.
    inherited: Counts,
}

/// When a branch is taken. No token predicts two branches of one decision.
#[derive(Clone, Debug)]
pub struct Prediction {
    /// Tokens that the branch will read.
    pub reads: TokenSet,
    /// Tokens before which it will match nothing.
    pub passes: TokenSet,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub decision: DecisionId,
    pub token: TokenId,
    pub kind: ConflictKind,
    /// Indices into the decision's branches.
    pub winner: usize,
    pub loser: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ConflictKind {
    /// Both branches can start with the token.
    FirstFirst,
    /// The winner can start with the token; the loser can match nothing before it.
    FirstFollow,
    /// Both branches can match nothing before the token.
    BothEmpty,
}

impl Table {
    pub fn new(grammar: &Grammar, plan: Plan) -> Self {
        let (mut table, symbols) = Self::unpredicted(grammar, plan);
        for (decision, rows) in ids(symbols.len()).zip(&symbols) {
            table.predict(grammar, decision, rows);
        }
        table
    }

    /// For a plan that comes with the tokens on which each branch is taken.
    pub(super) fn guided(
        grammar: &Grammar,
        plan: Plan,
        guards: &[Vec<TokenSet>],
        inherited: Counts,
    ) -> Self {
        let (mut table, symbols) = Self::unpredicted(grammar, plan);
        for (decision, rows) in symbols.iter().enumerate() {
            let prediction = |(row, guard): (&Vec<Symbol>, &TokenSet)| {
                let (mut reads, mut passes) = (grammar.no_tokens(), grammar.no_tokens());
                if table.sets.add_first(row, &mut reads) {
                    passes = guard.intersection(&table.sets.follow[decision]);
                    passes.subtract(&reads);
                }
                Prediction { reads: reads.intersection(guard), passes }
            };
            table
                .predictions
                .push(rows.iter().zip(&guards[decision]).map(prediction).collect::<Vec<_>>());
        }
        Self { inherited, ..table }
    }

    /// Also gives the symbols of each branch.
    fn unpredicted(grammar: &Grammar, plan: Plan) -> (Self, Vec<Vec<Vec<Symbol>>>) {
        let live = reachable(grammar, &plan);
        let symbols: Vec<Vec<Vec<Symbol>>> = (plan.decisions.iter().zip(&live))
            .map(|(decision, &live)| {
                decision
                    .branches
                    .iter()
                    .filter(|_| live)
                    .map(|each| each.symbols())
                    .collect::<Vec<_>>()
            })
            .collect();
        let shapes = (ids::<RuleId>(symbols.len()).zip(&symbols))
            .flat_map(|(rule, rows)| rows.iter().map(move |row| (rule, row.as_slice())))
            .collect::<Vec<_>>();
        let sets = Sets::of_shapes(grammar.tokens.len(), symbols.len(), &shapes);

        let mut starts_with = vec![Vec::new(); symbols.len()];
        for &(rule, row) in &shapes {
            let leading = sets.leading(row).iter().filter_map(|symbol| symbol.rule());
            starts_with[rule].extend(leading.map(Id::index));
        }
        let left_recursions = graph::cycles(&starts_with)
            .into_iter()
            .map(|cycle| cycle.into_iter().map(DecisionId::new).collect::<Vec<_>>())
            .collect::<Vec<_>>();

        let (predictions, conflicts, inherited) = Default::default();
        (Self { plan, sets, predictions, conflicts, left_recursions, inherited }, symbols)
    }

    pub fn branch(&self, decision: DecisionId, token: TokenId) -> Option<usize> {
        let predicts =
            |each: &Prediction| each.reads.contains(token) || each.passes.contains(token);
        self.predictions[decision].iter().position(predicts)
    }

    /// The branch to take on a token that predicts none: the only one, or one that can match
    /// nothing. This delays an error past some reductions, but never past a token.
    pub fn default_branch(&self, decision: DecisionId) -> Option<usize> {
        match &self.predictions[decision][..] {
            [_] => Some(0),
            all => all.iter().position(|prediction| !prediction.passes.is_empty()),
        }
    }

    pub fn counts(&self) -> Counts {
        if self.conflicts.is_empty() {
            return self.inherited;
        }
        let reads = self.conflicts.iter().filter(|each| each.kind == ConflictKind::FirstFollow);
        let shift_reduce = reads.count();
        Counts { shift_reduce, reduce_reduce: self.conflicts.len() - shift_reduce }
    }

    fn predict(&mut self, grammar: &Grammar, id: DecisionId, rows: &[Vec<Symbol>]) {
        let decision = &self.plan.decisions[id];
        let forbidden = TokenSet::of(grammar.tokens.len(), decision.forbidden.iter().copied());
        let empty = Prediction { reads: grammar.no_tokens(), passes: grammar.no_tokens() };
        let mut predictions = vec![empty; rows.len()];
        let mut owners = vec![None; grammar.tokens.len()];
        let mut conflict = |token, kind, winner, loser| {
            self.conflicts.push(Conflict { decision: id, token, kind, winner, loser });
        };
        for (branch, row) in rows.iter().enumerate() {
            let mut first = grammar.no_tokens();
            self.sets.add_first(row, &mut first);
            first.subtract(&forbidden);
            for token in &first {
                match *owners[token].get_or_insert(branch) {
                    owner if owner == branch => _ = predictions[branch].reads.insert(token),
                    owner => conflict(token, ConflictKind::FirstFirst, owner, branch),
                }
            }
        }
        for (branch, _) in rows.iter().enumerate().filter(|(_, row)| self.sets.is_nullable(row)) {
            for token in self.sets.follow[id].iter().filter(|&token| !forbidden.contains(token)) {
                let owner = *owners[token].get_or_insert(branch);
                match (owner == branch, predictions[owner].reads.contains(token)) {
                    // The clash is inside the branch, and the decision there reports it.
                    (true, true) => {}
                    (true, false) => _ = predictions[branch].passes.insert(token),
                    (false, true) if decision.branches[branch].shifts.contains(&token) => {}
                    (false, true) => conflict(token, ConflictKind::FirstFollow, owner, branch),
                    (false, false) => conflict(token, ConflictKind::BothEmpty, owner, branch),
                }
            }
        }
        self.predictions.push(predictions);
    }
}

fn reachable(grammar: &Grammar, plan: &Plan) -> Vec<bool> {
    let mut reached = vec![false; plan.decisions.len()];
    let starts = grammar.entries.iter().map(|entry| grammar.productions[entry.start].rule);
    let mut pending = starts.map(|rule| DecisionId(rule.0)).collect::<Vec<_>>();
    while let Some(decision) = pending.pop() {
        if std::mem::replace(&mut reached[decision], true) {
            continue;
        }
        for step in plan.decisions[decision].branches.iter().flat_map(|branch| &branch.steps) {
            if let Step::Decide(inner) = *step {
                pending.push(inner);
            }
        }
    }
    reached
}
