//! Lists the tokens that can stand side by side, but run together unless a space parts them.

use std::cell::OnceCell;

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::TokenId;
use parsegen_core::written;

use super::checker::Checker;
use super::quoted;
use crate::lexer::{LexemeId, Lexer, Rival, StateId};

/// Each is named as a message names it.
pub struct Crowded {
    pub first: String,
    pub second: String,
    /// What they are read as without the space.
    pub taker: String,
    pub relief: Relief,
}

/// What `#[contextual]` does for the token that takes both.
pub enum Relief {
    /// It would take them only where it fits.
    Possible,
    /// It does so already.
    Had,
    None,
}

/// Two words in a row are left out, since everyone knows that they need a space.
pub fn crowded_pairs(
    written: &written::Grammar,
    analysis: &Analysis,
    lexer: &Lexer,
) -> Vec<Crowded> {
    let packed = OnceCell::new();
    let checker = &Checker::of_parts(written, analysis, lexer, &packed, &|_| false);
    let Checker { grammar, writer, .. } = checker;
    let (dfa, insides) = (&lexer.dfa, lexer.dfa.insides());
    let is_wordy = |byte: Option<&u8>| {
        byte.is_some_and(|&it| it.is_ascii_alphanumeric() || it == b'_' || !it.is_ascii())
    };
    // Such as a name that starts or ends with an escape.
    let goes_on_as_word = |id: LexemeId| {
        let end = dfa.walk(lexer.start_of(id), &writer.samples[id]);
        dfa.states[dfa.step(end, b'a'.into())].accepts == Some(id)
    };
    let name = |id: LexemeId| match &lexer.lexemes[id].literal {
        Some(literal) => quoted(literal.text.as_bytes()),
        None => lexer.lexemes[id].name.clone(),
    };
    let mut pairs = Vec::new();
    for token in grammar.token_ids() {
        let Some(&first) = writer.lexemes[token].first() else { continue };
        let (mode, text) = (lexer.lexemes[first].mode, &writer.samples[first]);
        if writer.separator(first, mode) != b" " {
            continue;
        }
        let rivals = dfa
            .rivals
            .iter()
            .filter(|it| it.veto.is_none() && lexer.lexemes[it.lexeme].mode == mode);
        let end = |automaton: usize| dfa.walk(dfa.starts[automaton], text);
        let rivals =
            rivals.filter(|it| end(it.automaton) != StateId::DEAD && can_meet(checker, token, it));
        let ends = [mode].into_iter().chain(rivals.map(|it| it.automaton)).map(end);
        // What a space does not stop is a lost text.
        let ends: Vec<StateId> = ends
            .filter(|&it| it != StateId::DEAD && dfa.step(it, b' '.into()) == StateId::DEAD)
            .collect();
        for next in &analysis.sets.after_token(grammar, token) {
            let Some(&second) = writer.lexemes[next].first() else { continue };
            let comment =
                |state: StateId| insides[state].filter(|&it| lexer.lexemes[it].token.is_none());
            let taker = |&end: &StateId| {
                let states =
                    dfa.members(&writer.samples[second]).into_iter().scan(end, |state, member| {
                        *state = dfa.step(*state, member);
                        Some(*state)
                    });
                states.filter_map(|state| dfa.states[state].accepts.or(comment(state))).last()
            };
            if let Some(taker) = ends.iter().find_map(taker)
                && !((is_wordy(text.last()) || goes_on_as_word(first))
                    && (is_wordy(writer.samples[second].first()) || goes_on_as_word(second)))
            {
                pairs.push(Crowded {
                    first: name(first),
                    second: name(second),
                    taker: name(taker),
                    relief: match &lexer.lexemes[taker] {
                        lexeme if lexeme.is_contextual => Relief::Had,
                        lexeme if lexeme.literal.is_some() && lexeme.token.is_some() => {
                            Relief::Possible
                        }
                        _ => Relief::None,
                    },
                });
            }
        }
    }
    pairs
}

/// Whether the rival is a contextual token that fits in some place where the other does.
fn can_meet(checker: &Checker, token: TokenId, rival: &Rival) -> bool {
    let own = &checker.lexer.lexemes[rival.lexeme];
    own.token
        .is_some_and(|own_token| own.is_contextual && checker.meeting([token, own_token]).is_some())
}
