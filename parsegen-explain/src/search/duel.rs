//! Looks for one text that takes both sides of a split to the end: a best-first search over pairs of
//! stacks, guided by how far each is from accepting.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::machine::{Head, Machine, Split, StackId};
use parsegen_core::shortest::weight;
use parsegen_core::util::Set;

/// The extra steps for finishing once two stacks are equal, which seldom fails.
const FINISHING_STEPS: usize = 60_000;

/// Which pairs of parses count.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Pairs {
    #[default]
    All,
    OfEqualWeight,
}

/// Two heads that have read the same text, and accepted it.
pub fn duel(
    machine: &mut impl Machine,
    splits: &[Split],
    steps: usize,
    wanted: Pairs,
) -> Option<[Head; 2]> {
    let limit = machine.tape().steps + steps;
    let mut frontier = Frontier { wanted, ..Frontier::default() };
    for [lefts, rights] in splits {
        frontier.add_all(machine, lefts, rights, 0);
    }
    while let Some(Reverse((is_apart, .., index))) = frontier.queue.pop() {
        let ([left, right], length) = frontier.pairs[index];
        if !is_apart && left.stack == StackId::EMPTY {
            return Some([left, right]);
        }
        if machine.tape().steps > limit + if is_apart { 0 } else { FINISHING_STEPS } {
            return None;
        }
        let mut tokens = machine.expected(left.stack);
        tokens.intersect_with(&machine.expected(right.stack));
        for token in &tokens {
            let lefts = machine.advance(left, token);
            if lefts.is_empty() {
                continue;
            }
            let (rights, length) = (machine.advance(right, token), length + weight(token));
            if is_apart {
                frontier.add_all(machine, &lefts, &rights, length);
            } else {
                for (left, right) in lefts.into_iter().zip(rights) {
                    frontier.add(machine, [left, right], length);
                }
            }
        }
    }
    None
}

#[derive(Default)]
struct Frontier {
    wanted: Pairs,
    /// Each with the length of what it has read since the split.
    pairs: Vec<([Head; 2], u32)>,
    seen: Set<u64>,
    /// Equal stacks first; then by the estimated length, and by the part of it still to come.
    queue: BinaryHeap<Reverse<(bool, u32, u32, usize)>>,
}

impl Frontier {
    fn add_all(&mut self, machine: &mut impl Machine, lefts: &[Head], rights: &[Head], read: u32) {
        for &left in lefts {
            for &right in rights {
                self.add(machine, [left, right], read);
            }
        }
    }

    fn add(&mut self, machine: &mut impl Machine, pair: [Head; 2], read: u32) {
        machine.tape().steps += 2;
        let [left, right] = [pair[0].stack, pair[1].stack];
        let is_apart = left != right;
        let has_ended = left == StackId::EMPTY || right == StackId::EMPTY;
        let is_settled = self.wanted == Pairs::OfEqualWeight && pair[0].weight != pair[1].weight;
        let is_hopeless = if is_apart { has_ended } else { is_settled };
        if is_hopeless || !self.seen.insert((left.0 as u64) << 32 | right.0 as u64) {
            return;
        }
        // The sum overestimates, and so favours pairs that are closing what they have open.
        let ahead = machine.distance(left) + machine.distance(right);
        self.queue.push(Reverse((is_apart, read + ahead, ahead, self.pairs.len())));
        self.pairs.push((pair, read));
    }
}
