//! A grammar without its actions. All that runs a grammar runs this too, so the loop of `parse` can
//! also check a text, or record its tree.

use core::borrow::{Borrow, BorrowMut};

use core::ops::Range;

use super::{Cursor, Event, Grammar, ParsesText, Stop};
use crate::lexer::{Classify, Lexer, Lexicon, Lookahead, Policy, Scanned, Skip, Vocabulary};
use crate::stack::{Reduction, Values};
use crate::tables::format::Driver;
use crate::tables::{Details, Express, Tables};
use crate::text::Span;

/// It has the grammar's hooks and guards, which see the parameters as they are.
pub struct Bare<'g, G, R = ()> {
    grammar: &'g mut G,
    pub recorder: R,
}

/// What a bare parse is for. `()` only checks the input, from any state.
pub trait Recorder {
    /// See [`Grammar::IS_RECORDED`].
    const IS_ACTIVE: bool = false;
    /// Whether the parse starts at an entry. Moves as code know only the states that they lead to themselves.
    const IS_FROM_START: bool = false;

    #[inline(always)]
    fn record(&mut self, _: &Tables, _: &Details, _: Event) {}

    #[inline(always)]
    fn record_skip(&mut self, _: Skip) {}
}

impl Recorder for () {}

/// Only checks a text, from its start.
pub struct FromStart;

impl Recorder for FromStart {
    const IS_FROM_START: bool = true;
}

impl<'g, G, R> Bare<'g, G, R> {
    #[inline(always)]
    pub fn new(grammar: &'g mut G, recorder: R) -> Self {
        Self { grammar, recorder }
    }
}

impl<G, R> Borrow<G> for Bare<'_, G, R> {
    fn borrow(&self) -> &G {
        self.grammar
    }
}

impl<G, R> BorrowMut<G> for Bare<'_, G, R> {
    fn borrow_mut(&mut self) -> &mut G {
        self.grammar
    }
}

// SAFETY: no slot ever holds a value.
unsafe impl<G, R> Values for Bare<'_, G, R> {
    type Value = ();

    unsafe fn drop_value(_: u32, _: *mut ()) {}
}

// SAFETY: the tables are the grammar's.
unsafe impl<G: Vocabulary, R> Vocabulary for Bare<'_, G, R> {
    type Payload = G::Payload;
    type Error = G::Error;

    const MAY_HAVE_CONTEXT: bool = G::MAY_HAVE_CONTEXT;

    #[inline(always)]
    fn tables(&self) -> &'static Tables {
        self.grammar.tables()
    }
}

// SAFETY: the tables and the guards are the grammar's, and there are no values. Nobody puts that of `error`,
// since a session runs this without actions.
unsafe impl<G: Grammar, R: Recorder> Grammar for Bare<'_, G, R> {
    const MAY_FORK: bool = G::MAY_FORK;
    const EXPRESS: Option<&'static Express> = if R::IS_ACTIVE { None } else { G::EXPRESS };
    const IS_RECORDED: bool = R::IS_ACTIVE;
    const TABLES: Option<&'static Tables> = G::TABLES;

    type Room<T> = G::Room<T>;

    #[inline(always)]
    fn details(&self) -> &'static Details {
        self.grammar.details()
    }

    #[inline(always)]
    fn reduce(&mut self, mut reduction: Reduction<'_, Self>) -> Result<u32, G::Error> {
        let (tables, production) = (self.tables(), reduction.production());
        // SAFETY: this is the production's length, and an LR parser has a goto for what it reduces.
        unsafe {
            let handle = reduction.open(tables.length(production));
            handle.put_nothing();
            reduction.close(tables.length(production));
            let express = const { Self::EXPRESS }.filter(|_| tables.driver == Driver::Lr);
            Ok(express.map_or(0, |it| it.goto(it.lane(production), handle.state_below())))
        }
    }

    #[inline(always)]
    fn guard(&mut self, token: u32, payload: &G::Payload) -> u32 {
        self.grammar.guard(token, payload)
    }

    #[inline(always)]
    fn record(&mut self, event: Event) {
        self.recorder.record(self.tables(), self.grammar.details(), event);
    }

    #[inline(always)]
    fn record_skip(&mut self, skip: Skip) {
        self.recorder.record_skip(skip);
    }
}

// SAFETY: the scans and the tables are the grammar's.
unsafe impl<'i, G: Lexicon<'i>, R> Lexicon<'i> for Bare<'_, G, R> {
    type Text = G::Text;

    #[inline(always)]
    fn scan(bytes: &[u8], mode: u32, start: usize, heard: u32) -> Scanned {
        G::scan(bytes, mode, start, heard)
    }

    #[inline(always)]
    fn scan_mode(bytes: &[u8], mode: u32, start: usize) -> Scanned {
        G::scan_mode(bytes, mode, start)
    }

    #[inline(always)]
    fn scan_skip(bytes: &[u8], mode: u32, start: usize) -> Scanned {
        G::scan_skip(bytes, mode, start)
    }

    #[inline(always)]
    fn scan_rival(bytes: &[u8], automaton: u32, start: usize) -> Scanned {
        G::scan_rival(bytes, automaton, start)
    }

    #[inline(always)]
    fn hook(&mut self, lexeme: u32, parts: [&'i G::Text; 3]) -> Option<usize> {
        self.grammar.hook(lexeme, parts)
    }
}

// SAFETY: the moves are the grammar's own, or the driver's.
unsafe impl<'i, G: ParsesText<'i>, R: Recorder> ParsesText<'i> for Bare<'_, G, R> {
    #[inline(always)]
    unsafe fn step<Twin: ParsesText<'i>>(
        cursor: &mut Cursor<'_, Twin>,
        lexer: &mut Lexer<'i, Twin>,
        token: &mut Lookahead<Twin::Payload>,
    ) -> Result<(), Stop> {
        if const { R::IS_FROM_START } {
            // SAFETY: as the caller promises, and the tables are the grammar's.
            unsafe { G::step(cursor, lexer, token) }
        } else {
            super::feed::step(cursor, lexer, token)
        }
    }
}

// SAFETY: the kinds are the grammar's.
unsafe impl<G: Classify, R> Classify for Bare<'_, G, R> {
    type Token = G::Token;
    type Policy = G::Policy;

    #[inline(always)]
    fn classify(token: &G::Token) -> u32 {
        G::classify(token)
    }

    #[inline(always)]
    fn span(&mut self, range: Range<<G::Policy as Policy>::Location>) -> Option<Span> {
        self.grammar.span(range)
    }
}
