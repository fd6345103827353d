//! How a tree lies in memory: twelve bytes for each node, parents before their children.
//!
//! The leaves cover the text without a gap, so a node ends where the entry after its last descendant
//! starts. What does not fit in an entry stands in a list beside them, so a tree has no limit on its size.

use alloc::vec::Vec;

use crate::text::Span;

/// In place of a distance that has too many bits.
pub const FAR: u16 = u16::MAX;

/// What a node is, and the part of its parent's alternative that it spells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Code(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    /// This may also be `error`, or text that was dropped, which has the kind of an invalid token.
    Token(u32),
    Missing(u32),
    /// By its [lexeme](crate::lexer::Skip).
    Skip(u32),
    Production(u32),
}

/// An alternative has at most 1,000 parts, and a grammar a million productions.
const PART_SHIFT: u32 = 22;
const CLASS_BITS: u32 = 2;

impl Code {
    #[inline(always)]
    pub fn new(label: Label) -> Self {
        Self(match label {
            Label::Token(kind) => kind << CLASS_BITS,
            Label::Missing(kind) => kind << CLASS_BITS | 1,
            Label::Skip(lexeme) => lexeme << CLASS_BITS | 2,
            Label::Production(id) => id << CLASS_BITS | 3,
        })
    }

    #[inline(always)]
    pub fn label(self) -> Label {
        let number = (self.0 % (1 << PART_SHIFT)) >> CLASS_BITS;
        match self.0 % (1 << CLASS_BITS) {
            0 => Label::Token(number),
            1 => Label::Missing(number),
            2 => Label::Skip(number),
            _ => Label::Production(number),
        }
    }

    /// It counts from 1, and is 0 for none.
    #[inline(always)]
    pub fn part(self) -> u32 {
        self.0 >> PART_SHIFT
    }

    #[inline(always)]
    pub fn in_part(self, part: u32) -> Self {
        Self((self.0 % (1 << PART_SHIFT)) | (part << PART_SHIFT))
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub code: Code,
    /// The low half of the offset.
    pub start: u32,
    /// How many entries it has with its descendants, and how many lie between its parent's and its own.
    pub size: u16,
    pub distance: u16,
}

#[derive(Clone, Default)]
pub struct Entries {
    pub all: Vec<Entry>,
    /// For the indices whose entries say [`FAR`], in order: the whole number.
    pub far_sizes: Vec<(usize, usize)>,
    pub far_distances: Vec<(usize, usize)>,
    /// For each 4 GiB of text but the first, how many entries start before them.
    pub pages: Vec<usize>,
    pub length: usize,
    /// That of each entry, for `extern` tokens. Those may have gaps between them, or overlap.
    pub spans: Vec<Span>,
}

impl Entries {
    /// The index after the last descendant.
    #[inline]
    pub fn end(&self, index: usize) -> usize {
        index + whole(self.all[index].size, &self.far_sizes, index)
    }

    #[inline]
    pub fn parent(&self, index: usize) -> Option<usize> {
        (index > 0).then(|| index - whole(self.all[index].distance, &self.far_distances, index))
    }

    #[inline]
    pub fn span(&self, index: usize) -> Span {
        match self.spans.get(index) {
            Some(&span) => span,
            None => Span { start: self.start(index), end: self.start(self.end(index)) },
        }
    }

    #[inline]
    fn start(&self, index: usize) -> usize {
        let Some(entry) = self.all.get(index) else { return self.length };
        let page = self.pages.partition_point(|&count| count <= index) as u64;
        (page << u32::BITS | u64::from(entry.start)) as usize
    }

    /// The last entry that starts at this offset or before it.
    pub fn last_from(&self, offset: usize) -> Option<usize> {
        if !self.spans.is_empty() {
            return self.spans.iter().rposition(|it| it.start <= offset && !it.is_empty());
        }
        let (mut low, mut high) = (0, self.all.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.start(middle) <= offset { low = middle + 1 } else { high = middle }
        }
        low.checked_sub(1)
    }
}

#[inline(always)]
fn whole(short: u16, far: &[(usize, usize)], index: usize) -> usize {
    if short == FAR { far[far.partition_point(|it| it.0 < index)].1 } else { short.into() }
}
