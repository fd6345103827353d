//! Finds the shortest sentences whose tokens lead a small automaton, the *trap*, to catch one.
//!
//! This is Earley's algorithm with the trap's states in place of offsets, ordered as A* by the length
//! of the shortest sentence that an item can still become.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use parsegen_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use parsegen_core::shortest::Shortest;
use parsegen_core::util::{Id, Map, Set, define_id};

/// About a hundred tokens. A longer sentence would be no help to the reader.
const MAX_LENGTH: u32 = 250;

define_id! {
    /// Each trap numbers its own states, and starts in 0.
    TrapState
}
define_id!(NodeId);
define_id!(CallId);

pub trait Trap {
    /// All that the token can lead to. The end of the input is a token too. A search asks only once.
    fn step(&mut self, state: TrapState, token: TokenId) -> Vec<Outcome>;
}

#[derive(Clone, Copy)]
pub enum Outcome {
    GoesOn(TrapState),
    /// The state tells the trap why.
    Caught(TrapState),
}

/// A row of tokens from the start of an entry.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub entry: usize,
    pub tokens: Vec<TokenId>,
}

pub struct Catch {
    pub sentence: Sentence,
    /// Of the token that was caught.
    pub index: usize,
    pub state: TrapState,
}

pub struct Search<'a> {
    grammar: &'a Grammar,
    shortest: &'a Shortest,
    /// What every sentence starts with. The trap sees what follows.
    prefix: &'a [TokenId],
    nodes: Vec<Node>,
    queue: BinaryHeap<Reverse<(u32, NodeId)>>,
    seen: Set<(CallId, ProductionId, usize, Position)>,
    calls: Map<(RuleId, Position), Call>,
    moves: Map<(TrapState, TokenId), Vec<Outcome>>,
    catches: Vec<Catch>,
}

/// An offset into the prefix, or else the length of that plus a state of the trap.
type Position = usize;

/// An Earley item.
#[derive(Clone, Copy)]
struct Node {
    call: CallId,
    production: ProductionId,
    dot: usize,
    position: Position,
    /// The length of what stands before the dot.
    length: u32,
    /// The node with the dot one symbol back, and the finished node of that symbol if it is a rule.
    came_from: Option<(NodeId, Option<NodeId>)>,
}

/// A rule that starts at a position.
#[derive(Default)]
struct Call {
    /// The length of the shortest sentence around it, which is that of the first node to wait for it.
    outside: u32,
    waiting: Vec<NodeId>,
    finished: Map<Position, NodeId>,
}

impl<'a> Search<'a> {
    /// With no `start`, the sentences of every entry are searched.
    pub fn new(grammar: &'a Grammar, shortest: &'a Shortest, start: Option<&'a Sentence>) -> Self {
        let (nodes, queue, seen, calls, moves, catches) = Default::default();
        let prefix = start.map_or(&[][..], |start| &start.tokens);
        let mut search =
            Self { grammar, shortest, prefix, nodes, queue, seen, calls, moves, catches };
        for (index, entry) in grammar.entries.iter().enumerate() {
            if start.is_none_or(|start| start.entry == index) {
                search.call(grammar.productions[entry.start].rule, 0, 0);
            }
        }
        search
    }

    /// Each place in a production is caught at most once in each state.
    pub fn next(&mut self, trap: &mut dyn Trap, steps: &mut usize) -> Option<Catch> {
        while self.catches.is_empty() {
            *steps = steps.checked_sub(1)?;
            let Reverse((total, id)) = self.queue.pop()?;
            let node = self.nodes[id];
            if !self.seen.insert((node.call, node.production, node.dot, node.position)) {
                continue;
            }
            match self.rest(node).first() {
                Some(&Symbol::Token(token)) => self.read(id, token, trap),
                Some(&Symbol::Rule(rule)) => {
                    let outside = total - self.shortest.of(Symbol::Rule(rule));
                    let call = self.call(rule, node.position, outside);
                    self.calls[call.index()].waiting.push(id);
                    for index in 0..self.calls[call.index()].finished.len() {
                        self.pass(id, self.calls[call.index()].finished[index]);
                    }
                }
                None => self.finish(id),
            }
        }
        self.catches.pop()
    }

    fn rest(&self, node: Node) -> &'a [Symbol] {
        &self.grammar.productions[node.production].symbols[node.dot..]
    }

    fn add(&mut self, node: Node) {
        let outside = self.calls[node.call.index()].outside;
        let total = outside + node.length + self.shortest.row(self.rest(node));
        if total <= MAX_LENGTH {
            self.queue.push(Reverse((total, NodeId::new(self.nodes.len()))));
            self.nodes.push(node);
        }
    }

    fn call(&mut self, rule: RuleId, position: Position, outside: u32) -> CallId {
        if let Some(index) = self.calls.get_index_of(&(rule, position)) {
            return CallId::new(index);
        }
        let call = CallId::new(self.calls.len());
        self.calls.insert((rule, position), Call { outside, ..Call::default() });
        for &production in &self.grammar.rules[rule].productions {
            let first = self.grammar.productions[production].symbols.first();
            let pair = first.and_then(|it| it.token()).zip(self.prefix.get(position));
            if pair.is_none_or(|(token, &wanted)| token == wanted) {
                self.add(Node { call, production, dot: 0, position, length: 0, came_from: None });
            }
        }
        call
    }

    fn read(&mut self, id: NodeId, token: TokenId, trap: &mut dyn Trap) {
        let node = self.nodes[id];
        let length = node.length + self.shortest.of(Symbol::Token(token));
        let next = Node { dot: node.dot + 1, length, came_from: Some((id, None)), ..node };
        let Some(state) = node.position.checked_sub(self.prefix.len()) else {
            if self.prefix[node.position] == token {
                self.add(Node { position: node.position + 1, ..next });
            }
            return;
        };
        let state = TrapState::new(state);
        let outcomes = self.moves.entry((state, token)).or_insert_with(|| trap.step(state, token));
        for outcome in outcomes.clone() {
            match outcome {
                Outcome::GoesOn(state) => {
                    self.add(Node { position: self.prefix.len() + state.index(), ..next })
                }
                Outcome::Caught(state) => self.catches.push(self.catch(id, state)),
            }
        }
    }

    fn finish(&mut self, id: NodeId) {
        let Node { call, position, .. } = self.nodes[id];
        if *self.calls[call.index()].finished.entry(position).or_insert(id) == id {
            for index in 0..self.calls[call.index()].waiting.len() {
                self.pass(self.calls[call.index()].waiting[index], id);
            }
        }
    }

    /// Moves a dot past a rule.
    fn pass(&mut self, waiting: NodeId, finished: NodeId) {
        let (node, Node { position, length, .. }) = (self.nodes[waiting], self.nodes[finished]);
        let (length, came_from) = (node.length + length, Some((waiting, Some(finished))));
        self.add(Node { dot: node.dot + 1, position, length, came_from, ..node });
    }

    /// The shortest sentence through the token after the node's dot.
    fn catch(&self, id: NodeId, state: TrapState) -> Catch {
        let caller =
            |&id: &NodeId| self.calls[self.nodes[id].call.index()].waiting.first().copied();
        let chain: Vec<NodeId> = std::iter::successors(Some(id), caller).collect();
        // What has been read is found from its end.
        let (mut tokens, mut pending) = (Vec::new(), Vec::from_iter(chain.iter().copied().rev()));
        while let Some(id) = pending.pop() {
            let Some((earlier, rule)) = self.nodes[id].came_from else { continue };
            tokens.extend(self.rest(self.nodes[earlier])[0].token());
            pending.extend([earlier].into_iter().chain(rule));
        }
        tokens.reverse();
        let index = tokens.len();
        for &link in &chain {
            let rest = &self.rest(self.nodes[link])[usize::from(link != id)..];
            expand(self.grammar, self.shortest, rest, &mut tokens);
        }
        tokens.pop_if(|token| *token == TokenId::END);
        let start = self.nodes[chain[chain.len() - 1]].production;
        let entry = self.grammar.entries.iter().position(|it| it.start == start).unwrap_or(0);
        Catch { sentence: Sentence { entry, tokens }, index, state }
    }
}

/// Adds the shortest text of the symbols, unless that is too long to be of use.
pub fn expand(
    grammar: &Grammar,
    shortest: &Shortest,
    symbols: &[Symbol],
    tokens: &mut Vec<TokenId>,
) {
    let mut pending: Vec<Symbol> = symbols.iter().copied().rev().collect();
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Token(token) => tokens.push(token),
            Symbol::Rule(_) if !(1..=MAX_LENGTH).contains(&shortest.of(symbol)) => {}
            Symbol::Rule(rule) => {
                let production = shortest.shapes[rule].map(|it| &grammar.productions[it]);
                pending.extend(production.iter().flat_map(|it| it.symbols.iter().rev()));
            }
        }
    }
}
