//! Tells the conflicts that are left to run time from those that are errors.
//!
//! A conflict is a fork if an alternative with `#[fork]` *takes part* in it: it is ended or read there,
//! or starts with a rule that is. What sugar such as `x*` does counts as done by the alternative that
//! it stands in.

use super::{Automaton, Conflict, ItemId, StateId};
use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::util::{Map, Set};

/// Where a table may have forks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Forking {
    Asked,
    Everywhere,
}

/// Says for each conflict whether it is a fork.
pub fn are_forks(
    grammar: &Grammar,
    automaton: &Automaton,
    conflicts: &[Conflict],
    forking: Forking,
) -> Vec<bool> {
    let is_marked = |id: &ProductionId| grammar.productions[*id].is_fork;
    if forking == Forking::Everywhere
        || conflicts.is_empty()
        || !grammar.production_ids().any(|id| is_marked(&id))
    {
        return vec![forking == Forking::Everywhere; conflicts.len()];
    }
    let mut participants = Participants::new(grammar, automaton);
    let is_fork = |conflict: &Conflict| {
        // Climbing is slow, so it stops at the first that will do.
        let mut items = participants.items(conflict).into_iter();
        conflict.reductions.iter().any(is_marked)
            || items.any(|item| participants.by_way_of(conflict.state, item).iter().any(is_marked))
    };
    conflicts.iter().map(is_fork).collect()
}

/// Finds the productions that take part in conflicts.
pub struct Participants<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    predecessors: Vec<Vec<StateId>>,
    /// Those that take part by way of an item in a state.
    known: Map<(StateId, ItemId), Set<ProductionId>>,
}

/// How a production takes part.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    /// It is ended or read there, or its sugar is.
    Itself,
    ByItsStart,
}

impl<'a> Participants<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Self { grammar, automaton, predecessors: automaton.predecessors(), known: Map::default() }
    }

    pub fn of(&mut self, conflict: &Conflict) -> Set<ProductionId> {
        let mut all = Set::default();
        for item in self.items(conflict) {
            all.extend(self.by_way_of(conflict.state, item));
        }
        all
    }

    /// Those that are read there, and then those that are ended.
    fn items(&self, conflict: &Conflict) -> Vec<ItemId> {
        let read = self.before(conflict.state, Symbol::Token(conflict.token));
        let ended =
            conflict.reductions.iter().map(|&id| self.automaton.last_item(self.grammar, id));
        read.filter(|_| conflict.can_shift).chain(ended).collect()
    }

    fn by_way_of(&mut self, state: StateId, item: ItemId) -> &Set<ProductionId> {
        if !self.known.contains_key(&(state, item)) {
            self.known.insert((state, item), self.climb(state, item));
        }
        &self.known[&(state, item)]
    }

    /// Goes from an item to those that wait for its rule, in each state where it may have begun.
    fn climb(&self, state: StateId, item: ItemId) -> Set<ProductionId> {
        let (Grammar { productions, rules, .. }, items) = (self.grammar, &self.automaton.items);
        let rule_of = |item: ItemId| productions[items.production[item]].rule;
        let is_sugar = |item| rules[rule_of(item)].kind.is_helper();
        let (mut seen, mut done) = (Set::from_iter([(state, item, Part::Itself)]), 0);
        let mut found = Set::default();
        while let Some(&(state, item, part)) = seen.get_index(done) {
            done += 1;
            found.insert(items.production[item]);
            if items.dot(item) > 0 {
                seen.extend(
                    self.predecessors[state].iter().map(|&it| (it, item.retreated(), part)),
                );
                continue;
            }
            let part = if is_sugar(item) { part } else { Part::ByItsStart };
            let takes_part =
                |&it: &ItemId| part == Part::Itself || items.dot(it) == 0 || is_sugar(it);
            let waiting = self.before(state, Symbol::Rule(rule_of(item))).filter(takes_part);
            seen.extend(waiting.map(|it| (state, it, part)));
        }
        found
    }

    /// The items of a state whose dot is before the symbol.
    fn before(&self, state: StateId, symbol: Symbol) -> impl Iterator<Item = ItemId> + use<'a> {
        let states = &self.automaton.states;
        let kernel = states[state].target(symbol).map_or(&[][..], |target| &states[target].kernel);
        kernel.iter().map(|item| item.retreated())
    }
}
