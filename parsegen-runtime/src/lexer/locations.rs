//! The locations of the user's own lexer, as the offsets that the stack holds, and back.
//!
//! One that is a number is its own offset. Any other is put on a list of the user's, and its index there
//! stands for it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::text::Span;

#[inline(always)]
pub fn to_offsets<Location: TryInto<usize>>(range: Range<Location>) -> Option<Span> {
    Some(Span { start: range.start.try_into().ok()?, end: range.end.try_into().ok()? })
}

/// The offset is 0, or was such a location before.
#[inline(always)]
pub fn from_offset<Location: TryFrom<usize>>(offset: usize) -> Location {
    let location = Location::try_from(offset).ok();
    location.expect("`type Location` converts from 0, and back from the `usize` that it gave")
}

#[inline]
pub fn to_indices<Location>(list: &mut Vec<Location>, range: Range<Location>) -> Option<Span> {
    list.extend([range.start, range.end]);
    Some(Span { start: list.len() - 2, end: list.len() - 1 })
}

/// The list is empty if the input has no token.
#[inline]
pub fn from_index<Location: Clone + Default>(list: &[Location], index: usize) -> Location {
    list.get(index).cloned().unwrap_or_default()
}
