//! Lines and columns for any place in a text.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::{Characters, Span, text_start};

/// A line and a column. Both count from 1, as in messages; a language server subtracts 1 from each.
///
/// It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// From 1.
    pub line: usize,
    /// From 1.
    pub column: usize,
}

impl Position {
    /// That of an error whose parser had no text.
    pub(crate) const UNKNOWN: Self = Self { line: 0, column: 0 };
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// What a [`LineIndex`] counts columns in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Columns {
    /// As errors do. A byte that is not UTF-8 counts as a character.
    #[default]
    Characters,
    /// As most editors do: a character past U+FFFF, such as an emoji, counts twice.
    Utf16,
    /// As some editors do.
    Bytes,
}

/// What ends a line for a [`LineIndex`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineBreaks {
    /// `\n` and `\r\n`, as for errors.
    #[default]
    Lf,
    /// Those, and a `\r` on its own, as in the Language Server Protocol.
    LfOrCr,
}

/// Turns byte offsets into lines and columns, and back.
///
/// It is built in one pass over the text, and does not borrow it. A lookup is a binary search, however
/// long the line is. A byte-order mark takes no column.
///
/// ```
/// # use parsegen_runtime::{Columns, LineBreaks, LineIndex, Position};
/// let text = "one\n😀 two";
/// assert_eq!(LineIndex::new(text).position(9), Position { line: 2, column: 3 });
///
/// let index = LineIndex::with(text, Columns::Utf16, LineBreaks::LfOrCr);
/// assert_eq!(index.position(9).to_string(), "2:4");
/// assert_eq!(index.offset(Position { line: 2, column: 4 }), Some(9));
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex {
    /// Without their line breaks. There is at least one.
    lines: Vec<Span>,
    wide: Vec<Wide>,
    length: usize,
}

/// A character that has more bytes than columns.
#[derive(Clone, Copy, Debug)]
struct Wide {
    span: Span,
    /// By how many the bytes exceed the columns, in the whole text up to its end.
    excess: usize,
}

impl LineIndex {
    /// An index that agrees with the lines and columns of errors.
    #[must_use]
    #[inline]
    pub fn new(text: impl AsRef<[u8]>) -> Self {
        Self::with(text, Columns::default(), LineBreaks::default())
    }

    /// An index that counts in another way.
    #[must_use]
    #[inline]
    pub fn with(text: impl AsRef<[u8]>, columns: Columns, breaks: LineBreaks) -> Self {
        let text = text.as_ref();
        Self { lines: lines(text, breaks), wide: wide(text, columns), length: text.len() }
    }

    /// An offset inside a character counts as its start, and one past the text as its end.
    #[must_use]
    #[inline]
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.clamp(self.lines[0].start, self.length);
        let line = self.lines.partition_point(|line| line.start <= offset);
        let column = self.width_before(offset) - self.width_before(self.lines[line - 1].start) + 1;
        Position { line, column }
    }

    /// The positions of a span's two ends.
    #[must_use]
    #[inline]
    pub fn positions(&self, span: impl Into<Span>) -> Range<Position> {
        let span = span.into();
        self.position(span.start)..self.position(span.end)
    }

    /// The offset of a position, or `None` if the text has no such line or the column is 0. A column
    /// past the end of its line counts as that end, and one inside a character as its start. With
    /// [`Columns::Bytes`] the index knows nothing of characters.
    #[must_use]
    #[inline]
    pub fn offset(&self, position: Position) -> Option<usize> {
        let line = self.line(position.line)?;
        let width = self.width_before(line.start).saturating_add(position.column.checked_sub(1)?);
        let passed = self.wide.partition_point(|it| it.span.end - it.excess <= width);
        let next_wide = self.wide.get(passed).map_or(self.length, |it| it.span.start);
        Some(width.saturating_add(self.excess_of(passed)).min(next_wide).min(line.end))
    }

    /// The span of a line without its line break. The first line is number 1.
    #[must_use]
    #[inline]
    pub fn line(&self, number: usize) -> Option<Span> {
        self.lines.get(number.checked_sub(1)?).copied()
    }

    /// The columns that all the text before an offset would take on one line.
    #[inline]
    fn width_before(&self, offset: usize) -> usize {
        let passed = self.wide.partition_point(|it| it.span.end <= offset);
        let start = self.wide.get(passed).map_or(offset, |it| it.span.start.min(offset));
        start - self.excess_of(passed)
    }

    /// That of the first `count` wide characters.
    #[inline]
    fn excess_of(&self, count: usize) -> usize {
        self.wide[..count].last().map_or(0, |it| it.excess)
    }
}

#[inline]
fn lines(text: &[u8], breaks: LineBreaks) -> Vec<Span> {
    let (mut lines, mut start) = (Vec::new(), text_start(text));
    for (at, &byte) in text.iter().enumerate() {
        let end = match byte {
            b'\n' if text[..at].ends_with(b"\r") => at - 1,
            b'\n' => at,
            b'\r' if breaks == LineBreaks::LfOrCr && text.get(at + 1) != Some(&b'\n') => at,
            _ => continue,
        };
        lines.push(Span { start, end });
        start = at + 1;
    }
    lines.push(Span { start, end: text.len() });
    lines
}

#[inline]
fn wide(text: &[u8], columns: Columns) -> Vec<Wide> {
    if columns == Columns::Bytes || text.is_ascii() {
        return Vec::new();
    }
    let mut excess = 0;
    let wide = Characters::new(text).filter_map(|(start, c)| {
        let c = c.ok().filter(|c| !c.is_ascii())?;
        excess += c.len_utf8() - if columns == Columns::Utf16 { c.len_utf16() } else { 1 };
        Some(Wide { span: Span { start, end: start + c.len_utf8() }, excess })
    });
    wide.collect()
}
