//! Finds the tokens with which a parse can go on, by trying each.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use crate::TokenKind;
use crate::probe::{Config, Probe};

/// A list of up to this many tokens says more than the name of a rule would.
const MAX_UNFOLDED: usize = 2;

pub struct Choices {
    pub tokens: Vec<TokenKind>,
    /// The same, with the name of a rule in place of the tokens that start it.
    pub folded: Vec<String>,
}

pub fn expected(probe: &mut Probe, config: Config) -> Choices {
    let tables = probe.tables;
    let mut is_expected = vec![false; tables.invalid as usize];
    let (mut tokens, mut states) = (Vec::new(), Vec::new());
    for token in tables.listing.iter() {
        let known = states.len();
        let mut visit = |state| {
            states.extend((!states.contains(&state) && tables.phrases.len() > 0).then_some(state))
        };
        if probe.read_visiting(config, token, &mut visit).is_some() {
            is_expected[token as usize] = true;
            tokens.push(TokenKind::new(tables, token));
        } else {
            states.truncate(known);
        }
    }

    let mut folded = Vec::new();
    let mut is_unnamed = is_expected.clone();
    for phrase in (0..tables.phrases.len()).filter(|_| tokens.len() > MAX_UNFOLDED) {
        let first = tables.phrase_tokens.get(phrase);
        if first.iter().all(|token| is_expected[token as usize])
            && first.iter().any(|token| is_unnamed[token as usize])
            && tables.phrase_states.get(phrase).iter().any(|state| states.contains(&state))
        {
            first.iter().for_each(|token| is_unnamed[token as usize] = false);
            folded.push(tables.phrases.text(phrase).into());
        }
    }
    for token in tables.listing.iter().filter(|&token| is_unnamed[token as usize]) {
        // Several tokens may share one display name.
        let name = TokenKind::new(tables, token).to_string();
        if !folded.contains(&name) {
            folded.push(name);
        }
    }
    Choices { tokens, folded }
}
