//! The log of a parse that recovers. It also has what was inserted, dropped, or put in an `error`.

use alloc::vec::Vec;

use super::entry::{Entry, Label};
use super::log::{Input, Log};
use crate::drivers::Event;
use crate::lexer::Skip;
use crate::session::Listener;
use crate::tables::format::{END, ERROR};
use crate::tables::{Details, Tables};
use crate::text::Span;

pub struct RepairedLog {
    tables: &'static Tables,
    details: &'static Details,
    log: Log,
    /// The entries of the values that the next `error` takes the place of, and their spans.
    discarded: (Vec<Entry>, Vec<Span>),
    is_inserting: bool,
    /// How far the leaves have got.
    covered: usize,
}

impl RepairedLog {
    /// For the text from `start` on.
    #[inline]
    pub fn new(tables: &'static Tables, details: &'static Details, log: Log, start: usize) -> Self {
        Self {
            tables,
            details,
            log,
            discarded: Default::default(),
            is_inserting: false,
            covered: start,
        }
    }

    #[inline]
    pub fn finish(mut self) -> Log {
        if let Input::Text { length } = self.log.input {
            self.log.close(|log| fill(log, self.tables, &mut self.covered, length));
        }
        self.log
    }

    #[inline]
    fn fill(&mut self, until: usize) {
        fill(&mut self.log, self.tables, &mut self.covered, until);
    }

    /// They are set aside, since a rule may have to be reduced in front of the `error`.
    #[inline]
    fn discard(&mut self, depth: usize) {
        let Some(first) = self.log.firsts.drain(depth..).next() else { return };
        self.discarded.0 = self.log.entries.split_off(first);
        if let Input::Items(spans) = &mut self.log.input {
            self.discarded.1 = spans.split_off(first);
        }
    }

    #[inline]
    fn push_error(&mut self, span: Span) {
        let (first, (entries, spans)) =
            (self.log.entries.len(), core::mem::take(&mut self.discarded));
        self.log.entries.extend(entries);
        if let Input::Items(all) = &mut self.log.input {
            all.extend(spans);
        }
        self.fill(span.start);
        self.fill(span.end);
        let first = self.log.without_skips(self.tables, first, span.start);
        self.log.firsts.push(first);
        self.log.push_node(Label::Token(ERROR), first, self.placed(span));
    }

    /// In a text, what is empty stands where the next leaf will start.
    #[inline]
    fn placed(&self, span: Span) -> Span {
        let next = self.discarded.0.first().map_or(self.covered, |entry| entry.start as usize);
        let is_empty = span.is_empty() && matches!(self.log.input, Input::Text { .. });
        if is_empty { Span::at(next) } else { span }
    }
}

/// Adds leaves for the text up to `until`. What was not skipped was dropped.
#[inline]
fn fill(log: &mut Log, tables: &Tables, covered: &mut usize, until: usize) {
    let mut used = 0;
    while *covered < until && matches!(log.input, Input::Text { .. }) {
        let (label, end) = match log.skips.get(used) {
            Some(&Skip { lexeme, span }) if span.start <= *covered => {
                used += 1;
                (Label::Skip(lexeme), span.end)
            }
            next => (
                Label::Token(tables.invalid),
                next.map_or(until, |skip| skip.span.start.min(until)),
            ),
        };
        log.push_leaf(label, Span { start: *covered, end });
        *covered = end;
    }
    log.skips.drain(..used);
}

impl Listener for RepairedLog {
    #[inline]
    fn hear(&mut self, event: Event) {
        match event {
            Event::Shift { token: ERROR, span, .. } => self.push_error(span),
            Event::Shift { token, span, .. } => {
                let label = if core::mem::take(&mut self.is_inserting) {
                    Label::Missing
                } else {
                    Label::Token
                };
                if token == END || self.tables.is_textless(token) {
                    return self.log.firsts.push(self.log.entries.len());
                }
                self.fill(span.start);
                self.log.firsts.push(self.log.entries.len());
                self.log.push_leaf(label(token), self.placed(span));
                self.covered = self.covered.max(span.end);
            }
            Event::Reduce { production, span, .. } => {
                self.log.reduce(self.tables, self.details, production, self.placed(span));
            }
            Event::Discard { depth } => self.discard(depth),
            Event::Predict { .. } => {}
        }
    }

    #[inline]
    fn hear_skip(&mut self, skip: Skip) {
        self.log.skips.push(skip);
    }

    #[inline]
    fn forget_skips(&mut self, from: usize) {
        while self.log.skips.pop_if(|last| last.span.start >= from).is_some() {}
    }

    #[inline]
    fn hear_insertion(&mut self) {
        self.is_inserting = true;
    }
}
