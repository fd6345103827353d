//! Crosses a run of bytes that keep the automaton in one state, many bytes at a time.
//!
//! The ranges are constants in generated code, so each call folds down to a few instructions.
//! SSE2 or NEON is used where the target has it. `--cfg parsegen_portable` turns both off, to test
//! the code that other targets get.

// Each path that the target can run is compiled, so that the tests and lints see it.
#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
#[cfg_attr(parsegen_portable, allow(dead_code))]
mod neon;
#[allow(dead_code, reason = "where there is a vector path")]
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(parsegen_portable, allow(dead_code))]
mod sse2;

#[cfg(all(
    target_arch = "aarch64",
    target_endian = "little",
    target_feature = "neon",
    not(parsegen_portable)
))]
use neon as native;
#[cfg(any(
    parsegen_portable,
    not(any(
        all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"),
        all(target_arch = "x86_64", target_feature = "sse2")
    ))
))]
use portable as native;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(parsegen_portable)))]
use sse2 as native;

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

/// How often the text ends in this byte, but for the first few bytes of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn count_at_end(bytes: &[u8], byte: u8) -> usize {
    let (mut rest, mut count) = (bytes, 0);
    while let Some((before, chunk)) = rest.split_last_chunk() {
        let others = u128::from_le_bytes(*chunk) ^ u128::from_le_bytes([byte; 16]);
        if others != 0 {
            return count + others.leading_zeros() as usize / 8;
        }
        (rest, count) = (before, count + 16);
    }
    count
}

/// A byte's entry in a table. The compiler would turn an ordinary read back into a jump for each byte.
#[inline(always)]
pub fn look_up(table: &[u8; 256], byte: u8) -> u8 {
    // SAFETY: a reference is valid for reads.
    unsafe { core::ptr::read_volatile(&table[usize::from(byte)]) }
}

/// Tells the compiler that this path is the less likely one.
#[cold]
#[inline(always)]
pub fn rarely() {}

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
    fn repeats_at_the_end_are_counted() {
        for length in 0..50 {
            let text = [&[b'!'; 16], &[b' '; 50][..length]].concat();
            assert_eq!(count_at_end(&text, b' '), length);
            assert_eq!(count_at_end(&text[16..], b' '), length / 16 * 16);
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

    #[test]
    #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
    fn the_neon_path_stops_at_the_right_byte() {
        check(neon::find::<2, false>, neon::find::<2, true>);
    }
}
