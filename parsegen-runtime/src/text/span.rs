//! Stretches of the input.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::{Bound, Index, Range, RangeBounds};

/// A stretch of the input, as byte offsets. It indexes a `str` or a `[u8]`.
///
/// With `extern` tokens the offsets are those that the lexer gave, or token counts if it gave none.
///
/// ```
/// # use parsegen_runtime::Span;
/// let span = Span { start: 4, end: 7 };
/// assert_eq!(&"let foo = 1"[span], "foo");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The same offsets, as a range.
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The number of bytes.
    #[must_use]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether it holds no byte.
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.end <= self.start
    }

    /// The smallest span that covers both.
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub(crate) const fn at(offset: usize) -> Self {
        Self { start: offset, end: offset }
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.range().fmt(f)
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl RangeBounds<usize> for Span {
    fn start_bound(&self) -> Bound<&usize> {
        Bound::Included(&self.start)
    }

    fn end_bound(&self) -> Bound<&usize> {
        Bound::Excluded(&self.end)
    }
}

macro_rules! index_by_span {
    ($($text:ty => $part:ty),*) => {$(
        impl Index<Span> for $text {
            type Output = $part;

            fn index(&self, span: Span) -> &$part {
                &self[span.range()]
            }
        }
    )*};
}

index_by_span!(str => str, String => str, [u8] => [u8], Vec<u8> => [u8]);
