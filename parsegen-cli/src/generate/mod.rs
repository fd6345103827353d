//! Sentences of a grammar.
//!
//! A derivation alone promises little: `nonassoc` or a settled conflict may refuse its tokens, and
//! the lexer may cut its text differently. So each sentence goes before a [`Judge`].

mod derive;
mod judge;
mod lengths;
mod sample;
mod spell;

use fastrand::Rng;
use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::grammar::{Grammar, ProductionId, RuleId, TokenId};

use self::derive::Derivation;
use self::judge::{Judge, Sentence};
use self::lengths::{Lengths, NEVER, Use};
use self::spell::Speller;
use crate::parse::Parser;
use crate::subject::Subject;
use crate::view;

/// The longest that a grammar's shortest sentence may be.
const MAX_LENGTH: usize = 1_000_000;
/// Fresh starts for one sentence, or for one production to cover.
const ATTEMPTS: usize = 60;

pub struct Generator<'s> {
    grammar: &'s Grammar,
    judge: Judge<'s>,
    root: RuleId,
    lengths: Lengths,
    /// Tokens that the user's code decides on, but that no sentence can do without.
    doubtful: Vec<TokenId>,
    rng: Rng,
}

impl<'s> Generator<'s> {
    pub fn new(
        subject: &'s Subject,
        parser: &'s Parser<'s>,
        entry: usize,
        seed: u64,
    ) -> Result<Self, Box<Diagnostic>> {
        let (grammar, speller) = (&subject.analysis.grammar, Speller::new(subject, parser));
        let root = grammar.entries[entry].rule;
        let unknown: Vec<TokenId> =
            grammar.token_ids().filter(|&it| speller.needs_code(it)).collect();
        let without = |banned: &[TokenId]| {
            let mut tokens = vec![1; grammar.tokens.len()];
            banned.iter().chain([&TokenId::ERROR]).for_each(|&token| tokens[token] = NEVER);
            Lengths::new(grammar, &tokens)
        };
        // Ban as many of those tokens as the grammar can spare.
        let (mut banned, mut doubtful) = (Vec::new(), Vec::new());
        for token in unknown {
            banned.push(token);
            if without(&banned).of_rule[root] == NEVER {
                doubtful.extend(banned.pop());
            }
        }
        let lengths = without(&banned);
        let title = match lengths.of_rule[root] {
            NEVER => "every sentence of this rule has `error` in it".to_owned(),
            length if length > MAX_LENGTH => {
                format!("no sentence is under {MAX_LENGTH} tokens long")
            }
            _ => {
                let rng = Rng::with_seed(seed);
                let judge = Judge { parser, speller, entry };
                return Ok(Self { grammar, judge, root, lengths, doubtful, rng });
            }
        };
        Err(Diagnostic::error(grammar.rules[root].place, title).into())
    }

    /// Warnings about what the checks cannot vouch for.
    pub fn doubts(&self) -> Vec<Diagnostic> {
        let doubt = |&token: &TokenId| {
            let token = &self.grammar.tokens[token];
            let title =
                format!("the sentences need {}, which a hook or a guard decides on", token.name);
            Diagnostic::warning(token.place, title)
                .note("that code does not run here, so the parser may refuse them")
        };
        self.doubtful.iter().map(doubt).collect()
    }

    /// A sentence of about `size` tokens.
    pub fn random(&mut self, size: usize) -> Result<Vec<u8>, Box<Diagnostic>> {
        let mut slack = size.saturating_sub(self.lengths.of_rule[self.root]);
        for attempt in 0..ATTEMPTS {
            let mut derivation = Derivation::new(self.grammar, &self.lengths, self.root);
            derivation.grow(slack, &mut self.rng);
            if let Some(sentence) = self.judge.check(&derivation, &mut self.rng) {
                let lengthened =
                    (attempt > 0).then(|| self.judge.lengthen(derivation, size, &mut self.rng));
                return Ok(lengthened.flatten().unwrap_or(sentence).text);
            }
            // A long sentence is more likely to be refused, but so may be the very shortest.
            slack = if slack > 8 { slack * 2 / 3 } else { self.rng.usize(..=attempt.min(8)) };
        }
        let title = "found no sentence that the parser accepts";
        let help = "tokens may run together with no `skip` between them, or lose to other tokens";
        Err(Diagnostic::error(self.grammar.rules[self.root].place, title).help(help).into())
    }

    /// Sentences whose parses use every production between them, and a warning for each alternative
    /// that none was found for.
    pub fn cover(&mut self, size: usize) -> (Vec<Vec<u8>>, Vec<Diagnostic>) {
        let grammar = self.grammar;
        let (ways, uses) = (self.lengths.ways_in(grammar, self.root), lengths::uses(grammar));
        let is_reached = |rule: RuleId| rule == self.root || ways[rule].is_some();
        let is_possible = |id: ProductionId| {
            self.lengths.of_production[id] <= MAX_LENGTH && is_reached(grammar.productions[id].rule)
        };
        let mut wanted: Vec<bool> = grammar.production_ids().map(is_possible).collect();
        let (possible, mut sentences) = (wanted.clone(), Vec::new());
        for target in view::productions(grammar) {
            for attempt in 0..ATTEMPTS {
                if !wanted[target] {
                    break;
                }
                // Later attempts wander a little before they take the shortest way to the entry.
                let (mut path, mut rule) = (Vec::new(), grammar.productions[target].rule);
                while path.len() < attempt / 10 || rule != self.root {
                    let any = uses[rule].iter().copied().filter(|it| possible[it.production]);
                    let wanders = path.len() < attempt / 10;
                    let way =
                        if wanders { self.rng.choice(any.collect::<Vec<_>>()) } else { ways[rule] };
                    let Some(way) = way else { break };
                    rule = grammar.productions[way.production].rule;
                    path.push(way);
                }
                let Some(sentence) = self.through(&path, target, attempt, size, &wanted) else {
                    continue;
                };
                if sentence.reductions.contains(&target) {
                    sentence.reductions.iter().for_each(|&production| wanted[production] = false);
                    sentences.push(sentence.text);
                }
            }
        }
        (sentences, self.misses(&possible, &wanted))
    }

    /// A sentence with `target` at the bottom of `path`, if the parser takes it.
    fn through(
        &mut self,
        path: &[Use],
        target: ProductionId,
        attempt: usize,
        size: usize,
        wanted: &[bool],
    ) -> Option<Sentence> {
        let mut derivation = Derivation::new(self.grammar, &self.lengths, self.root);
        let (mut node, mut needed) = (0, self.lengths.of_production[target]);
        for way in path.iter().rev() {
            node = derivation.force(node, way.production) + way.index;
            needed = needed.saturating_add(self.lengths.extra(self.grammar, way.production));
        }
        if needed > MAX_LENGTH {
            return None;
        }
        derivation.force(node, target);
        match attempt {
            0 => derivation.fill(size.saturating_sub(needed), wanted.to_vec()),
            _ => derivation.grow(attempt % 10 - usize::from(attempt == 1), &mut self.rng),
        }
        self.judge.check(&derivation, &mut self.rng)
    }

    fn misses(&self, possible: &[bool], wanted: &[bool]) -> Vec<Diagnostic> {
        let grammar = self.grammar;
        let miss = |id: ProductionId| {
            let production = &grammar.productions[id];
            let mut tokens = production.symbols.iter().filter_map(|symbol| symbol.token());
            let why = match () {
                () if wanted[id] => "precedence, a conflict or the lexer may rule it out",
                () if !possible[id] && tokens.any(|token| self.judge.speller.needs_code(token)) => {
                    "it has a token that a hook or a guard decides on"
                }
                // The rest are for recovery, or for another entry.
                () => return None,
            };
            let title = format!("no sentence covers {}", grammar.show(id));
            Some(Diagnostic::warning(production.place, title).note(why))
        };
        view::productions(grammar).filter_map(miss).collect()
    }
}
