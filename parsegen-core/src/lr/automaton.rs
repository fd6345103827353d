//! What every LR construction produces.

use super::{ItemId, Items};
use crate::grammar::{ProductionId, RuleId, Symbol, TokenId, TokenSet};
use crate::util::{define_id, ids};

define_id!(StateId);

/// Entry number *n* starts in state *n*. There is no state after the end of the input.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub items: Items,
    pub states: Vec<State>,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// Sorted.
    pub kernel: Vec<ItemId>,
    /// Sorted by token.
    pub shifts: Vec<(TokenId, StateId)>,
    /// Sorted by rule.
    pub gotos: Vec<(RuleId, StateId)>,
    /// Sorted by production.
    pub reductions: Vec<Reduction>,
    /// Whether the input may end here. In a conflict, that counts as a shift.
    pub accepts: bool,
}

#[derive(Clone, Debug)]
pub struct Reduction {
    pub production: ProductionId,
    pub lookahead: TokenSet,
}

impl Automaton {
    pub fn state_ids(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        ids(self.states.len())
    }

    /// The symbol that leads to `state`; none for a start state.
    pub fn accessing_symbol(&self, state: StateId) -> Option<Symbol> {
        let item = self.states[state].kernel[0];
        if self.items.dot(item) == 0 { None } else { self.items.next[item.retreated()] }
    }

    /// For each state, those with a transition to it.
    pub fn predecessors(&self) -> Vec<Vec<StateId>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for id in self.state_ids() {
            self.states[id].transitions().for_each(|(_, target)| predecessors[target].push(id));
        }
        predecessors
    }
}

impl State {
    pub fn shift(&self, token: TokenId) -> Option<StateId> {
        let index = self.shifts.binary_search_by_key(&token, |shift| shift.0).ok()?;
        Some(self.shifts[index].1)
    }

    pub fn goto(&self, rule: RuleId) -> Option<StateId> {
        self.goto_index(rule).map(|index| self.gotos[index].1)
    }

    pub fn goto_index(&self, rule: RuleId) -> Option<usize> {
        self.gotos.binary_search_by_key(&rule, |goto| goto.0).ok()
    }

    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Token(token) => self.shift(token),
            Symbol::Rule(rule) => self.goto(rule),
        }
    }

    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(token, to)| (Symbol::Token(token), to));
        shifts.chain(self.gotos.iter().map(|&(rule, to)| (Symbol::Rule(rule), to)))
    }

    /// Where the shifts lead, and then the gotos.
    pub fn targets(&self) -> Vec<StateId> {
        let shifts = self.shifts.iter().map(|shift| shift.1);
        shifts.chain(self.gotos.iter().map(|goto| goto.1)).collect()
    }

    /// A copy that has these [`Self::targets`].
    pub fn with_targets(&self, targets: &[StateId]) -> Self {
        let mut copy = self.clone();
        let (shifts, gotos) = targets.split_at(copy.shifts.len());
        copy.shifts.iter_mut().zip(shifts).for_each(|(shift, &target)| shift.1 = target);
        copy.gotos.iter_mut().zip(gotos).for_each(|(goto, &target)| goto.1 = target);
        copy
    }

    /// The tokens that can be shifted, with the end of the input if it is accepted.
    pub fn readable(&self, token_count: usize) -> TokenSet {
        let mut tokens = TokenSet::new(token_count);
        for &(token, _) in &self.shifts {
            tokens.insert(token);
        }
        if self.accepts {
            tokens.insert(TokenId::END);
        }
        tokens
    }
}
