//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982).
//!
//! A *goto* is the paper's nonterminal transition (p, A); `reads`, `Read` and `Follow` are as there.
//! We depart from it twice, both for speed. `Read` depends only on the state that a goto leads to,
//! so it is computed for states. And `includes` and `lookback` are not found by walking each
//! production from each goto. Kernel items are nodes of the relation too, so one edge for each
//! item that a transition moves spells out the same paths, and shares their common parts.

use super::channels::Source;
use super::{Automaton, ItemId, StateId, lr0};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId, Symbol, TokenSet};
use crate::sets::Sets;
use crate::util::{Id, graph};

pub fn lalr(grammar: &Grammar, sets: &Sets) -> Result<Automaton, Vec<Diagnostic>> {
    let mut automaton = lr0::states(grammar)?;
    automaton.compute_lookaheads(grammar, sets);
    Ok(automaton)
}

impl Automaton {
    /// Gives each reduction its LALR(1) lookahead. States may share a kernel: on an automaton whose
    /// states were split, this gives the lookaheads of the split states.
    pub fn compute_lookaheads(&mut self, grammar: &Grammar, sets: &Sets) {
        self.set_lookaheads(grammar, &Follows::new(grammar, sets, self));
    }

    pub(super) fn set_lookaheads(&mut self, grammar: &Grammar, follows: &Follows) {
        for id in self.state_ids() {
            for index in 0..self.states[id].reductions.len() {
                let item = self.last_item(grammar, self.states[id].reductions[index].production);
                let lookahead = follows.of_item(grammar, self, id, item).clone();
                self.states[id].reductions[index].lookahead = lookahead;
            }
        }
    }
}

/// The lookahead of every item of every state.
pub struct Follows {
    /// For each state, the number of its first goto and of its first kernel item, in `sets`.
    first_goto: Vec<usize>,
    first_item: Vec<usize>,
    sets: Vec<TokenSet>,
}

impl Follows {
    pub fn new(grammar: &Grammar, sets: &Sets, automaton: &Automaton) -> Self {
        let mut follows = Self { first_goto: Vec::new(), first_item: Vec::new(), sets: Vec::new() };
        let read = read_sets(grammar, sets, automaton);
        for state in &automaton.states {
            follows.first_goto.push(follows.sets.len());
            follows.sets.extend(state.gotos.iter().map(|&(_, target)| read[target].clone()));
            follows.first_item.push(follows.sets.len());
            follows.sets.extend(state.kernel.iter().map(|_| grammar.no_tokens()));
        }
        let edges = follows.relate(grammar, sets, automaton);
        graph::close(&mut follows.sets, &edges);
        follows
    }

    /// The tokens that can follow the production of `item`, which is in the closure of `state`.
    pub fn of_item(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        state: StateId,
        item: ItemId,
    ) -> &TokenSet {
        match automaton.source(grammar, state, item) {
            Source::Kernel(index) => self.of_kernel_item(state, index.index()),
            Source::Goto(index) => &self.sets[self.first_goto[state] + index],
        }
    }

    pub(super) fn of_kernel_item(&self, state: StateId, index: usize) -> &TokenSet {
        &self.sets[self.first_item[state] + index]
    }

    /// For each goto and kernel item, those whose lookahead flows into it.
    fn relate(&self, grammar: &Grammar, sets: &Sets, automaton: &Automaton) -> Vec<Vec<usize>> {
        let items = &automaton.items;
        let rules: Vec<RuleId> =
            items.production.iter().map(|&id| grammar.productions[id].rule).collect();
        let mut rest_is_nullable = vec![true; items.next.len()];
        for index in (0..items.next.len()).rev() {
            if let Some(symbol) = items.next[index] {
                rest_is_nullable[index] =
                    rest_is_nullable[index + 1] && sets.is_nullable(&[symbol]);
            }
        }
        let mut edges = vec![Vec::new(); self.sets.len()];
        // The nodes of the state in hand. An item outside the kernel has that of its rule's goto.
        let mut goto_nodes = vec![0; grammar.rules.len()];
        let mut item_nodes = vec![usize::MAX; items.next.len()];
        let (goto_nodes, item_nodes) = (&mut goto_nodes[..], &mut item_nodes[..]);
        let (states, first_item, flows) =
            (&automaton.states[..], &self.first_item[..], &mut edges[..]);
        let (rules, rest_is_nullable) = (&rules[..], &rest_is_nullable[..]);
        for id in automaton.state_ids() {
            let state = &states[id];
            for (index, &(rule, _)) in state.gotos.iter().enumerate() {
                goto_nodes[rule] = self.first_goto[id] + index;
            }
            for (index, &item) in state.kernel.iter().enumerate() {
                item_nodes[item] = first_item[id] + index;
            }
            let mut follow_transition = |target: StateId, goto: Option<usize>| {
                let mut node = first_item[target];
                #[expect(clippy::explicit_counter_loop, reason = "`zip` is slow unoptimised")]
                for &item in &states[target].kernel {
                    let source = match item_nodes[item.index() - 1] {
                        usize::MAX => goto_nodes[rules[item]],
                        kernel_node => kernel_node,
                    };
                    flows[node].push(source);
                    if let Some(goto) = goto
                        && rest_is_nullable[item]
                    {
                        flows[goto].push(source);
                    }
                    node += 1;
                }
            };
            for &(_, target) in &state.shifts {
                follow_transition(target, None);
            }
            for &(rule, target) in &state.gotos {
                follow_transition(target, Some(goto_nodes[rule]));
            }
            for &item in &state.kernel {
                item_nodes[item] = usize::MAX;
            }
        }
        edges
    }
}

/// For each state that a goto leads to, the tokens that can be read next, perhaps after empty rules.
fn read_sets(grammar: &Grammar, sets: &Sets, automaton: &Automaton) -> Vec<TokenSet> {
    let mut read = vec![grammar.no_tokens(); automaton.states.len()];
    let mut reads = vec![Vec::new(); automaton.states.len()];
    for id in automaton.state_ids() {
        if let Some(Symbol::Rule(_)) = automaton.accessing_symbol(id) {
            let state = &automaton.states[id];
            read[id] = state.readable(grammar.tokens.len());
            let empty = state.gotos.iter().filter(|&&(rule, _)| sets.nullable[rule]);
            reads[id] = empty.map(|&(_, target)| target.index()).collect::<Vec<_>>();
        }
    }
    graph::close(&mut read, &reads);
    read
}
