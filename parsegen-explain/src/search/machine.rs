//! A parser that takes every side of a conflict, as the searches see it.

use crate::{Parse, Tree};
use parsegen_core::grammar::{Grammar, ProductionId, TokenId, TokenSet};
use parsegen_core::util::{Id, Map, define_id};

/// The most moves in an example. It also bounds the depth of a tree.
pub const MAX_MOVES: usize = 3_000;
/// A cycle of rules can go on without reading, so one token gets this many steps and outcomes.
pub const STEPS_PER_TOKEN: usize = 1_000;
pub const OUTCOMES_PER_TOKEN: usize = 8;

pub trait Machine {
    fn tape(&mut self) -> &mut Tape;

    /// The tokens that can come next, and perhaps a few more.
    fn expected(&self, stack: StackId) -> TokenSet;

    /// The ways to read the token. Accepting leaves the empty stack.
    fn advance(&mut self, head: Head, token: TokenId) -> Vec<Head>;

    /// The length of the shortest text that leads to accepting, declarations aside.
    fn distance(&mut self, stack: StackId) -> u32;

    /// Takes the head to the end by the shortest text, if that needs no search.
    fn shortcut(&mut self, _: Head) -> Option<Head> {
        None
    }

    fn run(&mut self, grammar: &Grammar, start: Head, tokens: &[TokenId]) -> Option<Tree> {
        let mut heads = vec![start];
        for &token in tokens.iter().chain(&[TokenId::END]) {
            heads =
                heads.into_iter().flat_map(|head| self.advance(head, token)).collect::<Vec<_>>();
            heads.truncate(OUTCOMES_PER_TOKEN * OUTCOMES_PER_TOKEN);
        }
        let accepted = heads.into_iter().find(|head| head.stack == StackId::EMPTY)?;
        Some(self.tape().parse(grammar, accepted)?.tree)
    }
}

define_id! {
    /// Equal stacks have equal ids.
    StackId
}
define_id!(TrailId);

impl StackId {
    pub const EMPTY: Self = Self(0);
}

/// A parse under way: its stack, and the last of the moves that led there.
#[derive(Clone, Copy, Default)]
pub struct Head {
    pub stack: StackId,
    pub trail: TrailId,
    /// What its `#[prefer]`s have added up to since it parted from another.
    pub weight: u32,
}

/// For each side of a conflict, the ways in which it has read the token after one shared prefix.
pub type Split = [Vec<Head>; 2];

#[derive(Clone, Copy)]
pub enum Move {
    Read(TokenId),
    Reduce(ProductionId),
    /// Marks the point of decision.
    Decide,
}

/// Holds the stacks and trails of all heads, which share their beginnings.
pub struct Tape {
    /// For each stack, the one below it and its top.
    pub stacks: Vec<(StackId, u32)>,
    ids: Map<u64, StackId>,
    trails: Vec<(TrailId, Move)>,
    pub steps: usize,
}

impl Tape {
    pub fn new() -> Self {
        let (stacks, trails) = (vec![(StackId::EMPTY, 0)], vec![(TrailId(0), Move::Decide)]);
        Self { stacks, ids: Map::default(), trails, steps: 0 }
    }

    pub fn push(&mut self, below: StackId, top: u32) -> StackId {
        self.steps += 1;
        let fresh = StackId::new(self.stacks.len());
        let id = *self.ids.entry((below.0 as u64) << 32 | top as u64).or_insert(fresh);
        if id.0 == fresh.0 {
            self.stacks.push((below, top));
        }
        id
    }

    pub fn record(&mut self, trail: TrailId, step: Move) -> TrailId {
        self.trails.push((trail, step));
        TrailId::new(self.trails.len() - 1)
    }

    /// The last comes first.
    pub fn moves(&self, head: Head) -> Vec<Move> {
        let (mut moves, mut trail) = (Vec::new(), head.trail);
        while trail != TrailId(0) {
            moves.push(self.trails[trail].1);
            trail = self.trails[trail].0;
        }
        moves
    }

    /// The sentence and the tree of a head that has accepted, unless they are too large.
    pub fn parse(&self, grammar: &Grammar, head: Head) -> Option<Parse> {
        let moves = self.moves(head);
        if moves.len() > MAX_MOVES {
            return None;
        }
        let (mut tokens, mut point, mut trees) = (Vec::new(), 0, Vec::new());
        for step in moves.into_iter().rev() {
            match step {
                Move::Decide => point = tokens.len(),
                Move::Read(token) => {
                    tokens.push(token);
                    trees.push(Tree::Token(token));
                }
                Move::Reduce(production) => {
                    let length = grammar.productions[production].symbols.len();
                    let children = trees.split_off(trees.len().checked_sub(length)?);
                    trees.push(Tree::Node(production, children));
                }
            }
        }
        Some(Parse { tokens, point, tree: trees.pop()?, caption: String::new() })
    }
}
