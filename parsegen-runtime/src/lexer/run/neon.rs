//! Sixteen bytes at a time, on little-endian 64-bit ARM.
//!
//! NEON has no instruction that gathers one bit from each byte, as SSE2's `movemask` does. A shift
//! that narrows each pair of bytes to its middle eight bits serves instead. It leaves four bits of
//! each byte, in order, and those fit in an ordinary register.

use core::arch::aarch64::{
    vceqq_u8, vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8,
    vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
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
    while let Some(block) = bytes.get(at..at + 16).and_then(<[u8]>::first_chunk) {
        let inside = classify(block, ranges);
        let stops = if INSIDE { inside } else { !inside };
        if stops != 0 {
            at += stops.trailing_zeros() as usize / 4;
            // SAFETY: a bit is set, so at most 63 / 4 was added, which is within the block. This
            // spares the caller a check.
            unsafe { core::hint::assert_unchecked(at < bytes.len()) };
            return at;
        }
        at += 16;
    }
    find_bytewise::<N, INSIDE>(bytes, at, ranges)
}

/// Four bits for each byte, the first byte's lowest. They are set if it is in one of the ranges.
#[cfg_attr(not(debug_assertions), inline(always))]
fn classify<const N: usize>(block: &[u8; 16], ranges: Ranges<N>) -> u64 {
    // SAFETY: this module is compiled only with NEON, and the load reads just `block`.
    unsafe {
        let block = vld1q_u8(block.as_ptr());
        let mut inside = vdupq_n_u8(0);
        let mut index = 0;
        while index < N {
            let (low, high) = ranges[index];
            let hits = if low == high {
                vceqq_u8(block, vdupq_n_u8(low))
            } else {
                // Bytes below the range wrap round to above it, so one comparison tests both ends.
                vcleq_u8(vsubq_u8(block, vdupq_n_u8(low)), vdupq_n_u8(high - low))
            };
            inside = vorrq_u8(inside, hits);
            index += 1;
        }
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(inside))))
    }
}
