//! What there is to say of the conflicts that a grammar leaves to run time.

mod operand;
mod ties;

pub use operand::warnings;
pub use ties::{has_tie, ties};

use super::clash::{self, Clash, Signature, Site};
use super::words::Words;
use super::{Fork, message};
use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::{Lines, Place};
use parsegen_core::util::{Map, Set};
use parsegen_core::written;

/// One for each choice between two alternatives, and for each soft keyword that forks. In source order.
pub fn forks(written: &written::Grammar, analysis: &Analysis, lines: Lines) -> Vec<Fork> {
    let grammar = &analysis.grammar;
    let words = Words { written, grammar, lines };
    let mut alike: Map<Signature, Vec<Clash>> = Map::default();
    for clash in clash::of_forks(analysis) {
        alike.entry(clash.signature(grammar)).or_default().push(clash);
    }
    let mut choices: Map<[Place; 2], Vec<Clash>> = Map::default();
    for clashes in alike.into_values() {
        let place = |side| message::caption(words, analysis, &clashes[0], side, None).place;
        choices.entry([0, 1].map(place)).or_default().extend(clashes);
    }
    let mut forks: Vec<Fork> = choices.values().map(|it| of_clashes(words, analysis, it)).collect();
    for (id, token) in grammar.token_ids().zip(&grammar.tokens).filter(|it| it.1.is_fork) {
        let Some(name) = token.fallback else { continue };
        let text = format!("{} is a keyword, or {}", words.token(id), words.token(name));
        forks.push(Fork { places: vec![token.place], tokens: vec![id], states: Vec::new(), text });
    }
    forks.sort_by_key(|fork| fork.places[0]);
    forks
}

fn of_clashes(words: Words, analysis: &Analysis, clashes: &[Clash]) -> Fork {
    let state = |it: &Clash| if let Site::State(state) = it.site { Some(state) } else { None };
    let states: Set<_> = clashes.iter().filter_map(state).collect();
    let tokens = Vec::from_iter(clashes.iter().filter_map(|it| it.token).collect::<Set<_>>());
    let [first, second] =
        [0, 1].map(|side| message::caption(words, analysis, &clashes[0], side, None));
    let text = format!("before {}: {}, or {}", words.tokens(&tokens), first.text, second.text);
    let mut places = vec![second.place, first.place];
    places.dedup();
    Fork { places, tokens, states: Vec::from_iter(states), text }
}
