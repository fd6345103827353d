//! Knuth's canonical LR(1) automaton.
//!
//! No item set is closed here: a state is its core and the numbers of its kernel's lookaheads, and
//! the core's [`Channels`] give the rest. States are numbered as textbooks number them.

use super::channels::{Channels, Source, channels};
use super::{Automaton, State, StateId, lr0};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Symbol, TokenSet};
use crate::sets::Sets;
use crate::util::{Id, Map, Set, define_id};

/// The most states that a canonical automaton may have. Java's grammar has 8,908.
pub const MAX_CANONICAL_STATES: usize = 50_000;

pub fn lr1(grammar: &Grammar, sets: &Sets) -> Result<Automaton, Vec<Diagnostic>> {
    let cores = lr0::states(grammar)?;
    let mut builder = Builder {
        grammar,
        cores: &cores,
        channels: channels(grammar, sets, &cores),
        routes: cores.states.iter().map(|_| None).collect(),
        lookaheads: Set::from_iter([grammar.no_tokens()]),
        by_kernel: vec![Map::default(); cores.states.len()],
        found: Vec::new(),
    };
    for entry in 0..grammar.entries.len() {
        builder.state_for(StateId::new(entry), &[LookaheadId(0)]);
    }
    let mut done = 0;
    while done < builder.found.len() {
        if builder.found.len() > MAX_CANONICAL_STATES {
            return Err(vec![too_large(grammar)]);
        }
        builder.explore(StateId::new(done));
        done += 1;
    }
    let states = builder.found.iter().map(|found| builder.state(found)).collect::<Vec<_>>();
    Ok(Automaton { items: cores.items, states })
}

fn too_large(grammar: &Grammar) -> Diagnostic {
    let title = format!("canonical LR(1) would need more than {MAX_CANONICAL_STATES} states");
    Diagnostic::error(grammar.place(), title).help(
        "use `ielr`: it takes the same grammars and parses them the same way, at about LALR's size",
    )
}

define_id!(LookaheadId);

struct Builder<'a> {
    grammar: &'a Grammar,
    cores: &'a Automaton,
    channels: Vec<Channels>,
    /// For each core, once it is needed.
    routes: Vec<Option<Vec<Route>>>,
    lookaheads: Set<TokenSet>,
    /// For each core.
    by_kernel: Vec<Map<Vec<LookaheadId>, StateId>>,
    found: Vec<Found>,
}

/// A transition of a core.
struct Route {
    /// Its index among the shifts and then the gotos.
    index: usize,
    target: StateId,
    /// For each kernel item of the target, an index into [`Found::lookaheads`].
    sources: Vec<usize>,
    /// The lookaheads that last took this route, and where to. Most come again at once.
    last: (Vec<LookaheadId>, StateId),
}

struct Found {
    core: StateId,
    /// Of the kernel items and, once the state is explored, of the gotos.
    lookaheads: Vec<LookaheadId>,
    /// Of the shifts and then the gotos.
    targets: Vec<StateId>,
}

impl Builder<'_> {
    fn explore(&mut self, id: StateId) {
        let core = self.found[id].core;
        let mut lookaheads = std::mem::take(&mut self.found[id].lookaheads);
        let Channels { always, inherited } = &self.channels[core];
        for (always, inherited) in always.iter().zip(inherited) {
            let mut follow = always.clone();
            for index in inherited {
                follow.union_with(&self.lookaheads[lookaheads[index].index()]);
            }
            lookaheads.push(LookaheadId::new(self.lookaheads.insert_full(follow).0));
        }
        let mut routes = self.routes[core].take().unwrap_or_else(|| self.routes_from(core));
        let mut targets = vec![StateId(0); routes.len()];
        for Route { index, target, sources, last } in &mut routes {
            let (kernel, sources, here) = (&mut last.0[..], &sources[..], &lookaheads[..]);
            let (mut item, mut is_same) = (0, true);
            while item < sources.len() {
                is_same &= kernel[item].0 == here[sources[item]].0;
                kernel[item] = here[sources[item]];
                item += 1;
            }
            if !is_same {
                last.1 = self.state_for(*target, kernel);
            }
            targets[*index] = last.1;
        }
        self.routes[core] = Some(routes);
        self.found[id] = Found { core, lookaheads, targets };
    }

    /// In the order in which their symbols appear in the item set.
    fn routes_from(&self, core: StateId) -> Vec<Route> {
        let Self { grammar, cores, .. } = *self;
        let state = &cores.states[core];
        let mut order = vec![usize::MAX; grammar.tokens.len() + grammar.rules.len()];
        let column = |symbol| match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Rule(rule) => grammar.tokens.len() + rule.index(),
        };
        for (at, &item) in cores.items.closure(grammar, &state.kernel).iter().enumerate().rev() {
            if let Some(symbol) = cores.items.next[item] {
                order[column(symbol)] = at;
            }
        }
        let mut transitions = state.transitions().enumerate().collect::<Vec<_>>();
        transitions.sort_by_key(|&(_, (symbol, _))| order[column(symbol)]);
        let route = |(index, (_, target)): (usize, (Symbol, StateId))| {
            let kernel = &cores.states[target].kernel;
            let moved = kernel.iter().map(|item| cores.source(grammar, core, item.retreated()));
            let sources = moved.map(|source| slot(state, source)).collect::<Vec<_>>();
            let never_taken = (vec![LookaheadId(u32::MAX); kernel.len()], StateId(0));
            Route { index, target, sources, last: never_taken }
        };
        transitions.into_iter().map(route).collect()
    }

    fn state_for(&mut self, core: StateId, kernel: &[LookaheadId]) -> StateId {
        if let Some(&known) = self.by_kernel[core].get(kernel) {
            return known;
        }
        let id = StateId::new(self.found.len());
        self.by_kernel[core].insert(kernel.to_vec(), id);
        self.found.push(Found { core, lookaheads: kernel.to_vec(), targets: Vec::new() });
        id
    }

    fn state(&self, found: &Found) -> State {
        let mut state = self.cores.states[found.core].with_targets(&found.targets);
        for reduction in &mut state.reductions {
            let item = self.cores.last_item(self.grammar, reduction.production);
            let source = self.cores.source(self.grammar, found.core, item);
            let lookahead = found.lookaheads[slot(&self.cores.states[found.core], source)];
            reduction.lookahead = self.lookaheads[lookahead.index()].clone();
        }
        state
    }
}

/// An index into [`Found::lookaheads`].
fn slot(core: &State, source: Source) -> usize {
    match source {
        Source::Kernel(index) => index.index(),
        Source::Goto(index) => core.kernel.len() + index,
    }
}
