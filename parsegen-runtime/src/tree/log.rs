//! The moves of a parse, as a tree needs them: children first, with the skips in front of their tokens.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::entry::{Code, Entry, Label};
use crate::drivers::{Event, Recorder};
use crate::lexer::Skip;
use crate::session::Listener;
use crate::tables::Tables;
use crate::tables::format::{END, ERROR};
use crate::text::{Span, text_start};

/// Stands for a value on the parser's stack that has no node.
pub const NOTHING: Label = Label::Token(END);
/// Before room is made for more, a log has it for an entry for every two bytes, up to this many.
const MAX_FIRST_CAPACITY: usize = 1 << 20;

pub struct Log {
    /// An entry has no size or distance yet, and holds the high half of its offset there.
    pub entries: Vec<Entry>,
    pub input: Input,
    /// The lexer finds them before the reductions that the token after them causes.
    skips: VecDeque<Skip>,
}

pub enum Input {
    Text {
        length: usize,
    },
    /// The span of each entry.
    Items(Vec<Span>),
}

impl Entry {
    #[inline(always)]
    fn logged(label: Label, start: usize) -> Self {
        let high = start as u64 >> u32::BITS;
        let (size, distance) = (high as u16, (high >> u16::BITS) as u16);
        Self { code: Code::new(label), start: start as u32, size, distance }
    }

    #[inline(always)]
    pub fn logged_start(self) -> usize {
        let high = u64::from(self.distance) << u16::BITS | u64::from(self.size);
        (high << u32::BITS | u64::from(self.start)) as usize
    }
}

impl Log {
    #[inline]
    pub fn of_text(text: &[u8]) -> Self {
        let mark = Skip { lexeme: 0, span: Span { start: 0, end: text_start(text) } };
        Self {
            entries: Vec::with_capacity(MAX_FIRST_CAPACITY.min(text.len() / 2)),
            input: Input::Text { length: text.len() },
            skips: Some(mark).filter(|it| !it.span.is_empty()).into_iter().collect(),
        }
    }

    #[inline]
    pub fn of_items() -> Self {
        Self { entries: Vec::new(), input: Input::Items(Vec::new()), skips: VecDeque::new() }
    }

    #[inline(always)]
    fn push(&mut self, label: Label, span: Span) {
        self.entries.push(Entry::logged(label, span.start));
        if let Input::Items(spans) = &mut self.input {
            spans.push(span);
        }
    }

    #[inline(always)]
    fn push_skips(&mut self) {
        while let Some(Skip { lexeme, span }) = self.skips.pop_front() {
            self.entries.push(Entry::logged(Label::Skip(lexeme), span.start));
        }
    }

    /// Puts the text after the last token into the root.
    #[inline]
    pub fn close(&mut self) {
        let root = self.entries.pop();
        self.push_skips();
        self.entries.extend(root);
    }

    #[inline]
    fn split_off(&mut self, first: usize) -> (Vec<Entry>, Vec<Span>) {
        let spans = match &mut self.input {
            Input::Text { .. } => Vec::new(),
            Input::Items(spans) => spans.split_off(first),
        };
        (self.entries.split_off(first), spans)
    }
}

/// For a text without errors.
impl Recorder for Log {
    const IS_ACTIVE: bool = true;

    #[inline(always)]
    fn record(&mut self, tables: &Tables, event: Event) {
        match event {
            Event::Shift { token, span, .. } if tables.is_textless(token) => {
                self.push(NOTHING, span);
            }
            Event::Shift { token, span, .. } => {
                self.push_skips();
                self.push(Label::Token(token), span);
            }
            Event::Reduce { production, span, .. } => {
                self.push(Label::Production(production), span);
            }
            Event::Predict { .. } | Event::Discard { .. } => {}
        }
    }

    #[inline(always)]
    fn record_skip(&mut self, skip: Skip) {
        self.skips.push_back(skip);
    }
}

/// Keeps the log of a parse that recovers.
pub struct RepairedLog {
    tables: &'static Tables,
    log: Log,
    /// For each value on the parser's stack, its first entry.
    firsts: Vec<usize>,
    /// The values that the next `error` takes the place of: the first entry of the lowest, and their number.
    discarded: Option<(usize, usize)>,
    /// Their entries, if a rule had to be reduced in front of the `error`.
    set_aside: (Vec<Entry>, Vec<Span>),
    is_inserting: bool,
    /// How far the leaves have got.
    covered: usize,
}

impl RepairedLog {
    #[inline]
    pub fn new(tables: &'static Tables, log: Log) -> Self {
        let (firsts, discarded, set_aside) = Default::default();
        Self { tables, log, firsts, discarded, set_aside, is_inserting: false, covered: 0 }
    }

    #[inline]
    pub fn finish(mut self) -> Log {
        if let Input::Text { length } = self.log.input {
            let root = self.log.entries.pop();
            self.fill(length);
            self.log.entries.extend(root);
        }
        self.log
    }

    /// Adds leaves for the text up to `until`. What was not skipped was dropped.
    #[inline]
    fn fill(&mut self, until: usize) {
        while self.covered < until && matches!(self.log.input, Input::Text { .. }) {
            let (label, end) = match self.log.skips.front() {
                Some(&Skip { lexeme, span }) if span.start <= self.covered => {
                    self.log.skips.pop_front();
                    (Label::Skip(lexeme), span.end)
                }
                next => {
                    let end = next.map_or(until, |skip| skip.span.start.min(until));
                    (Label::Token(self.tables.invalid), end)
                }
            };
            self.log.push(label, Span { start: self.covered, end });
            self.covered = end;
        }
    }

    /// Its children are the discarded values, and one without a node. The entry before its own has their
    /// number in place of an offset. Returns its first entry.
    #[inline]
    fn push_error(&mut self, span: Span) -> usize {
        let (first, count) = self.discarded.take().unwrap_or((self.log.entries.len(), 0));
        let (entries, spans) = core::mem::take(&mut self.set_aside);
        let first = if entries.is_empty() { first } else { self.log.entries.len() };
        self.log.entries.extend(entries);
        if let Input::Items(all) = &mut self.log.input {
            all.extend(spans);
        }
        self.log.push(NOTHING, span);
        self.fill(span.end);
        self.log.push(NOTHING, Span::at(count + 1));
        self.log.push(Label::Token(ERROR), span);
        first
    }
}

impl Listener for RepairedLog {
    #[inline]
    fn hear(&mut self, event: Event) {
        let mut first = self.log.entries.len();
        match event {
            Event::Shift { token: ERROR, span, .. } => first = self.push_error(span),
            Event::Shift { token, span, .. } => {
                let is_inserted = core::mem::take(&mut self.is_inserting);
                if token == END || self.tables.is_textless(token) {
                    self.log.push(NOTHING, span);
                } else {
                    self.fill(span.start);
                    self.covered = self.covered.max(span.end);
                    let label = if is_inserted { Label::Missing } else { Label::Token };
                    self.log.push(label(token), span);
                }
            }
            Event::Reduce { production, span, .. } => {
                if let Some((discarded, _)) = self.discarded.filter(|_| self.set_aside.0.is_empty())
                {
                    self.set_aside = self.log.split_off(discarded);
                }
                let base = self.firsts.len() - self.tables.length(production);
                first = self.firsts.drain(base..).next().unwrap_or(self.log.entries.len());
                self.log.push(Label::Production(production), span);
            }
            Event::Discard { depth } => {
                let count = self.firsts.len() - depth;
                self.discarded = self.firsts.drain(depth..).next().map(|first| (first, count));
                return;
            }
            Event::Predict { .. } => return,
        }
        self.firsts.push(first);
    }

    #[inline]
    fn hear_skip(&mut self, skip: Skip) {
        self.log.skips.push_back(skip);
    }

    #[inline]
    fn forget_skips(&mut self, from: usize) {
        while self.log.skips.back().is_some_and(|last| last.span.start >= from) {
            self.log.skips.pop_back();
        }
    }

    #[inline]
    fn hear_insertion(&mut self) {
        self.is_inserting = true;
    }
}
