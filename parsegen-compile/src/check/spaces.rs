//! Lists the tokens that can stand side by side, but run together unless a space parts them.

use parsegen_core::analysis::Analysis;

use super::quoted;
use super::writer::Writer;
use crate::lexer::{LexemeId, Lexer, StateId};

/// Each is named as a message names it.
pub struct Crowded {
    pub first: String,
    pub second: String,
    /// What they are read as without the space.
    pub taker: String,
}

/// Two words in a row are left out, since everyone knows that they need a space.
pub fn crowded_pairs(Analysis { grammar, sets, .. }: &Analysis, lexer: &Lexer) -> Vec<Crowded> {
    let writer = Writer::new(grammar, lexer);
    let (dfa, insides) = (&lexer.dfa, lexer.dfa.insides());
    let is_wordy = |byte: Option<&u8>| {
        byte.is_some_and(|&it| it.is_ascii_alphanumeric() || it == b'_' || !it.is_ascii())
    };
    let name = |id: LexemeId| match &lexer.lexemes[id].literal {
        Some(literal) => quoted(literal.text.as_bytes()),
        None => lexer.lexemes[id].name.clone(),
    };
    let mut pairs = Vec::new();
    for token in grammar.token_ids() {
        let Some(&first) = writer.lexemes[token].first() else { continue };
        let (mode, text) = (lexer.lexemes[first].mode, &writer.samples[first]);
        let end = dfa.walk(dfa.starts[mode], text);
        if end == StateId::DEAD || writer.separator(first, mode) != b" " {
            continue;
        }
        for next in &sets.after_token(grammar, token) {
            let Some(&second) = writer.lexemes[next].first() else { continue };
            let states =
                dfa.members(&writer.samples[second]).into_iter().scan(end, |state, member| {
                    *state = dfa.step(*state, member);
                    Some(*state)
                });
            let comment =
                |state: StateId| insides[state].filter(|&it| lexer.lexemes[it].token.is_none());
            let taker =
                states.filter_map(|state| dfa.states[state].accepts.or(comment(state))).last();
            if let Some(taker) = taker
                && !(is_wordy(text.last()) && is_wordy(writer.samples[second].first()))
            {
                pairs.push(Crowded {
                    first: name(first),
                    second: name(second),
                    taker: name(taker),
                });
            }
        }
    }
    pairs
}
