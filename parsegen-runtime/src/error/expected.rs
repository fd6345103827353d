//! Finds the tokens with which a parse can go on, by trying each.

use alloc::vec::Vec;

use crate::TokenKind;
use crate::probe::{Config, Probe};

/// A list of up to this many tokens says more than the name of a rule would.
const MAX_UNFOLDED: usize = 2;

pub struct Choices {
    pub tokens: Vec<TokenKind>,
    /// The same, with the name of a rule in place of the tokens that start it.
    pub folded: Vec<TokenKind>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unexpected,
    Expected,
    Folded,
}

pub fn expected(probe: &mut Probe, config: Config) -> Choices {
    let tables = probe.tables;
    let mut statuses = alloc::vec![Status::Unexpected; tables.invalid as usize];
    let (mut tokens, mut folded, mut states) = (Vec::new(), Vec::new(), Vec::new());
    for token in tables.listing.iter() {
        let known = states.len();
        if probe.read_noting(config, token, Some(&mut states)).is_some() {
            statuses[token as usize] = Status::Expected;
            add(&mut tokens, TokenKind::new(tables, token));
        } else {
            states.truncate(known);
        }
    }
    for phrase in (0..tables.phrases.len()).filter(|_| tokens.len() > MAX_UNFOLDED) {
        let first = tables.phrase_tokens.get(phrase);
        let count =
            |status| first.iter().filter(|&token| statuses[token as usize] == status).count();
        if count(Status::Unexpected) == 0
            && count(Status::Expected) > 0
            && tables.phrase_states.get(phrase).iter().any(|state| states.contains(&state))
        {
            first.iter().for_each(|token| statuses[token as usize] = Status::Folded);
            add(&mut folded, TokenKind::phrase(tables.phrases.text(phrase)));
        }
    }
    for &token in tokens.iter().filter(|token| statuses[token.id as usize] == Status::Expected) {
        // Several tokens may share one display name.
        if !folded
            .iter()
            .any(|other| (other.name(), other.literal()) == (token.name(), token.literal()))
        {
            add(&mut folded, token);
        }
    }
    Choices { tokens, folded }
}

#[inline(never)]
fn add(list: &mut Vec<TokenKind>, token: TokenKind) {
    list.push(token);
}
