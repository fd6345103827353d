//! Builds the lexer: one deterministic automaton for all of a grammar's lexemes.
//!
//! ```text
//! patterns --> lexemes --> alphabet --> NFA --> DFA, less the keywords that a pattern also matches
//! ```
//!
//! The automaton reads classes of characters rather than bytes. `\p{XID_Continue}` is then one
//! class and one state, where a byte automaton has hundreds; that is why `regex-automata`, which
//! would run unoptimised here, is not used.

mod alphabet;
mod dfa;
mod keywords;
mod lexemes;
mod nfa;
mod patterns;

pub use alphabet::{Alphabet, ClassId};
pub use dfa::{Dfa, State, StateId};
pub use keywords::{Keyword, Keywords};
pub use lexemes::{Lexeme, LexemeId};
pub use patterns::Patterns;

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::grammar::Grammar;
use parsegen_core::util::{Id, Set, ids};
use parsegen_core::written;
use parsegen_runtime::__private::format::ModeChange;

#[derive(Debug)]
pub struct Lexer {
    pub lexemes: Vec<Lexeme>,
    pub start_mode: usize,
    pub dfa: Dfa,
    pub keywords: Keywords,
}

/// Returns `None` if it reported an error.
pub fn build(
    written: &written::Grammar,
    grammar: &Grammar,
    patterns: &Patterns,
    diagnostics: &mut Diagnostics,
) -> Option<Lexer> {
    let lexemes = lexemes::gather(written, grammar, patterns);
    let start_mode =
        written.modes.iter().position(|mode| mode.is_start).map_or(0, |index| index + 1);
    let build = |included: &[LexemeId]| dfa::build(written, &lexemes, included);
    let (dfa, keywords) =
        keywords::separate(&lexemes, build).map_err(|error| diagnostics.push(*error)).ok()?;
    let lexer = Lexer { lexemes, start_mode, dfa, keywords };

    let ties = ties(&lexer);
    let is_sound = ties.is_empty();
    diagnostics.extend(if is_sound { unmatched(written, &lexer) } else { ties });
    is_sound.then_some(lexer)
}

impl Lexer {
    /// Whether the mode has nothing but skips.
    pub fn is_tokenless(&self, mode: usize) -> bool {
        !self.lexemes.iter().any(|lexeme| lexeme.mode == mode && lexeme.token.is_some())
    }

    /// What a line break of either kind does in this mode.
    pub fn change_at_line_break(&self, mode: usize) -> ModeChange {
        let change = |text: &str| {
            let step = |state, c: char| self.dfa.step(state, c.into());
            let state = text.chars().fold(self.dfa.starts[mode], step);
            Some(self.lexemes[self.dfa.states[state].accepts?].change)
        };
        let mut changes = ["\n", "\r\n"].into_iter().filter_map(change);
        changes.find(|&change| change != ModeChange::Stay).unwrap_or(ModeChange::Stay)
    }

    /// A short text that is taken for the lexeme, if there is any.
    pub fn samples(&self) -> Vec<Option<Vec<u8>>> {
        let literal =
            |lexeme: &Lexeme| lexeme.literal.as_ref().map(|it| it.text.clone().into_bytes());
        let mut samples = self.lexemes.iter().map(literal).collect::<Vec<_>>();
        for state in ids::<StateId>(self.dfa.states.len()) {
            if let Some(lexeme) = self.dfa.states[state].accepts {
                samples[lexeme].get_or_insert_with(|| self.dfa.text_to(state));
            }
        }
        samples
    }
}

fn ties(lexer: &Lexer) -> Vec<Diagnostic> {
    let mut seen = Set::default();
    let mut errors = Vec::new();
    for (index, state) in lexer.dfa.states.iter().enumerate() {
        let (Some(first), Some(second)) = (state.accepts, state.rival) else { continue };
        if !seen.insert((first, second)) {
            continue;
        }
        let text = lexer.dfa.text_to(StateId::new(index));
        let text = String::from_utf8(text).map_or_else(
            |error| error.as_bytes().escape_ascii().to_string(),
            |text| {
                text.chars()
                    .flat_map(|c| {
                        if c.is_control() { c.escape_debug().collect::<Vec<_>>() } else { vec![c] }
                    })
                    .collect()
            },
        );
        let (first, second) = (&lexer.lexemes[first], &lexer.lexemes[second]);
        let title = format!("{} and {} both match `{text}`", first.name, second.name);
        let help = "make them differ, or put `#[priority(1)]` before the one that should win";
        errors.push(Diagnostic::error(first.place.max(second.place), title).help(help));
    }
    errors
}

/// Warns of the tokens that the lexer can never yield.
fn unmatched(written: &written::Grammar, lexer: &Lexer) -> Vec<Diagnostic> {
    let mut is_entered = vec![false; written.modes.len() + 1];
    is_entered[lexer.start_mode] = true;
    for lexeme in &lexer.lexemes {
        if let ModeChange::Push(mode) | ModeChange::Switch(mode) = lexeme.change {
            is_entered[mode as usize] = true;
        }
    }
    let mut wins = vec![false; lexer.lexemes.len()];
    let keywords = lexer.keywords.all.iter().map(|keyword| keyword.lexeme);
    lexer
        .dfa
        .states
        .iter()
        .filter_map(|state| state.accepts)
        .chain(keywords)
        .for_each(|id| wins[id] = true);

    let mut warnings = Vec::new();
    for (mode, _) in
        written.modes.iter().zip(&is_entered[1..]).filter(|(_, is_entered)| !**is_entered)
    {
        let name = &mode.name.text;
        let warning =
            Diagnostic::warning(mode.name.place, format!("the mode `{name}` is never entered"));
        warnings.push(warning.help(format!("put `#[push({name})]` before a token that rules use")));
    }
    for (lexeme, wins) in lexer.lexemes.iter().zip(wins).filter(|(it, _)| it.token.is_some()) {
        let cause = match wins {
            false => "other tokens win on every text that it matches",
            true if lexeme.mode == 0 && !is_entered[0] => {
                "it is in the main mode, which is never entered"
            }
            true => continue,
        };
        warnings.push(Diagnostic::warning(
            lexeme.place,
            format!("{} is never read: {cause}", lexeme.name),
        ));
    }
    warnings
}
