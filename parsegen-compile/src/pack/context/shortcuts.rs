//! Finds where a state and one byte are enough to answer an alarm.
//!
//! Each answer is a bit, which counts if both the state and the byte have it.

use parsegen_core::grammar::{Grammar, Textless, TokenId, TokenSet};
use parsegen_core::util::{Map, Set};
use parsegen_runtime::__private::format::alarms;

use super::alarms::may_become;
use super::{Fits, Writer};
use crate::lexer::{Lexer, Rival, StateId};

/// Of pairs of states. A rival that takes more to judge gets no shortcut.
const MAX_PAIRS: usize = 2000;

/// A bit for each byte.
type Bytes = [u64; 4];

pub fn write(out: &mut Writer, grammar: &Grammar, lexer: &Lexer, fits: &[Fits]) {
    let (mut states, mut bytes) = (vec![0; fits.len()], vec![0; 256]);
    let rivals =
        lexer.dfa.rivals.iter().filter(|_| lexer.dfa.rivals.len() <= alarms::RIVAL_BITS as usize);
    for (bit, rival) in (0..).map(alarms::rival).zip(rivals) {
        if let Some(first_bytes) = uncontested(lexer, rival) {
            first_bytes.into_iter().for_each(|byte| bytes[usize::from(byte)] |= bit);
            states.iter_mut().for_each(|state| *state |= bit);
        }
        let Some(Lead { token, first_bytes, outranking }) = lead(grammar, lexer, rival) else {
            continue;
        };
        first_bytes.into_iter().for_each(|byte| bytes[usize::from(byte)] |= bit);
        for (state, Fits { possible, always, .. }) in states.iter_mut().zip(fits) {
            if always.contains(token)
                && !outranking.iter().any(|it| may_become(grammar, it, possible))
            {
                *state |= bit;
            }
        }
    }
    out.array(&states);
    out.array(&bytes);
    write_line_ends(out, grammar, lexer, fits);
}

/// For a token whose only condition is what follows it: its first bytes that no ordinary lexeme has.
fn uncontested(lexer: &Lexer, rival: &Rival) -> Option<Vec<u8>> {
    let (own, dfa) = (&lexer.lexemes[rival.lexeme], &lexer.dfa);
    let mut bytes = own.first_bytes();
    bytes.retain(|&it| it.is_ascii() && dfa.step(dfa.starts[own.mode], it.into()) == StateId::DEAD);
    (!own.is_contextual && !own.is_line_start).then_some(bytes)
}

/// Where a contextual token that matches need not be compared with the ordinary lexemes.
struct Lead {
    token: TokenId,
    /// From these, no ordinary match is longer than its own.
    first_bytes: Vec<u8>,
    /// It loses a tie to these, if the parser can take them.
    outranking: TokenSet,
}

fn lead(grammar: &Grammar, lexer: &Lexer, rival: &Rival) -> Option<Lead> {
    let (own, Lexer { lexemes, dfa, keywords, .. }) = (&lexer.lexemes[rival.lexeme], lexer);
    let token = own.plain_contextual_token()?;
    let mut outranking = grammar.no_tokens();
    // The states of the rival and of its mode, and whether the rival has matched on the way.
    let (mut safe, mut verdicts) = (Set::<(StateId, StateId, bool)>::default(), Map::default());
    let mut is_safe = |first: StateId, ordinary: StateId| {
        let (known, mut done) = (safe.len(), safe.len());
        safe.insert((first, ordinary, false));
        while let Some(&(state, ordinary, has_matched)) = safe.get_index(done) {
            done += 1;
            let (state, ordinary) = (&dfa.states[state], &dfa.states[ordinary]);
            let hosted = keywords
                .all
                .iter()
                .filter(|it| Some(it.host) == ordinary.accepts)
                .map(|it| &it.lexeme);
            let tied = ordinary.matches.iter().chain(hosted).filter(|_| state.accepts.is_some());
            let mut winners = tied.map(|&it| &lexemes[it]).filter(|it| it.order() > own.order());
            let is_overtaken = has_matched && state.accepts.is_none() && ordinary.accepts.is_some();
            if is_overtaken
                || done > MAX_PAIRS
                || winners.any(|it| it.token.map(|it| outranking.insert(it)).is_none())
            {
                safe.truncate(known);
                return false;
            }
            let has_matched = has_matched || state.accepts.is_some();
            for (&next, &other) in state.next.iter().zip(&ordinary.next) {
                if other != StateId::DEAD && (has_matched || next != StateId::DEAD) {
                    safe.insert((next, other, has_matched));
                }
            }
        }
        true
    };
    let starts = [rival.automaton, own.mode].map(|it| dfa.starts[it]);
    let mut first_bytes = own.first_bytes();
    first_bytes.retain(|&byte| {
        let [first, ordinary] = starts.map(|start| dfa.step(start, byte.into()));
        byte.is_ascii()
            && *verdicts.entry((first, ordinary)).or_insert_with(|| is_safe(first, ordinary))
    });
    Some(Lead { token, first_bytes, outranking })
}

/// States that agree on the bytes before which a line break is sure to give `newline` share a bit.
fn write_line_ends(out: &mut Writer, grammar: &Grammar, lexer: &Lexer, fits: &[Fits]) {
    let (mut states, mut bytes) = (vec![0; fits.len()], vec![0; 256]);
    if let Some((newline, after_newline)) = grammar.built_in(&Textless::Newline).zip(fits.last()) {
        let starts: Vec<(Option<TokenId>, Bytes)> =
            lexer.lexemes.iter().map(|it| (it.token, bits(&it.first_bytes()))).collect();
        let union = |counts: &dyn Fn(TokenId) -> bool| {
            let counted = starts.iter().filter(|it| it.0.is_none_or(counts));
            counted.fold([0; 4], |all: Bytes, it| [0, 1, 2, 3].map(|word| all[word] | it.1[word]))
        };
        let rivals: Vec<_> =
            lexer.dfa.rivals.iter().map(|it| lexer.lexemes[it.lexeme].token).collect();
        // A rival may fail, and leave its text to no token or to one that fits only without `newline`.
        let may_not_follow =
            union(&|it| !after_newline.always.contains(it) || rivals.contains(&Some(it)));
        let is_implied =
            |&it: &TokenId| matches!(grammar.tokens[it].textless, Some(Textless::Implied { .. }));
        let implied = TokenSet::of(grammar.tokens.len(), grammar.token_ids().filter(is_implied));
        let (mut by_possible, mut groups) = (Map::default(), Map::<Bytes, Vec<usize>>::default());
        for (state, Fits { possible, always, .. }) in fits.iter().enumerate() {
            if possible.contains(newline) && !possible.intersects(&implied) {
                let may_go_on = *by_possible
                    .entry(possible)
                    .or_insert_with(|| union(&|it| may_become(grammar, it, possible)));
                let mask = if always.contains(newline) { may_not_follow } else { [u64::MAX; 4] };
                groups
                    .entry([0, 1, 2, 3].map(|word| !(may_go_on[word] & mask[word])))
                    .or_default()
                    .push(state);
            }
        }
        groups.sort_by(|_, first, _, second| second.len().cmp(&first.len()));
        for (bit, (ends, members)) in (0..u32::BITS).map(|index| 1 << index).zip(groups) {
            members.into_iter().for_each(|state| states[state] = bit);
            (0..256)
                .filter(|byte| ends[byte / 64] >> (byte % 64) & 1 != 0)
                .for_each(|byte| bytes[byte] |= bit);
        }
    }
    out.array(&states);
    out.array(&bytes);
    out.number(fits.len() as u32 - 1);
}

fn bits(bytes: &[u8]) -> Bytes {
    let mut bits = [0; 4];
    bytes.iter().for_each(|&byte| bits[usize::from(byte / 64)] |= 1 << (byte % 64));
    bits
}
