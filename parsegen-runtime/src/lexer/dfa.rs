//! The lexer's automaton as tables: complete, and slower than the generated code.
//!
//! It steps on classes of characters, not of bytes, so a Unicode class costs a list of ranges and
//! no states.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::keywords::Keywords;
use super::{Scanned, decode_wide};
use crate::Span;
use crate::error::Fault;
use crate::tables::format::{MAX_OVERRUN, ModeChange};
use crate::tables::{Array, Lists, Reader, Tables};

const DEAD: u32 = 0;
/// A doomed scan may run this far before the memo stops it.
const STRIDE: usize = MAX_OVERRUN;

pub struct Dfa {
    pub(super) start_mode: u32,
    /// Whether bytes from 0x80 up are read as UTF-8.
    is_utf8: bool,
    /// Whether a scan can run far past its match.
    needs_memo: bool,
    class_count: u32,
    /// For each mode, its first state, whether it has no tokens, and what a line break does to it.
    starts: Array,
    tokenless: Array,
    line_breaks: Array,
    byte_classes: Array,
    /// The first character of each range past ASCII, and its class.
    range_starts: Array,
    range_classes: Array,
    transitions: Array,
    /// For each state: its outcome, or zero if it does not accept.
    outcomes: Array,
    /// For each state: the set of keywords to look its match up in, or zero.
    hosts: Array,
    /// For each state: if it is inside a string, a comment or the like, the outcome of that.
    insides: Array,
    /// For each outcome past the tokens: its token or zero, its mode change, whether it has a hook,
    /// and for a skip what errors call it.
    tokens: Array,
    changes: Array,
    hooks: Array,
    names: Lists,
    pub(super) keywords: Keywords,
}

/// Pairs of offset and state from which no match can be reached.
///
/// Without it, the tokens `[0-9]` and `[0-9]+%` take quadratic time on a row of digits. This is
/// Reps' "'Maximal-munch' tokenization in linear time" (1998), with one entry every [`STRIDE`] bytes.
pub struct Memo {
    /// For each stretch of that many bytes from `first` on, the doomed states on entering it.
    doomed: Vec<Vec<u32>>,
    first: usize,
    until: usize,
}

impl Memo {
    fn is_doomed(&self, at: usize, state: u32) -> bool {
        self.doomed.get(at / STRIDE - self.first).is_some_and(|states| states.contains(&state))
    }

    fn doom(&mut self, at: usize, state: u32) {
        let index = at / STRIDE - self.first;
        while self.doomed.len() <= index {
            self.doomed.push(Vec::new());
        }
        if !self.is_doomed(at, state) {
            self.doomed[index].push(state);
        }
    }
}

impl Dfa {
    pub const fn new(reader: &mut Reader) -> Self {
        Self {
            start_mode: reader.number(),
            is_utf8: reader.number() != 0,
            needs_memo: reader.number() != 0,
            class_count: reader.number(),
            starts: reader.array(),
            tokenless: reader.array(),
            line_breaks: reader.array(),
            byte_classes: reader.array(),
            range_starts: reader.array(),
            range_classes: reader.array(),
            transitions: reader.array(),
            outcomes: reader.array(),
            hosts: reader.array(),
            insides: reader.array(),
            tokens: reader.array(),
            changes: reader.array(),
            hooks: reader.array(),
            names: reader.lists(),
            keywords: Keywords::new(reader),
        }
    }

    /// The longest match at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn scan(
        &self,
        bytes: &[u8],
        mode: u32,
        start: usize,
        memo: &mut Option<Box<Memo>>,
    ) -> Option<Scanned> {
        if self.needs_memo && memo.as_ref().is_some_and(|memo| start >= memo.until) {
            *memo = None;
        }
        let (mut state, mut at) = (self.starts.get(mode), start);
        let mut best = (state, start);
        while let Some((next, after)) = self.step(state, bytes, at) {
            let is_checkpoint = self.needs_memo && after / STRIDE != at / STRIDE;
            if is_checkpoint && memo.as_ref().is_some_and(|memo| memo.is_doomed(after, next)) {
                break;
            }
            (state, at) = (next, after);
            if self.outcomes.get(state) != 0 {
                best = (state, at);
            }
        }
        if self.needs_memo && at - best.1 > MAX_OVERRUN {
            let fresh = || Box::new(Memo { doomed: Vec::new(), first: start / STRIDE, until: 0 });
            self.remember(bytes, best, at, memo.get_or_insert_with(fresh));
        }
        let (state, end) = Some(best).filter(|best| best.1 > start)?;
        let outcome = match self.hosts.get(state) {
            0 => self.outcomes.get(state),
            host => self.keywords.find(bytes, start, end, host).unwrap_or(self.outcomes.get(state)),
        };
        Some(Scanned { outcome, start, end })
    }

    /// Notes that the scan from the last match up to `until` led nowhere.
    #[cold]
    fn remember(
        &self,
        bytes: &[u8],
        (mut state, mut at): (u32, usize),
        until: usize,
        memo: &mut Memo,
    ) {
        while let Some((next, after)) = self.step(state, bytes, at).filter(|_| at < until) {
            if after / STRIDE != at / STRIDE {
                memo.doom(after, next);
            }
            (state, at) = (next, after);
        }
        memo.until = memo.until.max(until);
    }

    /// The state and offset after one character, unless the automaton dies or the text ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&self, state: u32, bytes: &[u8], at: usize) -> Option<(u32, usize)> {
        let (class, after) = self.read(bytes, at)?;
        let next = self.next(state, class);
        (next != DEAD).then_some((next, after))
    }

    /// The class of a character, and the offset after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&self, bytes: &[u8], at: usize) -> Option<(u32, usize)> {
        let byte = *bytes.get(at)?;
        if byte.is_ascii() || !self.is_utf8 {
            return Some((self.byte_classes.get(byte.into()), at + 1));
        }
        let (c, length) = decode_wide(bytes, at)?;
        Some((self.class_of(c.into()), at + length))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&self, state: u32, class: u32) -> u32 {
        self.transitions.get(state * self.class_count + class)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn class_of(&self, c: u32) -> u32 {
        let (mut low, mut high) = (0, self.range_starts.len());
        while high - low > 1 {
            let middle = low.midpoint(high);
            if self.range_starts.get(middle) <= c { low = middle } else { high = middle }
        }
        self.range_classes.get(low)
    }

    /// Nothing matches at `start`. Says why, and where lexing should go on.
    ///
    /// Inside a string or the like it reads on past a bad character, so that the rest of the string
    /// is not taken for tokens.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn diagnose(
        &self,
        tables: &Tables,
        bytes: &[u8],
        mode: u32,
        start: usize,
    ) -> (Fault, usize) {
        let ordinary = self.byte_classes.get(b'x'.into());
        let (mut state, mut at) = (self.starts.get(mode), start);
        // The state to go back to after a bad character: one that an ordinary character stays in.
        let (mut body, mut flaw) = (DEAD, None);
        loop {
            let (character, is_whole) = (self.read(bytes, at), self.outcomes.get(state) != 0);
            let mut next = DEAD;
            if let Some((class, _)) = character {
                next = self.next(state, class);
            }
            let after = character.map_or(at + 1, |character| character.1);
            if next != DEAD && !is_whole {
                (state, at) = (next, after);
                let plain = self.next(state, ordinary);
                if self.insides.get(state) != 0
                    && plain != DEAD
                    && self.next(plain, ordinary) == plain
                {
                    body = plain;
                }
                continue;
            }
            let outcome = self.insides.get(if body == DEAD { state } else { body });
            let flaw_in_whole = flaw.filter(|_| is_whole);
            let is_cut_off = matches!(bytes.get(at), None | Some(b'\n' | b'\r'));
            if outcome != 0 && (flaw_in_whole.is_some() || is_cut_off) {
                let (name, token) = self.identify(tables, outcome);
                let fault = match flaw_in_whole {
                    Some(flaw) => Fault::Flawed { name, token, flaw },
                    None => Fault::Unterminated { name, token, at_end: at == bytes.len() },
                };
                return (fault, at);
            }
            if outcome == 0 || body == DEAD {
                at = if at == start { after } else { at };
                break;
            }
            flaw = flaw.or(Some(Span { start: at, end: after }));
            // The character may be the closing quote, after half an escape.
            if let Some((class, _)) = character {
                next = self.next(body, class);
            }
            (state, at) = (if next == DEAD { body } else { next }, after);
        }
        // An unknown word is one mistake, not one for each letter.
        let is_letter = |at| bytes.get(at).is_some_and(u8::is_ascii_alphabetic);
        while is_letter(start) && is_letter(at) {
            at += 1;
        }
        (Fault::Unknown, at)
    }

    /// What errors call an outcome, and its token unless it is a skip.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn identify(&self, tables: &Tables, outcome: u32) -> (&'static str, Option<u32>) {
        let lexeme = outcome.checked_sub(tables.invalid);
        let token = match lexeme {
            Some(lexeme) => self.token(lexeme),
            None => Some(outcome),
        };
        match token {
            Some(id) => (tables.displays.text(id), token),
            None => (self.names.text(outcome - tables.invalid), None),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn token(&self, lexeme: u32) -> Option<u32> {
        Some(self.tokens.get(lexeme)).filter(|&token| token != 0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_hook(&self, lexeme: u32) -> bool {
        self.hooks.get(lexeme) != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn mode_change(&self, lexeme: u32) -> ModeChange {
        ModeChange::decode(self.changes.get(lexeme))
    }

    pub(super) fn mode_count(&self) -> u32 {
        self.starts.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_tokenless_mode(&self) -> bool {
        !self.tokenless.is_all_zeros()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_tokenless(&self, mode: u32) -> bool {
        self.tokenless.get(mode) != 0
    }

    pub(super) fn change_at_line_break(&self, mode: u32) -> ModeChange {
        ModeChange::decode(self.line_breaks.get(mode))
    }
}
