//! Tells whether an error may be no more than a lexeme that the end of the text cuts short.
//!
//! In `a /* note` the longest match is `/`, and the error is at `*`. But the scan from `/` was still inside a
//! comment when the text ended, so more text would change what the tokens are. The same goes for `a -` where
//! `->` is expected.

use super::longest::CutOff;
use super::{Lexer, Lexicon};
use crate::tables::format::traits;
use crate::tables::{DEAD, Tables};
use crate::text::{Text, TokenKind};

/// A token that does not fit is scanned again only if the text ends this soon after its start.
const MAX_TAIL: usize = 64;

/// A lexeme that more text would finish.
pub struct Unfinished {
    /// What errors call it, if it is a string, a comment or the like.
    pub name: Option<&'static str>,
}

impl<'i, G: Lexicon<'i>> Lexer<'i, G> {
    /// For an error at the token that starts here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find_unfinished(
        &self,
        tables: &Tables,
        start: usize,
        expected: &[TokenKind],
    ) -> Option<Unfinished> {
        let (dfa, bytes) = (&tables.dfa, self.text.bytes());
        let is_expected = |token| expected.iter().any(|kind| kind.id == token);
        let cut_off = self.cut_off.filter(|cut_off| cut_off.start <= start);
        let inside = cut_off.map_or(0, |CutOff { state, .. }| dfa.insides.get(state));
        // The parser has taken the start of an earlier one, so it would hardly refuse the whole.
        if cut_off.is_some_and(|cut_off| cut_off.start < start)
            || inside != 0 && dfa.token_of(tables, inside).is_none_or(is_expected)
        {
            return Some(Unfinished {
                name: (inside != 0).then(|| dfa.identify(tables, inside).0),
            });
        }

        let tail = bytes.get(start..).filter(|tail| tail.len() <= MAX_TAIL)?;
        let rivals = tables.context.map_or(0, |context| context.rival_modes.len());
        let starts_lexeme = (0..dfa.mode_count() + rivals).any(|automaton| {
            let has_skips = automaton == self.modes.current();
            let helps = |outcome| dfa.token_of(tables, outcome).map_or(has_skips, is_expected);
            state_after(tables, automaton, tail).is_some_and(|it| leads_to(tables, it, helps))
        });
        // Keywords are not in the automaton.
        let starts_keyword = expected.iter().any(|kind| {
            let start =
                kind.literal().and_then(|text| text.as_bytes().split_at_checked(tail.len()));
            start.is_some_and(|(start, rest)| {
                let is_caseless = tables.has_trait(kind.id, traits::CASELESS);
                !rest.is_empty()
                    && (start == tail || is_caseless && start.eq_ignore_ascii_case(tail))
            })
        });
        (starts_lexeme || starts_keyword).then_some(Unfinished { name: None })
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn state_after(tables: &Tables, automaton: u32, text: &[u8]) -> Option<u32> {
    let (mut state, mut at) = (tables.dfa.starts.get(automaton), 0);
    while at < text.len() {
        (state, at) = tables.dfa.step(state, text, at)?;
    }
    Some(state)
}

/// Whether one character or more can lead from this state to an outcome that helps.
#[cfg_attr(not(debug_assertions), inline(always))]
fn leads_to(tables: &Tables, from: u32, helps: impl Fn(u32) -> bool) -> bool {
    let dfa = &tables.dfa;
    let (mut is_seen, mut pending) =
        (alloc::vec![false; dfa.outcomes.len() as usize], alloc::vec![from]);
    while let Some(state) = pending.pop() {
        for next in (0..dfa.class_count).map(|class| dfa.next(state, class)) {
            if next != DEAD && !core::mem::replace(&mut is_seen[next as usize], true) {
                if dfa.outcomes.get(next) != 0 && helps(dfa.outcomes.get(next)) {
                    return true;
                }
                pending.push(next);
            }
        }
    }
    false
}
