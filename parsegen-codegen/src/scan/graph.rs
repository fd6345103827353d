//! The code of one automaton.

use parsegen_compile::lexer::{Lexer, StateId};
use parsegen_core::grammar::TokenId;
use parsegen_core::util::{Id, Map};
use proc_macro2::TokenStream;

use super::alarms::Alarms;
use super::bytes::{self, Case, Ranges, group, pattern, run};
use super::singles::{family_test, singles};
use super::{Outcome, Reach};
use crate::{label, number};

/// States that lie further from the start than this many others are left to the tables.
const MAX_STATES: usize = 250;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Edge {
    Dead,
    GiveUp,
    To(StateId),
}

/// The states of one mode, numbered so that only an edge that closes a loop leads to a lower number.
pub struct Graph<'l> {
    lexer: &'l Lexer,
    reach: Reach<'l>,
    alarms: Alarms,
    families: &'l [&'l [TokenId]],
    leave: &'l dyn Fn(Outcome) -> TokenStream,
    /// For each state, its edge for each byte.
    edges: Map<StateId, Vec<Edge>>,
    /// For each state: the last state that every path to it passes, and how many lead forward to it.
    dominators: Vec<usize>,
    entrances: Vec<usize>,
    is_loop: Vec<bool>,
    /// For each state, whether a scan may have met a match on its way there.
    is_past_match: Vec<bool>,
}

impl<'l> Graph<'l> {
    pub(super) fn new(
        lexer: &'l Lexer,
        reach: Reach<'l>,
        families: &'l [&'l [TokenId]],
        automaton: usize,
        leave: &'l dyn Fn(Outcome) -> TokenStream,
    ) -> Self {
        let start = lexer.dfa.starts[automaton];
        let mut first = edges(lexer, start);
        let alarms = match reach {
            Reach::Token(first_bytes) => Alarms::new(lexer, automaton, first_bytes, &mut first),
            Reach::Lexeme => Alarms::default(),
        };
        let edges = reverse_postorder(lexer, start, first);
        let count = edges.len();
        let mut graph = Self {
            lexer,
            reach,
            alarms,
            families,
            leave,
            edges,
            dominators: vec![0; count],
            entrances: vec![0; count],
            is_loop: vec![false; count],
            is_past_match: vec![false; count],
        };
        if !graph.passes_skips() {
            graph.find_states_past_match();
        }
        for from in 0..count {
            for to in graph.successors(from) {
                if to > from {
                    graph.entrances[to] += 1;
                    graph.dominators[to] = if graph.entrances[to] == 1 {
                        from
                    } else {
                        graph.meet(graph.dominators[to], from)
                    };
                } else if (to < from || from == 0) && graph.meet(to, from) == to {
                    graph.is_loop[to] = true;
                }
            }
        }
        graph
    }

    fn passes_skips(&self) -> bool {
        matches!(self.reach, Reach::Token(_))
    }

    fn find_states_past_match(&mut self) {
        let accepts = |(index, &state): (usize, &StateId)| {
            self.lexer.dfa.states[state].accepts.map(|_| index)
        };
        let mut pending: Vec<usize> = self.edges.keys().enumerate().filter_map(accepts).collect();
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut self.is_past_match[index], true) {
                pending.extend(self.successors(index));
            }
        }
    }

    fn successors(&self, from: usize) -> Vec<usize> {
        let index = |edge: &Edge| {
            if let Edge::To(state) = edge { self.edges.get_index_of(state) } else { None }
        };
        group(&self.edges[from]).keys().filter_map(index).collect()
    }

    /// The nearest state that dominates both.
    fn meet(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            if a > b { a = self.dominators[a] } else { b = self.dominators[b] }
        }
        a
    }

    /// The code of a state, and of all that it dominates.
    pub fn state(&self, index: usize) -> TokenStream {
        let mut body = self.own_code(index);
        for join in (index + 1..self.edges.len())
            .filter(|&it| self.dominators[it] == index && self.entrances[it] > 1)
        {
            let (label, after) = (label("before", join), self.state(join));
            body = code!(#label: { #body } #after);
        }
        let label = label("again", index);
        if self.is_loop[index] { code!(#label: loop { #body }) } else { body }
    }

    fn own_code(&self, index: usize) -> TokenStream {
        let (&state, edges) = self.edges.get_index(index).expect("a state of this graph");
        let (groups, end) = (group(edges), self.end(index, state));
        if index == 0 {
            let first = self.first_byte(state, &groups);
            return code!('first: { #first } #end);
        }
        let run = groups.get(&Edge::To(state)).map(run);
        let cases = self.cases(index, &groups, &[Edge::Dead, Edge::To(state)]);
        if cases.is_empty() {
            return code!(#run #end);
        }
        let branch = bytes::branch(&cases, pattern);
        code!(#run if let __pg::Some(&__byte) = __bytes.get(__at) { #branch } #end)
    }

    /// White space is passed over ahead of the branch on a token's first byte, so that each token
    /// takes that branch once.
    fn first_byte(&self, start: StateId, groups: &Map<Edge, Ranges>) -> TokenStream {
        let blank = groups.keys().copied().find(|&edge| self.passes_skips() && self.is_blank(edge));
        let (mut done, mut tests) = (vec![Edge::Dead, blank.unwrap_or(Edge::Dead)], Vec::new());
        let mut singles = singles(self.lexer, start);
        singles.retain(|single| self.alarms.is_silent(single.0));
        for (bytes, test) in
            self.families.iter().filter_map(|it| family_test(&singles, it, self.leave))
        {
            done.extend(bytes.iter().map(|&byte| self.edges[&start][usize::from(byte)]));
            tests.push(test);
        }
        let blanks = blank.map(|blank| &groups[&blank]);
        let read = bytes::read_first(blanks, &self.alarms.before_blanks(blanks));
        let branch = bytes::first_branch(self.cases(0, groups, &done), &tests);
        code!(#read #branch)
    }

    fn cases(&self, from: usize, groups: &Map<Edge, Ranges>, but: &[Edge]) -> Vec<Case> {
        let onward = groups.iter().filter(|group| !but.contains(group.0));
        let case = |(&edge, bytes): (&Edge, &Ranges)| {
            let (test, jump) =
                ((from == 0).then(|| self.alarms.test(bytes)), self.jump(from, edge));
            (bytes.clone(), code!(#test #jump))
        };
        onward.map(case).collect()
    }

    /// Whether this edge from the start leads to a plain skip that is one run of the same bytes.
    fn is_blank(&self, edge: Edge) -> bool {
        let Edge::To(state) = edge else { return false };
        let lexeme = self.lexer.dfa.states[state].accepts.map(|id| &self.lexer.lexemes[id]);
        let mut pairs = self.edges[0].iter().zip(&self.edges[&state]);
        lexeme.is_some_and(|lexeme| lexeme.token.is_none() && lexeme.is_plain())
            && pairs.all(|(&first, &next)| next == if first == edge { edge } else { Edge::Dead })
    }

    fn jump(&self, from: usize, edge: Edge) -> TokenStream {
        let Edge::To(state) = edge else { return code!(break 'give_up;) };
        let to = self.edges.get_index_of(&state).expect("a state of this graph");
        let (before, again) = (label("before", to), label("again", to));
        let jump = match () {
            () if to > from && self.entrances[to] == 1 => self.state(to),
            () if to > from => code!(break #before;),
            () if self.meet(to, from) == to => code!(continue #again;),
            () => return code!(break 'give_up;),
        };
        code!(__at += 1; #jump)
    }

    /// What happens when no transition fits.
    fn end(&self, index: usize, state: StateId) -> TokenStream {
        let Some(id) = self.lexer.dfa.states[state].accepts else {
            // Rivals fail all the time, so that must not take the tables.
            let has_failed = !self.passes_skips() && !self.is_past_match[index];
            let fail = || (self.leave)(Outcome::Other(code!(__pg::Scanned::fail(__start, __at))));
            return if has_failed { fail() } else { code!(break 'give_up;) };
        };
        let lexeme = &self.lexer.lexemes[id];
        let own = number(lexeme.outcome as usize);
        let test = self.alarms.after_skip().filter(|_| lexeme.token.is_none());
        let outcome = match self.lexer.keywords.host_number(id) {
            Some(host) => {
                code!(__pg::keywords::find(TABLES, __bytes, __start, __at, #host, #own))
            }
            None if self.passes_skips() && lexeme.token.is_none() && lexeme.is_plain() => {
                return code!(#test continue 'token;);
            }
            None if lexeme.token == Some(TokenId(lexeme.outcome)) => {
                return (self.leave)(Outcome::Token {
                    like: TokenId(lexeme.outcome),
                    kind: code!(#own),
                });
            }
            None => code!(#own),
        };
        let leave = (self.leave)(Outcome::Other(
            code!(__pg::Scanned { outcome: #outcome, start: __start, end: __at }),
        ));
        code!(#test #leave)
    }
}

/// `first` are the edges of the start.
fn reverse_postorder(lexer: &Lexer, start: StateId, first: Vec<Edge>) -> Map<StateId, Vec<Edge>> {
    fn visit(
        lexer: &Lexer,
        (state, own): (StateId, Vec<Edge>),
        seen: &mut Vec<StateId>,
        done: &mut Vec<(StateId, Vec<Edge>)>,
    ) {
        seen.push(state);
        for edge in group(&own).into_keys() {
            match edge {
                Edge::To(next) if !seen.contains(&next) => {
                    visit(lexer, (next, edges(lexer, next)), seen, done)
                }
                _ => {}
            }
        }
        done.push((state, own));
    }
    let mut done = Vec::new();
    visit(lexer, (start, first), &mut Vec::new(), &mut done);
    done.into_iter().rev().collect()
}

pub fn edges(lexer: &Lexer, state: StateId) -> Vec<Edge> {
    let dfa = &lexer.dfa;
    let edge = |next: StateId| match next {
        StateId::DEAD => Edge::Dead,
        _ if next.index() > MAX_STATES => Edge::GiveUp,
        _ => Edge::To(next),
    };
    let bytes = if dfa.alphabet.is_unicode { 0x80 } else { 0x100 };
    let mut edges: Vec<Edge> =
        dfa.alphabet.low_classes(bytes).map(|class| edge(dfa.states[state].next[class])).collect();
    // A state that stays put on every character past ASCII can take their bytes one by one.
    let wide = dfa
        .step_past_ascii(state)
        .filter(|&next| next == StateId::DEAD || dfa.step_past_ascii(next) == Some(next));
    edges.resize(0x100, wide.map_or(Edge::GiveUp, edge));
    edges
}
