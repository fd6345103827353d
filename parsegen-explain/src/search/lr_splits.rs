//! Finds stacks on which both sides of an LR conflict can go on to read the token.
//!
//! The search grows a stack downward from the conflict's state. Whether a side that reduces can
//! read the token depends on what lies under the reduced symbols, so each side carries a *need*:
//! the reduction that is waiting for more of the stack. Once no need is left, any way from the start
//! will do. The search goes on from there, so that later stacks show other contexts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lr_machine::{Reducer, Rules, Underflow};
use super::lr_text::Writer;
use super::machine::{Head, Machine, Move, Split};
use crate::clash::Side;
use parsegen_core::grammar::TokenId;
use parsegen_core::lr::StateId;
use parsegen_core::shortest::FAR;
use parsegen_core::util::{Id, Set, ids};

const STEPS: usize = 100_000;
/// The tallest stack that an example may have.
const MAX_HEIGHT: usize = 500;
/// The declarations may rule out every text of a stack, so a few more stacks are found than wanted.
const SPARE_STACKS: usize = 7;

type Need = Option<Underflow>;

/// Two things to do in one state before one token. They may be the same.
#[derive(Clone, Copy)]
pub struct Choice {
    pub state: StateId,
    pub token: TokenId,
    pub sides: [Side; 2],
}

/// The ways into each state.
pub struct Roads<'a> {
    pub rules: Rules<'a>,
    predecessors: Vec<Vec<StateId>>,
    /// The length of the shortest text that leads to the state, and the state before it.
    nearest: Vec<(u32, Option<StateId>)>,
}

/// The lowest known state of a stack.
#[derive(Clone, Copy)]
struct Link {
    state: StateId,
    needs: [Need; 2],
    /// The link of the state above.
    above: Option<usize>,
    /// Of the text from here to the top.
    length: u32,
}

impl<'a> Roads<'a> {
    pub fn new(rules: Rules<'a>) -> Self {
        let count = rules.rows.len();
        let (mut predecessors, mut nearest) =
            (vec![Vec::new(); count], vec![(u32::MAX, None); count]);
        let mut queue = BinaryHeap::new();
        for start in ids::<StateId>(rules.grammar.entries.len()) {
            nearest[start].0 = 0;
            queue.push(Reverse((0, start)));
        }
        while let Some(Reverse((length, state))) = queue.pop() {
            if length > nearest[state].0 {
                continue;
            }
            for (symbol, target) in rules.automaton.states[state].transitions() {
                if !rules.rows[state].allows(symbol) {
                    continue;
                }
                predecessors[target].push(state);
                let length = (length + rules.shortest.of(symbol)).min(FAR);
                if length < nearest[target].0 {
                    nearest[target] = (length, Some(state));
                    queue.push(Reverse((length, target)));
                }
            }
        }
        Self { rules, predecessors, nearest }
    }

    /// The length of the shortest text that leads to a state.
    pub fn distance_to(&self, state: StateId) -> u32 {
        self.nearest[state].0
    }

    /// Up to `count` splits, those of the shortest sentences first. `None` if there is none.
    pub fn splits(
        &self,
        machine: &mut Reducer,
        choice @ Choice { token, sides, .. }: Choice,
        count: usize,
    ) -> Option<Vec<Split>> {
        let mut writer = Writer::new(&self.rules);
        let mut splits = Vec::new();
        for states in self.stacks(machine, choice, count + SPARE_STACKS)? {
            let Some(moves) = writer.stack(&states, token) else { continue };
            let tape = machine.tape();
            let mut head = Head::default();
            states.iter().for_each(|state| head.stack = tape.push(head.stack, state.0));
            for &step in moves.iter().chain(&[Move::Decide]) {
                head.trail = tape.record(head.trail, step);
            }
            let split = sides.map(|side| match side {
                None => machine.shift(head, token).into_iter().collect::<Vec<_>>(),
                Some(production) => match machine.reduce(head, production) {
                    Ok(reduced) => machine.advance(reduced, token),
                    Err(_) => Vec::new(),
                },
            });
            let nearest =
                |heads: &Vec<Head>| heads.iter().map(|it| machine.distance(it.stack)).min();
            if let [Some(left), Some(right)] = split.each_ref().map(nearest) {
                let read = moves.iter().filter(|step| matches!(step, Move::Read(_))).count();
                splits.push((read + left.max(right) as usize, split));
            }
        }
        machine.tape().steps += writer.steps;
        splits.sort_by_key(|(length, _)| *length);
        Some(splits.into_iter().map(|(_, split)| split).collect::<Vec<_>>())
            .filter(|it: &Vec<_>| !it.is_empty())
    }

    /// Up to `count` stacks, from the bottom up. `None` if the search gave up with nothing.
    pub fn stacks(
        &self,
        machine: &mut Reducer,
        Choice { state, token, sides }: Choice,
        count: usize,
    ) -> Option<Vec<Vec<StateId>>> {
        let is_allowed = |side: &Side| match *side {
            Some(production) => self.rules.may_reduce(state, production, token),
            None => self.rules.rows[state].reads.contains(token),
        };
        if self.nearest[state].0 == u32::MAX || !sides.iter().all(is_allowed) {
            return Some(Vec::new());
        }
        let needs = sides.map(|side| {
            let production = &self.rules.grammar.productions[side?];
            Some((production.rule, production.symbols.len()))
        });
        let mut links = vec![Link { state, needs, above: None, length: 0 }];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let (mut seen, mut found) = (Set::default(), Set::default());
        let limit = machine.tape().steps + STEPS;
        while let Some(Reverse((_, index))) = queue.pop() {
            if found.len() >= count || machine.tape().steps > limit {
                break;
            }
            let link = links[index];
            let [lefts, rights] = link.needs.map(|need| meet(machine, link.state, need, token));
            for needs in lefts.iter().flat_map(|&left| rights.iter().map(move |&it| [left, it])) {
                if needs == [None, None] {
                    let stack = self.stack(&links, index);
                    machine.tape().steps += stack.len() / 4;
                    found.insert(stack);
                }
                let symbol = self.rules.automaton.accessing_symbol(link.state);
                let Some(symbol) = symbol.filter(|_| seen.insert((link.state, needs))) else {
                    continue;
                };
                let needs = needs.map(|need| need.map(|(rule, depth)| (rule, depth - 1)));
                let length = (link.length + self.rules.shortest.of(symbol)).min(FAR);
                for &state in &self.predecessors[link.state] {
                    machine.tape().steps += 1;
                    queue.push(Reverse((length + self.nearest[state].0, links.len())));
                    links.push(Link { state, needs, above: Some(index), length });
                }
            }
        }
        let gave_up = !found.is_empty() || machine.tape().steps > limit;
        let found = found.into_iter().filter(|it| it.len() <= MAX_HEIGHT).collect::<Vec<_>>();
        (!found.is_empty() || !gave_up).then_some(found)
    }

    /// The shortest way to the link, then the links above it.
    fn stack(&self, links: &[Link], index: usize) -> Vec<StateId> {
        let below = std::iter::successors(Some(links[index].state), |&at| self.nearest[at].1);
        let mut states = below.collect::<Vec<_>>();
        states.reverse();
        let above = std::iter::successors(links[index].above, |&at| links[at].above);
        states.extend(above.map(|at| links[at].state));
        states
    }
}

/// What may be left of a need, now that the stack is known down to `state`. With nothing in the
/// result, the token cannot be read.
fn meet(machine: &mut Reducer, state: StateId, need: Need, token: TokenId) -> Vec<Need> {
    let Some((rule, 0)) = need else { return vec![need] };
    let mut head = machine.start(state);
    head.stack = machine.goto(head.stack, rule);
    let mut underflows = Vec::new();
    if !machine.read(head, token, &mut underflows).is_empty() {
        return vec![None];
    }
    underflows.sort_by_key(|&(rule, depth)| (rule.index(), depth));
    underflows.dedup();
    underflows.into_iter().map(Some).collect()
}
