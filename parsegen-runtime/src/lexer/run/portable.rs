//! Eight bytes at a time, in an ordinary integer. The top bit of each byte holds its answer.

use super::{Ranges, find_bytewise};

const ONES: u64 = u64::from_le_bytes([1; 8]);
const TOPS: u64 = ONES << 7;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn find<const N: usize, const INSIDE: bool>(
    bytes: &[u8],
    mut at: usize,
    ranges: Ranges<N>,
) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        // With the top bits set aside, no sum carries from one byte into the next.
        let sevens = word & !TOPS;
        let mut inside = 0;
        for (low, high) in ranges {
            let at_least = sevens + ONES * u64::from(0x80 - (low & 0x7f));
            let above = sevens + ONES * u64::from(0x7f - (high & 0x7f));
            inside |= at_least & !above & if low.is_ascii() { !word } else { word };
        }
        let stops = TOPS & if INSIDE { inside } else { !inside };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    find_bytewise::<N, INSIDE>(bytes, at, ranges)
}
