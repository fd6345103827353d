//! Many stacks at once: Tomita's graph-structured stack.
//!
//! A node is a [`Config`]: a state, and a list of edges to the configs that may lie below it. Readings
//! that come to one state at one offset share a node, which then has several edges and is a *joint*.
//! All paths lead down to configs of the probe's own kind, and so to the real stack.

use alloc::vec::Vec;

use super::score::{Moment, Score, Scores};
use crate::drivers::Config;

/// The state of a config that stands for several others, which its edges lead to.
pub const SEVERAL: u32 = u32::MAX;
/// The state after the end of the input.
pub const ACCEPTED: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EdgeId(pub u32);

/// One symbol on the stack.
#[derive(Clone, Copy)]
pub struct Edge {
    pub below: Config,
    pub score: Score,
    /// Where its text starts, and the production that made it.
    pub start: usize,
    pub production: u32,
    /// The next edge of its node.
    pub next: Option<EdgeId>,
    /// On a node's first edge: whether just one stack lies under the node.
    pub is_single: bool,
}

/// The top of some stacks, and what has been scored since their last symbol was pushed.
#[derive(Clone, Copy)]
pub struct Head {
    pub config: Config,
    pub score: Score,
}

#[derive(Clone, Default)]
pub struct Graph {
    edges: Vec<Edge>,
    pub scores: Scores,
    pub dissent: Dissent,
}

/// A size to go back to.
#[derive(Clone, Copy)]
pub struct Extent(usize, Moment);

/// Tells whether the stacks under one head may have given different answers to some probes.
#[derive(Clone, Copy, Default)]
pub struct Dissent {
    /// The edges from this one on are the probes' own.
    pub first_own: u32,
    pub has_passed_joint: bool,
    /// Whether a token was taken on one path, and refused on another.
    pub is_partial: bool,
}

impl Head {
    #[inline]
    pub fn at(config: Config) -> Self {
        Self { config, score: Score::default() }
    }
}

impl Edge {
    #[inline]
    pub fn new(below: Config, score: Score, start: usize) -> Self {
        Self { below, score, start, production: 0, next: None, is_single: false }
    }
}

impl core::ops::Index<EdgeId> for Graph {
    type Output = Edge;

    #[inline]
    fn index(&self, EdgeId(index): EdgeId) -> &Edge {
        &self.edges[index as usize]
    }
}

impl core::ops::IndexMut<EdgeId> for Graph {
    #[inline]
    fn index_mut(&mut self, EdgeId(index): EdgeId) -> &mut Edge {
        &mut self.edges[index as usize]
    }
}

impl Graph {
    #[inline]
    pub fn clear(&mut self) {
        self.shrink(Extent(0, Moment::START));
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        Extent(self.edges.len(), self.scores.now())
    }

    #[inline]
    pub fn shrink(&mut self, Extent(edges, moment): Extent) {
        self.edges.truncate(edges);
        self.scores.go_back(moment);
    }

    /// How many things it holds.
    #[inline]
    pub fn size(&self) -> usize {
        self.edges.len() + self.scores.len()
    }

    /// The id that the next edge will have.
    #[inline]
    pub fn next_id(&self) -> EdgeId {
        EdgeId(self.edges.len() as u32)
    }

    #[inline]
    pub fn add(&mut self, edge: Edge) -> EdgeId {
        self.edges.push(edge);
        EdgeId(self.edges.len() as u32 - 1)
    }

    /// A new node with one edge.
    #[inline]
    pub fn push(&mut self, state: u32, edge: Edge) -> Config {
        let is_single = self.is_single(edge.below);
        Config::in_graph(state, self.add(Edge { is_single, next: None, ..edge }))
    }

    #[inline]
    pub fn edges(&self, first: EdgeId) -> impl Iterator<Item = EdgeId> {
        core::iter::successors(Some(first), |&id| self[id].next)
    }

    #[inline]
    pub fn is_single(&self, config: Config) -> bool {
        config.edge().is_none_or(|first| self[first].is_single)
    }

    /// One config that stands for all of the heads.
    #[inline]
    pub fn gather(&mut self, heads: &[Head]) -> Option<Config> {
        match heads {
            [] => None,
            [only] if only.score.is_blank() => Some(only.config),
            _ => {
                let first = self.next_id();
                for (index, head) in (1..).zip(heads) {
                    let next = ((index as usize) < heads.len()).then_some(EdgeId(first.0 + index));
                    let is_single = heads.len() == 1 && self.is_single(head.config);
                    self.add(Edge { next, is_single, ..Edge::new(head.config, head.score, 0) });
                }
                Some(Config::in_graph(SEVERAL, first))
            }
        }
    }

    /// The other way round.
    #[inline]
    pub fn list_heads(&self, config: Config, heads: &mut Vec<Head>) {
        heads.clear();
        match config.edge().filter(|_| config.state == SEVERAL) {
            Some(first) => {
                heads.extend(
                    self.edges(first)
                        .map(|id| Head { config: self[id].below, score: self[id].score }),
                );
            }
            None => heads.push(Head::at(config)),
        }
    }

    /// That of all that lies above the real stack. At a joint it takes the heaviest edge.
    #[inline]
    pub fn best_score(&mut self, Head { mut config, mut score }: Head) -> Score {
        while let Some(first) = config.edge() {
            // Empty rules can make a loop. The first edge always leads down.
            let downward = self.edges(first).filter(|&id| self[id].below.edge() < Some(first));
            let best = downward.min_by_key(|&id| core::cmp::Reverse(self[id].score.weight));
            let edge = self[best.unwrap_or(first)];
            (config, score) = (edge.below, self.scores.join(edge.score, score));
        }
        score
    }

    /// Parts the stacks under a head at their topmost joint: a head for each of its edges.
    #[inline]
    pub fn split(&mut self, head: Head) -> Vec<Head> {
        let (mut above, mut joint) = (Vec::new(), head.config);
        while let Some(edge) = joint.edge().map(|id| self[id]).filter(|it| it.next.is_none()) {
            above.push((joint.state, edge));
            joint = edge.below;
        }
        let edges: Vec<Edge> =
            joint.edge().into_iter().flat_map(|it| self.edges(it)).map(|id| self[id]).collect();
        let rebuild = |edge| {
            let base = self.push(joint.state, edge);
            let config = above
                .iter()
                .rev()
                .fold(base, |below, &(state, edge)| self.push(state, Edge { below, ..edge }));
            Head { config, ..head }
        };
        edges.into_iter().map(rebuild).collect()
    }
}
