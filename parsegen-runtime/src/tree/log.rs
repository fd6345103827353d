//! A tree while it is parsed: children first, with the skips in front of their tokens.
//!
//! Each value on the parser's stack has a row of entries, from its first to its own. A helper has no entry of
//! its own, and a textless token has none at all. Skips lie between the rows, so they go to the lowest node
//! that has tokens on both sides of them.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::entry::{Code, Entry, Label};
use crate::drivers::{Event, Recorder};
use crate::lexer::Skip;
use crate::tables::format::ERROR;
use crate::tables::{Details, Tables};
use crate::text::{Span, text_start};

/// Before room is made for more, a log has it for an entry for every two bytes, up to this many.
const MAX_FIRST_CAPACITY: usize = 1 << 20;

pub struct Log {
    pub entries: Vec<Entry>,
    pub input: Input,
    /// For each value on the parser's stack, its first entry.
    pub(super) firsts: Vec<usize>,
    /// The lexer finds them before the reductions that the token after them causes.
    pub(super) skips: Vec<Skip>,
    /// For each 4 GiB of text but the first, how many leaves with text start before them.
    pub pages: Vec<usize>,
    hoisted: Hoisted,
}

pub enum Input {
    Text {
        length: usize,
    },
    /// The span of each entry.
    Items(Vec<Span>),
}

/// The last skips that were moved in front of a node, and the empty nodes that they have changed places with.
#[derive(Default)]
struct Hoisted {
    node: usize,
    skips: Range<usize>,
    empties: usize,
}

/// In a log, an entry without children has its offset, and counts the nodes that start with it in place of a
/// distance. Any other has no size, and holds that in its other two fields.
impl Entry {
    #[inline(always)]
    fn logged(label: Label, start: usize) -> Self {
        Self { code: Code::new(label), start: start as u32, size: 1, distance: 0 }
    }

    #[inline(always)]
    fn logged_parent(label: Label, size: usize) -> Self {
        Self {
            code: Code::new(label),
            start: size as u32,
            size: 0,
            distance: (size as u64 >> u32::BITS) as u16,
        }
    }

    #[inline(always)]
    pub fn logged_size(self) -> usize {
        let size = u64::from(self.distance) << u32::BITS | u64::from(self.start);
        select_unpredictable(self.size == 1, 1, size as usize)
    }

    /// How many entries are written once this one is read backwards. It stops counting at the most that fits.
    #[inline(always)]
    pub fn logged_run(self) -> usize {
        usize::from(self.size) * (usize::from(self.distance) + 1)
    }

    /// Whether it is skipped or dropped text.
    #[inline]
    fn is_between(self, tables: &Tables) -> bool {
        matches!(self.code.label(), Label::Skip(_))
            || self.code.label() == Label::Token(tables.invalid)
    }

    #[inline]
    pub fn has_text(self) -> bool {
        matches!(self.code.label(), Label::Skip(_))
            || matches!(self.code.label(), Label::Token(kind) if kind != ERROR)
    }
}

impl Log {
    /// For the text from `start` on.
    #[inline]
    pub fn of_text(text: &[u8], start: usize) -> Self {
        let mark = Skip { lexeme: 0, span: Span { start, end: text_start(text) } };
        Self {
            entries: Vec::with_capacity(MAX_FIRST_CAPACITY.min((text.len() - start) / 2)),
            input: Input::Text { length: text.len() },
            skips: Some(mark).filter(|it| !it.span.is_empty()).into_iter().collect(),
            ..Self::of_items()
        }
    }

    #[inline]
    pub fn of_items() -> Self {
        let (entries, firsts, skips, pages, hoisted) = Default::default();
        Self { entries, input: Input::Items(Vec::new()), firsts, skips, pages, hoisted }
    }

    #[inline(always)]
    pub(super) fn push_leaf(&mut self, label: Label, span: Span) {
        match &mut self.input {
            Input::Text { .. } => self.come_to(span.start),
            Input::Items(spans) => spans.push(span),
        }
        self.entries.push(Entry::logged(label, span.start));
    }

    #[inline(always)]
    fn push_skips(&mut self) {
        for index in 0..self.skips.len() {
            let Skip { lexeme, span } = self.skips[index];
            self.push_leaf(Label::Skip(lexeme), span);
        }
        self.skips.clear();
    }

    /// Adds a node for the entries from `first` on.
    #[inline(always)]
    pub(super) fn push_node(&mut self, label: Label, first: usize, span: Span) {
        let size = self.entries.len() + 1 - first;
        match self.entries.get_mut(first) {
            Some(Entry { distance: run, .. }) => {
                *run = run.saturating_add(1);
                self.entries.push(Entry::logged_parent(label, size));
            }
            None => self.entries.push(Entry::logged(label, span.start)),
        }
        if let Input::Items(spans) = &mut self.input {
            spans.push(span);
        }
    }

    #[inline(always)]
    pub(super) fn reduce(
        &mut self,
        tables: &Tables,
        details: &Details,
        production: u32,
        span: Span,
    ) {
        let base = self.firsts.len() - tables.length(production);
        if details.alternatives.len() > 0 {
            self.mark_parts(tables, details, production, base);
        }
        let mut first = self.firsts.get(base).copied().unwrap_or(self.entries.len());
        self.firsts.truncate(base);
        if details.helpers.get(tables.rules.get(production)) == 0 {
            first = self.without_skips(tables, first, span.start);
            self.push_node(Label::Production(production), first, span);
        }
        self.firsts.push(first);
    }

    /// Tells each child which part of the alternative it spells. All in a helper belong to the helper's part.
    #[inline]
    fn mark_parts(&mut self, tables: &Tables, details: &Details, production: u32, base: usize) {
        let mut end = self.entries.len();
        for (index, &first) in self.firsts[base..].iter().enumerate().rev() {
            let part = details.parts.get(production).at(index);
            while part != 0 && end > first {
                let child = &mut self.entries[end - 1];
                if !child.is_between(tables) {
                    child.code = child.code.in_part(part);
                }
                end -= child.logged_size();
            }
            end = first;
        }
    }

    /// The first entry of a node that starts at this offset. If its first symbols have no text, then the skips
    /// in front of its first token have come after those.
    #[inline(always)]
    pub(super) fn without_skips(&mut self, tables: &Tables, first: usize, start: usize) -> usize {
        let is_early = self.entries.get(first).is_some_and(|entry| entry.start != start as u32);
        if is_early { self.hoist_skips(tables, first, start as u32) } else { first }
    }

    #[cold]
    #[inline]
    fn hoist_skips(&mut self, tables: &Tables, first: usize, start: u32) -> usize {
        let (node, entries) = (self.entries.len(), &mut self.entries[first..]);
        let is_empty = |entry: &&Entry| matches!(entry.code.label(), Label::Production(_));
        let empties = entries.iter().take_while(is_empty).count();
        let is_skipped = |entry: &&Entry| entry.start != start && entry.is_between(tables);
        let skips = entries[empties..].iter().take_while(is_skipped).count();
        if skips > 0 {
            entries[..empties + skips].rotate_left(empties);
            move_to(&mut entries[skips..skips + empties], start);
            self.hoisted = Hoisted { node, skips: first..first + skips, empties };
        }
        first + skips
    }

    /// Gives the root the text on both sides of it, after `finish` has added that at the end.
    #[inline]
    pub(super) fn close(&mut self, finish: impl FnOnce(&mut Self)) {
        let (Input::Text { length }, Some(root)) = (&self.input, self.entries.last().copied())
        else {
            return;
        };
        let (length, index) = (*length, self.entries.len() - 1);
        let run = &mut self.entries[index + 1 - root.logged_size()].distance;
        *run = run.saturating_sub(1);
        self.entries.pop();
        let Hoisted { node, skips, empties } = core::mem::take(&mut self.hoisted);
        if node == index && empties > 0 {
            let (start, entries) = (
                self.entries[skips.start].start,
                &mut self.entries[skips.start..skips.end + empties],
            );
            entries.rotate_right(empties);
            move_to(&mut entries[..empties], start);
        }
        finish(self);
        self.come_to(length);
        self.push_node(root.code.label(), 0, Span::at(length));
    }

    /// For a parse without errors.
    #[inline]
    pub fn finish(mut self) -> Self {
        self.close(Self::push_skips);
        self
    }

    #[inline(always)]
    fn come_to(&mut self, offset: usize) {
        let page = (offset as u64 >> u32::BITS) as usize;
        if page > self.pages.len() {
            self.turn_page(page);
        }
    }

    #[cold]
    #[inline]
    fn turn_page(&mut self, page: usize) {
        self.pages.resize(page, self.entries.iter().filter(|entry| entry.has_text()).count());
    }
}

#[inline]
fn move_to(empties: &mut [Entry], start: u32) {
    empties.iter_mut().filter(|entry| entry.size == 1).for_each(|entry| entry.start = start);
}

/// For a text without errors.
impl Recorder for Log {
    const IS_ACTIVE: bool = true;

    #[inline(always)]
    fn record(&mut self, tables: &Tables, details: &Details, event: Event) {
        match event {
            Event::Shift { token, .. } if tables.is_textless(token) => {
                self.firsts.push(self.entries.len())
            }
            Event::Shift { token, span, .. } => {
                self.push_skips();
                self.firsts.push(self.entries.len());
                self.push_leaf(Label::Token(token), span);
            }
            Event::Reduce { production, span, .. } => {
                self.reduce(tables, details, production, span)
            }
            Event::Predict { .. } | Event::Discard { .. } => {}
        }
    }

    #[inline(always)]
    fn record_skip(&mut self, skip: Skip) {
        self.skips.push(skip);
    }
}
