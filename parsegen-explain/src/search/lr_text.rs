//! Writes a text that leaves a given stack, and that the declarations allow.
//!
//! A rule's shortest text will not always do: precedence may keep it from being reduced before the
//! token that comes next. So the text is written from right to left, each rule knowing that token,
//! and trying its productions from the shortest up.

use std::rc::Rc;

use super::lr_machine::Rules;
use super::machine::{MAX_MOVES, Move};
use parsegen_core::grammar::{RuleId, Symbol, TokenId};
use parsegen_core::lr::StateId;
use parsegen_core::util::{Id, Map};

const STEPS: usize = 30_000;
/// Of rules inside each other.
const MAX_DEPTH: usize = 300;

type Text = Rc<[Move]>;

pub struct Writer<'a> {
    rules: &'a Rules<'a>,
    /// By the state before the rule and the token after it. Those being written count as failures.
    texts: Map<(StateId, RuleId, TokenId), Option<Text>>,
    depth: usize,
    pub steps: usize,
}

impl<'a> Writer<'a> {
    pub fn new(rules: &'a Rules<'a>) -> Self {
        Self { rules, texts: Map::default(), depth: 0, steps: 0 }
    }

    /// The moves that go from the first state to the last, with `next` coming after.
    pub fn stack(&mut self, states: &[StateId], mut next: TokenId) -> Option<Vec<Move>> {
        let mut backward = Vec::new();
        for pair in states.windows(2).rev() {
            let start = backward.len();
            match self.rules.automaton.accessing_symbol(pair[1])? {
                Symbol::Token(token) => backward.push(Move::Read(token)),
                Symbol::Rule(rule) => backward.extend(self.rule(pair[0], rule, next)?.iter().rev()),
            }
            for step in &backward[start..] {
                if let Move::Read(token) = *step {
                    next = token;
                }
            }
            if backward.len() > MAX_MOVES {
                return None;
            }
        }
        backward.reverse();
        Some(backward)
    }

    fn rule(&mut self, state: StateId, rule: RuleId, next: TokenId) -> Option<Text> {
        if let Some(known) = self.texts.get(&(state, rule, next)) {
            return known.clone();
        }
        if self.steps > STEPS || self.depth == MAX_DEPTH {
            return None;
        }
        self.texts.insert((state, rule, next), None);
        let Rules { grammar, shortest, .. } = self.rules;
        let mut productions = grammar.rules[rule].productions.clone();
        productions.sort_by_key(|&id| {
            let is_best = shortest.shapes[rule] == Some(id.index());
            (!is_best, shortest.row(&grammar.productions[id].symbols))
        });
        self.steps += 1 + productions.len() / 4;
        self.depth += 1;
        let text = productions.into_iter().find_map(|id| {
            let mut states = vec![state];
            for &symbol in &grammar.productions[id].symbols {
                self.steps += 1;
                states.push(self.rules.target(*states.last()?, symbol)?);
            }
            if !self.rules.may_reduce(*states.last()?, id, next) {
                return None;
            }
            let mut moves = self.stack(&states, next)?;
            moves.push(Move::Reduce(id));
            Some(Rc::from(moves))
        });
        self.depth -= 1;
        self.texts.insert((state, rule, next), text.clone());
        text
    }
}
