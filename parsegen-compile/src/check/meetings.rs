//! Finds the places where the parser can take either of two tokens.
//!
//! A state's lookaheads only say that it may. So the search goes back from such a state until the
//! items around it have supplied both tokens on one and the same path.

use std::cell::OnceCell;
use std::collections::VecDeque;

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Symbol, TokenId, TokenSet};
use parsegen_core::lr::{self, Automaton, ItemId, StateId};
use parsegen_core::method::Table;
use parsegen_core::shortest::Shortest;
use parsegen_core::util::{Id, Set, ids};

use super::search::{Sentence, expand};

/// What all searches in one grammar share.
pub struct Survey {
    /// Only if the table has none.
    automaton: Option<Automaton>,
    /// The states that the parser is in when it asks for a token, and what it may take in each.
    rests: Vec<(StateId, TokenSet)>,
    /// For each rule, the items with it after the dot.
    callers: Vec<Vec<ItemId>>,
    predecessors: OnceCell<Vec<Vec<StateId>>>,
}

#[derive(Clone, Copy)]
pub struct Meetings<'a> {
    analysis: &'a Analysis,
    automaton: &'a Automaton,
    survey: &'a Survey,
}

/// What it takes for a token to fit.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Need {
    Met,
    /// That it can follow the rule of any of these items.
    After(Vec<ItemId>),
}

fn automaton_of(table: &Table) -> Option<&Automaton> {
    match table {
        Table::Lr(table) => Some(&table.automaton),
        Table::Operator(table) => Some(&table.lr.automaton),
        Table::Ll(_) => None,
    }
}

impl Survey {
    pub fn new(Analysis { grammar, sets, table }: &Analysis) -> Option<Self> {
        let own = automaton_of(table).is_none().then(|| lr::slr(grammar, sets).ok()).flatten();
        let automaton = automaton_of(table).or(own.as_ref())?;
        let is_rest =
            |&id: &StateId| !matches!(automaton.accessing_symbol(id), Some(Symbol::Rule(_)));
        let possible = |id: StateId| {
            let mut tokens = automaton.states[id].readable(grammar.tokens.len());
            automaton.states[id]
                .reductions
                .iter()
                .for_each(|it| _ = tokens.union_with(&it.lookahead));
            (id, tokens)
        };
        let rests = automaton.state_ids().filter(is_rest).map(possible).collect();
        let mut callers = vec![Vec::new(); grammar.rules.len()];
        for (item, next) in ids(automaton.items.next.len()).zip(&automaton.items.next) {
            if let Some(Symbol::Rule(rule)) = *next {
                callers[rule].push(item);
            }
        }
        Some(Self { automaton: own, rests, callers, predecessors: OnceCell::new() })
    }
}

impl<'a> Meetings<'a> {
    pub fn new(analysis: &'a Analysis, survey: &'a Survey) -> Option<Self> {
        let automaton = automaton_of(&analysis.table).or(survey.automaton.as_ref())?;
        Some(Self { analysis, automaton, survey })
    }

    /// The tokens that may meet this one.
    pub fn partners(&self, token: TokenId) -> TokenSet {
        let mut partners = self.analysis.grammar.no_tokens();
        for (_, possible) in self.survey.rests.iter().filter(|it| it.1.contains(token)) {
            partners.union_with(possible);
        }
        partners
    }

    /// Offers starts of sentences after which the rules allow both tokens, until one `is_enough`.
    /// Precedence is not heeded.
    pub fn visit(
        &self,
        pair: [TokenId; 2],
        shortest: &Shortest,
        steps: &mut usize,
        is_enough: &mut dyn FnMut(Sentence, &mut usize) -> bool,
    ) {
        let (automaton, mut seen) = (self.automaton, Set::default());
        for (rest, _) in
            self.survey.rests.iter().filter(|it| pair.iter().all(|&token| it.1.contains(token)))
        {
            let kernel = &automaton.states[*rest].kernel;
            let mut pending =
                VecDeque::from([(*rest, pair.map(|it| self.need(kernel, it)), Vec::new())]);
            while let Some((state, needs, mut path)) = pending.pop_front() {
                let Some(left) = steps.checked_sub(1) else { return };
                *steps = left;
                let needs = [0, 1].map(|it| self.settle(state, &needs[it], pair[it], steps));
                if needs.contains(&Need::After(Vec::new())) {
                    continue;
                }
                if needs == [Need::Met, Need::Met] {
                    match self.start(state, path, shortest).map(|start| is_enough(start, steps)) {
                        Some(true) => return,
                        _ => continue,
                    }
                }
                if seen.insert((state, needs.clone())) {
                    path.extend(automaton.accessing_symbol(state));
                    let needs = needs.map(Need::retreated);
                    let earlier = self.predecessors()[state].iter();
                    pending.extend(earlier.map(|&it| (it, needs.clone(), path.clone())));
                }
            }
        }
    }

    /// For the token to come right after the dot of one of the items.
    fn need(&self, items: &[ItemId], token: TokenId) -> Need {
        let Analysis { grammar, sets, .. } = self.analysis;
        let mut first = grammar.no_tokens();
        let rest = |item| self.automaton.items.split(grammar, item).1;
        let ended =
            items.iter().copied().filter(|&it| sets.add_first(rest(it), &mut first)).collect();
        if first.contains(token) { Need::Met } else { Need::After(ended) }
    }

    /// Passes the need on from the items that start in this state to those that call for them.
    fn settle(&self, state: StateId, need: &Need, token: TokenId, steps: &mut usize) -> Need {
        let Need::After(open) = need else { return Need::Met };
        let (grammar, Automaton { items, states }) = (&self.analysis.grammar, self.automaton);
        let (mut pending, mut kept, mut rules) = (open.clone(), Vec::new(), Set::default());
        let rule_of = |item: ItemId| grammar.productions[items.production[item]].rule;
        // An item with its dot in front is in each state that can go on with its rule.
        let is_here = |&&item: &&ItemId| match items.dot(item) {
            0 if states[state].goto(rule_of(item)).is_some() => true,
            _ => states[state].kernel.contains(&item),
        };
        while let Some(item) = pending.pop() {
            let rule = rule_of(item);
            if items.dot(item) > 0 {
                kept.push(item);
            } else if rules.insert(rule) {
                *steps = steps.saturating_sub(self.survey.callers[rule].len() / 8 + 1);
                let callers = self.survey.callers[rule].iter().filter(is_here);
                match self.need(&Vec::from_iter(callers.map(|it| it.advanced())), token) {
                    Need::Met => return Need::Met,
                    Need::After(ended) => pending.extend(ended.into_iter().map(ItemId::retreated)),
                }
            }
        }
        kept.sort();
        kept.dedup();
        Need::After(kept)
    }

    /// A short way to the state, and then the path, which runs backwards.
    fn start(
        &self,
        mut state: StateId,
        mut path: Vec<Symbol>,
        shortest: &Shortest,
    ) -> Option<Sentence> {
        while let Some(symbol) = self.automaton.accessing_symbol(state) {
            path.push(symbol);
            state = *self.predecessors()[state].first()?;
        }
        path.reverse();
        let mut tokens = Vec::new();
        expand(&self.analysis.grammar, shortest, &path, &mut tokens);
        Some(Sentence { entry: state.index(), tokens })
    }

    /// Nearest to a start first, and never by way of `error`.
    fn predecessors(&self) -> &[Vec<StateId>] {
        self.survey.predecessors.get_or_init(|| {
            let mut predecessors = vec![Vec::new(); self.automaton.states.len()];
            let mut pending: VecDeque<StateId> = ids(self.analysis.grammar.entries.len()).collect();
            while let Some(id) = pending.pop_front() {
                for target in self.automaton.states[id].targets() {
                    if predecessors[target].is_empty() {
                        if self.automaton.accessing_symbol(target)
                            == Some(Symbol::Token(TokenId::ERROR))
                        {
                            continue;
                        }
                        pending.push_back(target);
                    }
                    predecessors[target].push(id);
                }
            }
            predecessors
        })
    }
}

impl Need {
    fn retreated(self) -> Self {
        match self {
            Self::Met => Self::Met,
            Self::After(items) => Self::After(items.into_iter().map(ItemId::retreated).collect()),
        }
    }
}
