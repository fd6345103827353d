//! The LR(0) automaton, and the two methods that need nothing more: LR(0) and SLR(1).
//!
//! States are numbered in the order of discovery, symbols taken as they appear in the item set,
//! which gives the numbers that textbooks print.

use super::{Automaton, ItemId, Items, Reduction, State, StateId};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId, RuleKind, Symbol, TokenId};
use crate::sets::Sets;
use crate::util::{BitSet, Id, Map};

/// The most states that an LR(0) automaton may have. PostgreSQL's grammar has 6,450.
pub const MAX_STATES: usize = 200_000;

/// LR(0): a finished production is reduced whatever comes next.
pub fn lr0(grammar: &Grammar) -> Result<Automaton, Vec<Diagnostic>> {
    let mut automaton = states(grammar)?;
    let any = grammar.used_tokens();
    reductions(&mut automaton).for_each(|reduction| reduction.lookahead = any.clone());
    Ok(automaton)
}

/// SLR(1): a finished production is reduced before any token that can follow its rule.
pub fn slr(grammar: &Grammar, sets: &Sets) -> Result<Automaton, Vec<Diagnostic>> {
    let mut automaton = states(grammar)?;
    for reduction in reductions(&mut automaton) {
        reduction.lookahead = sets.follow[grammar.productions[reduction.production].rule].clone();
    }
    Ok(automaton)
}

fn reductions(automaton: &mut Automaton) -> impl Iterator<Item = &mut Reduction> {
    automaton.states.iter_mut().flat_map(|state| &mut state.reductions)
}

/// The states and transitions, with every lookahead empty.
pub(super) fn states(grammar: &Grammar) -> Result<Automaton, Vec<Diagnostic>> {
    let items = Items::new(grammar);
    let mut builder = Builder {
        grammar,
        items: &items,
        states: Vec::new(),
        by_only_item: vec![None; items.next.len()],
        by_kernel: Map::default(),
        kernels: vec![Vec::new(); grammar.tokens.len() + grammar.rules.len()],
        targets: vec![StateId(0); grammar.tokens.len() + grammar.rules.len()],
    };
    for entry in &grammar.entries {
        builder.state_for(&mut [items.first[entry.start]]);
    }
    let mut done = 0;
    while done < builder.states.len() {
        if done == MAX_STATES {
            return Err(vec![too_large(grammar)]);
        }
        builder.complete(StateId::new(done));
        done += 1;
    }
    let states = builder.states;
    Ok(Automaton { items, states })
}

pub(crate) fn too_large(grammar: &Grammar) -> Diagnostic {
    let title = format!("the parser would need more than {MAX_STATES} states");
    Diagnostic::error(grammar.place(), title)
}

struct Builder<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    states: Vec<State>,
    /// Most kernels are one item, and are found here without hashing.
    by_only_item: Vec<Option<StateId>>,
    by_kernel: Map<Vec<ItemId>, StateId>,
    /// Scratch space, indexed by token and then by rule.
    kernels: Vec<Vec<ItemId>>,
    targets: Vec<StateId>,
}

impl Builder<'_> {
    /// Finds a state's transitions and reductions.
    fn complete(&mut self, id: StateId) {
        let Self { grammar, items, .. } = *self;
        let token_count = grammar.tokens.len();
        let mut state = State { kernel: self.states[id].kernel.clone(), ..State::default() };
        let mut tokens = grammar.no_tokens();
        let mut rules = BitSet::<RuleId>::new(grammar.rules.len());
        let mut columns = Vec::new();
        let mut scratch = std::mem::take(&mut self.kernels);
        let (kernels, next) = (&mut scratch[..], &items.next[..]);
        for &item in &items.closure(grammar, &state.kernel) {
            let (column, is_new) = match next[item] {
                None => {
                    let production = items.production[item];
                    state.reductions.push(Reduction { production, lookahead: grammar.no_tokens() });
                    continue;
                }
                Some(Symbol::Token(TokenId::END)) if self.is_start(item) => {
                    state.accepts = true;
                    continue;
                }
                Some(Symbol::Token(token)) => (token.index(), tokens.insert(token)),
                Some(Symbol::Rule(rule)) => (token_count + rule.index(), rules.insert(rule)),
            };
            if is_new {
                columns.push(column);
            }
            kernels[column].push(item.advanced());
        }
        for &column in &columns {
            let kernel = &mut kernels[column];
            self.targets[column] = self.state_for(kernel);
            kernel.clear();
        }
        let targets = &self.targets[..];
        for token in &tokens {
            state.shifts.push((token, targets[token]));
        }
        for rule in &rules {
            state.gotos.push((rule, targets[token_count + rule.index()]));
        }
        state.reductions.sort_by_key(|reduction| reduction.production);
        self.kernels = scratch;
        self.states[id] = state;
    }

    fn is_start(&self, item: ItemId) -> bool {
        let rule = self.grammar.productions[self.items.production[item]].rule;
        self.grammar.rules[rule].kind == RuleKind::Start
    }

    fn state_for(&mut self, kernel: &mut [ItemId]) -> StateId {
        let fresh = StateId::new(self.states.len());
        if let [only] = *kernel {
            match self.by_only_item[only] {
                Some(known) => return known,
                None => self.by_only_item[only] = Some(fresh),
            }
        } else {
            kernel.sort();
            match self.by_kernel.get(&*kernel) {
                Some(&known) => return known,
                None => self.by_kernel.insert(kernel.to_vec(), fresh),
            };
        }
        self.states.push(State { kernel: kernel.to_vec(), ..State::default() });
        fresh
    }
}
