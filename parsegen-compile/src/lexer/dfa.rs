//! The subset construction.
//!
//! A pattern matches as much as it can. One with a lazy repetition, such as `/\*.*?\*/`, matches
//! what the `regex` crate would instead: its nodes are kept in order of preference, and those after
//! a match are dropped.

use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::util::{Id, Map, Set, define_id, graph};
use parsegen_core::written::{self, Input};

use super::nfa::{Nfa, Node, is_lazy};
use super::{Alphabet, ClassId, Lexeme, LexemeId};

const MAX_STATES: usize = 20_000;
/// Of nodes visited. It keeps the error for an exploding pattern prompt.
const MAX_WORK: usize = 8_000_000;

define_id!(StateId);

impl StateId {
    /// No match can be reached from here.
    pub const DEAD: Self = Self(0);
}

#[derive(Debug)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// For each mode, then for each rival, and then for each rival's veto.
    pub starts: Vec<StateId>,
    pub mode_count: usize,
    pub rivals: Vec<Rival>,
    /// In order of the length of the shortest text that reaches them.
    pub states: Vec<State>,
}

/// A lexeme with an automaton of its own. The numbers are indices into [`Dfa::starts`].
#[derive(Clone, Copy, Debug)]
pub struct Rival {
    pub lexeme: LexemeId,
    pub automaton: usize,
    /// That of what must not follow it.
    pub veto: Option<usize>,
}

#[derive(Debug, Default)]
pub struct State {
    /// For each class.
    pub next: Vec<StateId>,
    pub accepts: Option<LexemeId>,
    /// A lexeme that ties with that one.
    pub tie: Option<LexemeId>,
    /// All that match here.
    pub matches: Vec<LexemeId>,
    /// Whether it belongs to a veto, whose matches are not its lexeme's.
    pub is_veto: bool,
    /// The last step of a shortest text that leads here.
    came_from: Option<(StateId, ClassId)>,
}

/// The automaton of the `included` lexemes.
pub fn build(
    written: &written::Grammar,
    lexemes: &[Lexeme],
    included: &[LexemeId],
) -> Result<Dfa, Box<Diagnostic>> {
    let too_large = |lexeme: LexemeId| {
        let error = Diagnostic::error(
            lexemes[lexeme].place,
            format!("{} makes the lexer too large", lexemes[lexeme].name),
        );
        Box::new(error.help("match more loosely, say with `+` for a large count, and check the rest in a conversion"))
    };
    let mut nfa = Nfa { is_unicode: written.input == Input::Str, ..Nfa::default() };
    let mode_count = written.modes.len() + 1;
    let (mut roots, mut rivals) = (vec![Vec::new(); mode_count], Vec::new());
    for &id in included {
        let root = nfa.add(id, &lexemes[id].hir).map_err(|_| too_large(id))?;
        if lexemes[id].is_rival() {
            rivals.push(Rival { lexeme: id, automaton: roots.len(), veto: None });
            roots.push(vec![root]);
        } else {
            roots[lexemes[id].mode].push(root);
        }
    }
    let first_veto = nfa.nodes.len();
    for Rival { lexeme, veto, .. } in &mut rivals {
        if let Some(hir) = &lexemes[*lexeme].veto {
            *veto = Some(roots.len());
            roots.push(vec![nfa.add(*lexeme, hir).map_err(|_| too_large(*lexeme))?]);
        }
    }
    let (alphabet, set_classes) = Alphabet::new(&nfa.sets, nfa.is_unicode);
    let mut subsets = Subsets {
        nfa: &nfa,
        is_lazy: lexemes.iter().map(|lexeme| is_lazy(&lexeme.hir)).collect(),
        all: [Vec::new()].into_iter().collect(),
        by_roots: Map::default(),
        visited: vec![0; nfa.nodes.len()],
        work: 0,
    };
    let starts = roots.iter().map(|roots| subsets.state_for(roots)).collect::<Vec<_>>();

    let mut states: Vec<State> = Vec::new();
    let mut came_from = vec![None; subsets.all.len()];
    let mut moved = vec![Vec::new(); alphabet.class_count()];
    while let Some(nodes) = subsets.all.get_index(states.len()) {
        if states.len() > MAX_STATES || subsets.work > MAX_WORK {
            let count = |lexeme: &&LexemeId| {
                nodes.iter().filter(|&&node| nfa.owners[node] == **lexeme).count()
            };
            return Err(too_large(
                *included.iter().max_by_key(count).expect("states come from lexemes"),
            ));
        }
        let id = StateId::new(states.len());
        let is_veto = nodes.first().is_some_and(|&node| node >= first_veto);
        let mut state = State { came_from: came_from[id], is_veto, ..State::default() };
        for &node in nodes {
            match nfa.nodes[node] {
                Node::Read { set, next } => {
                    subsets.work += set_classes[set].len();
                    set_classes[set].iter().for_each(|&class| moved[class].push(next));
                }
                _ => state.offer(lexemes, nfa.owners[node]),
            }
        }
        for (class, roots) in moved.iter_mut().enumerate() {
            // One match is enough for a veto.
            state.next.push(if roots.is_empty() || is_veto && state.accepts.is_some() {
                StateId::DEAD
            } else {
                subsets.state_for(roots)
            });
            if came_from.len() < subsets.all.len() {
                came_from.push(Some((id, ClassId::new(class))));
            }
            roots.clear();
        }
        states.push(state);
    }
    Ok(Dfa { alphabet, starts, mode_count, rivals, states })
}

impl State {
    fn offer(&mut self, lexemes: &[Lexeme], id: LexemeId) {
        self.matches.push(id);
        let (new, old) = (&lexemes[id], self.accepts.map(|old| &lexemes[old]));
        match old {
            Some(old) if old.rank() > new.rank() => {}
            // Skips may tie with each other.
            Some(old) if old.rank() == new.rank() => {
                if old.token.or(new.token).is_some() {
                    self.tie = self.tie.or(Some(id));
                } else if new.precision > old.precision {
                    self.accepts = Some(id);
                }
            }
            _ => (self.accepts, self.tie) = (Some(id), None),
        }
    }
}

struct Subsets<'n> {
    nfa: &'n Nfa,
    is_lazy: Vec<bool>,
    /// For each state, its nodes that read or accept.
    all: Set<Vec<usize>>,
    by_roots: Map<Vec<usize>, StateId>,
    /// For each node, the last closure that reached it.
    visited: Vec<usize>,
    work: usize,
}

impl Subsets<'_> {
    fn state_for(&mut self, roots: &[usize]) -> StateId {
        if let Some(&state) = self.by_roots.get(roots) {
            return state;
        }
        let (closure, mut nodes, mut matched) = (self.by_roots.len() + 1, Vec::new(), None);
        let mut pending: Vec<usize> = roots.iter().rev().copied().collect();
        while let Some(node) = pending.pop() {
            self.work += 4;
            let owner = self.nfa.owners[node];
            if std::mem::replace(&mut self.visited[node], closure) == closure
                || matched == Some(owner)
            {
                continue;
            }
            match &self.nfa.nodes[node] {
                Node::Split(nexts) => pending.extend(nexts.iter().rev()),
                Node::Read { .. } => nodes.push(node),
                Node::Accept => {
                    nodes.push(node);
                    matched = Some(owner).filter(|&owner| self.is_lazy[owner]);
                }
            }
        }
        let owners = &self.nfa.owners;
        nodes
            .sort_by_key(|&node| (owners[node], if self.is_lazy[owners[node]] { 0 } else { node }));
        let state = StateId::new(self.all.insert_full(nodes).0);
        self.by_roots.insert(roots.to_vec(), state);
        state
    }
}

impl Dfa {
    /// The state after a byte, or after a character with that number.
    pub fn step(&self, state: StateId, member: u32) -> StateId {
        self.states[state].next[self.alphabet.class_of(member)]
    }

    /// The state after a character past ASCII, if it is the same for all of them.
    pub fn step_past_ascii(&self, state: StateId) -> Option<StateId> {
        let mut nexts =
            self.alphabet.high_classes.iter().map(|&class| self.states[state].next[class]);
        nexts.next().filter(|&first| nexts.all(|next| next == first))
    }

    /// The state after a text.
    pub fn walk(&self, state: StateId, text: &[u8]) -> StateId {
        self.members(text).into_iter().fold(state, |state, member| self.step(state, member))
    }

    /// The characters of a text, or its bytes.
    pub fn members(&self, text: &[u8]) -> Vec<u32> {
        match self.alphabet.is_unicode {
            true => String::from_utf8_lossy(text).chars().map(u32::from).collect(),
            false => text.iter().map(|&byte| byte.into()).collect(),
        }
    }

    /// A shortest text that leads to `state`.
    pub fn text_to(&self, state: StateId) -> Vec<u8> {
        let steps = std::iter::successors(self.states[state].came_from, |step| {
            self.states[step.0].came_from
        });
        let mut text = Vec::new();
        steps
            .collect::<Vec<_>>()
            .iter()
            .rev()
            .for_each(|step| self.alphabet.spell(step.1, &mut text));
        text
    }

    /// A shortest text that takes two automata to states that are wanted. The first must stay alive,
    /// and the second must stay worth going on with.
    pub fn text_for_both(
        &self,
        starts: [StateId; 2],
        is_worth_going_on: &dyn Fn(StateId) -> bool,
        is_wanted: &dyn Fn(&State, &State) -> bool,
    ) -> Option<(Vec<u8>, [StateId; 2])> {
        let mut pairs: Map<[StateId; 2], Vec<u8>> = [(starts, Vec::new())].into_iter().collect();
        for index in 0..MAX_STATES {
            let (&pair, text) = pairs.get_index(index)?;
            let (text, [first, second]) = (text.clone(), pair.map(|state| &self.states[state]));
            if is_wanted(first, second) {
                return Some((text, pair));
            }
            for (class, (&first, &second)) in first.next.iter().zip(&second.next).enumerate() {
                if first != StateId::DEAD && is_worth_going_on(second) {
                    pairs.entry([first, second]).or_insert_with(|| {
                        let mut longer = text.clone();
                        self.alphabet.spell(ClassId::new(class), &mut longer);
                        longer
                    });
                }
            }
        }
        None
    }

    /// Whether a scan can go more than so many characters past a match, without finding a longer one.
    pub fn can_overrun(&self, characters: usize) -> bool {
        let mut reached =
            self.states.iter().filter(|state| state.accepts.is_some()).collect::<Vec<_>>();
        for _ in 0..=characters {
            let mut is_next = vec![false; self.states.len()];
            for state in reached {
                state.next.iter().for_each(|&next| is_next[next] = next != StateId::DEAD);
            }
            let nexts = self.states.iter().zip(is_next);
            reached = nexts
                .filter(|it| it.1 && it.0.accepts.is_none())
                .map(|it| it.0)
                .collect::<Vec<_>>();
            if reached.is_empty() {
                return false;
            }
        }
        true
    }

    /// For each state inside a string, a comment or the like, that lexeme: the only one that can
    /// still match, and one that can run on without end before it does.
    pub fn insides(&self) -> Vec<Option<LexemeId>> {
        let successors = |state: &State| {
            let live =
                state.next.iter().filter(|&&next| next != StateId::DEAD && state.accepts.is_none());
            live.map(|next| next.index()).collect::<Set<_>>().into_iter().collect::<Vec<_>>()
        };
        let edges: Vec<Vec<usize>> = self.states.iter().map(successors).collect();
        let mut ends: Vec<Vec<LexemeId>> =
            self.states.iter().map(|it| it.accepts.into_iter().collect::<Vec<_>>()).collect();
        let mut runs_on = vec![false; edges.len()];
        for members in graph::components(&edges) {
            let nexts = || members.iter().flat_map(|&member| &edges[member]);
            let reached: Set<LexemeId> =
                nexts().chain(&members).flat_map(|&next| ends[next].clone()).collect();
            let loops =
                members.len() > 1 || nexts().any(|&next| runs_on[next] || next == members[0]);
            for &member in &members {
                (ends[member], runs_on[member]) =
                    (reached.iter().copied().take(2).collect::<Vec<_>>(), loops);
            }
        }
        self.starts.iter().for_each(|&start| runs_on[start] = false);
        ends.iter()
            .zip(runs_on)
            .map(|(ends, runs_on)| (runs_on && ends.len() == 1).then(|| ends[0]))
            .collect()
    }
}
