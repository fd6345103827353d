//! The built-in lexer.
//!
//! Most tokens are found by [`Lexicon::scan`], which is the grammar's automaton as code. That code
//! never goes back and knows only ASCII classes: whenever it cannot finish a token it gives up, and
//! [`longest_match`] scans that token again from the tables.
//!
//! A scan ends in an *outcome*. An outcome below the number of tokens is simply that token. Those
//! above it are lexemes that are skipped, change the mode or have a hook.

use core::marker::PhantomData;

use super::between::Between;
use super::diagnose::diagnose;
use super::longest::{CutOff, Memo, Purpose, expire, longest_match};
use super::modes::{Modes, Opening};
use super::pieces::Piece;
use super::{Fault, Lookahead, Source, Unfinished, Vocabulary};
use crate::tables::format::{END, MAX_OVERRUN, alarms};
use crate::text::{Span, Text, TokenKind, text_start};

/// A grammar with the built-in lexer.
///
/// # Safety
///
/// The scans and the tables end lexemes only within the text, and in a `str` only between characters.
pub unsafe trait Lexicon<'i>: Vocabulary<Payload = &'i Self::Text> {
    type Text: Text + ?Sized + 'static;

    /// Passes over plain skips, and scans one lexeme. It gives up at any of the `heard` alarms. A grammar
    /// without a context has none, and stops after a skip if anything is heard.
    #[inline(always)]
    fn scan(_bytes: &[u8], _mode: u32, start: usize, _heard: u32) -> Scanned {
        Scanned::give_up(start)
    }

    /// Scans one lexeme, and passes over nothing. A grammar with a context has code of its own for it.
    #[inline(always)]
    fn scan_mode(bytes: &[u8], mode: u32, start: usize) -> Scanned {
        Self::scan(bytes, mode, start, alarms::ALL)
    }

    /// The same, but nothing matches where no skip can start.
    #[inline(always)]
    fn scan_skip(_bytes: &[u8], _mode: u32, start: usize) -> Scanned {
        Scanned::give_up(start)
    }

    /// The same, by the automaton of a rival.
    #[inline(always)]
    fn scan_rival(_bytes: &[u8], _automaton: u32, start: usize) -> Scanned {
        Scanned::give_up(start)
    }

    /// Gets the text before a match, the match and the rest. Says how much of the rest belongs to
    /// the lexeme too, or that it is never closed.
    fn hook(&mut self, _lexeme: u32, _parts: [&'i Self::Text; 3]) -> Option<usize> {
        Some(0)
    }

    /// Says which text the next tokens are parts of, for guards that look around them.
    #[inline(always)]
    fn show(&mut self, _text: &'i Self::Text) {}
}

/// Calls a scan hook, and so gives a closure the types of its parameters.
#[inline(always)]
pub fn hook<'i, T: ?Sized>(
    [_, matched, rest]: [&'i T; 3],
    hook: impl FnOnce(&'i T, &'i T) -> Option<usize>,
) -> Option<usize> {
    hook(matched, rest)
}

/// The same, for a hook that looks back too.
#[inline(always)]
pub fn hook_around<'i, T: ?Sized>(
    [before, matched, rest]: [&'i T; 3],
    hook: impl FnOnce(&'i T, &'i T, &'i T) -> Option<usize>,
) -> Option<usize> {
    hook(before, matched, rest)
}

#[derive(Clone, Copy)]
pub struct Scanned {
    pub outcome: u32,
    pub start: usize,
    pub end: usize,
}

impl Scanned {
    pub(crate) const GAVE_UP: u32 = u32::MAX;
    pub(super) const NO_MATCH: u32 = u32::MAX - 1;

    #[inline(always)]
    pub const fn give_up(start: usize) -> Self {
        Self { outcome: Self::GAVE_UP, start, end: start }
    }

    /// A scan that met no match has got to `end`. After a long one, the tables must make a memo, and
    /// at the end of the text they must note that it was cut off.
    #[inline(always)]
    pub const fn fail(bytes: &[u8], start: usize, end: usize) -> Self {
        let is_plain = end - start <= MAX_OVERRUN && end < bytes.len();
        let outcome = if is_plain { Self::NO_MATCH } else { Self::GAVE_UP };
        Self { outcome, start, end: start }
    }
}

pub struct Lexer<'i, G: Lexicon<'i>> {
    pub(super) text: &'i G::Text,
    /// What `scan` gets to see: the text, or nothing while the memo is needed to stay linear.
    pub(super) visible: &'i [u8],
    pub(super) modes: Modes,
    pub(super) memo: Option<alloc::boxed::Box<Memo>>,
    pub(super) cut_off: Option<CutOff>,
    pub(super) fault: Fault,
    /// The plain scan does not keep this up.
    pub(super) between: Between,
    /// If more text may follow.
    pub(super) piece: Option<Piece>,
    /// Modes and states mean something only to the tables that they came from.
    grammar: PhantomData<fn(G) -> G>,
}

impl<'i, G: Lexicon<'i>> Lexer<'i, G> {
    #[inline(always)]
    pub fn new(grammar: &G, text: &'i G::Text) -> Self {
        Self {
            text,
            visible: text.bytes(),
            modes: Modes::new(&grammar.tables().dfa),
            memo: None,
            cut_off: None,
            fault: Fault::Unknown,
            between: Between::new(text_start(text.bytes())),
            piece: None,
            grammar: PhantomData,
        }
    }

    /// The same, for the text from an offset on.
    ///
    /// # Panics
    ///
    /// If the text does not split there.
    #[inline(always)]
    pub(crate) fn starting_at(mut self, start: usize) -> Self {
        if start > 0 {
            assert!(self.text.splits_at(start));
            self.between.at = start;
        }
        self
    }

    /// The text to scan, and the mode.
    #[inline(always)]
    pub fn input(&self) -> (&'i [u8], u32) {
        (self.visible, self.modes.current())
    }

    #[inline(always)]
    pub(super) fn hide_while_memo_lasts(&mut self) {
        self.visible = if self.memo.is_some() { &[] } else { self.text.bytes() };
    }

    /// The kind and the end of what a scan found, if that is no plain token. A skip has no kind.
    #[inline(always)]
    fn finish(&mut self, grammar: &mut G, scanned: Scanned) -> (Option<u32>, usize) {
        // Made anew for the call, which keeps the common path's copy out of memory.
        let Scanned { outcome, start, end } = scanned;
        if start == self.text.bytes().len() && !grammar.tables().dfa.has_tokenless_mode() {
            (Some(END), start)
        } else {
            self.special(grammar, Scanned { outcome, start, end })
        }
    }

    /// The same, for any outcome.
    ///
    /// # Safety
    ///
    /// It comes from the grammar's own scan of [`Self::input`].
    #[inline(always)]
    pub unsafe fn resolve(&mut self, grammar: &mut G, scanned: Scanned) -> (Option<u32>, usize) {
        let is_token = scanned.outcome < grammar.tables().invalid;
        if is_token { (Some(scanned.outcome), scanned.end) } else { self.finish(grammar, scanned) }
    }

    /// Deals with whatever is not a plain token. Returns nothing in place of a token if it skipped.
    /// Cold, so that the loop around it does not set registers aside for the call.
    #[cold]
    #[inline(never)]
    fn special(&mut self, grammar: &mut G, mut scanned: Scanned) -> (Option<u32>, usize) {
        let (tables, bytes) = (grammar.tables(), self.text.bytes());
        let (dfa, start) = (&tables.dfa, scanned.start);
        if start == bytes.len() {
            let Some(opening) = self.modes.end(dfa) else { return (Some(END), start) };
            let name = dfa.identify(tables, opening.outcome).0;
            self.fault = Fault::OpenMode { name, start: opening.start };
            return (Some(tables.invalid), start);
        }
        if scanned.outcome == Scanned::GAVE_UP {
            expire(dfa, &mut self.memo, start);
            let from = (self.modes.current(), start);
            let purpose = Purpose::Taking(&mut self.cut_off);
            let found = longest_match(dfa, bytes, from, purpose, &mut self.memo);
            self.hide_while_memo_lasts();
            let Some(found) = found else {
                let end;
                (self.fault, end) = diagnose(tables, bytes, self.modes.current(), start);
                return (Some(tables.invalid), end);
            };
            scanned = found;
        }
        let Some(lexeme) = scanned.outcome.checked_sub(tables.invalid) else {
            return (Some(scanned.outcome), scanned.end);
        };
        let end = match self.run_hook(grammar, scanned) {
            Ok(end) => end,
            Err(end) => return (Some(tables.invalid), end),
        };
        let opening = Opening { outcome: scanned.outcome, start };
        self.modes.change(dfa, dfa.mode_change(lexeme), opening);
        (dfa.token(lexeme), end)
    }

    /// Where a lexeme that is no plain token ends. If its hook fails, where the faulty text does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_hook(&mut self, grammar: &mut G, scanned: Scanned) -> Result<usize, usize> {
        let (tables, text, Scanned { outcome, start, end }) =
            (grammar.tables(), self.text, scanned);
        let (lexeme, length) = (outcome - tables.invalid, text.bytes().len());
        if !tables.dfa.has_hook(lexeme) {
            return Ok(end);
        }
        let rest = text.part(end, length);
        match grammar.hook(lexeme, [text.part(0, start), text.part(start, end), rest]) {
            Some(more) if rest.splits_at(more) => Ok(end + more),
            Some(more) => {
                self.fault = Fault::Described(alloc::format!(
                    "a scan hook asked for {more} bytes, which is past the end or inside a character"
                ));
                Err(end)
            }
            None => {
                let (name, token) = tables.dfa.identify(tables, outcome);
                self.fault = Fault::Unterminated { name, token, at_end: true };
                Err(length)
            }
        }
    }

    /// # Safety
    ///
    /// The offsets are those of a lexeme.
    #[inline(always)]
    pub unsafe fn token(&self, kind: u32, start: usize, end: usize) -> Lookahead<&'i G::Text> {
        // SAFETY: the lexicon promises that the text splits there, and hooks and faults are checked.
        let payload = unsafe { self.text.part_unchecked(start, end) };
        Lookahead { kind, span: Span { start, end }, payload }
    }
}

// SAFETY: the kinds come from the grammar's own `scan` and tables.
unsafe impl<'i, G: Lexicon<'i>> Source<G> for Lexer<'i, G> {
    #[inline(always)]
    fn start(&self) -> usize {
        self.between.at
    }

    #[inline(always)]
    fn next(&mut self, grammar: &mut G, mut after: usize) -> Lookahead<G::Payload> {
        loop {
            let scanned = G::scan(self.visible, self.modes.current(), after, 0);
            if scanned.outcome < grammar.tables().invalid {
                // SAFETY: it was just scanned.
                return unsafe { self.token(scanned.outcome, scanned.start, scanned.end) };
            }
            match self.finish(grammar, scanned) {
                // SAFETY: it was just scanned.
                (Some(kind), end) => return unsafe { self.token(kind, scanned.start, end) },
                (None, end) => after = end,
            }
        }
    }

    fn next_by_tables(&mut self, grammar: &mut G, mut start: usize) -> Lookahead<G::Payload> {
        loop {
            match self.special(grammar, Scanned::give_up(start)) {
                // SAFETY: it was just scanned.
                (Some(kind), end) => return unsafe { self.token(kind, start, end) },
                (None, end) => start = end,
            }
        }
    }

    fn fault(&mut self) -> (Fault, Option<G::Error>) {
        (core::mem::take(&mut self.fault), None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unfinished(&self, grammar: &G, start: usize, expected: &[TokenKind]) -> Option<Unfinished> {
        self.find_unfinished(grammar.tables(), start, expected)
    }

    fn text(&self) -> Option<&[u8]> {
        Some(self.text.bytes())
    }
}
