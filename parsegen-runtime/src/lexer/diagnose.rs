//! Answers two questions about text at which no lexeme matches: what was meant, and where lexing
//! should go on.
//!
//! The automaton only knows that it died. But the generator has marked the states that lie *inside*
//! a string, a comment or the like, and that is enough to tell three cases apart:
//!
//! | Text | The automaton dies | Fault |
//! |---|---|---|
//! | `"ab`, and a line break or the end | inside a string, at the break | unterminated |
//! | `"a\qb"` | inside a string, at `q` | flawed |
//! | `@` | anywhere else | unknown |
//!
//! To stop at the `q` would make `b` a name, and the closing quote the start of another string. So
//! the walk notes the flaw and goes on from the string's *body*: the state that an ordinary
//! character, for which `x` stands, leaves unchanged. It ends when the string does.

use super::Fault;
use crate::tables::{DEAD, Tables};
use crate::text::Span;

/// Nothing matches at `start`. Returns why, and the offset to go on from.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn diagnose(tables: &Tables, bytes: &[u8], automaton: u32, start: usize) -> (Fault, usize) {
    let dfa = &tables.dfa;
    let ordinary = dfa.class_of_ascii(b'x');
    let (mut state, mut at) = (dfa.starts.get(automaton), start);
    let (mut body, mut flaw) = (DEAD, None);
    loop {
        let (character, is_whole) = (dfa.read(bytes, at), dfa.outcomes.get(state) != 0);
        let mut next = DEAD;
        if let Some((class, _)) = character {
            next = dfa.next(state, class);
        }
        let after = character.map_or(at + 1, |character| character.1);

        // While the automaton lives, follow it, and remember the last body that it came near.
        if next != DEAD && !is_whole {
            (state, at) = (next, after);
            let plain = dfa.next(state, ordinary);
            if dfa.insides.get(state) != 0 && plain != DEAD && dfa.next(plain, ordinary) == plain {
                body = plain;
            }
            continue;
        }

        // A string ends here: it is whole after a flaw, or its line is over.
        let inside = dfa.insides.get(if body == DEAD { state } else { body });
        let flaw_in_whole = flaw.filter(|_| is_whole);
        let is_cut_off = matches!(bytes.get(at), None | Some(b'\n' | b'\r'));
        if inside != 0 && (flaw_in_whole.is_some() || is_cut_off) {
            let (name, token) = dfa.identify(tables, inside);
            let fault = match flaw_in_whole {
                Some(flaw) => Fault::Flawed { name, token, flaw },
                None => Fault::Unterminated { name, token, at_end: at == bytes.len() },
            };
            return (fault, at);
        }

        // This was no string. At least one character must go, or lexing would not move on.
        if inside == 0 || body == DEAD {
            let end = if at == start { after } else { at };
            return (Fault::Unknown, end_of_word(bytes, start, end));
        }

        // A flaw. The character is tried in the body too: it may be the closing quote, after half an
        // escape.
        flaw = flaw.or(Some(Span { start: at, end: after }));
        if let Some((class, _)) = character {
            next = dfa.next(body, class);
        }
        (state, at) = (if next == DEAD { body } else { next }, after);
    }
}

/// An unknown word is one mistake, not one for each letter.
#[inline]
fn end_of_word(bytes: &[u8], start: usize, mut end: usize) -> usize {
    let is_letter = |at| bytes.get(at).is_some_and(u8::is_ascii_alphabetic);
    while is_letter(start) && is_letter(end) {
        end += 1;
    }
    end
}
