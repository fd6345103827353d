//! The code of one automaton.

use parsegen_compile::lexer::{Lexer, StateId};
use parsegen_core::grammar::TokenId;
use proc_macro2::TokenStream;

use super::alarms::Alarms;
use super::bytes::{self, Case, Ranges, pattern, run};
use super::nodes::{Edge, Node, edges, nodes};
use super::singles::{family_test, singles};
use super::{Outcome, Reach};
use crate::{label, number};

pub struct Graph<'l> {
    lexer: &'l Lexer,
    reach: Reach<'l>,
    alarms: Alarms,
    families: &'l [&'l [TokenId]],
    leave: &'l dyn Fn(Outcome) -> TokenStream,
    nodes: Vec<Node>,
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
        (automaton, is_coded): (usize, &[bool]),
        leave: &'l dyn Fn(Outcome) -> TokenStream,
    ) -> Self {
        let start = lexer.dfa.starts[automaton];
        let mut first = edges(lexer, start);
        let alarms = match reach {
            Reach::Token(first_bytes) => Alarms::new(lexer, automaton, first_bytes, &mut first),
            Reach::TokenOrSkip | Reach::Lexeme => Alarms::default(),
            Reach::Skip => {
                keep_to_skips(lexer, automaton, &mut first);
                Alarms::default()
            }
        };
        let nodes = nodes(lexer, is_coded, start, first);
        let count = nodes.len();
        let mut graph = Self {
            lexer,
            reach,
            alarms,
            families,
            leave,
            nodes,
            dominators: vec![0; count],
            entrances: vec![0; count],
            is_loop: vec![false; count],
            is_past_match: vec![false; count],
        };
        if !graph.passes_skips() {
            graph.find_states_past_match();
        }
        for from in 0..count {
            for to in Vec::from_iter(graph.nodes[from].successors()) {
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
        matches!(self.reach, Reach::Token(_) | Reach::TokenOrSkip)
    }

    fn find_states_past_match(&mut self) {
        let accepts = |(index, node): (usize, &Node)| {
            self.lexer.dfa.states[node.state].accepts.map(|_| index)
        };
        let mut pending: Vec<usize> = self.nodes.iter().enumerate().filter_map(accepts).collect();
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut self.is_past_match[index], true) {
                pending.extend(self.nodes[index].successors());
            }
        }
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
        for join in (index + 1..self.nodes.len())
            .filter(|&it| self.dominators[it] == index && self.entrances[it] > 1)
        {
            let (label, after) = (label("before", join), self.state(join));
            body = code!(#label: { #body } #after);
        }
        let label = label("again", index);
        if self.is_loop[index] { code!(#label: loop { #body }) } else { body }
    }

    fn own_code(&self, index: usize) -> TokenStream {
        let end = self.end(index, self.nodes[index].state);
        if index == 0 {
            let first = self.first_byte();
            return code!('first: { #first } #end);
        }
        let run = self.nodes[index].edges.get(&Edge::To(index)).map(run);
        let cases = self.cases(index, &[Edge::Dead, Edge::To(index)]);
        if cases.is_empty() {
            return code!(#run #end);
        }
        let branch = bytes::branch(&cases, pattern);
        code!(#run if let __pg::Some(&__byte) = __bytes.get(__at) { #branch } #end)
    }

    /// White space is passed over ahead of the branch on a token's first byte, so that each token
    /// takes that branch once.
    fn first_byte(&self) -> TokenStream {
        let Node { state: start, edges } = &self.nodes[0];
        let blank = edges.keys().copied().find(|&edge| self.passes_skips() && self.is_blank(edge));
        let (mut done, mut tests) = (vec![Edge::Dead, blank.unwrap_or(Edge::Dead)], Vec::new());
        let mut singles = singles(self.lexer, *start);
        singles.retain(|single| self.alarms.is_silent(single.0));
        for (bytes, test) in
            self.families.iter().filter_map(|it| family_test(&singles, it, self.leave))
        {
            let is_tested = |&(low, high): &(u8, u8)| (low..=high).all(|it| bytes.contains(&it));
            done.extend(edges.iter().filter(|it| it.1.iter().all(is_tested)).map(|it| *it.0));
            tests.push(test);
        }
        let blanks = blank.map(|blank| &edges[&blank]);
        let prelude = match (self.reach, blank.zip(blanks)) {
            (Reach::TokenOrSkip, Some((Edge::To(index), blanks))) => {
                let (pattern, rest) = (bytes::each_byte(blanks), self.state(index));
                code!(if __heard != 0 { if let #pattern = __byte { __at += 1; #rest } })
            }
            _ => self.alarms.before_blanks(blanks),
        };
        let read = bytes::read_first(blanks, &prelude);
        let branch = bytes::first_branch(self.cases(0, &done), &tests);
        code!(#read #branch)
    }

    fn cases(&self, from: usize, but: &[Edge<usize>]) -> Vec<Case> {
        let onward = self.nodes[from].edges.iter().filter(|group| !but.contains(group.0));
        let case = |(&edge, bytes): (_, &Ranges)| {
            let (test, jump) =
                ((from == 0).then(|| self.alarms.test(bytes)), self.jump(from, edge));
            (bytes.clone(), code!(#test #jump))
        };
        onward.map(case).collect()
    }

    /// Whether this edge from the start leads to a plain skip that is one run of the same bytes.
    fn is_blank(&self, edge: Edge<usize>) -> bool {
        let Edge::To(index) = edge else { return false };
        let Node { state, edges } = &self.nodes[index];
        let lexeme = self.lexer.dfa.states[*state].accepts.map(|id| &self.lexer.lexemes[id]);
        lexeme.is_some_and(|lexeme| lexeme.token.is_none() && lexeme.is_plain())
            && edges.get(&edge) == self.nodes[0].edges.get(&edge)
            && edges.keys().all(|&it| it == edge || it == Edge::Dead)
    }

    fn jump(&self, from: usize, edge: Edge<usize>) -> TokenStream {
        let Edge::To(to) = edge else { return code!(break 'give_up;) };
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
            let fail =
                || (self.leave)(Outcome::Other(code!(__pg::Scanned::fail(__bytes, __start, __at))));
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
                let skip = code!(__pg::Scanned { outcome: #own, start: __start, end: __at });
                let stop = matches!(self.reach, Reach::TokenOrSkip)
                    .then(|| code!(if __heard != 0 { return #skip; }));
                return code!(#test #stop continue 'token;);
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

/// Takes out the first bytes that no skip of this mode has.
fn keep_to_skips(lexer: &Lexer, mode: usize, first: &mut [Edge<StateId>]) {
    let mut kept = vec![Edge::Dead; first.len()];
    let skips = lexer.lexemes.iter().filter(|it| it.mode == mode && it.token.is_none());
    skips
        .flat_map(|it| it.first_bytes())
        .map(usize::from)
        .for_each(|byte| kept[byte] = first[byte]);
    first.copy_from_slice(&kept);
}
