//! Puts derivations through the real driver and lexer.

use fastrand::Rng;
use parsegen_compile::run::Move;
use parsegen_core::grammar::{ProductionId, TokenId};

use super::derive::Derivation;
use super::spell::Speller;
use crate::parse::Parser;

/// The most tokens that are parsed while lengthening one sentence.
const MAX_WORK: usize = 20_000_000;
/// Lengthening stops after this many grafts in a row that gain nothing.
const MAX_SETBACKS: usize = 100;

pub struct Judge<'s> {
    pub parser: &'s Parser<'s>,
    pub speller: Speller<'s>,
    pub entry: usize,
}

pub struct Sentence {
    pub text: Vec<u8>,
    /// The productions of its parse, which need not be those that it was derived by.
    pub reductions: Vec<ProductionId>,
}

impl Judge<'_> {
    pub fn check(&self, derivation: &Derivation, rng: &mut Rng) -> Option<Sentence> {
        let (tokens, moves) = self.parse(derivation)?;
        let reduced = |step| match step {
            Move::Reduce { production, .. } => Some(production),
            _ => None,
        };
        let reductions = moves.into_iter().filter_map(reduced).collect();
        Some(Sentence { text: self.speller.spell(self.entry, &tokens, rng)?, reductions })
    }

    /// Takes an accepted derivation towards `size` tokens, by those grafts that leave it accepted.
    pub fn lengthen(
        &self,
        mut derivation: Derivation,
        size: usize,
        rng: &mut Rng,
    ) -> Option<Sentence> {
        let (mut best, mut length, mut written) = (None, derivation.len(), derivation.clone());
        let (mut stride, mut setbacks, mut work) = (8, 0, 0);
        loop {
            let is_done = length >= size || setbacks > MAX_SETBACKS || work > MAX_WORK;
            // Writing the text is the dear part, so a long one is written only now and then.
            if is_done || length > written.len() * 21 / 20 {
                match self.check(&derivation, rng) {
                    Some(sentence) => (best, written) = (Some(sentence), derivation.clone()),
                    None => (derivation, length) = (written.clone(), written.len()),
                }
                work += 100 * length + 1_000;
            }
            if is_done {
                return best;
            }
            let graft = derivation.graft(rng.usize(1..=stride).min(size - length), rng);
            work += length + 100;
            if derivation.len() > length && self.parse(&derivation).is_some() {
                (length, stride, setbacks) = (derivation.len(), size.min(stride * 2), 0);
            } else {
                derivation.undo(graft);
                (stride, setbacks) = ((stride * 2 / 3).max(8), setbacks + 1);
            }
        }
    }

    fn parse(&self, derivation: &Derivation) -> Option<(Vec<TokenId>, Vec<Move>)> {
        let mut tokens = derivation.tokens();
        // A yacc grammar may read the end of the input itself.
        while tokens.pop_if(|token| *token == TokenId::END).is_some() {}
        if tokens.contains(&TokenId::END) {
            return None;
        }
        self.parser.moves(self.entry, &tokens).map(|moves| (tokens, moves))
    }
}
