//! From an automaton to one action for each state and token, by yacc's rules.
//!
//! Reductions meet the shifts one by one, in production order, and conflicts are counted
//! afterwards, exactly as Bison does, so that `%expect` figures carry over.

use super::forks::{Forking, are_forks};
use super::{Automaton, Reduction, StateId};
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId, TokenSet};
use crate::method::Counts;
use crate::util::ids;
use crate::written::Associativity;

#[derive(Clone, Debug)]
pub struct Table {
    /// As it was before any conflict was settled.
    pub automaton: Automaton,
    pub rows: Vec<Row>,
    /// What no declaration settles. In the rows a shift wins these, else the earlier production.
    pub conflicts: Vec<Conflict>,
    /// Conflicts that are left to run time, in the order of their states and tokens. The rows have
    /// one action of each, as for the others.
    pub forks: Vec<Conflict>,
    pub settlements: Vec<Settlement>,
}

/// A state's actions. No token is in two of the sets.
#[derive(Clone, Debug)]
pub struct Row {
    /// Tokens that are shifted, or accepted.
    pub reads: TokenSet,
    /// The state's reductions, less the tokens that they lost.
    pub reductions: Vec<Reduction>,
    /// Tokens that `nonassoc` forbids. A default reduction must not cover them.
    pub forbidden: TokenSet,
    /// The tokens that have other actions too, each with its index in [`Table::forks`].
    pub forks: Vec<(TokenId, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub token: TokenId,
    pub can_shift: bool,
    pub reductions: Vec<ProductionId>,
}

/// A shift/reduce conflict that a declaration settled.
#[derive(Clone, Copy, Debug)]
pub struct Settlement {
    pub state: StateId,
    pub token: TokenId,
    pub production: ProductionId,
    pub verdict: Verdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    Shift,
    Reduce,
    /// `nonassoc`.
    Neither,
}

/// What the declarations say where `production` could end and `token` could be read.
pub fn weigh(grammar: &Grammar, production: ProductionId, token: TokenId) -> Option<Verdict> {
    let production = &grammar.productions[production];
    if production.shifts.contains(&token) {
        return Some(Verdict::Shift);
    }
    let (ending, reading) = (production.level?, grammar.tokens[token].level?);
    match grammar.levels[reading] {
        _ if ending < reading => Some(Verdict::Shift),
        _ if ending > reading => Some(Verdict::Reduce),
        Associativity::Left => Some(Verdict::Reduce),
        Associativity::Right => Some(Verdict::Shift),
        Associativity::Nonassoc => Some(Verdict::Neither),
        Associativity::Unspecified => None,
    }
}

impl Table {
    pub fn new(grammar: &Grammar, automaton: Automaton) -> Self {
        Self::with_forks(grammar, automaton, Forking::Asked)
    }

    pub fn with_forks(grammar: &Grammar, automaton: Automaton, forking: Forking) -> Self {
        let (mut rows, mut conflicts, mut settlements) = (Vec::new(), Vec::new(), Vec::new());
        for id in automaton.state_ids() {
            let state = &automaton.states[id];
            let mut row = Row {
                reads: state.readable(grammar.tokens.len()),
                reductions: state.reductions.clone(),
                forbidden: grammar.no_tokens(),
                forks: Vec::new(),
            };
            row.settle(grammar, id, &mut settlements);
            row.decide(id, &mut conflicts);
            rows.push(row);
        }
        let mut is_fork = are_forks(grammar, &automaton, &conflicts, forking).into_iter();
        let mut forks: Vec<_> =
            conflicts.extract_if(.., |_| is_fork.next() == Some(true)).collect();
        // What `nonassoc` forbids stays forbidden.
        forks.retain(|fork| !rows[fork.state].forbidden.contains(fork.token));
        for (index, fork) in forks.iter().enumerate() {
            rows[fork.state].forks.push((fork.token, index));
        }
        Self { automaton, rows, conflicts, forks, settlements }
    }

    pub fn fork(&self, state: StateId, token: TokenId) -> Option<&Conflict> {
        Some(&self.forks[self.rows[state].fork(token)?])
    }

    /// The actions that a conflict is between, that of the rows first.
    pub fn options(&self, conflict: &Conflict) -> Vec<Action> {
        let shift = conflict.can_shift.then(|| self.action(conflict.state, conflict.token));
        shift.into_iter().chain(conflict.reductions.iter().copied().map(Action::Reduce)).collect()
    }

    pub fn action(&self, state: StateId, token: TokenId) -> Action {
        let (row, state) = (&self.rows[state], &self.automaton.states[state]);
        if row.reads.contains(token) {
            let shift = state.shift(token).filter(|_| !(state.accepts && token == TokenId::END));
            return shift.map_or(Action::Accept, Action::Shift);
        }
        let reduction = row.reductions.iter().find(|reduction| reduction.lookahead.contains(token));
        reduction.map_or(Action::Error, |reduction| Action::Reduce(reduction.production))
    }

    /// For each state, whether a parse can come to it. Precedence may rule out every shift to one.
    pub fn reachable(&self, grammar: &Grammar) -> Vec<bool> {
        let is_cut = self.settlements.iter().any(|it| it.verdict != Verdict::Shift);
        let mut is_reached = vec![!is_cut; self.rows.len()];
        let mut pending: Vec<StateId> =
            ids(if is_cut { grammar.entries.len() } else { 0 }).collect();
        pending.iter().for_each(|&start| is_reached[start] = true);
        while let Some(id) = pending.pop() {
            let (state, reads) = (&self.automaton.states[id], &self.rows[id].reads);
            for &(token, target) in &state.shifts {
                if !is_reached[target] && reads.contains(token) {
                    is_reached[target] = true;
                    pending.push(target);
                }
            }
            for &(_, target) in &state.gotos {
                if !is_reached[target] {
                    is_reached[target] = true;
                    pending.push(target);
                }
            }
        }
        is_reached
    }

    pub fn counts(&self) -> Counts {
        Counts {
            shift_reduce: self.conflicts.iter().filter(|conflict| conflict.can_shift).count(),
            reduce_reduce: self.conflicts.iter().map(|each| each.reductions.len() - 1).sum(),
        }
    }
}

impl Row {
    /// Whether the state's transition on this symbol is left, now that conflicts are settled.
    pub fn allows(&self, symbol: Symbol) -> bool {
        symbol.token().is_none_or(|token| self.reads.contains(token))
    }

    /// The index of the token's fork, if it has one here.
    pub fn fork(&self, token: TokenId) -> Option<usize> {
        self.forks.iter().find(|fork| fork.0 == token).map(|fork| fork.1)
    }

    /// The reduction to make on every token that has no action: the one with most lookaheads.
    ///
    /// This delays an error past some reductions, but never past a shift.
    pub fn default_reduction(&self) -> Option<ProductionId> {
        let live = self.reductions.iter().filter(|reduction| !reduction.lookahead.is_empty());
        let widest = live.rev().max_by_key(|reduction| reduction.lookahead.len())?;
        Some(widest.production)
    }

    /// The reduction that is made whatever the token is, if there is one.
    pub fn forced_reduction(&self) -> Option<ProductionId> {
        let live = self.reductions.iter().filter(|reduction| !reduction.lookahead.is_empty());
        let is_alone = self.reads.is_empty() && self.forbidden.is_empty() && self.forks.is_empty();
        let is_forced = is_alone && live.count() == 1;
        self.default_reduction().filter(|_| is_forced)
    }

    /// Applies the declarations.
    fn settle(&mut self, grammar: &Grammar, state: StateId, settlements: &mut Vec<Settlement>) {
        for Reduction { production, lookahead } in &mut self.reductions {
            for token in &lookahead.intersection(&self.reads) {
                let Some(verdict) = weigh(grammar, *production, token) else { continue };
                if verdict != Verdict::Shift {
                    self.reads.remove(token);
                }
                if verdict != Verdict::Reduce {
                    lookahead.remove(token);
                }
                if verdict == Verdict::Neither {
                    self.forbidden.insert(token);
                }
                settlements.push(Settlement { state, token, production: *production, verdict });
            }
        }
    }

    /// Records the conflicts that are left, and leaves each token to one action.
    fn decide(&mut self, state: StateId, conflicts: &mut Vec<Conflict>) {
        for token in &contested(&self.reads, &self.reductions) {
            let can_shift = self.reads.contains(token);
            let mut reductions = Vec::new();
            for reduction in &mut self.reductions {
                if reduction.lookahead.contains(token) {
                    if can_shift || !reductions.is_empty() {
                        reduction.lookahead.remove(token);
                    }
                    reductions.push(reduction.production);
                }
            }
            conflicts.push(Conflict { state, token, can_shift, reductions });
        }
        self.reductions.iter_mut().for_each(|each| each.lookahead.subtract(&self.forbidden));
    }
}

/// The tokens that have more than one action.
pub(super) fn contested(reads: &TokenSet, reductions: &[Reduction]) -> TokenSet {
    let mut taken = reads.clone();
    let mut contested = taken.clone();
    contested.clear();
    for reduction in reductions {
        contested.union_with(&reduction.lookahead.intersection(&taken));
        taken.union_with(&reduction.lookahead);
    }
    contested
}
