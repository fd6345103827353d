//! The tables for rivals and textless tokens.

mod alarms;
mod shortcuts;

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, Nesting, Textless, Token, TokenId};
use parsegen_core::written;
use parsegen_runtime::__private::format::{LineEnd, Role};

use super::fits::Fits;
use super::writer::Writer;
use crate::lexer::{Lexeme, Lexer};

pub use alarms::{FirstByte, FirstBytes};

pub struct PackedContext {
    pub bytes: Vec<u8>,
    pub first_bytes: Box<FirstBytes>,
}

pub fn pack(
    written: &written::Grammar,
    analysis: &Analysis,
    lexer: &Lexer,
    fits: &[Fits],
) -> PackedContext {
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

    let first_bytes = alarms::write(&mut out, written, grammar, lexer, fits);
    shortcuts::write(&mut out, grammar, lexer, fits);

    let rivals = || dfa.rivals.iter().map(|rival| &lexemes[rival.lexeme]);
    out.each(rivals(), |it| it.mode as u32);
    out.each(rivals(), |it| it.token.filter(|_| it.is_contextual).map_or(0, |token| token.0));
    out.each(rivals(), |it| it.is_line_start.into());
    out.each(&dfa.rivals, |rival| rival.veto.unwrap_or(0) as u32);
    write_ranks(&mut out, lexer);
    out.array(&by_outcome(lexer, |lexeme| line_end(lexeme) as u32));
    let is_plain_skip =
        |it: &Lexeme| it.token.is_none() && it.is_plain() && line_end(it) == LineEnd::ByText;
    out.array(&by_outcome(lexer, |lexeme| is_plain_skip(lexeme).into()));
    PackedContext { bytes: out.finish(), first_bytes }
}

/// Each implied token, whether a line break implies it, and the tokens that do.
fn implied(grammar: &Grammar) -> Vec<(TokenId, bool, &[TokenId])> {
    let condition = |token: TokenId| match &grammar.tokens[token].textless {
        Some(Textless::Implied { at_newline, before }) => Some((token, *at_newline, &before[..])),
        _ => None,
    };
    grammar.token_ids().filter_map(condition).collect()
}

fn line_end(lexeme: &Lexeme) -> LineEnd {
    match lexeme.line_end {
        written::LineEnd::ByText => LineEnd::ByText,
        written::LineEnd::Never => LineEnd::Never,
        written::LineEnd::Always => LineEnd::Always,
    }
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
    grammar.token_ids().filter(move |&token| grammar.tokens[token].base == Some(base))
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
    let highest =
        outranked.chain(keywords.hosts.keys()).map(|&it| rank(&lexemes[it])).max().unwrap_or(0);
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
