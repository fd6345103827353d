//! What the runtime knows of tokens: how to treat them, and how to speak of them in an error.

use std::ops::Range;

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, RuleId, Token, TokenId};
use parsegen_core::util::{Id, Map};
use parsegen_core::written::{self, Case};
use parsegen_runtime::__private::format::{hints, traits};

use super::writer::Writer;
use crate::lexer::Lexer;

pub fn write(
    out: &mut Writer,
    written: &written::Grammar,
    grammar: &Grammar,
    lexer: Option<&Lexer>,
) {
    // A literal shows as its text, unless it has a display name or a hook that takes more text.
    let bare = |token: &Token| {
        let mut declared = token.declarations.iter().map(|&index| &written.tokens[index]);
        let is_named = !token.name.starts_with('"');
        let is_hidden =
            |it: &written::Token| it.display.is_some() || is_named && it.lexing.hook.is_some();
        let is_shown = (!is_named || lexer.is_some()) && !declared.any(is_hidden);
        token.literal.as_ref().filter(|_| is_shown).map(|it| it.text.clone())
    };
    let displays = grammar
        .tokens
        .iter()
        .map(|token| bare(token).ok_or_else(|| token.display.clone()))
        .collect::<Vec<_>>();
    let texts = || displays.iter().map(|(Ok(text) | Err(text))| text);
    let name = |(token, text)| name(token, text);
    let has_names = grammar.tokens.iter().zip(texts()).map(name).ne(texts());
    out.texts(texts().chain(grammar.tokens.iter().zip(texts()).map(name).filter(|_| has_names)));

    let mut bits: Vec<u32> = grammar.tokens.iter().map(bracket).collect();
    for (id, token) in grammar.token_ids().zip(&grammar.tokens) {
        bits[id] |= if displays[id].is_ok() { traits::LITERAL } else { 0 };
        let is_converted =
            token.declarations.iter().any(|&it| written.tokens[it].conversion.is_some());
        bits[id] |= if is_converted { traits::CONVERTED } else { 0 };
        let is_caseless = token.literal.as_ref().is_some_and(|it| it.case == Case::Ignored);
        bits[id] |= if is_caseless { traits::CASELESS } else { 0 };
        bits[id] |= if token.is_fork { traits::FORKS } else { 0 };
        token.base.iter().for_each(|&base| bits[base] |= traits::GUARDED);
    }
    // There is a place for text that is no token.
    bits.push(0);
    out.array(&bits);

    let classified = classified(grammar);
    out.each(&grammar.tokens[..classified.end], |token| token.fallback.map_or(0, |it| it.0));
    out.number(classified.start as u32);
    out.number(classified.end as u32);
    out.number(grammar.has_guards().into());

    let mut listing: Vec<TokenId> =
        grammar.token_ids().filter(|&token| token != TokenId::ERROR).collect();
    listing.sort_by_key(|&token| (token == TokenId::END, &displays[token]));
    out.each(&listing, |token| token.0);

    let shares_display = listing.windows(2).any(|pair| displays[pair[0]] == displays[pair[1]]);
    out.number((shares_display || grammar.rules.iter().any(|rule| rule.display.is_some())).into());

    let has_lookalikes = shares_display
        || bits.iter().any(|bits| bits & traits::CASELESS != 0)
        || lexer.is_some_and(|lexer| lexer.dfa.starts.len() > 1);
    let has_no_skip = lexer.is_some() && written.skips.is_empty();
    let hint = |is_due, bit| if is_due { bit } else { 0 };
    out.number(hint(has_lookalikes, hints::LOOKALIKES) | hint(has_no_skip, hints::NO_SKIP));
}

/// What `TokenKind::name` gives for a token that messages show as `text`.
fn name<'t>(token: &'t Token, text: &'t String) -> &'t String {
    if token.name.starts_with('"') { text } else { &token.display }
}

/// The least range of tokens that holds all soft keywords and all that a guard may change.
pub fn classified(grammar: &Grammar) -> Range<usize> {
    let tokens = grammar.classified_tokens();
    let indices = || tokens.iter().map(Id::index);
    indices().min().unwrap_or(0)..indices().max().map_or(0, |last| last + 1)
}

/// A literal such as `(` or `${` opens a bracket, and one such as `)` closes it.
fn bracket(token: &Token) -> u32 {
    let text = token
        .literal
        .as_ref()
        .map_or_else(|| token.display.trim_matches('`'), |literal| &literal.text);
    let find = |brackets: &str| {
        brackets.chars().position(|c| text.contains(c)).map(|kind| kind as u32 + 1)
    };
    match (find("([{"), find(")]}")) {
        (Some(kind), None) => kind << traits::BRACKET_SHIFT,
        (None, Some(kind)) => kind << traits::BRACKET_SHIFT | traits::CLOSES,
        _ => 0,
    }
}

/// The rules with display names.
pub fn write_phrases(out: &mut Writer, analysis: &Analysis, beginnings: &Map<RuleId, Vec<u32>>) {
    let Analysis { grammar, sets, .. } = analysis;
    let mut rules: Vec<RuleId> = beginnings.keys().copied().collect();
    rules.sort_by_key(|&rule| (std::cmp::Reverse(sets.first[rule].len()), rule));
    out.texts(rules.iter().map(|&rule| grammar.rules[rule].display.as_deref().unwrap_or_default()));
    let first = |&rule: &RuleId| {
        sets.first[rule].iter().filter(|&token| token != TokenId::ERROR).map(|token| token.0)
    };
    out.lists(rules.iter().map(first));
    out.lists(rules.iter().map(|rule| beginnings[rule].iter().copied()));
}
