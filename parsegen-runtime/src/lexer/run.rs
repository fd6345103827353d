//! Crosses a run of bytes that keep the automaton in one state, many bytes at a time.
//!
//! The ranges are constants in generated code, so each call folds down to a few instructions.
//! `--cfg parsegen_portable` turns the SSE2 path off, to test the other.

/// Inclusive ranges of bytes. None may cross from 0x7f to 0x80.
pub type Ranges<const N: usize> = [(u8, u8); N];

/// The offset of the first byte from `at` on that is outside all the ranges, or else the length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn while_in<const N: usize>(bytes: &[u8], at: usize, ranges: Ranges<N>) -> usize {
    native::find::<N, false>(bytes, at, ranges)
}

/// The offset of the first byte from `at` on that is in one of the ranges, or else the length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn until_in<const N: usize>(bytes: &[u8], at: usize, ranges: Ranges<N>) -> usize {
    native::find::<N, true>(bytes, at, ranges)
}

/// The same as [`while_in`], for bytes that make too many ranges: those marked in the table.
#[inline]
pub fn while_marked(bytes: &[u8], mut at: usize, table: &[u8; 256]) -> usize {
    while at < bytes.len() && table[usize::from(bytes[at])] != 0 {
        at += 1;
    }
    at
}

/// Passes over repeats of one byte, such as indentation, but not over the last few bytes of the text.
/// Its result is ready in half the time of a vector step's.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn while_same(bytes: &[u8], mut at: usize, byte: u8) -> usize {
    // As in `sse2::find`, this spares a check of the sum.
    at &= isize::MAX as usize;
    while let Some(chunk) = bytes.get(at..at + 16).and_then(<[u8]>::first_chunk) {
        let others = u128::from_le_bytes(*chunk) ^ u128::from_le_bytes([byte; 16]);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 16;
    }
    at
}

/// A byte's entry in a table. The compiler would turn an ordinary read back into a jump for each byte.
#[inline(always)]
pub fn look_up(table: &[u8; 256], byte: u8) -> u8 {
    // SAFETY: a reference is valid for reads.
    unsafe { core::ptr::read_volatile(&table[usize::from(byte)]) }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(parsegen_portable))))]
use portable as native;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(parsegen_portable)))]
use sse2 as native;

/// For the last few bytes of the text.
#[inline]
fn find_bytewise<const N: usize, const INSIDE: bool>(
    bytes: &[u8],
    mut at: usize,
    ranges: Ranges<N>,
) -> usize {
    while at < bytes.len()
        && ranges.iter().any(|&(low, high)| bytes[at].wrapping_sub(low) <= high - low) != INSIDE
    {
        at += 1;
    }
    at
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", any(test, not(parsegen_portable))))]
mod sse2 {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
        _mm_or_si128, _mm_set1_epi8, _mm_setzero_si128,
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
                        let moved =
                            _mm_add_epi8(block, _mm_set1_epi8(0x80_u8.wrapping_sub(low) as i8));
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
}

#[cfg(any(
    test,
    not(all(target_arch = "x86_64", target_feature = "sse2", not(parsegen_portable)))
))]
mod portable {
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
}

#[cfg(test)]
mod tests {
    use super::*;

    type Find = fn(&[u8], usize, Ranges<2>) -> usize;

    /// Puts every byte at every offset of a run, on both sides of each vector width.
    fn check(while_in: Find, until_in: Find) {
        let sets =
            [[(b'0', b'9'), (b'_', b'_')], [(0, 0x1f), (0x80, 0xff)], [(0, 0x7f), (0xc3, 0xc4)]];
        for ranges in sets {
            let is_inside =
                |byte: u8| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte));
            let outsider = (0..=255).find(|&byte| !is_inside(byte)).unwrap();
            for (byte, length) in
                (0..=255).flat_map(|byte| (1..40).map(move |length| (byte, length)))
            {
                for offset in [0, length / 2, length - 1] {
                    let (mut inside, mut outside) = ([ranges[0].0; 40], [outsider; 40]);
                    (inside[offset], outside[offset]) = (byte, byte);
                    let stop = |stops| if stops { offset } else { length };
                    assert_eq!(while_in(&inside[..length], 0, ranges), stop(!is_inside(byte)));
                    assert_eq!(until_in(&outside[..length], 0, ranges), stop(is_inside(byte)));
                }
            }
        }
    }

    #[test]
    fn repeats_are_passed_up_to_the_first_other_byte() {
        for length in 0..50 {
            let text = [&b"\n"[..], &[b' '; 50][..length], &[b'!'; 16]].concat();
            assert_eq!(while_same(&text, 1, b' '), 1 + length);
            assert_eq!(while_same(&text[..=length], 1, b' '), 1 + length / 16 * 16);
        }
    }

    #[test]
    fn the_portable_path_stops_at_the_right_byte() {
        check(portable::find::<2, false>, portable::find::<2, true>);
    }

    #[test]
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    fn the_sse2_path_stops_at_the_right_byte() {
        check(sse2::find::<2, false>, sse2::find::<2, true>);
    }
}
