//! Parse trees. They are flat, so that nothing recurses on a deep one.

use std::io::{self, Write};
use std::ops::Range;

use parsegen_core::grammar::{Grammar, ProductionId, Symbol, TokenId};
use parsegen_explain as explain;
use serde_json::json;

use crate::output::Output;
use crate::view::{Ink, dot};

/// Lines are indented no deeper than this, and say their depth from there on.
const MAX_INDENT: usize = 100;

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

    /// Visits the rules that the user wrote, and the tokens with text, parents first.
    fn walk(
        &self,
        grammar: &Grammar,
        mut visit: impl FnMut(Visit) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut pending = vec![(self.roots[0], 0, true)];
        while let Some((index, depth, is_last)) = pending.pop() {
            let mut children = self.written_children(grammar, index);
            let is_textless = |token: TokenId| grammar.tokens[token].textless.is_some();
            children.retain(|&child| !self.nodes[child].symbol.token().is_some_and(is_textless));
            let below = children.iter().rev().enumerate();
            pending.extend(below.map(|(from_end, &child)| (child, depth + 1, from_end == 0)));
            visit(Visit { index, node: &self.nodes[index], children, depth, is_last })?;
        }
        Ok(())
    }

    pub fn write_text(&self, grammar: &Grammar, out: &mut Output) -> io::Result<()> {
        let mut rails: Vec<&str> = Vec::new();
        self.walk(grammar, |Visit { node, children, depth, is_last, .. }| {
            rails.truncate(depth.saturating_sub(1));
            let mut lead = rails[..rails.len().min(MAX_INDENT)].concat();
            if depth > MAX_INDENT {
                lead += &format!("{depth} ");
            }
            if depth > 0 {
                lead += if is_last { "└─ " } else { "├─ " };
                rails.push(if is_last { "   " } else { "│  " });
            }
            let (ink, detail) = match node.symbol {
                Symbol::Rule(_) => (Ink::Rule, children.is_empty().then(|| " → ε".to_owned())),
                Symbol::Token(_) => (Ink::Token, node.text.as_ref().map(|it| format!(" {it:?}"))),
            };
            let (lead, name) =
                (out.paint(Ink::Faint, &lead), out.paint(ink, grammar.name(node.symbol)));
            writeln!(out, "{lead}{name}{}", detail.unwrap_or_default())
        })
    }

    pub fn write_json(&self, grammar: &Grammar, out: &mut Output) -> io::Result<()> {
        let (mut open, mut is_first) = (0, true);
        self.walk(grammar, |Visit { node, depth, .. }| {
            let comma = if is_first && open == depth { "" } else { "," };
            write!(out, "{}{comma}", "]}".repeat(open - depth))?;
            let name = json!(grammar.name(node.symbol));
            is_first = node.symbol.rule().is_some();
            open = depth + usize::from(is_first);
            if is_first {
                return write!(out, r#"{{"rule":{name},"children":["#);
            }
            let Range { start, end } = node.range;
            write!(out, "{}", json!({"token": name, "text": node.text, "start": start, "end": end}))
        })?;
        write!(out, "{}", "]}".repeat(open))
    }

    pub fn write_dot(&self, grammar: &Grammar, out: &mut Output) -> io::Result<()> {
        writeln!(out, "digraph tree {{\n  ordering=out;")?;
        writeln!(out, "  node [shape=plaintext, fontname=monospace];\n  edge [arrowhead=none];")?;
        self.walk(grammar, |Visit { index, node, children, .. }| {
            let shape =
                if node.symbol.token().is_some() { ", shape=box, style=rounded" } else { "" };
            writeln!(out, "  {index} [label=\"{}\"{shape}];", dot::escaped(&node.label(grammar)))?;
            if node.symbol.rule().is_some() && children.is_empty() {
                writeln!(out, "  e{index} [label=\"ε\"];\n  {index} -> e{index};")?;
            }
            children.iter().try_for_each(|child| writeln!(out, "  {index} -> {child};"))
        })?;
        writeln!(out, "}}")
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
}

struct Visit<'t> {
    index: usize,
    node: &'t Node,
    children: Vec<usize>,
    depth: usize,
    is_last: bool,
}
