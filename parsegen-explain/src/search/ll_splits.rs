//! Finds stacks on which a predictive parser comes to a decision, by climbing from it to an entry.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ll_machine::{Position, Predictor};
use super::machine::{Head, Machine, Move, Split};
use parsegen_core::grammar::TokenId;
use parsegen_core::ll::DecisionId;
use parsegen_core::shortest::FAR;
use parsegen_core::util::Map;

/// How many of the contexts may pass through one decision.
const VISITS: usize = 6;

/// Up to `count` splits, those of the shortest sentences first.
pub fn splits(
    machine: &mut Predictor,
    decision: DecisionId,
    token: TokenId,
    branches: [usize; 2],
    count: usize,
) -> Vec<Split> {
    let program = machine.program;
    let starts = branches.map(|branch| program.branches[decision][branch].0);
    let reads = |&start: &Position| {
        let mut first = program.grammar.no_tokens();
        program.add_first(start, &mut first);
        first.contains(token)
    };
    let follower = (!starts.iter().all(reads)).then_some(token);
    let mut splits = Vec::new();
    for path in contexts(machine, decision, follower, count) {
        let Some(mut head) = descend(machine, Head::default(), &path) else { continue };
        head.trail = machine.tape().record(head.trail, Move::Decide);
        let split = starts.map(|start| {
            let stack = machine.tape().push(head.stack, start.0);
            machine.advance(Head { stack, ..head }, token)
        });
        splits.extend(Some(split).filter(|split| split.iter().all(|heads| !heads.is_empty())));
    }
    splits
}

/// A head that has gone once round the cycle without reading.
pub fn round(machine: &mut Predictor, cycle: &[DecisionId]) -> Option<Head> {
    let program = machine.program;
    let context = contexts(machine, cycle[0], None, 1).pop()?;
    let mut head = descend(machine, Head::default(), &context)?;
    head.trail = machine.tape().record(head.trail, Move::Decide);
    let nexts = cycle.iter().cycle().skip(1);
    let path = cycle.iter().zip(nexts).map(|(&outer, &inner)| {
        let uses = program.uses[inner].iter().filter(|&&at| program.slots[at].decision == outer);
        uses.copied().min_by_key(|&at| {
            let slot = &program.slots[at];
            program.slots[slot.start].rest - slot.rest
        })
    });
    let head = descend(machine, head, &path.collect::<Option<Vec<_>>>()?)?;
    Some(Head { stack: machine.tape().push(head.stack, program.shortest[cycle[0]]?.0), ..head })
}

/// Chains of steps that lead from an entry down to the decision, with `follower` able to come
/// straight after it.
fn contexts(
    machine: &mut Predictor,
    decision: DecisionId,
    follower: Option<TokenId>,
    count: usize,
) -> Vec<Vec<Position>> {
    let program = machine.program;
    // Each link is a step, and the link of the step inside it.
    let mut links: Vec<(Position, Option<usize>)> = Vec::new();
    let mut queue = BinaryHeap::from([Reverse((0, None, decision, follower))]);
    let (mut visits, mut found) = (Map::default(), Vec::new());
    while let Some(Reverse((length, link, decision, follower))) = queue.pop() {
        let visits: &mut usize = visits.entry((decision, follower)).or_default();
        *visits += 1;
        if program.is_start(decision) {
            let chain = std::iter::successors(link, |&at: &usize| links[at].1);
            found.push(chain.map(|at| links[at].0).collect::<Vec<_>>());
        }
        if found.len() == count {
            break;
        }
        if *visits > VISITS.min(count) {
            continue;
        }
        for &at in &program.uses[decision] {
            machine.tape().steps += 1;
            let (slot, after) = (&program.slots[at], Position(at.0 + 1));
            let mut first = program.grammar.no_tokens();
            let can_end = follower.is_none() || program.add_first(after, &mut first);
            let follower = follower.filter(|&token| !first.contains(token));
            if follower.is_none() || can_end {
                let around = program.slots[slot.start].rest - slot.rest + program.slots[after].rest;
                let length = FAR.min(length + around);
                queue.push(Reverse((length, Some(links.len()), slot.decision, follower)));
                links.push((at, link));
            }
        }
    }
    found
}

/// Enters each step's branch, and gives the steps before it their shortest texts.
fn descend(machine: &mut Predictor, mut head: Head, path: &[Position]) -> Option<Head> {
    let (program, mut moves) = (machine.program, Vec::new());
    for &at in path {
        program.write(program.slots[at].start, at, &mut moves)?;
        head.stack = machine.tape().push(head.stack, at.0 + 1);
    }
    moves.into_iter().for_each(|step| head.trail = machine.tape().record(head.trail, step));
    Some(head)
}
