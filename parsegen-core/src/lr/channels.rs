//! How LR(1) lookaheads travel through the states of the LR(0) automaton.
//!
//! An LR(1) state is an LR(0) state, its *core*, with a lookahead for each kernel item. Those decide
//! all its other lookaheads, and the way in which they do depends on the core alone. It is worked
//! out here once, for both [`super::lr1`] and [`super::ielr`].

use super::{Automaton, ItemId, StateId};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenSet};
use crate::sets::Sets;
use crate::util::{BitSet, Id, Map, define_id, graph};

define_id! {
    /// A position in a state's kernel.
    KernelIndex
}

/// Where an item of a state gets its lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Kernel(KernelIndex),
    /// The item is outside the kernel, and its rule's goto has this index.
    Goto(usize),
}

/// What follows each goto of one state.
pub struct Channels {
    /// The tokens that follow it whatever the kernel's lookaheads are.
    pub always: Vec<TokenSet>,
    /// The kernel items whose lookaheads follow it too.
    pub inherited: Vec<BitSet<KernelIndex>>,
}

/// The channels of each state.
pub fn channels(grammar: &Grammar, sets: &Sets, automaton: &Automaton) -> Vec<Channels> {
    let corners = grammar.rule_ids().map(|rule| corners(grammar, sets, rule)).collect::<Vec<_>>();
    let mut goto_of = vec![0; grammar.rules.len()];
    let mut all = Vec::new();
    for state in &automaton.states {
        let count = state.gotos.len();
        let (mut always, mut inherited) = (Vec::new(), Vec::new());
        for (index, &(rule, _)) in state.gotos.iter().enumerate() {
            goto_of[rule] = index;
            always.push(grammar.no_tokens());
            inherited.push(BitSet::new(state.kernel.len()));
        }
        for (index, &item) in state.kernel.iter().enumerate() {
            if let [Symbol::Rule(rule), rest @ ..] = automaton.items.split(grammar, item).1
                && sets.add_first(rest, &mut always[goto_of[*rule]])
            {
                inherited[goto_of[*rule]].insert(KernelIndex::new(index));
            }
        }
        let mut ends = vec![Vec::new(); count];
        for (index, &(rule, _)) in state.gotos.iter().enumerate() {
            for corner in &corners[rule] {
                always[goto_of[corner.rule]].union_with(&corner.before);
                if corner.can_end {
                    ends[goto_of[corner.rule]].push(index);
                }
            }
        }
        if count > 1 {
            graph::close(&mut always, &ends);
            graph::close(&mut inherited, &ends);
        }
        all.push(Channels { always, inherited });
    }
    all
}

/// A rule that some productions of another start with.
struct Corner {
    rule: RuleId,
    /// The tokens that it stands before there.
    before: TokenSet,
    /// Whether one of those productions can end with it.
    can_end: bool,
}

fn corners(grammar: &Grammar, sets: &Sets, of: RuleId) -> Vec<Corner> {
    let mut corners: Map<RuleId, Corner> = Map::default();
    for &production in &grammar.rules[of].productions {
        if let [Symbol::Rule(rule), ref rest @ ..] = grammar.productions[production].symbols[..] {
            let new = || Corner { rule, before: grammar.no_tokens(), can_end: false };
            let corner = corners.entry(rule).or_insert_with(new);
            corner.can_end |= sets.add_first(rest, &mut corner.before);
        }
    }
    corners.into_values().collect()
}

impl Automaton {
    /// The source of `item`, which is in the closure of `state`.
    pub(super) fn source(&self, grammar: &Grammar, state: StateId, item: ItemId) -> Source {
        let state = &self.states[state];
        match state.kernel.binary_search(&item) {
            Ok(index) => Source::Kernel(KernelIndex::new(index)),
            Err(_) => {
                let rule = grammar.productions[self.items.production[item]].rule;
                Source::Goto(state.goto_index(rule).expect("an item of this state"))
            }
        }
    }

    /// The item with the dot at the end of `production`.
    pub fn last_item(&self, grammar: &Grammar, production: ProductionId) -> ItemId {
        let length = grammar.productions[production].symbols.len();
        ItemId::new(self.items.first[production].index() + length)
    }
}
