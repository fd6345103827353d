//! Grows derivation trees: at random to a size, or towards productions that are still wanted.

use std::ops::Range;

use fastrand::Rng;
use parsegen_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};

use super::lengths::Lengths;

/// Half of the stack that a generated parser has by default.
const MAX_DEPTH: usize = 5_000;

/// A tree of which any part can be grown again. Node 0 is the root.
#[derive(Clone)]
pub struct Derivation<'g> {
    grammar: &'g Grammar,
    lengths: &'g Lengths,
    nodes: Vec<Node>,
    /// The rules that have no production yet.
    open: Vec<usize>,
}

/// What a node was before it was grown again.
pub struct Graft {
    node: usize,
    children: Range<usize>,
    count: usize,
}

#[derive(Clone)]
struct Node {
    symbol: Symbol,
    parent: usize,
    children: Range<usize>,
    /// About how deep a parser's stack is there.
    depth: usize,
}

impl<'g> Derivation<'g> {
    pub fn new(grammar: &'g Grammar, lengths: &'g Lengths, entry: RuleId) -> Self {
        let root = Node { symbol: Symbol::Rule(entry), parent: 0, children: 0..0, depth: 0 };
        Self { grammar, lengths, nodes: vec![root], open: vec![0] }
    }

    /// Gives an open node its production. Returns its first child.
    pub fn force(&mut self, node: usize, production: ProductionId) -> usize {
        self.open.retain(|&open| open != node);
        self.expand(node, production)
    }

    /// Finishes the tree, with about `slack` tokens more than it needs.
    pub fn grow(&mut self, mut slack: usize, rng: &mut Rng) {
        let (grammar, lengths) = (self.grammar, self.lengths);
        let grows = |symbol: &Symbol| symbol.rule().is_some_and(|rule| lengths.grows[rule]);
        let mut growing = self.open.iter().filter(|&&it| grows(&self.nodes[it].symbol)).count();
        // Cycles that add no token would go on for ever.
        let mut steps = 50 * (slack + 20);
        while !self.open.is_empty() {
            let node = self.open.swap_remove(rng.usize(..self.open.len()));
            let rule = self.rule(node);
            growing -= usize::from(lengths.grows[rule]);
            steps = steps.saturating_sub(1);
            let is_free = steps > 0 && self.nodes[node].depth < MAX_DEPTH;
            let fits = |&id: &ProductionId| is_free && lengths.extra(grammar, id) <= slack;
            let mut choices: Vec<_> =
                grammar.rules[rule].productions.iter().copied().filter(fits).collect();
            // The last rule that can grow must not stop while the sentence is short.
            let goes_on = |&id: &ProductionId| grammar.productions[id].symbols.iter().any(grows);
            if growing == 0 && slack > 0 && choices.iter().any(goes_on) {
                choices.retain(goes_on);
            }
            let production = rng.choice(choices).unwrap_or(lengths.shortest[rule]);
            slack -= lengths.extra(grammar, production);
            growing +=
                grammar.productions[production].symbols.iter().filter(|it| grows(it)).count();
            self.expand(node, production);
        }
    }

    /// Finishes the tree with the productions that are `wanted`, as far as `slack` tokens allow.
    pub fn fill(&mut self, mut slack: usize, mut wanted: Vec<bool>) {
        while let Some(node) = self.open.pop() {
            let rule = self.rule(node);
            let extra = |id| self.lengths.extra(self.grammar, id);
            let mut productions = self.grammar.rules[rule].productions.iter().copied();
            let found = productions.find(|&id| wanted[id] && extra(id) <= slack);
            let production = found.unwrap_or(self.lengths.shortest[rule]);
            slack -= extra(production);
            wanted[production] = false;
            self.expand(node, production);
        }
    }

    /// Grows a small part of a finished tree again, with about `more` tokens more.
    pub fn graft(&mut self, more: usize, rng: &mut Rng) -> Graft {
        let grows =
            |node: usize| self.nodes[node].symbol.rule().is_some_and(|it| self.lengths.grows[it]);
        let mut node = rng.choice(self.leaves(0)).unwrap_or(0);
        while node != 0 && !(grows(node) && rng.u8(..4) > 0) {
            node = self.nodes[node].parent;
        }
        let graft =
            Graft { node, children: self.nodes[node].children.clone(), count: self.nodes.len() };
        let freed = self.leaves(node).len() - self.lengths.of_rule[self.rule(node)];
        self.open.push(node);
        self.grow(freed + more, rng);
        graft
    }

    /// Takes back the last graft.
    pub fn undo(&mut self, graft: Graft) {
        self.nodes.truncate(graft.count);
        self.nodes[graft.node].children = graft.children;
    }

    pub fn tokens(&self) -> Vec<TokenId> {
        self.leaves(0).into_iter().filter_map(|leaf| self.nodes[leaf].symbol.token()).collect()
    }

    /// In tokens.
    pub fn len(&self) -> usize {
        self.leaves(0).len()
    }

    fn leaves(&self, root: usize) -> Vec<usize> {
        let (mut leaves, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop() {
            leaves.extend(self.nodes[node].symbol.token().map(|_| node));
            pending.extend(self.nodes[node].children.clone().rev());
        }
        leaves
    }

    fn expand(&mut self, parent: usize, production: ProductionId) -> usize {
        let first = self.nodes.len();
        for (index, &symbol) in self.grammar.productions[production].symbols.iter().enumerate() {
            let is_left_recursion = index == 0 && symbol == self.nodes[parent].symbol;
            let depth = self.nodes[parent].depth + index + usize::from(!is_left_recursion);
            self.open.extend(symbol.rule().map(|_| self.nodes.len()));
            self.nodes.push(Node { symbol, parent, children: 0..0, depth });
        }
        self.nodes[parent].children = first..self.nodes.len();
        first
    }

    fn rule(&self, node: usize) -> RuleId {
        self.nodes[node].symbol.rule().expect("only rules are open")
    }
}
