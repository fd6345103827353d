//! The lexer's automaton.

use parsegen_core::grammar::Grammar;
use parsegen_runtime::__private::format::MAX_OVERRUN;

use super::writer::Writer;
use crate::lexer::{LexemeId, Lexer};

/// The arrays that the automaton and the keywords take up.
const ARRAYS: usize = 24;

pub fn write(out: &mut Writer, grammar: &Grammar, lexer: Option<&Lexer>) {
    let Some(lexer @ Lexer { lexemes, dfa, keywords, .. }) = lexer else {
        return (0..ARRAYS).for_each(|_| out.number(0));
    };
    let alphabet = &dfa.alphabet;
    out.number(lexer.start_mode as u32);
    out.number(alphabet.is_unicode.into());
    // Where there are rivals, one automaton may fail late although another has matched.
    out.number((!dfa.rivals.is_empty() || dfa.can_overrun(MAX_OVERRUN)).into());
    out.number(alphabet.class_count() as u32);
    out.each(&dfa.starts, |state| state.0);
    let modes = 0..dfa.mode_count;
    // A lexer with one mode never leaves the mode that it starts in.
    out.each(modes.clone(), |mode| (modes.len() > 1 && lexer.is_tokenless(mode)).into());
    out.each(modes, |mode| lexer.change_at_line_break(mode).encode());
    out.each(alphabet.low_classes(if alphabet.is_unicode { 0x80 } else { 0x100 }), |class| class.0);
    let ranges =
        || alphabet.intervals.iter().filter(|interval| alphabet.is_unicode && interval.0 >= 0x80);
    out.each(ranges(), |interval| interval.0);
    out.each(ranges(), |interval| interval.1.0);
    out.each(dfa.states.iter().flat_map(|state| &state.next), |next| next.0);

    let outcome = |lexeme: Option<LexemeId>| lexeme.map_or(0, |lexeme| lexemes[lexeme].outcome);
    out.each(&dfa.states, |state| outcome(state.accepts));
    out.each(&dfa.states, |state| {
        state.accepts.and_then(|lexeme| keywords.host_number(lexeme)).unwrap_or(0)
    });
    out.each(dfa.insides(), outcome);

    let special = lexer.special_lexemes(grammar);
    out.each(&special, |lexeme| lexeme.and_then(|it| it.token).map_or(0, |token| token.0));
    out.each(&special, |lexeme| lexeme.map_or(0, |it| it.change.encode()));
    out.each(&special, |lexeme| lexeme.is_some_and(|it| it.hook.is_some()).into());
    out.texts(special.iter().map(|lexeme| lexeme.map_or("", |it| &it.display)));
    super::keywords::write(out, lexer);
}
