//! The shortest text of each rule, by Knuth's generalisation of Dijkstra's algorithm (1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::{Symbol, TokenId};
use crate::sets::Shape;
use crate::util::Id;

/// Longer than any example. Lengths stop here, since a shortest text can be exponentially long.
pub const FAR: u32 = 1 << 20;

/// What a token adds to the length of an example. `error` is a last resort, as no one can type it.
pub fn weight(token: TokenId) -> u32 {
    match token {
        TokenId::END => 0,
        TokenId::ERROR => 8,
        _ => 1,
    }
}

pub struct Shortest {
    lengths: Vec<u32>,
    /// For each rule, the index of the shape that starts its shortest text. These form no cycle.
    pub shapes: Vec<Option<usize>>,
    /// For each token, unless [`weight`] says.
    weights: Vec<u32>,
}

impl Shortest {
    pub fn new(rule_count: usize, shapes: &[Shape]) -> Self {
        Self::weighing(Vec::new(), rule_count, shapes)
    }

    /// With other weights for the tokens. [`FAR`] keeps one out.
    pub fn weighing(weights: Vec<u32>, rule_count: usize, shapes: &[Shape]) -> Self {
        let lengths = vec![FAR; rule_count];
        let mut shortest = Self { lengths, shapes: vec![None; rule_count], weights };
        let mut uses = vec![Vec::new(); rule_count];
        let mut waiting = vec![0; shapes.len()];
        let mut ready = BinaryHeap::new();
        for (index, &(_, symbols)) in shapes.iter().enumerate() {
            for rule in symbols.iter().filter_map(|symbol| symbol.rule()) {
                uses[rule].push(index);
                waiting[index] += 1;
            }
            if waiting[index] == 0 {
                ready.push(Reverse((shortest.row(symbols), index)));
            }
        }
        while let Some(Reverse((length, index))) = ready.pop() {
            let rule = shapes[index].0;
            if shortest.shapes[rule].is_some() {
                continue;
            }
            (shortest.lengths[rule], shortest.shapes[rule]) = (length, Some(index));
            for &user in &uses[rule] {
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(Reverse((shortest.row(shapes[user].1), user)));
                }
            }
        }
        shortest
    }

    pub fn of(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Token(token) => {
                self.weights.get(token.index()).copied().unwrap_or(weight(token))
            }
            Symbol::Rule(rule) => self.lengths[rule],
        }
    }

    pub fn row(&self, symbols: &[Symbol]) -> u32 {
        symbols.iter().fold(0, |sum, &symbol| (sum + self.of(symbol)).min(FAR))
    }
}
