//! Keywords are not in the automaton. The pattern that also matches them, their *host*, looks its
//! match up in a perfect hash table, so that their number costs neither code nor time.

use super::{Array, Reader, Tables};

/// A keyword has at most this many bytes, so that it fits in a key with its length and host.
pub const MAX_LENGTH: usize = 15;
/// Hosts are numbered from 1 to this.
pub const MAX_HOSTS: u32 = 15;

/// The bit that tells upper from lower case, in each byte of text in a key.
const CASE: u128 = u128::from_le_bytes([0x20; 16]) >> 8;

pub struct Keywords {
    seed: u32,
    has_caseless: bool,
    /// For each bucket, what to mix into the hashes of its keys so that they find free entries.
    /// For a few dozen keywords these are all zero, and the compiler drops the step.
    displacements: Array,
    /// For each entry: sixteen bytes.
    keys: Array,
    /// For each entry: twice the outcome, plus one if case is ignored.
    outcomes: Array,
}

impl Keywords {
    #[inline]
    pub const fn new(reader: &mut Reader) -> Self {
        Self {
            seed: reader.number(),
            has_caseless: reader.number() != 0,
            displacements: reader.array(),
            keys: reader.array(),
            outcomes: reader.array(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, host: u32) -> Option<u32> {
        if end - start > MAX_LENGTH {
            return None;
        }
        let key = key(&bytes[start..], end - start, host);
        let (bucket, hash) = hash(key, self.seed, self.has_caseless, self.outcomes.len());
        let entry = (hash ^ self.displacements.get(bucket)) & (self.outcomes.len() - 1);
        let stored = u128::from_le_bytes(self.keys.bytes().as_chunks().0[entry as usize]);
        let outcome = self.outcomes.get(entry);
        // A keyword that ignores case is stored in lower case, where only letters have both bits.
        let ignores_case = self.has_caseless && outcome % 2 == 1;
        let letters = if ignores_case { stored & stored >> 1 & CASE } else { 0 };
        (key | letters == stored).then_some(outcome / 2)
    }
}

/// The outcome of a match by a host, whose own outcome is `otherwise`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn find(
    tables: &Tables,
    bytes: &[u8],
    start: usize,
    end: usize,
    host: u32,
    otherwise: u32,
) -> u32 {
    tables.dfa.keywords.find(bytes, start, end, host).unwrap_or(otherwise)
}

/// The first `length` bytes, padded with zeros, and in the last byte the length and the host.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn key(bytes: &[u8], length: usize, host: u32) -> u128 {
    const MASKS: [u128; 16] = {
        let (mut masks, mut length) = ([0; 16], 0);
        while length < 16 {
            masks[length] = (1 << (8 * length)) - 1;
            length += 1;
        }
        masks
    };
    let text = match bytes.first_chunk() {
        Some(chunk) => u128::from_le_bytes(*chunk),
        None => padded(bytes),
    };
    text & MASKS[length % 16] | u128::from(host << 4 | length as u32) << 120
}

#[cold]
fn padded(bytes: &[u8]) -> u128 {
    bytes.iter().rev().fold(0, |text, &byte| text << 8 | u128::from(byte))
}

/// A bucket and an entry, in a table whose `size` is a power of two, at least two. It has half as many
/// buckets. The parser's next branch waits for this, so it is Dietzfelbinger's multiply-shift: two
/// multiplications side by side, by odd numbers that the seed picks.
#[inline(always)]
pub fn hash(key: u128, seed: u32, ignores_case: bool, size: u32) -> (u32, u32) {
    let key = if ignores_case { key | CASE } else { key };
    let factor = |spread: u64| {
        let scaled = spread.wrapping_mul(u64::from(seed) + 1);
        (scaled ^ scaled >> 31).wrapping_mul(spread) | 1
    };
    let low = (key as u64).wrapping_mul(factor(0x9e37_79b9_7f4a_7c15));
    let high = ((key >> 64) as u64).wrapping_mul(factor(0xd6e8_feb8_6659_fd93));
    let (mixed, bits) = (low.wrapping_add(high), size.trailing_zeros());
    ((mixed >> (65 - 2 * bits).min(63)) as u32 & (size / 2 - 1), (mixed >> (64 - bits)) as u32)
}
