//! Finds the open brackets on the stack, without walking over what lies between them.

use alloc::vec::Vec;

use crate::stack::View;
use crate::tables::Tables;
use crate::text::Span;

/// For each of the three kinds of bracket, the index of the innermost that is open.
type Open = [Option<usize>; 3];

/// What is open after each of the lowest values. It is brought up to date only at an error.
#[derive(Default)]
pub struct Brackets(Vec<Open>);

impl Brackets {
    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    /// Returns how many values it looked at.
    pub fn update(&mut self, tables: &Tables, stack: View) -> usize {
        let new = self.0.len()..stack.depth;
        for index in new.clone() {
            let (tag, mut open) = (stack.symbol(index).0, self.before(index));
            if let Some(kind) = (tables.bracket(tag) as usize).checked_sub(1) {
                open[kind] = match tables.is_closing(tag) {
                    true => open[kind].and_then(|closed| self.before(closed)[kind]),
                    false => Some(index),
                };
            }
            self.0.push(open);
        }
        new.len()
    }

    /// Their tags and spans.
    pub fn innermost_first(&self, stack: View) -> impl Iterator<Item = (u32, Span)> {
        let mut open = self.before(stack.depth);
        core::iter::from_fn(move || {
            let kind = (0..open.len()).max_by_key(|&kind| open[kind])?;
            let index = open[kind]?;
            open[kind] = self.before(index)[kind];
            Some(stack.symbol(index))
        })
    }

    fn before(&self, index: usize) -> Open {
        index.checked_sub(1).map_or_else(Open::default, |below| self.0[below])
    }
}
