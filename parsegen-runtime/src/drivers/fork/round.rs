//! The moves of all readings for one token: every reduction that they may make, and then the shifts.
//!
//! A reduction is a *walk* down the graph, by as many edges as its production has symbols. Where it
//! ends, it adds an edge to this round's node for the state after the rule. If that edge is there
//! already, two readings have made the same of the same text, and only the better one is kept.
//!
//! Because of empty rules, a walk may pass a node that gains an edge later in the round. So it
//! *waits* at such a node, and goes on by each edge that comes. Each path is then walked once, and
//! hidden left recursion ends in a loop of the graph rather than of the parser.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::graph::{ACCEPTED, Edge, EdgeId, Graph, Head};
use super::options;
use super::score::{Choice, Pick, Score};
use crate::drivers::probe::{Ground, note};
use crate::drivers::{Config, Grammar};
use crate::tables::Tables;
use crate::tables::format::Action;
use crate::text::Span;

/// So many edges of a node are searched one by one. It has more where a long chain of operators ends.
const LISTED_EDGES: usize = 8;

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: u32,
    /// A probe does not know it.
    pub start: Option<usize>,
    /// Where the token before it ends.
    pub last_end: usize,
}

/// The readings have come to more states than they may.
pub struct Exhausted;

/// Only `heads` means anything between rounds. The rest is kept for its memory.
#[derive(Clone, Default)]
pub struct Round {
    /// Those in front of the token, and afterwards those behind it.
    pub heads: Vec<Head>,
    nodes: Vec<Node>,
    /// By [`slot`], the index of each state's node.
    node_of: Vec<Option<u32>>,
    /// The edges past the listed ones, by their node's state and the config below.
    unlisted: BTreeMap<(u32, Config), EdgeId>,
    walks: Vec<Walk>,
    /// The walks that are not done, each as its priority and its index.
    agenda: BinaryHeap<u128>,
    /// Each with the index of the one that came to its node before it.
    waiting: Vec<(Walk, Option<usize>)>,
}

#[derive(Clone, Copy)]
struct Node {
    config: Config,
    last_edge: EdgeId,
    last_waiting: Option<usize>,
    is_past_token: bool,
}

#[derive(Clone, Copy)]
struct Walk {
    production: u32,
    /// If it stands for a chain of passes that starts with the production: their lane in the express table.
    climb: Option<u32>,
    /// How many more edges it has to go.
    left: u32,
    at: Config,
    /// Of what it has passed.
    score: Score,
    start: usize,
}

impl Walk {
    /// The highest goes first: the one nearest the top, then one that has arrived, then the heaviest. An
    /// edge then seldom gets better once it has been walked, which would have all below it walked again.
    ///
    /// The lowest 32 bits are left free.
    #[inline]
    fn priority(&self) -> u128 {
        let height =
            self.at.edge().map_or(self.at.depth as u64, |edge| 1 << 62 | u64::from(edge.0));
        let rank = height << 1 | u64::from(self.left == 0);
        u128::from(rank) << 64 | u128::from(self.score.weight.min(u32::MAX.into())) << 32
    }
}

/// The two highest states are no real ones, and come first.
#[inline]
fn slot(state: u32) -> usize {
    state.wrapping_add(2) as usize
}

impl Round {
    /// Each state that a reading comes to is taken off the allowance, and noted in `visited`.
    #[inline]
    pub fn run<G: Grammar>(
        &mut self,
        graph: &mut Graph,
        ground: Ground,
        token: Token,
        allowance: &mut usize,
        visited: Option<&mut Vec<u32>>,
    ) -> Result<(), Exhausted> {
        let (extent, first_edge) = (graph.extent(), graph.next_id());
        let mut run = Run::<G> {
            grammar: PhantomData,
            round: self,
            graph,
            ground,
            token,
            allowance,
            visited,
            first_edge,
            has_refusal: false,
        };
        let outcome = run.all();
        let has_refusal = run.has_refusal;
        self.heads.clear();
        for node in self.nodes.drain(..) {
            self.node_of[slot(node.config.state)] = None;
            // The node below is an earlier one, unless this is a joint.
            let first = node.config.edge().unwrap_or(node.last_edge);
            graph[first].is_single = first == node.last_edge && graph.is_single(graph[first].below);
            if node.is_past_token {
                self.heads.push(Head::at(node.config));
            }
        }
        self.walks.clear();
        self.agenda.clear();
        self.waiting.clear();
        if !self.unlisted.is_empty() {
            self.unlisted.clear();
        }
        match self.heads.is_empty() {
            true => graph.shrink(extent),
            false => graph.dissent.is_partial |= has_refusal,
        }
        outcome
    }
}

struct Run<'r, 'g, G> {
    grammar: PhantomData<G>,
    round: &'r mut Round,
    graph: &'r mut Graph,
    ground: Ground<'g>,
    token: Token,
    allowance: &'r mut usize,
    visited: Option<&'r mut Vec<u32>>,
    /// The nodes of this round have their edges from here on.
    first_edge: EdgeId,
    has_refusal: bool,
}

impl<G: Grammar> Run<'_, '_, G> {
    /// As constants, which makes each lookup a few instructions.
    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        G::as_constant(self.ground.tables)
    }

    #[inline]
    fn all(&mut self) -> Result<(), Exhausted> {
        if let [only] = self.round.heads[..] {
            self.round.heads[0] = self.alone(only)?;
        }
        for index in 0..self.round.heads.len() {
            self.act(self.round.heads[index]);
        }
        while let Some(entry) = self.round.agenda.pop() {
            let walk = self.round.walks[entry as u32 as usize];
            self.spend()?;
            match walk.at.edge().filter(|_| walk.left > 0) {
                Some(first) => self.branch(walk, first),
                None => self.arrive(walk),
            }
        }
        Ok(())
    }

    #[inline]
    fn spend(&mut self) -> Result<(), Exhausted> {
        self.allowance.checked_sub(1).map(|left| *self.allowance = left).ok_or(Exhausted)
    }

    /// A lone head has nobody to meet. Up to a fork or a joint it moves as an ordinary parser does,
    /// and a rule takes the place of its first symbol.
    #[inline]
    fn alone(&mut self, mut head: Head) -> Result<Head, Exhausted> {
        let tables = self.tables();
        while head.config.state != ACCEPTED
            && let Action::Reduce(production) = tables.action(head.config.state, self.token.kind)
            && let Some(rest) = tables.length(production).checked_sub(1)
        {
            self.spend()?;
            self.visit(head.config.state);
            let walk = self.descend(self.walk(production, rest, head));
            let Some(first) = self.only_edge(walk.at).filter(|_| walk.left == 0) else { break };
            head = Head {
                config: walk.at.with_state(self.goto(&walk, first.below)),
                score: walk.score,
            };
        }
        Ok(head)
    }

    /// Makes the shifts of a head's cell, and starts its reductions.
    #[inline]
    fn act(&mut self, Head { config, score }: Head) {
        let (tables, Token { kind, start, .. }, state) = (self.tables(), self.token, config.state);
        if state == ACCEPTED {
            return;
        }
        self.visit(state);
        let cell = tables.action(state, kind);
        for action in options(tables, cell) {
            let mut score = score;
            if action != cell {
                let choice = self.graph.scores.choose(Choice {
                    token: kind,
                    start,
                    pick: Pick::Move { state, action },
                });
                score = self.graph.scores.join(score, choice);
            }
            match action {
                Action::Shift(next) => self.shift(next, Head { config, score }),
                Action::Accept => self.shift(ACCEPTED, Head { config, score }),
                Action::Reduce(production) => {
                    self.queue(self.walk(
                        production,
                        tables.length(production),
                        Head { config, score },
                    ));
                }
                Action::Error | Action::Fork(_) => self.has_refusal = true,
            }
        }
    }

    #[inline]
    fn visit(&mut self, state: u32) {
        if let Some(visited) = &mut self.visited {
            note(visited, state);
        }
    }

    #[inline]
    fn shift(&mut self, state: u32, Head { config, score }: Head) {
        let edge = Edge::new(config, score, self.token.start.unwrap_or(0));
        *self.allowance = self.allowance.saturating_sub(1);
        match self.node(state) {
            Some(node) => _ = self.append(node, edge),
            None => _ = self.add_node(state, edge, true),
        }
    }

    #[inline]
    fn walk(&self, production: u32, edges: usize, Head { config, score }: Head) -> Walk {
        let (tables, express) = (self.tables(), const { G::EXPRESS });
        let score = score.plus(tables.weights.get(production));
        // Whoever notes the states wants all of them.
        let express =
            express.filter(|_| self.visited.is_none() && tables.passes_through(production));
        Walk {
            production,
            climb: express.and_then(|express| express.climb(config.state, self.token.kind)),
            left: edges as u32,
            at: config,
            score,
            start: self.token.start.unwrap_or(0),
        }
    }

    /// The state after a walk that ends at `below`.
    #[inline]
    fn goto(&self, walk: &Walk, below: Config) -> u32 {
        match const { G::EXPRESS }.zip(walk.climb) {
            Some((express, lane)) => express.target(lane, below.state),
            None => self.tables().goto(below.state, walk.production),
        }
    }

    #[inline]
    fn queue(&mut self, walk: Walk) {
        let walk = self.descend(walk);
        self.round.agenda.push(walk.priority() | self.round.walks.len() as u128);
        self.round.walks.push(walk);
    }

    /// Goes on for as long as there is just one way.
    #[inline]
    fn descend(&mut self, mut walk: Walk) -> Walk {
        while walk.left > 0
            && let Some(edge) = self.only_edge(walk.at)
        {
            walk = self.pass(walk, &edge);
        }
        walk
    }

    /// A config's edge, if it has just one and will get no more.
    #[inline]
    fn only_edge(&self, config: Config) -> Option<Edge> {
        match config.edge() {
            Some(first) => {
                Some(self.graph[first]).filter(|it| it.next.is_none() && first < self.first_edge)
            }
            None => {
                let below = self.ground.popped(config);
                Some(Edge::new(below, Score::default(), self.ground.start_above(below)))
            }
        }
    }

    #[inline]
    fn pass(&mut self, walk: Walk, edge: &Edge) -> Walk {
        let score = self.graph.scores.join(edge.score, walk.score);
        Walk { left: walk.left - 1, at: edge.below, score, start: edge.start, ..walk }
    }

    /// Goes on by each edge of a joint, or of a node of this round.
    #[inline]
    fn branch(&mut self, walk: Walk, first: EdgeId) {
        self.graph.dissent.has_passed_joint |= first.0 < self.graph.dissent.first_own;
        if let Some(node) = self.node(walk.at.state).filter(|_| first >= self.first_edge) {
            let before = self.round.nodes[node].last_waiting.replace(self.round.waiting.len());
            self.round.waiting.push((walk, before));
        }
        let mut next = Some(first);
        while let Some(edge) = next.map(|id| self.graph[id]) {
            let onward = self.pass(walk, &edge);
            self.queue(onward);
            next = edge.next;
        }
    }

    /// Pushes the walk's rule.
    #[inline]
    fn arrive(&mut self, walk @ Walk { production, at: below, score, start, .. }: Walk) {
        let state = self.goto(&walk, below);
        let mut edge = Edge { production, ..Edge::new(below, score, start) };
        let Some(node) = self.node(state) else {
            let config = self.add_node(state, edge, false);
            return self.act(Head::at(config));
        };
        match self.find(self.round.nodes[node].config, below) {
            Ok(id) => {
                let (old, span) = (
                    self.graph[id],
                    Span { start: start.min(self.token.last_end), end: self.token.last_end },
                );
                let productions = Some([old.production, production]);
                let Some(score) = self.graph.scores.contest(old.score, score, span, productions)
                else {
                    return;
                };
                edge = Edge { score, next: old.next, ..edge };
                self.graph[id] = edge;
            }
            Err(listed) => {
                let id = self.append(node, edge);
                if listed == LISTED_EDGES {
                    self.round.unlisted.insert((state, below), id);
                }
            }
        }
        let mut next = self.round.nodes[node].last_waiting;
        while let Some((walk, before)) = next.map(|index| self.round.waiting[index]) {
            let onward = self.pass(walk, &edge);
            self.queue(onward);
            next = before;
        }
    }

    /// The edge from a node to a config, or else how many listed edges the node has.
    #[inline]
    fn find(&self, node: Config, below: Config) -> Result<EdgeId, usize> {
        let mut listed = 0;
        for id in
            node.edge().into_iter().flat_map(|first| self.graph.edges(first)).take(LISTED_EDGES)
        {
            if self.graph[id].below == below {
                return Ok(id);
            }
            listed += 1;
        }
        self.round.unlisted.get(&(node.state, below)).copied().ok_or(listed)
    }

    #[inline]
    fn node(&self, state: u32) -> Option<usize> {
        Some((*self.round.node_of.get(slot(state))?)? as usize)
    }

    #[inline]
    fn add_node(&mut self, state: u32, edge: Edge, is_past_token: bool) -> Config {
        let Round { nodes, node_of, .. } = self.round;
        let last_edge = self.graph.add(edge);
        let config = Config::in_graph(state, last_edge);
        if node_of.len() <= slot(state) {
            node_of.resize(slot(state) + 1, None);
        }
        node_of[slot(state)] = Some(nodes.len() as u32);
        nodes.push(Node { config, last_edge, last_waiting: None, is_past_token });
        config
    }

    #[inline]
    fn append(&mut self, node: usize, edge: Edge) -> EdgeId {
        let id = self.graph.add(edge);
        self.graph[core::mem::replace(&mut self.round.nodes[node].last_edge, id)].next = Some(id);
        id
    }
}
