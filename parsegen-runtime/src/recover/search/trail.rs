//! The parse from the parser's place up to the error, and what its lines suggest.

use alloc::vec::Vec;

use super::Culprit;
use crate::recover::ahead::Next;
use crate::recover::margins::{MarginId, Margins, indentation};
use crate::recover::trial::{Place, Trial};
use crate::tables::format::END;

/// Of the strained lines, only this many of the last are looked into, and this many of those still open.
const MAX_RECENT: usize = 16;
const MAX_OPEN: usize = 4;

pub struct Trail {
    /// In front of each token, up to the one that cannot be read.
    pub places: Vec<Place>,
    pub culprit: Next,
    lines: Vec<Line>,
}

/// A line that a token starts.
#[derive(Clone, Copy)]
struct Line {
    /// The index of that token.
    first: usize,
    width: usize,
    offended: Option<MarginId>,
}

impl Trail {
    /// There is none if the trial does not fail at the culprit. It lexes for all readings of a fork at once, so
    /// it can differ from the parser.
    #[inline]
    pub fn lay(trial: &mut Trial, mut place: Place, culprit: Culprit) -> Option<Self> {
        let (mut places, mut lines) = (alloc::vec![place], Vec::new());
        while !matches!(culprit, Culprit::After(count) if count == place.index)
            && let Some(next) = trial.read(place)
        {
            if matches!(culprit, Culprit::At(span) if next.is_accepted || next.spot.offset > span.start)
            {
                return None;
            }
            let width = indentation(trial.ahead.text(), next.last_start);
            lines.extend(width.map(|width| Line {
                first: place.index,
                width,
                offended: next.offended,
            }));
            place = next;
            places.push(place);
        }
        let (next, text) = (trial.approach(place)?.1, trial.ahead.text());
        let span = next.found.span;
        if matches!(culprit, Culprit::At(error) if span.end < error.start) {
            return None;
        }
        // A line break may be a token, or be no token in the mode of a string.
        let is_break = next.kind == END || matches!(text.get(span.start), Some(b'\n' | b'\r'));
        let gap = text.get(place.spot.offset..span.start).unwrap_or_default();
        if is_break || gap.contains(&b'\n') {
            let width = indentation(text, span.start).unwrap_or(0);
            lines.push(Line { first: place.index, width, offended: None });
        }
        Some(Self { places, culprit: next, lines })
    }

    /// How many tokens come before the culprit.
    #[inline]
    pub fn error(&self) -> usize {
        self.places.len() - 1
    }

    /// The last place at which a line ends. Here and below, a place is given by its index.
    #[inline]
    pub fn last_line_end(&self) -> Option<usize> {
        self.lines.last().map(|line| line.first).filter(|&index| self.places[index].spot.offset > 0)
    }

    #[inline]
    fn line_after(&self, index: usize) -> Option<usize> {
        self.lines.binary_search_by_key(&index, |line| line.first).ok()
    }

    /// Whether the line that ends here may have opened what the next line is in.
    #[inline]
    pub fn opens_block(&self, index: usize) -> bool {
        let Some(next) = self.line_after(index) else { return false };
        next == 0 || self.lines[next - 1].width < self.lines[next].width
    }

    /// Whether the line after this place is strained.
    #[inline]
    pub fn is_strained_after(&self, index: usize) -> bool {
        self.line_after(index).is_some_and(|it| self.lines[it].offended.is_some())
    }

    /// The place after the token that ends at this offset.
    #[inline]
    pub fn place_at(&self, offset: usize) -> Option<&Place> {
        let index = self.places.binary_search_by_key(&offset, |place| place.spot.offset).ok()?;
        Some(&self.places[index])
    }

    /// Whether a line is at odds with something that is still open at the error.
    #[inline]
    pub fn has_open_strain(&self, margins: &Margins) -> bool {
        self.open_strains(margins).next().is_some()
    }

    /// For each of the innermost margins that are still on the stack, the first line that is at odds with it.
    #[inline]
    fn open_strains(&self, margins: &Margins) -> impl Iterator<Item = usize> {
        let first_at_odds = |id| self.lines.iter().position(|line| line.offended == Some(id));
        margins
            .down_from(self.places[self.error()].margin)
            .take(4 * MAX_OPEN)
            .filter_map(first_at_odds)
    }

    /// The line ends at which something may be missing, likeliest first.
    ///
    /// A missing `}` strains the line after it. A missing `{` may not show until its `}`, so the end of the line
    /// that the indentation says this is under is suspect too.
    #[inline]
    pub fn suspects(&self, margins: &Margins) -> Vec<usize> {
        let mut first_strains: Vec<(MarginId, usize)> = self
            .lines
            .iter()
            .enumerate()
            .filter_map(|(index, it)| Some((it.offended?, index)))
            .collect();
        first_strains.sort_unstable();
        first_strains.dedup_by_key(|it| it.0);
        first_strains.sort_unstable_by_key(|it| it.1);
        let recent = first_strains.iter().rev().take(MAX_RECENT).map(|it| it.1);
        let last = (0..self.lines.len()).rev().take(2);

        // Without a strain, the error may still be in what was meant to be the first statement of a block.
        let heads = core::iter::successors(self.lines.len().checked_sub(1), |&line| {
            self.lines[..line].iter().rposition(|it| it.width < self.lines[line].width)
        });

        let mut suspects = Vec::new();
        for line in last
            .chain(heads.skip(1).take(1))
            .chain(self.open_strains(margins).take(MAX_OPEN))
            .chain(recent)
        {
            let width = self.lines[line].width;
            let after_head =
                |most: usize| Some(self.lines[..line].iter().rposition(|it| it.width <= most)? + 1);
            let lines = [Some(line), after_head(width), width.checked_sub(1).and_then(after_head)];
            for index in lines.into_iter().flatten().map(|line| self.lines[line].first) {
                if !suspects.contains(&index) && self.places[index].spot.offset > 0 {
                    suspects.push(index);
                }
            }
        }
        suspects
    }
}
