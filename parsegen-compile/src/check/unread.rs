//! Finds the modes that the lexer never enters, and the tokens that it never yields.

use parsegen_core::diagnostic::Diagnostic;
use parsegen_runtime::__private::format::ModeChange;

use super::checker::Checker;
use crate::lexer::{Lexeme, LexemeId, modes};

pub fn warnings(checker @ Checker { written, lexer, .. }: &Checker) -> Vec<Diagnostic> {
    let mut is_used = vec![false; written.modes.len() + 1];
    let entered = lexer.lexemes.iter().flat_map(|lexeme| match lexeme.change {
        ModeChange::Push(mode) | ModeChange::Switch(mode) => vec![mode as usize],
        ModeChange::SwitchAndPush(mode, pushed) => vec![mode as usize, pushed as usize],
        ModeChange::Stay | ModeChange::Pop => Vec::new(),
    });
    for mode in entered.chain([lexer.start_mode]) {
        let extended = std::iter::successors(Some(mode), |&it| modes::parent(written, it));
        extended.for_each(|mode| is_used[mode] = true);
    }

    let mut warnings = Vec::new();
    for (mode, _) in written.modes.iter().zip(&is_used[1..]).filter(|it| !*it.1) {
        let name = &mode.name.text;
        let warning =
            Diagnostic::unused(mode.name.place, format!("the mode `{name}` is never entered"));
        warnings.push(warning.help(format!("put `#[push({name})]` before a token that rules use")));
    }
    for lexeme in outranked(checker).into_iter().map(|it| &lexer.lexemes[it]) {
        warnings.push(Diagnostic::warning(lexeme.place, outranked_title(lexeme)));
    }
    for lexeme in
        lexer.lexemes.iter().filter(|it| it.token.is_some() && it.mode == 0 && !is_used[0])
    {
        let title = format!(
            "{} is never read: it is in the main mode, which is never entered",
            lexeme.name
        );
        warnings.push(Diagnostic::warning(lexeme.place, title));
    }
    warnings
}

/// The tokens' lexemes that win on no text, and that no soft keyword stands in for.
pub fn outranked(Checker { grammar, lexer, .. }: &Checker) -> Vec<LexemeId> {
    let mut wins = vec![false; lexer.lexemes.len()];
    let keywords = lexer.keywords.all.iter().map(|keyword| keyword.lexeme);
    let winners = lexer.dfa.states.iter().filter_map(|state| state.accepts);
    winners.chain(keywords).for_each(|id| wins[id] = true);
    let is_fallback = |token| grammar.tokens.iter().any(|it| it.fallback == Some(token));
    let is_own_token =
        |lexeme: &Lexeme| !lexeme.is_inherited && lexeme.token.is_some_and(|it| !is_fallback(it));
    lexer.lexeme_ids().filter(|&id| !wins[id] && is_own_token(&lexer.lexemes[id])).collect()
}

pub fn outranked_title(lexeme: &Lexeme) -> String {
    format!("{} is never read: other tokens win on every text that it matches", lexeme.name)
}
