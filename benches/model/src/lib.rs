//! What every contender shares: the values it builds and the shape in which it is called.
//!
//! The conversions are `#[inline]`, so that a contender in any crate gets the same deal.

pub mod arithmetic;
mod contender;
pub mod json;
pub mod outline;

pub use contender::{BY_HAND, Contender, Family, LALRPOP_LOGOS, ON_BYTES, SERDE_JSON};

/// What lexing alone yields: enough to show that two lexers cut a text alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub tokens: usize,
    pub sum_of_ends: usize,
}

impl Tally {
    /// Counts a token that ends at this byte offset.
    #[inline]
    pub fn add(&mut self, end: usize) {
        self.tokens += 1;
        self.sum_of_ends = self.sum_of_ends.wrapping_add(end);
    }
}
