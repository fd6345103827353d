//! Turns a log into a tree, in the same memory.
//!
//! Read backwards, a log has each rule before its children, and those from right to left. The tree is
//! written backwards too: a leaf at once, and a rule when its children are done. Nothing is written before
//! it was read, so the writing never overtakes the reading.
//!
//! Skipped or dropped text goes to the lowest node that has tokens on both sides of it. It follows its token
//! in this order, and waits until a node is open that starts further back.

use alloc::vec::Vec;

use super::entry::{Code, Entries, Entry, FAR, Label};
use super::log::{Input, Log, NOTHING};
use crate::tables::format::ERROR;
use crate::tables::{Details, Tables};
use crate::text::Span;

/// A rule, a helper or an `error` whose children are being read.
#[derive(Clone, Copy)]
struct Frame {
    code: Code,
    is_helper: bool,
    /// How many of its children are left.
    left: usize,
    /// Where the entries after its own begin.
    end: usize,
    /// The offset of its first token, or for a helper that of the rule around it.
    start: usize,
}

#[inline(always)]
pub fn arrange(log: Log, tables: &Tables, details: &Details) -> Entries {
    let (length, spans) = match log.input {
        Input::Text { length } => (length, Vec::new()),
        Input::Items(spans) => (0, spans),
    };
    let mut read = log.entries.len() - 1;
    let entries = Entries { all: log.entries, length, spans, ..Entries::default() };
    let mut out = Writer { next: read + 1, offset: length, entries };
    let has_views = details.alternatives.len() > 0;

    // The root stays open to the end, and so takes the text in front of its first token.
    let code = out.entries.all[read].code;
    let mut frame = Frame { code, is_helper: false, left: 0, end: read + 1, start: 0 };
    if let Label::Production(id) = code.label() {
        frame.left = tables.length(id);
    }
    let (mut outer, mut waiting) = (Vec::<Frame>::new(), Vec::<Entry>::new());
    let mut open_spans = Vec::from_iter(out.entries.spans.last().copied());
    while read > 0 {
        read -= 1;
        let (entry, span) = (out.entries.all[read], out.entries.spans.get(read).copied());
        let label = entry.code.label();
        if matches!(label, Label::Skip(_)) || label == Label::Token(tables.invalid) {
            if frame.start < out.offset && waiting.is_empty() {
                out.leaf(entry.code, entry.logged_start());
            } else {
                waiting.push(entry);
            }
            continue;
        }
        if frame.start < out.offset || matches!(label, Label::Token(_)) && label != NOTHING {
            out.leaves(&mut waiting);
        }
        frame.left -= 1;
        let code = if has_views { entry.code.in_part(frame.part(details)) } else { entry.code };
        let inner = Frame { code, is_helper: false, left: 0, end: out.next, start: 0 };
        let inner = match label {
            Label::Production(id) => {
                let is_helper = details.helpers.get(tables.rules.get(id)) != 0;
                let start = if is_helper { frame.start } else { entry.logged_start() };
                Some(Frame { is_helper, left: tables.length(id), start, ..inner })
            }
            Label::Token(ERROR) => {
                read -= 1;
                let left = out.entries.all[read].logged_start();
                Some(Frame { left, start: entry.logged_start(), ..inner })
            }
            NOTHING => None,
            Label::Token(_) if span.is_none() => {
                out.leaf(code, entry.logged_start());
                None
            }
            _ => {
                out.leaf(code, out.offset);
                out.put_span(span);
                None
            }
        };
        if let Some(inner) = inner {
            outer.push(core::mem::replace(&mut frame, inner));
            open_spans.extend(span);
        }
        while frame.left == 0
            && let Some(around) = outer.pop()
        {
            out.close(core::mem::replace(&mut frame, around), open_spans.pop());
        }
    }
    out.leaves(&mut waiting);
    out.close(frame, open_spans.pop());
    out.finish()
}

impl Frame {
    /// That of the child which has just been counted off. All in a helper belong to the helper's part.
    #[inline(always)]
    fn part(&self, details: &Details) -> u32 {
        match self.code.label() {
            _ if self.is_helper && self.code.part() != 0 => self.code.part(),
            Label::Production(id) => details.parts.get(id).at(self.left),
            _ => 0,
        }
    }
}

/// Indices are those of the log until it is finished.
struct Writer {
    entries: Entries,
    /// The index and the offset of the entry that was written last.
    next: usize,
    offset: usize,
}

impl Writer {
    #[inline(always)]
    fn leaves(&mut self, waiting: &mut Vec<Entry>) {
        if !waiting.is_empty() {
            waiting.iter().for_each(|entry| self.leaf(entry.code, entry.logged_start()));
            waiting.clear();
        }
    }

    #[inline(always)]
    fn leaf(&mut self, code: Code, start: usize) {
        let page = |offset: usize| offset as u64 >> u32::BITS;
        for _ in page(start)..page(self.offset) {
            self.entries.pages.push(self.next);
        }
        self.offset = start;
        self.put(code, 1);
    }

    #[inline(always)]
    fn put(&mut self, code: Code, size: u16) {
        self.next -= 1;
        self.entries.all[self.next] = Entry { code, start: self.offset as u32, size, distance: 0 };
    }

    #[inline(always)]
    fn put_span(&mut self, span: Option<Span>) {
        if let Some(span) = span {
            self.entries.spans[self.next] = span;
        }
    }

    /// Writes a node in front of its children, and tells each of those where it is.
    #[inline(always)]
    fn close(&mut self, Frame { code, is_helper, end, .. }: Frame, span: Option<Span>) {
        if is_helper {
            return;
        }
        let (index, size) = (self.next - 1, end + 1 - self.next);
        if size >= FAR.into() {
            self.close_far(index, end);
            self.put(code, FAR);
        } else {
            let mut child = index + 1;
            while child < end {
                let entry = &mut self.entries.all[child];
                entry.distance = (child - index) as u16;
                child += usize::from(entry.size);
            }
            self.put(code, size as u16);
        }
        self.put_span(span);
    }

    #[cold]
    #[inline]
    fn close_far(&mut self, index: usize, end: usize) {
        let Entries { all, far_sizes, far_distances, .. } = &mut self.entries;
        let mut child = index + 1;
        while child < end {
            all[child].distance = u16::try_from(child - index).unwrap_or(FAR);
            if all[child].distance == FAR {
                far_distances.push((child, child - index));
            }
            child += match all[child].size {
                FAR => far_sizes[far_sizes.partition_point(|it| it.0 > child)].1,
                size => size.into(),
            };
        }
        far_sizes.push((index, end - index));
    }

    /// Drops the room of the entries that had no node.
    #[inline]
    fn finish(self) -> Entries {
        let Self { mut entries, next: unused, .. } = self;
        entries.all.drain(..unused);
        entries.all.shrink_to_fit();
        entries.spans.drain(..unused.min(entries.spans.len()));
        entries.spans.shrink_to_fit();
        for far in [&mut entries.far_sizes, &mut entries.far_distances] {
            far.iter_mut().for_each(|it| it.0 -= unused);
            far.sort_unstable();
            far.shrink_to_fit();
        }
        entries.pages.iter_mut().for_each(|index| *index -= unused);
        entries.pages.reverse();
        entries
    }
}
