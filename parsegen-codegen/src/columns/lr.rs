//! The shift-reduce driver, ahead of time.

use parsegen_core::grammar::{Grammar, ProductionId, TokenId};
use parsegen_core::lr::{Action, StateId, Table};
use parsegen_core::util::{Map, Set};

use super::{End, MAX_MOVES, Move, Moves};

/// The most reductions in a row that are written out. Right recursion would go on for ever.
const MAX_CHAIN: usize = 4;

/// `known` is always the top of the stack, as far as it is known, with the current state last.
pub struct Driver<'d> {
    grammar: &'d Grammar,
    table: &'d Table,
    predecessors: Vec<Vec<StateId>>,
}

impl super::Driver for Driver<'_> {
    fn starts(&self) -> Vec<u32> {
        // The runtime hands back a parser that has just shifted a token which forks.
        let (tokens, states) = (&self.grammar.tokens, &self.table.automaton.states);
        let mut forking = self.grammar.forking_keywords();
        for token in self.grammar.token_ids().filter(|&it| tokens[it].is_fork) {
            let name = tokens[token].fallback;
            let names = self
                .grammar
                .token_ids()
                .filter(|&it| name.is_some() && (Some(it) == name || tokens[it].base == name));
            names.for_each(|name| _ = forking.insert(name));
        }
        self.table.forks.iter().for_each(|fork| _ = forking.insert(fork.token));
        let shifts =
            states.iter().flat_map(|state| &state.shifts).filter(|it| forking.contains(it.0));
        (0..self.grammar.entries.len() as u32).chain(shifts.map(|it| it.1.0)).collect()
    }

    fn forced_moves(&self, state: u32) -> Moves {
        self.go_on(&[StateId(state)], 1)
    }

    fn moves_before_guard(&self, state: u32) -> Moves {
        match self.table.rows[StateId(state)].forced_reduction() {
            Some(production) => self.reduce(&[StateId(state)], production, 0),
            None => Moves(Vec::new(), End::Resume(state)),
        }
    }

    // States with the same action get the same moves, and so share their code.
    fn moves(&self, state: u32, token: TokenId) -> Option<Moves> {
        match self.table.action(StateId(state), token) {
            _ if self.table.fork(StateId(state), token).is_some() => {
                Some(Moves(Vec::new(), End::Fork))
            }
            Action::Error => None,
            Action::Accept => Some(Moves(Vec::new(), End::Accept)),
            Action::Shift(next) => Some(self.go_on(&[next], MAX_CHAIN).after(Move::Shift)),
            Action::Reduce(production) => {
                Some(self.reduce(&[StateId(state)], production, MAX_CHAIN))
            }
        }
    }
}

impl<'d> Driver<'d> {
    pub fn new(grammar: &'d Grammar, table: &'d Table) -> Option<Self> {
        let is_small = table.rows.len() <= MAX_MOVES;
        is_small.then(|| Self { grammar, table, predecessors: predecessors(grammar, table) })
    }

    /// Makes the reductions that need no lookahead. An empty one waits, for where the next token starts.
    fn go_on(&self, known: &[StateId], chain: usize) -> Moves {
        let state = known[known.len() - 1];
        match self.table.rows[state].forced_reduction() {
            Some(id) if chain > 0 && !self.grammar.productions[id].symbols.is_empty() => {
                self.reduce(known, id, chain - 1)
            }
            _ => Moves(Vec::new(), End::Resume(state.0)),
        }
    }

    fn reduce(&self, known: &[StateId], id: ProductionId, chain: usize) -> Moves {
        let production = &self.grammar.productions[id];
        let length = production.symbols.len();
        let mut uncovered: Set<StateId> =
            [known[known.len().saturating_sub(length + 1)]].into_iter().collect();
        for _ in known.len()..=length {
            uncovered =
                uncovered.iter().flat_map(|&state| &self.predecessors[state]).copied().collect();
        }
        let mut targets: Map<StateId, Vec<StateId>> = Map::default();
        for state in uncovered {
            let target = self.table.automaton.states[state].goto(production.rule);
            targets.entry(target.expect("a reduced rule has a goto")).or_default().push(state);
        }
        let chain = if targets.len() > MAX_CHAIN { chain.min(1) } else { chain };
        let case = |(&target, below): (&StateId, &Vec<StateId>)| {
            let known = if let [only] = below[..] { vec![only, target] } else { vec![target] };
            (below.iter().map(|state| state.0).collect::<Vec<_>>(), self.go_on(&known, chain))
        };
        let mut cases: Vec<(Vec<u32>, Moves)> = targets.iter().map(case).collect();
        let rest =
            if cases.len() == 1 { cases.remove(0).1 } else { Moves(Vec::new(), End::Goto(cases)) };
        match length {
            0 => rest.after(Move::ReduceEmpty(id.0)),
            _ if self.grammar.passes_through(id) => rest,
            _ => rest.after(Move::Reduce(id.0)),
        }
    }
}

/// For each state, those from which a parse can come to it. A shift that precedence has ruled out
/// leads nowhere.
fn predecessors(grammar: &Grammar, table: &Table) -> Vec<Vec<StateId>> {
    let mut predecessors = vec![Vec::new(); table.rows.len()];
    let is_reachable = table.reachable(grammar);
    for id in table.automaton.state_ids().filter(|&id| is_reachable[id]) {
        for (symbol, target) in table.automaton.states[id].transitions() {
            if table.rows[id].allows(symbol) {
                predecessors[target].push(id);
            }
        }
    }
    predecessors
}

impl Moves {
    fn after(mut self, first: Move) -> Self {
        self.0.insert(0, first);
        self
    }
}
