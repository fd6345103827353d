//! The lexer's automaton and its table of keywords.

use parsegen_core::grammar::Grammar;
use parsegen_core::written::Case;
use parsegen_runtime::__private::format::MAX_OVERRUN;
use parsegen_runtime::__private::keywords::{hash, key};

use super::writer::Writer;
use crate::lexer::{Lexeme, LexemeId, Lexer};

/// A keyword's key, and twice its outcome plus one if it ignores case.
type Entry = (u128, u32);

/// The arrays that the automaton and the keywords take up.
const ARRAYS: usize = 23;

pub fn write(out: &mut Writer, grammar: &Grammar, lexer: Option<&Lexer>) {
    let Some(lexer @ Lexer { lexemes, dfa, keywords, .. }) = lexer else {
        return (0..ARRAYS).for_each(|_| out.number(0));
    };
    let alphabet = &dfa.alphabet;
    out.number(lexer.start_mode as u32);
    out.number(alphabet.is_unicode.into());
    out.number(dfa.can_overrun(MAX_OVERRUN).into());
    out.number(alphabet.class_count() as u32);
    out.each(&dfa.starts, |state| state.0);
    let modes = 0..dfa.starts.len();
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

    // Outcomes past the tokens, from that of invalid text on.
    let special = lexemes.iter().filter(|lexeme| lexeme.outcome as usize > grammar.tokens.len());
    let special: Vec<Option<&Lexeme>> = [None].into_iter().chain(special.map(Some)).collect();
    out.each(&special, |lexeme| lexeme.and_then(|it| it.token).map_or(0, |token| token.0));
    out.each(&special, |lexeme| lexeme.map_or(0, |it| it.change.encode()));
    out.each(&special, |lexeme| lexeme.is_some_and(|it| it.hook.is_some()).into());
    out.texts(special.iter().map(|lexeme| lexeme.map_or("", |it| &it.display)));
    write_keywords(out, lexer);
}

fn write_keywords(out: &mut Writer, lexer: &Lexer) {
    let entry = |keyword: &crate::lexer::Keyword| {
        let lexeme = &lexer.lexemes[keyword.lexeme];
        let literal = lexeme.literal.as_ref()?;
        let ignores_case = literal.case == Case::Ignored;
        let text =
            if ignores_case { literal.text.to_ascii_lowercase() } else { literal.text.clone() };
        let key = key(text.as_bytes(), text.len(), lexer.keywords.host_number(keyword.host)?);
        Some((key, 2 * lexeme.outcome + u32::from(ignores_case)))
    };
    let entries: Vec<Entry> = lexer.keywords.all.iter().filter_map(entry).collect();
    let attempts = (0..).find_map(|seed| Some((seed, place(&entries, seed)?)));
    let (seed, (displacements, table)) = attempts.expect("the search ends only in success");
    out.number(seed);
    out.array(&displacements);
    out.bytes(table.iter().map(|entry| entry.0.to_le_bytes()).collect::<Vec<_>>().as_flattened());
    out.each(&table, |entry| entry.1);
}

/// Finds each entry a place of its own, by hashing and displacing (Pagh, 1999): the keys of one
/// bucket move together, the fullest buckets first. The table grows with the seed, so some seed works.
fn place(entries: &[Entry], seed: u32) -> Option<(Vec<u32>, Vec<Entry>)> {
    let size = (entries.len() * 5 / 4 + 1).next_power_of_two() << (seed / 32);
    let mut buckets = vec![Vec::new(); size.div_ceil(2)];
    for &entry in entries {
        let (bucket, hash) = hash(entry.0, seed);
        buckets[bucket as usize % size.div_ceil(2)].push((hash as usize % size, entry));
    }
    let mut order: Vec<usize> = (0..buckets.len()).collect();
    order.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let (mut displacements, mut table) = (vec![0; buckets.len()], vec![(0, 0); size]);
    for bucket in order {
        let members = &buckets[bucket];
        let shift =
            (0..size).find(|shift| members.iter().all(|member| table[member.0 ^ shift].0 == 0))?;
        for &(place, entry) in members {
            if std::mem::replace(&mut table[place ^ shift], entry).0 != 0 {
                return None;
            }
        }
        displacements[bucket] = shift as u32;
    }
    Some((displacements, table))
}
