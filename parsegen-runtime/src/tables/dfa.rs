//! The lexer's automaton.
//!
//! It steps on classes of characters, not of bytes, so a Unicode class costs a list of ranges and
//! no states.

use super::format::ModeChange;
use super::keywords::Keywords;
use super::{Array, Lists, Reader, Tables};
use crate::text::decode_wide;

/// The state from which nothing matches.
pub const DEAD: u32 = 0;

pub struct Dfa {
    pub(crate) start_mode: u32,
    /// Whether bytes from 0x80 up are read as UTF-8.
    is_utf8: bool,
    /// Whether a scan can run far past its match.
    pub(crate) needs_memo: bool,
    pub(crate) class_count: u32,
    /// The first state of each automaton: those of the modes, and then any that a context needs.
    pub(crate) starts: Array,
    /// For each mode, whether it has no tokens, and what a line break does to it.
    tokenless: Array,
    line_breaks: Array,
    byte_classes: Array,
    /// The first character of each range past ASCII, and its class.
    range_starts: Array,
    range_classes: Array,
    transitions: Array,
    /// For each state: its outcome, or zero if it does not accept.
    pub(crate) outcomes: Array,
    /// For each state: the set of keywords to look its match up in, or zero.
    pub(crate) hosts: Array,
    /// For each state: if it is inside a string, a comment or the like, the outcome of that.
    pub(crate) insides: Array,
    /// For each outcome past the tokens: its token or zero, its mode change, whether it has a hook,
    /// and for a skip what errors call it.
    tokens: Array,
    changes: Array,
    hooks: Array,
    names: Lists,
    pub(crate) keywords: Keywords,
}

impl Dfa {
    #[inline]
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

    /// The state and offset after one character, unless the automaton dies or the text ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step(&self, state: u32, bytes: &[u8], at: usize) -> Option<(u32, usize)> {
        let (class, after) = self.read(bytes, at)?;
        let next = self.next(state, class);
        (next != DEAD).then_some((next, after))
    }

    /// The class of a character, and the offset after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read(&self, bytes: &[u8], at: usize) -> Option<(u32, usize)> {
        let byte = *bytes.get(at)?;
        if byte.is_ascii() || !self.is_utf8 {
            return Some((self.byte_classes.get(byte.into()), at + 1));
        }
        let (c, length) = decode_wide(bytes, at)?;
        Some((self.class_of(c.into()), at + length))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next(&self, state: u32, class: u32) -> u32 {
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

    /// The class of an ASCII character.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn class_of_ascii(&self, byte: u8) -> u32 {
        self.byte_classes.get(byte.into())
    }

    /// What errors call an outcome, and its token unless it is a skip.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn identify(&self, tables: &Tables, outcome: u32) -> (&'static str, Option<u32>) {
        let token = self.token_of(tables, outcome);
        match token {
            Some(id) => (tables.displays.text(id), token),
            None => (self.names.text(outcome - tables.invalid), None),
        }
    }

    /// `None` for a skip.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn token_of(&self, tables: &Tables, outcome: u32) -> Option<u32> {
        match outcome.checked_sub(tables.invalid) {
            Some(lexeme) => self.token(lexeme),
            None => Some(outcome),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn token(&self, lexeme: u32) -> Option<u32> {
        Some(self.tokens.get(lexeme)).filter(|&token| token != 0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_hook(&self, lexeme: u32) -> bool {
        self.hooks.get(lexeme) != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn mode_change(&self, lexeme: u32) -> ModeChange {
        ModeChange::decode(self.changes.get(lexeme))
    }

    #[inline(always)]
    pub(crate) fn mode_count(&self) -> u32 {
        self.tokenless.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_tokenless_mode(&self) -> bool {
        !self.tokenless.is_all_zeros()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_tokenless(&self, mode: u32) -> bool {
        self.tokenless.get(mode) != 0
    }

    pub(crate) fn change_at_line_break(&self, mode: u32) -> ModeChange {
        ModeChange::decode(self.line_breaks.get(mode))
    }
}
