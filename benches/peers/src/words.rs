//! Tests eight bytes at once, for the hand-written lexers.
//!
//! A word holds the bytes in the order of the text, from its low end. A test returns a word in
//! which the bytes that pass are marked by not being zero.

#[inline(always)]
pub fn word_at(text: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*text.get(at..at + 8)?.first_chunk()?))
}

/// Past the end of the text, the bytes are zero.
#[inline(always)]
pub fn padded_word_at(text: &[u8], at: usize) -> u64 {
    word_at(text, at).unwrap_or_else(|| padded(&text[at..]))
}

/// Up to eight bytes, and then zeros.
#[inline]
pub const fn padded(mut bytes: &[u8]) -> u64 {
    let mut word = 0;
    while let [rest @ .., last] = bytes {
        (word, bytes) = (word << 8 | *last as u64, rest);
    }
    word
}

#[inline(always)]
pub const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Marks the bytes below `limit`, which is at most 128. A borrow can mark bytes after the first
/// by mistake, so only the first counts.
#[inline(always)]
pub fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(splat(limit)) & !word & splat(0x80)
}

/// As with [`below`], only the first mark counts.
#[inline(always)]
pub fn equal_to(word: u64, byte: u8) -> u64 {
    below(word ^ splat(byte), 1)
}

/// The index of the first marked byte, or 8.
#[inline(always)]
pub fn first_marked(marks: u64) -> usize {
    marks.trailing_zeros() as usize / 8
}
