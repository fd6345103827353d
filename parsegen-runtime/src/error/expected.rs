//! Finds the tokens with which a parse can go on, by trying each.

use alloc::vec::Vec;

use crate::drivers::{Config, Probe};
use crate::tables::Tables;
use crate::text::TokenKind;

/// A list of up to this many tokens says more than the name of a rule would.
const MAX_UNFOLDED: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unexpected,
    Expected,
    Folded,
}

/// Lists the tokens. If a message should name them otherwise, returns what it should name: a rule
/// in place of the tokens that start it, and one of several tokens that share a display name.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn expected(
    probe: &mut Probe,
    config: Config,
    tokens: &mut Vec<TokenKind>,
) -> Option<Vec<TokenKind>> {
    let (tables, mut states) = (probe.tables, Vec::new());
    for index in 0..tables.listing.len() {
        let (token, known) = (tables.listing.get(index), states.len());
        if probe.read_noting(config, token, tables.folds.then_some(&mut states)).is_some() {
            tokens.push(tables.kind(token));
        } else {
            states.truncate(known);
        }
    }
    if tables.folds { Some(fold(tables, tokens, &states)) } else { None }
}

/// `states` are those that the parser passes on its way to any of the tokens.
fn fold(tables: &Tables, tokens: &[TokenKind], states: &[u32]) -> Vec<TokenKind> {
    let mut statuses = alloc::vec![Status::Unexpected; tables.invalid as usize];
    tokens.iter().for_each(|token| statuses[token.id as usize] = Status::Expected);
    let mut folded = Vec::new();
    for phrase in (0..tables.phrases.len()).filter(|_| tokens.len() > MAX_UNFOLDED) {
        let first = tables.phrase_tokens.get(phrase);
        let count =
            |status| first.iter().filter(|&token| statuses[token as usize] == status).count();
        if count(Status::Unexpected) == 0
            && count(Status::Expected) > 0
            && tables.phrase_states.get(phrase).iter().any(|state| states.contains(&state))
        {
            first.iter().for_each(|token| statuses[token as usize] = Status::Folded);
            folded.push(TokenKind::phrase(tables.phrases.text(phrase)));
        }
    }
    for &token in tokens.iter().filter(|token| statuses[token.id as usize] == Status::Expected) {
        if !folded
            .iter()
            .any(|other| (other.name(), other.literal()) == (token.name(), token.literal()))
        {
            folded.push(token);
        }
    }
    folded
}
