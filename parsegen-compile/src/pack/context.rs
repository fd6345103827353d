//! The tables for rivals and textless tokens.

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, Nesting, Textless, Token, TokenId, TokenSet};
use parsegen_core::written;
use parsegen_runtime::__private::format::{Role, alarms};

use super::fits::Fits;
use super::writer::Writer;
use crate::lexer::{Lexeme, Lexer, StateId};

pub fn pack(
    written: &written::Grammar,
    analysis: &Analysis,
    lexer: &Lexer,
    fits: &[Fits],
) -> Vec<u8> {
    let (grammar, Lexer { lexemes, dfa, .. }) = (&analysis.grammar, lexer);
    let mut out = Writer::default();
    out.number(lexemes.iter().any(|lexeme| lexeme.is_contextual).into());
    out.number(written.layout.is_some().into());

    out.each(Textless::BUILT_INS, |(_, it)| grammar.built_in(&it).map_or(0, |token| token.0));
    let implied = implied(grammar);
    out.each(&implied, |it| it.0.0);
    out.each(&implied, |it| it.1.into());
    out.lists(implied.iter().map(|it| it.2.iter().map(|token| token.0)));
    // There is a place for text that is no token.
    out.each(grammar.tokens.iter().map(role).chain([Role::None]), |role| role as u32);
    out.lists(grammar.token_ids().map(|base| picks(grammar, base).map(|token| token.0)));

    let near = Near::new(analysis);
    out.each(fits, |fits| state_alarms(written, grammar, lexer, &near, &fits.possible));
    out.array(&byte_alarms(grammar, lexer, &near));

    let rivals = || dfa.rivals.iter().map(|rival| &lexemes[rival.lexeme]);
    out.each(rivals(), |it| it.mode as u32);
    out.each(rivals(), |it| it.token.filter(|_| it.is_contextual).map_or(0, |token| token.0));
    out.each(rivals(), |it| it.is_line_start.into());
    out.each(&dfa.rivals, |rival| rival.veto.unwrap_or(0) as u32);
    write_ranks(&mut out, lexer);
    out.array(&by_outcome(lexer, |lexeme| lexeme.is_continuation.into()));
    out.finish()
}

/// Each implied token, whether a line break implies it, and the tokens that do.
fn implied(grammar: &Grammar) -> Vec<(TokenId, bool, &[TokenId])> {
    let condition = |token: TokenId| match &grammar.tokens[token].textless {
        Some(Textless::Implied { at_newline, before }) => Some((token, *at_newline, &before[..])),
        _ => None,
    };
    grammar.token_ids().filter_map(condition).collect()
}

fn role(token: &Token) -> Role {
    match token.nesting {
        Some(Nesting::Opens) => Role::Opens,
        Some(Nesting::Closes) => Role::Closes,
        None if token.textless.is_some() => Role::Textless,
        None => Role::None,
    }
}

/// The tokens that guards may make of this one.
fn picks(grammar: &Grammar, base: TokenId) -> impl Iterator<Item = TokenId> {
    let candidates = grammar.token_ids().take(if grammar.has_guards() { usize::MAX } else { 0 });
    candidates.filter(move |&token| grammar.tokens[token].base == Some(base))
}

/// Whether a match of this token may reach the parser as one of those.
fn may_become(grammar: &Grammar, token: TokenId, any_of: &TokenSet) -> bool {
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
    // What starts with a space and goes on is more than the one space that the runtime looks past.
    for &start in &dfa.starts[..dfa.mode_count] {
        let spaced = dfa.step(start, b' '.into());
        let goes_on = |&byte: &u8| match byte.is_ascii() || !dfa.alphabet.is_unicode {
            true => dfa.step(spaced, byte.into()) != StateId::DEAD,
            false => dfa.step_past_ascii(spaced) != Some(StateId::DEAD),
        };
        set_off((0..=u8::MAX).filter(goes_on).collect(), alarms::GAP);
    }
    bits
}

fn write_ranks(out: &mut Writer, lexer: &Lexer) {
    let Lexer { lexemes, dfa, keywords, .. } = lexer;
    let mut orders: Vec<_> = lexemes.iter().map(Lexeme::order).collect();
    orders.sort();
    orders.dedup();
    let rank = |lexeme: &Lexeme| orders.partition_point(|&order| order < lexeme.order()) as u32;
    out.array(&by_outcome(lexer, rank));

    // With a rival that is not contextual, any lexeme may be the runner-up.
    let has_plain_rival = dfa.rivals.iter().any(|it| !lexemes[it.lexeme].is_contextual);
    let outranked = dfa
        .states
        .iter()
        .flat_map(|state| state.matches.iter().filter(|&&it| Some(it) != state.accepts));
    let highest = outranked.chain(&keywords.hosts).map(|&it| rank(&lexemes[it])).max().unwrap_or(0);
    let highest = if has_plain_rival { orders.len() as u32 } else { highest };
    let lowest_contextual = lexemes.iter().filter(|it| it.is_contextual).map(rank).min();
    let is_needed = lowest_contextual.is_some_and(|lowest| lowest < highest);
    let states = dfa.states.iter().filter(|_| is_needed);
    out.lists(states.map(|state| state.matches.iter().map(|&it| lexemes[it].outcome)));
    out.number(if is_needed { highest } else { 0 });
}

fn by_outcome(lexer: &Lexer, number: impl Fn(&Lexeme) -> u32) -> Vec<u32> {
    let count = lexer.lexemes.iter().map(|lexeme| lexeme.outcome + 1).max().unwrap_or(1);
    let mut numbers = vec![0; count as usize];
    lexer.lexemes.iter().for_each(|lexeme| numbers[lexeme.outcome as usize] = number(lexeme));
    numbers
}
