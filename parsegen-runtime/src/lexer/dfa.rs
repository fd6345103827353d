//! The lexer's automaton as tables: complete, and slower than the generated code.
//!
//! It steps on classes of characters, not of bytes, so a Unicode class costs a list of ranges and
//! no states.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::keywords::Keywords;
use super::{Scanned, decode};
use crate::Span;
use crate::error::Fault;
use crate::tables::format::ModeChange;
use crate::tables::{Array, Lists, Reader, Tables};

const DEAD: u32 = 0;
/// A scan may run this far past its match before the memo is worth keeping, and a doomed scan
/// this far before the memo stops it.
const STRIDE: usize = 32;

pub struct Dfa {
    pub(super) start_mode: u32,
    /// Whether bytes from 0x80 up are read as UTF-8.
    is_utf8: bool,
    class_count: u32,
    /// For each mode, its first state.
    starts: Array,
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
            class_count: reader.number(),
            starts: reader.array(),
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
    pub(super) fn scan(
        &self,
        bytes: &[u8],
        mode: u32,
        start: usize,
        memo: &mut Option<Box<Memo>>,
    ) -> Option<Scanned> {
        if memo.as_ref().is_some_and(|memo| start >= memo.until) {
            *memo = None;
        }
        let (mut state, mut at) = (self.starts.get(mode), start);
        let mut best = (state, start);
        while let Some((next, after)) = self.step(state, bytes, at) {
            let is_checkpoint = after / STRIDE != at / STRIDE;
            if is_checkpoint && memo.as_ref().is_some_and(|memo| memo.is_doomed(after, next)) {
                break;
            }
            (state, at) = (next, after);
            if self.outcomes.get(state) != 0 {
                best = (state, at);
            }
        }
        if at - best.1 > STRIDE {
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
    #[inline(never)]
    fn step(&self, state: u32, bytes: &[u8], at: usize) -> Option<(u32, usize)> {
        let byte = *bytes.get(at)?;
        let (class, length) = if byte.is_ascii() || !self.is_utf8 {
            (self.byte_classes.get(byte.into()), 1)
        } else {
            let c = decode(bytes, at)?;
            (self.class_of(c.into()), c.len_utf8())
        };
        let next = self.transitions.get(state * self.class_count + class);
        (next != DEAD).then_some((next, at + length))
    }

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
    #[cold]
    pub(super) fn diagnose(
        &self,
        tables: &Tables,
        bytes: &[u8],
        mode: u32,
        start: usize,
    ) -> (Fault, usize) {
        let width = |at| if self.is_utf8 { decode(bytes, at).map_or(1, char::len_utf8) } else { 1 };
        let (mut state, mut at) = (self.starts.get(mode), start);
        // The state to go back to after a bad character: one that an ordinary character stays in.
        let (mut body, mut flaw) = (None, None);
        loop {
            while let Some(next) =
                self.step(state, bytes, at).filter(|_| self.outcomes.get(state) == 0)
            {
                (state, at) = next;
                let stays =
                    |(next, _)| self.step(next, b"x", 0).is_some_and(|(again, _)| again == next);
                if self.insides.get(state) != 0
                    && let Some((next, _)) = self.step(state, b"x", 0).filter(|&it| stays(it))
                {
                    body = Some(next);
                }
            }
            let outcome = body.map_or(self.insides.get(state), |body| self.insides.get(body));
            if outcome == 0 {
                break;
            }
            let name = self.name(tables, outcome);
            let token = outcome
                .checked_sub(tables.invalid)
                .map_or(Some(outcome), |lexeme| self.token(lexeme));
            match (bytes.get(at), flaw, body) {
                (_, Some(flaw), _) if self.outcomes.get(state) != 0 => {
                    return (Fault::Flawed { name, token, flaw }, at);
                }
                (None | Some(b'\n' | b'\r'), ..) => {
                    return (Fault::Unterminated { name, token, at_end: at == bytes.len() }, at);
                }
                (_, _, None) => break,
                (_, _, Some(body)) => {
                    flaw = flaw.or(Some(Span { start: at, end: at + width(at) }));
                    // The character may be the closing quote, after half an escape.
                    (state, at) = self.step(body, bytes, at).unwrap_or((body, at + width(at)));
                }
            }
        }
        // An unknown word is one mistake, not one for each letter.
        let mut end = at.max(start + width(start));
        while bytes[start].is_ascii_alphabetic()
            && bytes.get(end).is_some_and(u8::is_ascii_alphabetic)
        {
            end += 1;
        }
        (Fault::Unknown, end)
    }

    /// What errors call an outcome.
    pub(super) fn name(&self, tables: &Tables, outcome: u32) -> &'static str {
        match outcome.checked_sub(tables.invalid) {
            None => tables.displays.text(outcome),
            Some(lexeme) => self
                .token(lexeme)
                .map_or(self.names.text(lexeme), |token| tables.displays.text(token)),
        }
    }

    #[inline]
    pub(super) fn token(&self, lexeme: u32) -> Option<u32> {
        Some(self.tokens.get(lexeme)).filter(|&token| token != 0)
    }

    #[inline]
    pub(super) fn has_hook(&self, lexeme: u32) -> bool {
        self.hooks.get(lexeme) != 0
    }

    #[inline]
    pub(super) fn mode_change(&self, lexeme: u32) -> ModeChange {
        ModeChange::decode(self.changes.get(lexeme))
    }
}
