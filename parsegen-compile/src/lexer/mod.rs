//! Builds the lexer: one deterministic automaton for all of a grammar's lexemes.
//!
//! ```text
//! patterns --> lexemes --> alphabet --> NFA --> DFA, less the keywords that a pattern also matches
//! ```
//!
//! A lexeme that matches only on a condition is a *rival*, and has a start of its own in the automaton.
//!
//! The automaton reads classes of characters rather than bytes. `\p{XID_Continue}` is then one
//! class and one state, where a byte automaton has hundreds; that is why `regex-automata`, which
//! would run unoptimised here, is not used.

mod alphabet;
mod dfa;
mod keywords;
mod lexemes;
pub mod modes;
mod named;
mod nfa;
mod patterns;
mod spacing;

pub use alphabet::{Alphabet, ClassId};
pub use dfa::{Dfa, Rival, State, StateId};
pub use keywords::{Keyword, Keywords};
pub use lexemes::{Lexeme, LexemeId, Precision};
pub use patterns::Patterns;
pub use spacing::Spacing;

use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::grammar::Grammar;
use parsegen_core::util::ids;
use parsegen_core::written;
use parsegen_runtime::__private::format::ModeChange;

#[derive(Debug)]
pub struct Lexer {
    pub lexemes: Vec<Lexeme>,
    pub start_mode: usize,
    pub dfa: Dfa,
    pub keywords: Keywords,
}

/// Lexemes may tie in it. [`crate::check`] finds those.
pub fn build(
    written: &written::Grammar,
    grammar: &Grammar,
    patterns: &Patterns,
) -> Result<Lexer, Box<Diagnostic>> {
    let lexemes = lexemes::gather(written, grammar, patterns);
    let start_mode =
        written.modes.iter().position(|mode| mode.is_start).map_or(0, |index| index + 1);
    let build = |included: &[LexemeId]| dfa::build(written, &lexemes, included);
    let (dfa, keywords) = keywords::separate(&lexemes, build)?;
    Ok(Lexer { lexemes, start_mode, dfa, keywords })
}

impl Lexer {
    /// Whether the runtime needs more than the text of each token to lex this grammar. A race needs
    /// a lexer that can go back, which is the same one.
    pub fn has_context(&self, analysis: &Analysis) -> bool {
        let has_textless = analysis.grammar.tokens.iter().any(|token| token.textless.is_some());
        !self.dfa.rivals.is_empty() || has_textless || analysis.has_forks()
    }

    /// Whether the mode has nothing but skips.
    pub fn is_tokenless(&self, mode: usize) -> bool {
        !self.lexemes.iter().any(|lexeme| lexeme.mode == mode && lexeme.token.is_some())
    }

    /// What a line break of either kind does in this mode.
    pub fn change_at_line_break(&self, mode: usize) -> ModeChange {
        let change = |text: &str| {
            let state = self.dfa.walk(self.dfa.starts[mode], text.as_bytes());
            Some(self.lexemes[self.dfa.states[state].accepts?].change)
        };
        let mut changes = ["\n", "\r\n"].into_iter().filter_map(change);
        changes.find(|&change| change != ModeChange::Stay).unwrap_or(ModeChange::Stay)
    }

    /// For each lexeme, a short text that it matches. It wins on that text, if it does on any.
    pub fn samples(&self) -> Vec<Vec<u8>> {
        let literal = |it: &Lexeme| it.literal.as_ref().map(|it| it.text.clone().into_bytes());
        let mut samples = self.lexemes.iter().map(literal).collect::<Vec<_>>();
        let states = || ids(self.dfa.states.len()).zip(&self.dfa.states).filter(|it| !it.1.is_veto);
        let winners = states().filter_map(|(id, state)| Some((id, state.accepts?)));
        let all = states().flat_map(|(id, state)| state.matches.iter().map(move |&it| (id, it)));
        for (state, lexeme) in winners.chain(all) {
            samples[lexeme].get_or_insert_with(|| self.dfa.text_to(state));
        }
        samples.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// Where the automaton that matches the lexeme starts.
    pub fn start_of(&self, lexeme: LexemeId) -> StateId {
        let rival = self.dfa.rivals.iter().find(|rival| rival.lexeme == lexeme);
        self.dfa.starts[rival.map_or(self.lexemes[lexeme].mode, |rival| rival.automaton)]
    }

    /// The skip that takes all of this text in the mode, and does nothing else.
    pub fn skip_of(&self, mode: usize, text: &[u8]) -> Option<LexemeId> {
        let winner = self.dfa.states[self.dfa.walk(self.dfa.starts[mode], text)].accepts;
        winner.filter(|&it| self.lexemes[it].token.is_none() && self.lexemes[it].is_plain())
    }

    /// For each token its lexemes, one for each mode that has it. Then the skips.
    pub fn by_token(&self, grammar: &Grammar) -> (Vec<Vec<LexemeId>>, Vec<LexemeId>) {
        let (mut of_tokens, mut skips) = (vec![Vec::new(); grammar.tokens.len()], Vec::new());
        for (id, lexeme) in self.lexeme_ids().zip(&self.lexemes) {
            match lexeme.token {
                Some(token) => of_tokens[token].push(id),
                None => skips.push(id),
            }
        }
        (of_tokens, skips)
    }

    /// The lexemes of the outcomes past the tokens, from that of invalid text on, which has none.
    pub fn special_lexemes(&self, grammar: &Grammar) -> Vec<Option<&Lexeme>> {
        let special = self.lexemes.iter().filter(|it| it.outcome as usize > grammar.tokens.len());
        [None].into_iter().chain(special.map(Some)).collect()
    }

    pub fn lexeme_ids(&self) -> impl Iterator<Item = LexemeId> + Clone + use<> {
        ids(self.lexemes.len())
    }
}
