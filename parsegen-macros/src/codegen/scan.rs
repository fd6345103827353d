//! The lexer's automaton as code.
//!
//! Each state is written once, and each transition is a direct jump: forward to the end of a
//! labelled block, or back to the head of a loop. The nesting follows the dominator tree, as in
//! Ramsey's "Beyond Relooper" (2022). Whatever does not fit gives up, and the runtime scans that
//! token from its tables: a state past the budget, a jump into the middle of a loop, a class that
//! splits the characters past ASCII, and a match that would have to go back.

use parsegen_core::lexer::{Lexer, StateId};
use parsegen_core::util::{Id, Map};
use proc_macro2::{Literal, Span, TokenStream};
use syn::Lifetime;

use super::{inline_when_optimised, number};

/// States that lie further from the start than this many others are left to the tables.
const MAX_STATES: usize = 250;
/// A run is crossed with vector instructions if its bytes, or the others, make this few ranges.
const MAX_RANGES: usize = 5;

pub fn function(lexer: &Lexer) -> TokenStream {
    let modes = lexer.dfa.starts.iter().enumerate().map(|(mode, &start)| {
        let (label, body) = (number(mode), Graph::new(lexer, start).state(0));
        if mode + 1 == lexer.dfa.starts.len() {
            code!(_ => { #body })
        } else {
            code!(#label => { #body })
        }
    });
    let inline = inline_when_optimised();
    code! {
        #inline
        fn scan(__bytes: &[__pg::u8], __mode: __pg::u32, mut __at: __pg::usize) -> __pg::Scanned {
            'token: loop {
                let __start = __at;
                'give_up: { match __mode { #(#modes)* } }
                return __pg::Scanned::give_up(__start);
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Edge {
    Dead,
    GiveUp,
    To(StateId),
}

/// The states of one mode, numbered so that only an edge that closes a loop leads to a lower number.
struct Graph<'l> {
    lexer: &'l Lexer,
    /// For each state, its edge for each byte.
    edges: Map<StateId, Vec<Edge>>,
    /// For each state: the last state that every path to it passes, and how many lead forward to it.
    dominators: Vec<usize>,
    entrances: Vec<usize>,
    is_loop: Vec<bool>,
}

impl<'l> Graph<'l> {
    fn new(lexer: &'l Lexer, start: StateId) -> Self {
        let edges = reverse_postorder(lexer, start);
        let count = edges.len();
        let mut graph = Self {
            lexer,
            edges,
            dominators: vec![0; count],
            entrances: vec![0; count],
            is_loop: vec![false; count],
        };
        for from in 0..count {
            for to in graph.successors(from) {
                if to > from {
                    graph.entrances[to] += 1;
                    graph.dominators[to] = if graph.entrances[to] == 1 {
                        from
                    } else {
                        graph.meet(graph.dominators[to], from)
                    };
                } else if to < from && graph.meet(to, from) == to {
                    graph.is_loop[to] = true;
                }
            }
        }
        graph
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
    fn state(&self, index: usize) -> TokenStream {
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
        let (&state, edges) = self.edges.get_index(index).expect("an index of this graph");
        let mut groups = group(edges);
        let run = groups.shift_remove(&Edge::To(state)).map(|bytes| run(&bytes));
        groups.shift_remove(&Edge::Dead);
        let end = self.end(state);
        if groups.is_empty() {
            return code!(#run #end);
        }
        let arms = groups.iter().map(|(&edge, bytes)| {
            // Single bytes make a jump table, and ranges a row of comparisons.
            let pattern =
                if index == 0 && edge != Edge::GiveUp { each_byte(bytes) } else { pattern(bytes) };
            let jump = self.jump(index, edge);
            code!(__pg::Some(#pattern) => { #jump })
        });
        code!(#run match __bytes.get(__at) { #(#arms)* _ => { #end } })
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
    fn end(&self, state: StateId) -> TokenStream {
        let Some(id) = self.lexer.dfa.states[state].accepts else { return code!(break 'give_up;) };
        let lexeme = &self.lexer.lexemes[id];
        let own = number(lexeme.outcome as usize);
        let outcome = match self.lexer.keywords.host_number(id) {
            Some(host) => {
                code!(__pg::keywords::find(__TABLES, __bytes, __start, __at, #host, #own))
            }
            None if lexeme.token.is_none() && lexeme.is_plain() => return code!(continue 'token;),
            None => code!(#own),
        };
        code!(return __pg::Scanned { outcome: #outcome, start: __start, end: __at };)
    }
}

fn reverse_postorder(lexer: &Lexer, start: StateId) -> Map<StateId, Vec<Edge>> {
    fn visit(
        lexer: &Lexer,
        state: StateId,
        seen: &mut Vec<StateId>,
        done: &mut Map<StateId, Vec<Edge>>,
    ) {
        seen.push(state);
        let edges = edges(lexer, state);
        for edge in group(&edges).into_keys() {
            match edge {
                Edge::To(next) if !seen.contains(&next) => visit(lexer, next, seen, done),
                _ => {}
            }
        }
        done.insert(state, edges);
    }
    let mut done = Map::default();
    visit(lexer, start, &mut Vec::new(), &mut done);
    done.reverse();
    done
}

fn edges(lexer: &Lexer, state: StateId) -> Vec<Edge> {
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

/// Inclusive, and none crosses from 0x7f to 0x80.
type Ranges = Vec<(u8, u8)>;

/// The bytes of each edge.
fn group<E: Copy + Eq + std::hash::Hash>(edges: &[E]) -> Map<E, Ranges> {
    let mut groups: Map<E, Ranges> = Map::default();
    let mut start = 0;
    for run in edges[..0x80].chunk_by(E::eq).chain(edges[0x80..].chunk_by(E::eq)) {
        groups.entry(run[0]).or_default().push((start as u8, (start + run.len() - 1) as u8));
        start += run.len();
    }
    groups
}

/// Moves past the bytes that keep the automaton in its state.
fn run(inside: &Ranges) -> TokenStream {
    let stays: Vec<bool> = (0..=255)
        .map(|byte| inside.iter().any(|range| (range.0..=range.1).contains(&byte)))
        .collect();
    let outside = group(&stays).swap_remove(&false).unwrap_or_default();
    let (function, ranges) = if outside.len() < inside.len() {
        (code!(until_in), &outside)
    } else {
        (code!(while_in), inside)
    };
    if ranges.len() > MAX_RANGES {
        let table = Literal::byte_string(&stays.into_iter().map(u8::from).collect::<Vec<_>>());
        return code!(__at = __pg::run::while_marked(__bytes, __at, #table););
    }
    let ranges = ranges.iter().map(|(low, high)| code!((#low, #high)));
    code!(__at = __pg::run::#function(__bytes, __at, [#(#ranges),*]);)
}

fn pattern(ranges: &Ranges) -> TokenStream {
    let ranges = ranges
        .iter()
        .map(|(low, high)| if low == high { code!(#low) } else { code!(#low..=#high) });
    code!(#(#ranges)|*)
}

fn each_byte(ranges: &Ranges) -> TokenStream {
    let bytes = ranges.iter().flat_map(|&(low, high)| low..=high);
    code!(#(#bytes)|*)
}

fn label(stem: &str, index: usize) -> Lifetime {
    Lifetime::new(&format!("'{stem}{index}"), Span::mixed_site())
}
