//! The leftmost or rightmost derivation of a tree.

use std::ops::Range;

use parsegen_core::grammar::{Grammar, Symbol};

use super::Tree;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Order {
    #[value(alias = "left")]
    Leftmost,
    #[value(alias = "right")]
    Rightmost,
}

/// A sentential form.
pub struct Form {
    pub symbols: Vec<Symbol>,
    /// The symbols that the last step brought in.
    pub new: Range<usize>,
}

/// The forms from the entry to the input.
pub fn forms(grammar: &Grammar, tree: &Tree, order: Order) -> impl Iterator<Item = Form> {
    let step = move |(nodes, _): &(Vec<usize>, Range<usize>)| {
        let is_rule = |&node: &usize| tree.nodes[node].symbol.rule().is_some();
        let at = match order {
            Order::Leftmost => nodes.iter().position(is_rule),
            Order::Rightmost => nodes.iter().rposition(is_rule),
        }?;
        let children = tree.written_children(grammar, nodes[at]);
        Some(([&nodes[..at], &children, &nodes[at + 1..]].concat(), at..at + children.len()))
    };
    std::iter::successors(Some((tree.roots.clone(), 0..0)), step).map(|(nodes, new)| Form {
        symbols: nodes.iter().map(|&node| tree.nodes[node].symbol).collect(),
        new,
    })
}
