//! The states of one automaton that become code.
//!
//! Rust can enter a loop only at its head. In a string with three quotes, the state after the opener leads
//! both to the loop over the text and to its state after a backslash. So the way in from there to the
//! head gets copies of the states that it passes.

use parsegen_compile::lexer::{Lexer, StateId};
use parsegen_core::util::{Id, Map, Set, graph};

use super::bytes::{Ranges, group};

/// This many states of the first mode become code, and as many of all other automata. Those that lie further
/// from their start are left to the tables.
const MAX_STATES: usize = 250;
/// Past this many copies in one automaton, a jump into the middle of a loop gives up.
const MAX_COPIES: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Edge<Target> {
    Dead,
    GiveUp,
    To(Target),
}

#[derive(Clone)]
pub struct Node {
    pub state: StateId,
    /// They lead to indices of nodes.
    pub edges: Map<Edge<usize>, Ranges>,
}

impl Node {
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.edges
            .keys()
            .filter_map(|edge| if let Edge::To(node) = *edge { Some(node) } else { None })
    }

    fn redirect(&mut self, target: impl Fn(usize) -> usize) {
        let redirected = |(edge, bytes)| match edge {
            Edge::To(node) => (Edge::To(target(node)), bytes),
            _ => (edge, bytes),
        };
        self.edges = std::mem::take(&mut self.edges).into_iter().map(redirected).collect();
    }
}

/// The edge of a state for each byte.
pub fn edges(lexer: &Lexer, state: StateId) -> Vec<Edge<StateId>> {
    let dfa = &lexer.dfa;
    let edge = |next: StateId| if next == StateId::DEAD { Edge::Dead } else { Edge::To(next) };
    let bytes = if dfa.alphabet.is_unicode { 0x80 } else { 0x100 };
    let mut edges: Vec<_> =
        dfa.alphabet.low_classes(bytes).map(|class| edge(dfa.states[state].next[class])).collect();
    // A state that stays put on every character past ASCII can take their bytes one by one.
    let wide = dfa
        .step_past_ascii(state)
        .filter(|&next| next == StateId::DEAD || dfa.step_past_ascii(next) == Some(next));
    edges.resize(0x100, wide.map_or(Edge::GiveUp, edge));
    edges
}

/// For each state, whether it becomes code.
pub fn coded_states(lexer: &Lexer) -> Vec<bool> {
    let states = &lexer.dfa.states;
    let (mut is_of_first_mode, mut pending) =
        (vec![false; states.len()], vec![lexer.dfa.starts[lexer.start_mode]]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_of_first_mode[state], true) {
            pending.extend(states[state].next.iter().filter(|&&next| !is_of_first_mode[next]));
        }
    }
    let mut counts = [0; 2];
    let is_coded = |is_of_first_mode: bool| {
        counts[usize::from(is_of_first_mode)] += 1;
        counts[usize::from(is_of_first_mode)] <= MAX_STATES
    };
    is_of_first_mode.into_iter().map(is_coded).collect()
}

/// They are numbered so that only an edge that closes a loop leads to a lower number. `first` are the edges
/// of the start.
pub fn nodes(
    lexer: &Lexer,
    is_coded: &[bool],
    start: StateId,
    first: Vec<Edge<StateId>>,
) -> Vec<Node> {
    let (mut states, mut first, mut nodes) = (Set::from_iter([start]), Some(first), Vec::new());
    while let Some(&state) = states.get_index(nodes.len()) {
        let mut own = Map::<_, Ranges>::default();
        for (edge, bytes) in group(&first.take().unwrap_or_else(|| edges(lexer, state))) {
            let edge = match edge {
                Edge::To(next) if is_coded[next.index()] => Edge::To(states.insert_full(next).0),
                Edge::To(_) | Edge::GiveUp => Edge::GiveUp,
                Edge::Dead => Edge::Dead,
            };
            own.entry(edge).or_default().extend(bytes);
        }
        nodes.push(Node { state, edges: own });
    }
    let count = nodes.len();
    give_loops_one_way_in(&mut nodes, &(0..count).collect(), count + MAX_COPIES);
    in_reverse_postorder(nodes)
}

/// Sees to the loops among the nodes of a region, and then to those inside them.
fn give_loops_one_way_in(nodes: &mut Vec<Node>, region: &Set<usize>, max_nodes: usize) {
    let inside = |&node: &usize| {
        nodes[node].successors().filter_map(|it| region.get_index_of(&it)).collect()
    };
    let loops = graph::components(&Vec::from_iter(region.iter().map(inside)));
    for members in loops.into_iter().filter(|members| members.len() > 1) {
        let mut members: Set<usize> = members.into_iter().map(|index| region[index]).collect();
        let outsiders = Vec::from_iter((0..nodes.len()).filter(|node| !members.contains(node)));
        let ways_in = outsiders.iter().flat_map(|&node| nodes[node].successors()).chain([0]);
        let mut copied: Set<usize> = ways_in.filter(|node| members.contains(node)).collect();
        let has_run = |&node: &usize| nodes[node].edges.contains_key(&Edge::To(node));
        let head = copied.iter().copied().find(has_run).unwrap_or(copied[0]);
        members.swap_remove(&head);
        copied.swap_remove(&head);
        for index in 0.. {
            let Some(&node) = copied.get_index(index) else { break };
            copied.extend(nodes[node].successors().filter(|next| members.contains(next)));
        }
        let copies = nodes.len()..nodes.len() + copied.len();
        if !copies.is_empty() && copies.end <= max_nodes {
            copied.iter().for_each(|&node| nodes.push(nodes[node].clone()));
            for node in outsiders.into_iter().chain(copies.clone()) {
                nodes[node].redirect(|it| {
                    copied.get_index_of(&it).map_or(it, |index| copies.start + index)
                });
            }
            give_loops_one_way_in(nodes, &copies.collect(), max_nodes);
        }
        give_loops_one_way_in(nodes, &members, max_nodes);
    }
}

fn in_reverse_postorder(nodes: Vec<Node>) -> Vec<Node> {
    fn visit(nodes: &[Node], node: usize, is_seen: &mut [bool], done: &mut Set<usize>) {
        if !std::mem::replace(&mut is_seen[node], true) {
            nodes[node].successors().for_each(|next| visit(nodes, next, is_seen, done));
            done.insert(node);
        }
    }
    let mut order = Set::default();
    visit(&nodes, 0, &mut vec![false; nodes.len()], &mut order);
    order.reverse();
    let renumbered = |&old: &usize| {
        let mut node = nodes[old].clone();
        node.redirect(|next| order.get_index_of(&next).expect("it was visited"));
        node
    };
    order.iter().map(renumbered).collect()
}

#[cfg(test)]
mod tests {
    use parsegen_core::diagnostic::Diagnostics;

    use super::*;

    /// Whether every way from the start to `node` passes `head`.
    fn is_behind(nodes: &[Node], head: usize, node: usize) -> bool {
        let mut reached = Set::from_iter([0]);
        for index in 0.. {
            let Some(&from) = reached.get_index(index) else { break };
            reached.extend(nodes[from].successors().filter(|_| from != head));
        }
        node == head || !reached.contains(&node)
    }

    #[test]
    fn each_loop_is_entered_at_its_head() {
        let source = r#"mod g {
            token LONG = r"'''('{0,2}([^'\\]|\\.))*'''";
            #[priority(1)] token OPENER = r"'''";
            token TANGLED = r"(a|bc)((bc|de)*f|ca)*g|x(yz)*|xz(yz)*w";
            pub rule all { LONG OPENER TANGLED }
        }"#;
        let written = parsegen_syntax::read(source.parse().unwrap()).grammar;
        let lexer = &parsegen_compile::compile(&written, &mut Diagnostics::default())
            .unwrap()
            .lexer
            .unwrap();
        let start = lexer.dfa.starts[0];
        let nodes = nodes(lexer, &coded_states(lexer), start, edges(lexer, start));
        assert!(nodes.len() >= lexer.dfa.states.len(), "some states have copies");
        for (from, node) in nodes.iter().enumerate() {
            assert!(node.successors().all(|to| to > from || is_behind(&nodes, to, from)));
        }
    }
}
