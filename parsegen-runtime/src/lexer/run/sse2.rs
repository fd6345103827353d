//! Sixteen bytes at a time, on x86-64.

use core::arch::x86_64::{
    _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
    _mm_set1_epi8, _mm_setzero_si128,
};

use super::{Ranges, find_bytewise};

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn find<const N: usize, const INSIDE: bool>(
    bytes: &[u8],
    mut at: usize,
    ranges: Ranges<N>,
) -> usize {
    // No slice is so long that this changes a real offset, and the sum cannot then overflow.
    at &= isize::MAX as usize;
    while at + 16 <= bytes.len() {
        // SAFETY: SSE2 is there, and so are the sixteen bytes from `at`.
        let inside = unsafe {
            let block = _mm_loadu_si128(bytes.as_ptr().add(at).cast());
            let mut inside = _mm_setzero_si128();
            let mut index = 0;
            while index < N {
                let (low, high) = ranges[index];
                let hits = if low == high {
                    _mm_cmpeq_epi8(block, _mm_set1_epi8(low as i8))
                } else {
                    // There is only a signed comparison, so the range is moved to start at -128.
                    let moved = _mm_add_epi8(block, _mm_set1_epi8(0x80_u8.wrapping_sub(low) as i8));
                    _mm_cmplt_epi8(moved, _mm_set1_epi8((high - low).wrapping_add(0x81) as i8))
                };
                inside = _mm_or_si128(inside, hits);
                index += 1;
            }
            _mm_movemask_epi8(inside) as u32
        };
        let stops = if INSIDE { inside } else { inside ^ 0xffff };
        if stops != 0 {
            at += stops.trailing_zeros() as usize;
            // SAFETY: it is within the block. This spares the caller a check.
            unsafe { core::hint::assert_unchecked(at < bytes.len()) };
            return at;
        }
        at += 16;
    }
    find_bytewise::<N, INSIDE>(bytes, at, ranges)
}
