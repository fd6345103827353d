//! The input as a trial sees it, in front of the parser.
//!
//! A text is lexed again for each repair, since that may change the lexer's mode, or what the parser can take.
//! The tokens of the user's own lexer come only once, so a trial reads from a row of their kinds.

use alloc::vec::Vec;

use crate::drivers::{Config, Edit, Grammar, Probe};
use crate::lexer::{Bookmark, Fault, Found, Gap, Unwound};
use crate::tables::format::END;
use crate::text::Span;

/// What lexing one token counts for in a search's budget, and the bytes that count for one more step.
const STEPS_PER_TOKEN: usize = 8;
const BYTES_PER_STEP: usize = 16;

/// A point in the input that can be gone back to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Spot {
    /// Of two spots, the one with the higher offset is further on.
    pub offset: usize,
    bookmark: usize,
}

/// The token that comes next.
#[derive(Clone, Copy)]
pub struct Next {
    pub found: Found,
    /// As far as the guards can tell so early.
    pub kind: u32,
    /// Whether it is a string or the like that was begun and never closed, or has a flaw.
    pub is_garbled: bool,
    /// What that was meant to be.
    pub intended: Option<u32>,
}

/// It stands at one spot, and moves on like a lexer.
pub trait Ahead {
    /// Empty for the tokens of the user's own lexer, whose offsets count tokens here.
    fn text(&self) -> &[u8] {
        &[]
    }

    fn here(&mut self) -> Spot;
    fn go_to(&mut self, spot: Spot);

    fn are_same(&self, first: Spot, second: Spot) -> bool {
        first == second
    }

    /// Moves past the gap. There is no token past the horizon.
    fn peek(&mut self, probe: &mut Probe, config: Config) -> Option<Next>;

    /// The textless tokens that are due here.
    fn gap(&self) -> Gap {
        Gap::default()
    }

    fn take(&mut self, found: Found, kind: u32);
    fn drop(&mut self, found: Found);

    /// Takes a token that the text lacks, in place of this span.
    fn put(&mut self, kind: u32, span: Span);

    /// The same, in front of what is left of the gap.
    fn insert(&mut self, _kind: u32) {}

    /// For an `error`.
    fn unwind(&mut self, _: Unwound) {}
    fn leave_modes_since(&mut self, _offset: usize) {}
}

pub struct Kinds {
    pub all: Vec<u32>,
    pub next: usize,
}

impl Ahead for Kinds {
    #[inline]
    fn here(&mut self) -> Spot {
        Spot { offset: self.next, bookmark: 0 }
    }

    #[inline]
    fn go_to(&mut self, spot: Spot) {
        self.next = spot.offset;
    }

    #[inline]
    fn peek(&mut self, _: &mut Probe, _: Config) -> Option<Next> {
        let kind = *self.all.get(self.next)?;
        let span = Span { start: self.next, end: self.next + usize::from(kind != END) };
        Some(Next { found: Found::new(kind, span), kind, is_garbled: false, intended: None })
    }

    #[inline]
    fn take(&mut self, found: Found, _: u32) {
        self.next = found.span.end;
    }

    #[inline]
    fn drop(&mut self, found: Found) {
        self.next = found.span.end;
    }

    #[inline]
    fn put(&mut self, _: u32, span: Span) {
        self.next = span.end;
    }
}

pub struct Relexed<'r, G: Grammar> {
    pub lexer: &'r mut dyn Edit<G>,
    grammar: &'r mut G,
    bookmarks: Vec<Bookmark>,
    /// The lexer's spot, unless it has moved since.
    current: Option<Spot>,
    /// Where the last token ended.
    offset: usize,
}

impl<'r, G: Grammar> Relexed<'r, G> {
    pub fn new(lexer: &'r mut dyn Edit<G>, grammar: &'r mut G) -> Self {
        let offset = lexer.bookmark().offset();
        Self { lexer, grammar, bookmarks: Vec::new(), current: None, offset }
    }

    fn moving(&mut self) -> (&mut dyn Edit<G>, &mut G) {
        self.current = None;
        (self.lexer, self.grammar)
    }
}

impl<G: Grammar> Ahead for Relexed<'_, G> {
    fn text(&self) -> &[u8] {
        self.lexer.text()
    }

    fn here(&mut self) -> Spot {
        let bookmark = self.lexer.bookmark();
        let spot = Spot { offset: bookmark.offset(), bookmark: self.bookmarks.len() };
        self.bookmarks.push(bookmark);
        self.offset = spot.offset;
        *self.current.insert(spot)
    }

    fn go_to(&mut self, spot: Spot) {
        if self.current.replace(spot) != Some(spot) {
            self.lexer.go_to(self.bookmarks[spot.bookmark].clone());
            self.offset = spot.offset;
        }
    }

    fn are_same(&self, first: Spot, second: Spot) -> bool {
        self.lexer.are_same(&self.bookmarks[first.bookmark], &self.bookmarks[second.bookmark])
    }

    fn peek(&mut self, probe: &mut Probe, config: Config) -> Option<Next> {
        let from = self.offset;
        let (lexer, grammar) = self.moving();
        let (tables, found) =
            (grammar.tables(), lexer.peek(grammar, probe, config, &mut |_, _| {}));
        probe.scratch.steps += STEPS_PER_TOKEN + (found.span.end - from) / BYTES_PER_STEP;
        let mut next = Next { found, kind: found.kind, is_garbled: false, intended: None };
        if found.kind == tables.invalid {
            let fault = lexer.pending(tables, found).fault;
            next.is_garbled = matches!(fault, Fault::Unterminated { .. } | Fault::Flawed { .. });
            next.intended = fault.intended();
        } else if tables.is_guarded(found.kind) {
            next.kind = grammar.guard(found.kind, &lexer.pending(tables, found).token.payload);
        }
        Some(next)
    }

    fn gap(&self) -> Gap {
        self.lexer.gap(self.grammar)
    }

    fn take(&mut self, found: Found, kind: u32) {
        let (lexer, grammar) = self.moving();
        lexer.take(grammar.tables(), found, kind);
    }

    fn drop(&mut self, found: Found) {
        let (lexer, grammar) = self.moving();
        lexer.drop_token(grammar, found);
    }

    fn put(&mut self, kind: u32, span: Span) {
        let found = self.lexer.made_up(self.grammar, kind, span);
        self.take(found, kind);
    }

    fn insert(&mut self, kind: u32) {
        let (lexer, grammar) = self.moving();
        lexer.insert(grammar, kind);
    }

    fn unwind(&mut self, unwound: Unwound) {
        self.moving().0.unwind(unwound);
    }

    fn leave_modes_since(&mut self, offset: usize) {
        self.moving().0.leave_modes_since(offset);
    }
}
