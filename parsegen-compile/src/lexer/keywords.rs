//! Takes keywords out of the automaton.
//!
//! If a pattern, the *host*, matches a literal too, then leaving the literal out changes the length
//! of no match. The lexer looks the host's matches up in a table instead.

use std::collections::BTreeSet;

use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::util::{Map, Set, ids};
use parsegen_core::written::Case;
use parsegen_runtime::__private::keywords::{MAX_HOSTS, MAX_LENGTH};

use super::{Dfa, Lexeme, LexemeId, StateId};

#[derive(Debug, Default)]
pub struct Keywords {
    pub all: Vec<Keyword>,
    /// Each with its number, from 1.
    pub hosts: Map<LexemeId, u32>,
}

#[derive(Debug)]
pub struct Keyword {
    pub lexeme: LexemeId,
    pub host: LexemeId,
}

impl Keywords {
    pub fn host_number(&self, lexeme: LexemeId) -> Option<u32> {
        self.hosts.get(&lexeme).copied()
    }

    /// Hosts with the same keywords get one number, so a mode that extends another adds nothing to the table.
    fn number_hosts(&mut self, lexemes: &[Lexeme]) {
        let mut kinds = Set::default();
        for (host, number) in &mut self.hosts {
            let hosted = self.all.iter().filter(|it| it.host == *host);
            // A token may be another literal in each mode.
            let entry = |keyword: &Keyword| {
                let Lexeme { outcome, literal, .. } = &lexemes[keyword.lexeme];
                (*outcome, literal.as_ref().map(|it| (&it.text, it.case == Case::Ignored)))
            };
            *number = kinds.insert_full(BTreeSet::from_iter(hosted.map(entry))).0 as u32 + 1;
        }
    }
}

/// `build` makes the automaton of some of the lexemes.
pub fn separate(
    lexemes: &[Lexeme],
    build: impl Fn(&[LexemeId]) -> Result<Dfa, Box<Diagnostic>>,
) -> Result<(Dfa, Keywords), Box<Diagnostic>> {
    let (mut candidates, mut included) = candidates(lexemes);
    loop {
        included.sort();
        let dfa = build(&included)?;
        let (mut keywords, count) = (Keywords::default(), included.len());
        for lexeme in candidates.drain(..) {
            let has_room = |host: &LexemeId| {
                keywords.hosts.contains_key(host) || keywords.hosts.len() < MAX_HOSTS as usize
            };
            match host(&dfa, &lexemes[lexeme])
                .filter(|&host| lexemes[host].literal.is_none())
                .filter(has_room)
            {
                Some(host) => {
                    keywords.hosts.insert(host, 0);
                    keywords.all.push(Keyword { lexeme, host });
                }
                None => included.push(lexeme),
            }
        }
        if included.len() == count {
            keywords.number_hosts(lexemes);
            return Ok((dfa, keywords));
        }
        candidates.extend(keywords.all.iter().map(|keyword| keyword.lexeme));
    }
}

/// The lexemes that the table could hold, and the others. Its hash ignores case, so of two words
/// that differ only in case it could hold neither.
fn candidates(lexemes: &[Lexeme]) -> (Vec<LexemeId>, Vec<LexemeId>) {
    let word = |lexeme: &Lexeme| {
        let text = &lexeme.literal.as_ref()?.text;
        let is_word = text.len() <= MAX_LENGTH
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        is_word.then(|| (lexeme.mode, text.to_ascii_lowercase()))
    };
    let mut seen = Set::default();
    let doubled: Set<_> =
        lexemes.iter().filter_map(word).filter(|word| !seen.insert(word.clone())).collect();
    ids(lexemes.len()).partition(|&id: &LexemeId| {
        !lexemes[id].is_rival() && word(&lexemes[id]).is_some_and(|word| !doubled.contains(&word))
    })
}

/// The one lexeme that wins on the literal's text, however that is cased.
fn host(dfa: &Dfa, lexeme: &Lexeme) -> Option<LexemeId> {
    let literal = lexeme.literal.as_ref()?;
    let mut states: Vec<StateId> = vec![dfa.starts[lexeme.mode]];
    for byte in literal.text.bytes() {
        let forms = match literal.case {
            Case::Exact => [byte, byte],
            Case::Ignored => [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()],
        };
        states = states
            .iter()
            .flat_map(|&state| forms.map(|form| dfa.step(state, form.into())))
            .collect::<Vec<_>>();
        states.sort();
        states.dedup();
    }
    let host = dfa.states[states[0]].accepts;
    host.filter(|_| {
        states
            .iter()
            .all(|&state| dfa.states[state].accepts == host && dfa.states[state].tie.is_none())
    })
}
