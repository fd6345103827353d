//! Says for each state and byte why the plain scan may not do there.

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, Textless, TokenId, TokenSet};
use parsegen_core::written;
use parsegen_runtime::__private::format::alarms;

use super::{Fits, Writer, implied, picks};
use crate::lexer::{Lexeme, Lexer, Rival};

/// What the plain scan must know of a byte that may start a token.
#[derive(Clone, Copy, Default)]
pub struct FirstByte {
    pub alarms: u32,
    /// The only rival that can start with it, if that is a plain contextual token. Where nothing else
    /// matches, the scan may take it unasked: if it does not fit, that is an error either way.
    pub sole_rival: Option<Rival>,
}

/// Returns what it says of each byte.
pub fn write(
    out: &mut Writer,
    written: &written::Grammar,
    analysis: &Analysis,
    lexer: &Lexer,
    fits: &[Fits],
) -> Vec<FirstByte> {
    let (grammar, near) = (&analysis.grammar, Near::new(analysis));
    out.each(fits, |fits| state_alarms(written, grammar, lexer, &near, &fits.possible));
    let of_bytes = byte_alarms(grammar, lexer, &near);
    out.array(&of_bytes);
    let sole_rival = |set_off: u32| {
        let mut rivals =
            (0..).zip(&lexer.dfa.rivals).filter(|it| set_off & alarms::rival(it.0) != 0);
        let (_, &rival) = rivals.next().filter(|_| rivals.next().is_none())?;
        let token = lexer.lexemes[rival.lexeme].plain_contextual_token()?;
        grammar.tokens[token].fallback.is_none().then_some(rival)
    };
    of_bytes
        .into_iter()
        .map(|alarms| FirstByte { alarms, sole_rival: sole_rival(alarms) })
        .collect()
}

/// Whether a match of this token may reach the parser as one of those.
pub fn may_become(grammar: &Grammar, token: TokenId, any_of: &TokenSet) -> bool {
    let kinds = [token].into_iter().chain(grammar.tokens[token].fallback);
    kinds.flat_map(|kind| picks(grammar, kind).chain([kind])).any(|kind| any_of.contains(kind))
}

/// The textless tokens that need no line break, and the tokens that can come after those.
struct Near {
    textless: TokenSet,
    followers: TokenSet,
}

impl Near {
    fn new(Analysis { grammar, sets, .. }: &Analysis) -> Self {
        let (mut textless, mut followers) = (grammar.no_tokens(), grammar.no_tokens());
        for token in
            [Textless::Adjacent, Textless::SameLine].iter().filter_map(|it| grammar.built_in(it))
        {
            textless.insert(token);
            followers.union_with(&sets.after_token(grammar, token));
        }
        for (token, _, before) in implied(grammar).into_iter().filter(|it| !it.2.is_empty()) {
            textless.insert(token);
            before.iter().for_each(|&token| _ = followers.insert(token));
        }
        Self { textless, followers }
    }
}

fn state_alarms(
    written: &written::Grammar,
    grammar: &Grammar,
    lexer: &Lexer,
    near: &Near,
    possible: &TokenSet,
) -> u32 {
    let mut bits = if possible.intersects(&near.textless) { alarms::NEAR } else { 0 };
    for (index, rival) in (0..).zip(&lexer.dfa.rivals) {
        let Lexeme { token, is_contextual, .. } = lexer.lexemes[rival.lexeme];
        if !is_contextual || token.is_some_and(|token| may_become(grammar, token, possible)) {
            bits |= alarms::rival(index);
        }
    }
    let is_textless = |token: TokenId| grammar.tokens[token].textless.is_some();
    // A rival may start where a skip does, or after one.
    let minds_gaps = bits != 0 || written.layout.is_some() || possible.iter().any(is_textless);
    if minds_gaps { bits | alarms::GAP } else { bits }
}

fn byte_alarms(grammar: &Grammar, lexer: &Lexer, near: &Near) -> Vec<u32> {
    let Lexer { lexemes, dfa, .. } = lexer;
    let mut bits = vec![0; 256];
    let mut set_off =
        |bytes: Vec<u8>, alarm| bytes.into_iter().for_each(|it| bits[usize::from(it)] |= alarm);
    for lexeme in lexemes {
        match lexeme.token {
            None => set_off(lexeme.first_bytes(), alarms::GAP),
            Some(token) if may_become(grammar, token, &near.followers) => {
                set_off(lexeme.first_bytes(), alarms::NEAR)
            }
            Some(_) => {}
        }
    }
    for (index, rival) in (0..).zip(&dfa.rivals) {
        set_off(lexemes[rival.lexeme].first_bytes(), alarms::rival(index));
    }
    bits
}
