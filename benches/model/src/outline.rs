//! A tree of any parser, as far as it takes to judge a repair.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::ops::Range;

#[derive(Default)]
pub struct Outline {
    /// Parents before their children. Comments and white space are left out.
    pub nodes: Vec<Node>,
    pub errors: usize,
}

pub struct Node {
    /// A hash of its name.
    pub kind: u64,
    pub range: Range<usize>,
    pub depth: usize,
    pub is_statement: bool,
}

/// A statement's place, and a hash of its subtree that does not depend on that.
#[derive(PartialEq, Eq, Hash)]
pub struct Statement(Range<usize>, u64);

pub fn kind(name: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(name)
}

impl Outline {
    pub fn statements(&self) -> HashSet<Statement> {
        let statement = |(index, top): (usize, &Node)| {
            let below = self.nodes[index + 1..].iter().take_while(|node| node.depth > top.depth);
            let mut hasher = DefaultHasher::new();
            for node in [top].into_iter().chain(below) {
                let start = node.range.start.wrapping_sub(top.range.start);
                (node.kind, start, node.range.len(), node.depth - top.depth).hash(&mut hasher);
            }
            Statement(top.range.clone(), hasher.finish())
        };
        self.nodes.iter().enumerate().filter(|it| it.1.is_statement).map(statement).collect()
    }

    /// The nodes without children that have text.
    pub fn tokens(&self) -> Vec<Range<usize>> {
        let next = self.nodes.iter().skip(1).map(Some).chain([None]);
        let leaves = self
            .nodes
            .iter()
            .zip(next)
            .filter(|(node, next)| next.is_none_or(|it| it.depth <= node.depth));
        leaves.map(|it| it.0.range.clone()).filter(|range| !range.is_empty()).collect()
    }
}

impl Statement {
    /// Where it is once a range of the text has become `length` bytes long, unless it touches or encloses that.
    pub fn after(&self, damage: &Range<usize>, length: usize) -> Option<Self> {
        let Self(range, hash) = self;
        let moved = |offset: usize| offset - damage.len() + length;
        match () {
            () if range.end < damage.start => Some(Self(range.clone(), *hash)),
            () if range.start > damage.end => {
                Some(Self(moved(range.start)..moved(range.end), *hash))
            }
            () => None,
        }
    }
}
