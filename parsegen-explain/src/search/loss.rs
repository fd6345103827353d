//! Looks for the shortest sentence that a fix loses.
//!
//! It must pass a conflict that the fix settles. So the search starts behind each side of those, and feeds
//! the same tokens to the parser as it was and to the mended one, until that refuses one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::finish;
use super::lr_machine::{Reducer, Rules};
use super::lr_splits::{Choice, Roads};
use super::machine::{Head, Machine, Move, OUTCOMES_PER_TOKEN, StackId};
use crate::Parse;
use crate::clash::{Clash, Site};
use parsegen_core::grammar::TokenId;
use parsegen_core::lr::StateId;
use parsegen_core::shortest::weight;
use parsegen_core::util::Set;

/// The steps for finding the starts, and as many again for going on from them.
const STEPS: usize = 20_000;
/// How many contexts of one conflict are tried.
const CONTEXTS: usize = 2;

pub fn shortest(
    roads: &Roads,
    before: &mut Reducer,
    clashes: &[Clash],
    after: &Rules,
) -> Option<Parse> {
    let mut search = Search {
        before,
        after: Reducer::new(after),
        pairs: Vec::new(),
        seen: Set::default(),
        queue: BinaryHeap::new(),
    };
    let choice = |clash: &Clash| match (&clash.site, clash.token) {
        (&Site::State(state), Some(token)) => Some(Choice { state, token, sides: clash.sides }),
        _ => None,
    };
    let mut choices: Vec<Choice> = clashes.iter().filter_map(choice).collect();
    choices.sort_by_key(|choice| roads.distance_to(choice.state));
    for choice in choices {
        if search.before.tape().steps > STEPS {
            break;
        }
        let splits = roads.splits(search.before, choice, CONTEXTS).unwrap_or_default();
        splits.into_iter().flatten().flatten().for_each(|head| search.start(head));
    }
    let limit = search.before.tape().steps + STEPS;
    while let Some(Reverse((.., index))) =
        search.queue.pop().filter(|_| search.before.tape().steps < limit)
    {
        let (head, mended, length) = search.pairs[index].clone();
        if mended.is_empty() {
            let grammar = roads.rules.grammar;
            let parse = match head.stack {
                StackId::EMPTY => search.before.tape().parse(grammar, head),
                _ => finish(grammar, search.before, &[head]),
            };
            match parse {
                Some(parse) => return Some(parse),
                None => continue,
            }
        }
        for token in &search.before.expected(head.stack) {
            let heads = search.before.advance(head, token);
            let Some(mended) = search.read(&mended, token).filter(|_| !heads.is_empty()) else {
                continue;
            };
            heads
                .into_iter()
                .for_each(|head| search.add(head, mended.clone(), length + weight(token)));
        }
    }
    None
}

struct Search<'s, 'b, 'a> {
    before: &'s mut Reducer<'b>,
    after: Reducer<'a>,
    /// A head of the old parser, all those of the mended one, and the length of what they have read.
    pairs: Vec<(Head, Vec<Head>, u32)>,
    seen: Set<(StackId, Vec<StackId>)>,
    /// By the length of the whole sentence, and then with those first that are lost already.
    queue: BinaryHeap<Reverse<(u32, bool, usize)>>,
}

impl Search<'_, '_, '_> {
    /// Gives the mended parser all that a head has read.
    fn start(&mut self, head: Head) {
        if head.stack == StackId::EMPTY {
            return;
        }
        let tape = self.before.tape();
        let stacks = std::iter::successors(Some(head.stack), |&it| Some(tape.stacks[it].0));
        let bottom = stacks.take_while(|&it| it != StackId::EMPTY).last().unwrap_or(head.stack);
        let (mut mended, mut length) = (vec![self.after.start(StateId(tape.stacks[bottom].1))], 0);
        for step in tape.moves(head).into_iter().rev() {
            if let Move::Read(token) = step {
                let Some(heads) = self.read(&mended, token) else { return };
                (mended, length) = (heads, length + weight(token));
            }
        }
        self.add(head, mended, length);
    }

    /// `None` if there are too many ways to be sure of having all.
    fn read(&mut self, mended: &[Head], token: TokenId) -> Option<Vec<Head>> {
        let mut heads: Vec<Head> =
            mended.iter().flat_map(|&it| self.after.advance(it, token)).collect();
        let is_whole = heads.len() < OUTCOMES_PER_TOKEN;
        heads.sort_by_key(|head| head.stack);
        heads.dedup_by_key(|head| head.stack);
        is_whole.then_some(heads)
    }

    fn add(&mut self, head: Head, mended: Vec<Head>, length: u32) {
        let is_kept = !mended.is_empty();
        let stacks = mended.iter().map(|it| it.stack).collect();
        if is_kept && head.stack == StackId::EMPTY || !self.seen.insert((head.stack, stacks)) {
            return;
        }
        let whole = length + self.before.distance(head.stack);
        self.queue.push(Reverse((whole, is_kept, self.pairs.len())));
        self.pairs.push((head, mended, length));
    }
}
