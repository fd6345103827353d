//! Parse trees. They are flat, so that nothing recurses on a deep one.

use std::ops::Range;

use parsegen_core::grammar::{Grammar, ProductionId, Symbol, TokenId};
use parsegen_explain as explain;

use super::outline::{Item, Line, Outline};

#[derive(Default)]
pub struct Tree {
    /// Each stands after its children.
    pub nodes: Vec<Node>,
    /// The nodes that have no parent yet. A finished parse has one.
    pub roots: Vec<usize>,
}

pub struct Node {
    pub symbol: Symbol,
    pub children: Vec<usize>,
    /// What a token matched, if that is more than its name says.
    pub text: Option<String>,
    /// A token's place in the input.
    pub range: Range<usize>,
}

impl Tree {
    pub fn of_example(grammar: &Grammar, example: &explain::Tree) -> Self {
        let (mut tree, mut pending) = (Self::default(), vec![(example, 0)]);
        while let Some((node, done)) = pending.pop() {
            match node {
                explain::Tree::Token(token) => tree.shift(*token, None, 0..0),
                explain::Tree::Node(id, children) => match children.get(done) {
                    Some(child) => pending.extend([(node, done + 1), (child, 0)]),
                    None => tree.reduce(grammar, *id),
                },
            }
        }
        tree
    }

    pub fn shift(&mut self, token: TokenId, text: Option<String>, range: Range<usize>) {
        self.add(Node { symbol: Symbol::Token(token), children: Vec::new(), text, range });
    }

    pub fn reduce(&mut self, grammar: &Grammar, production: ProductionId) {
        let production = &grammar.productions[production];
        let children = self.roots.split_off(self.roots.len() - production.symbols.len());
        self.add(Node { symbol: Symbol::Rule(production.rule), children, text: None, range: 0..0 });
    }

    fn add(&mut self, node: Node) {
        self.roots.push(self.nodes.len());
        self.nodes.push(node);
    }

    /// A node's children, with each helper rule replaced by its own.
    pub fn written_children(&self, grammar: &Grammar, node: usize) -> Vec<usize> {
        let (mut children, mut pending) = (Vec::new(), self.nodes[node].children.clone());
        while let Some(child) = pending.pop() {
            match self.nodes[child].symbol {
                Symbol::Rule(rule) if grammar.rules[rule].kind.is_helper() => {
                    pending.extend(&self.nodes[child].children);
                }
                _ => children.push(child),
            }
        }
        children.reverse();
        children
    }

    /// The rules that the user wrote, and the tokens with text.
    pub fn outline(&self, grammar: &Grammar) -> Outline {
        let (mut lines, mut pending) = (Vec::new(), vec![(self.roots[0], 0, true)]);
        while let Some((id, depth, is_last)) = pending.pop() {
            let mut children = self.written_children(grammar, id);
            let is_textless = |token: TokenId| grammar.tokens[token].textless.is_some();
            children.retain(|&child| !self.nodes[child].symbol.token().is_some_and(is_textless));
            let below = children.iter().rev().enumerate();
            pending.extend(below.map(|(from_end, &child)| (child, depth + 1, from_end == 0)));
            lines.push(Line { id, children, depth, is_last, item: self.nodes[id].item(grammar) });
        }
        Outline(lines)
    }
}

impl Node {
    pub fn label(&self, grammar: &Grammar) -> String {
        match (self.symbol, &self.text) {
            (_, Some(text)) => format!("{} {text:?}", grammar.name(self.symbol)),
            (Symbol::Token(token), _) => explain::word(grammar, token).to_owned(),
            _ => grammar.name(self.symbol).to_owned(),
        }
    }

    fn item(&self, grammar: &Grammar) -> Item {
        let (name, label) = (grammar.name(self.symbol).to_owned(), self.label(grammar));
        match self.symbol {
            Symbol::Rule(_) => Item::Rule(name),
            Symbol::Token(_) => {
                Item::Token { name, label, text: self.text.clone(), range: self.range.clone() }
            }
        }
    }
}
