//! Algorithms on directed graphs, given as each node's list of successors. None recurses, so a
//! long chain of rules cannot overflow the stack.

use std::collections::VecDeque;
use std::hash::Hash;

use super::{BitSet, Id, Set};

/// The strongly connected components (Tarjan, 1972), each after all that it can reach.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut found = Vec::new();
    // The shallowest depth in `open` that each node is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let mut open = Vec::new();
    let mut walk: Vec<(usize, usize, &[usize])> = Vec::new();
    for root in 0..edges.len() {
        if low[root] != UNSEEN {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        walk.push((root, open.len(), &edges[root]));
        while let Some((node, depth, successors)) = walk.last_mut() {
            match **successors {
                [next, ..] if low[next] == UNSEEN => {
                    open.push(next);
                    low[next] = open.len();
                    walk.push((next, open.len(), &edges[next]));
                }
                [next, ref rest @ ..] => {
                    if low[next] < low[*node] {
                        low[*node] = low[next];
                    }
                    *successors = rest;
                }
                [] => {
                    if low[*node] == *depth {
                        let component = open.split_off(*depth - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        found.push(component);
                    }
                    walk.pop();
                }
            }
        }
    }
    found
}

/// Adds to each node's set those of all nodes that it reaches: DeRemer and Pennello's *Digraph*.
pub fn close<I: Id + Default>(sets: &mut [BitSet<I>], edges: &[Vec<usize>]) {
    for component in components(edges) {
        let root = component[0];
        let mut all = std::mem::take(&mut sets[root]);
        // Each member but the root is the successor of some member, so this gathers them too.
        for &member in &component {
            for &next in &edges[member] {
                if next != root {
                    all.union_with(&sets[next]);
                }
            }
        }
        for &member in &component[1..] {
            sets[member] = all.clone();
        }
        sets[root] = all;
    }
}

/// One shortest cycle through the lowest node of each component that has a cycle.
pub fn cycles(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut cycles = components(edges)
        .into_iter()
        .filter(|members| members.len() > 1 || edges[members[0]].contains(&members[0]))
        .filter_map(|members| cycle_through(edges, *members.iter().min()?))
        .collect::<Vec<_>>();
    cycles.sort();
    cycles
}

fn cycle_through(edges: &[Vec<usize>], start: usize) -> Option<Vec<usize>> {
    let mut came_from = vec![None; edges.len()];
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for &next in &edges[node] {
            if next == start {
                let mut cycle =
                    std::iter::successors(Some(node), |&at| came_from[at]).collect::<Vec<_>>();
                cycle.reverse();
                return Some(cycle);
            }
            if came_from[next].is_none() {
                came_from[next] = Some(node);
                queue.push_back(next);
            }
        }
    }
    None
}

/// For each node, the index of its component.
pub fn membership(components: &[Vec<usize>]) -> Vec<usize> {
    let mut membership = vec![0; components.iter().map(Vec::len).sum()];
    for (index, component) in components.iter().enumerate() {
        component.iter().for_each(|&node| membership[node] = index);
    }
    membership
}

/// Moore's partition refinement. Nodes share a class if their labels are equal and their successors,
/// one by one, share classes. Classes are numbered in the order of their first nodes.
pub fn equivalence<L: Hash + Eq>(
    labels: impl Iterator<Item = L>,
    edges: &[Vec<usize>],
) -> Vec<usize> {
    let mut classes = numbered(labels);
    loop {
        let finer = numbered(edges.iter().zip(&classes).map(|(successors, &class)| {
            (class, successors.iter().map(|&next| classes[next]).collect::<Vec<_>>())
        }));
        if finer == classes {
            return classes;
        }
        classes = finer;
    }
}

fn numbered<L: Hash + Eq>(labels: impl Iterator<Item = L>) -> Vec<usize> {
    let mut seen = Set::default();
    labels.map(|label| seen.insert_full(label).0).collect()
}
