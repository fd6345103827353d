//! Finds the brackets on the stack, without walking over what lies between them.

use alloc::vec::Vec;

use crate::Span;
use crate::stack::View;
use crate::tables::Tables;

/// For the lowest values: the nearest bracket at or below each, where a closed pair does not count.
/// It is brought up to date only at an error.
#[derive(Default)]
pub struct Brackets(Vec<Option<usize>>);

impl Brackets {
    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    /// Returns how many values it looked at.
    pub fn update(&mut self, tables: &Tables, stack: View) -> usize {
        let new = self.0.len()..stack.depth;
        for index in new.clone() {
            let (tag, below) = (stack.symbol(index).0, self.below(index));
            let opens =
                |other| !tables.is_closing(other) && tables.bracket(other) == tables.bracket(tag);
            self.0.push(match below {
                _ if tables.bracket(tag) == 0 => below,
                _ if !tables.is_closing(tag) => Some(index),
                Some(below) if opens(stack.symbol(below).0) => self.below(below),
                Some(_) => Some(index),
                None => None,
            });
        }
        new.len()
    }

    /// Their tags and spans.
    pub fn last_first(&self, stack: View) -> impl Iterator<Item = (u32, Span)> {
        let indices = core::iter::successors(self.below(stack.depth), |&index| self.below(index));
        indices.map(move |index| stack.symbol(index))
    }

    fn below(&self, index: usize) -> Option<usize> {
        self.0[index.checked_sub(1)?]
    }
}
