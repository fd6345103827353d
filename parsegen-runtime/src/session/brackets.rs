//! Finds the open brackets on the stack, without walking over what lies between them.

use alloc::vec::Vec;

use crate::stack::View;
use crate::tables::Tables;
use crate::text::Span;

/// For each of the three kinds of bracket, the index of the innermost that is open.
type Open = [Option<usize>; 3];

/// Of one kind, no more brackets than this are counted above a point on the stack.
const MAX_COUNTED: usize = 128;

/// The brackets that are open while recovery drops the top of the stack, and then tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Dropping {
    /// For each kind: how many are open in what is dropped, and whether one is open around that.
    inside: [usize; 3],
    is_open_outside: [bool; 3],
}

impl Dropping {
    /// Notes one more dropped token. Returns false if it closes a bracket that stays on the stack.
    pub fn may_drop(&mut self, tables: &Tables, token: u32) -> bool {
        let Some(kind) = (tables.bracket(token) as usize).checked_sub(1) else { return true };
        match (tables.is_closing(token), self.inside[kind]) {
            (false, _) => self.inside[kind] += 1,
            (true, 0) => return !self.is_open_outside[kind],
            (true, _) => self.inside[kind] -= 1,
        }
        true
    }
}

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

    /// The same, of one kind of bracket, from 1.
    pub fn innermost(&self, stack: View, kind: u32) -> Option<(u32, Span)> {
        self.before(stack.depth)[(kind as usize).checked_sub(1)?].map(|index| stack.symbol(index))
    }

    /// For dropping all values of the stack but the lowest `depth`.
    pub fn dropping(&self, stack: View, depth: usize) -> Dropping {
        let inside = core::array::from_fn(|kind| {
            let open =
                core::iter::successors(self.before(stack.depth)[kind], |&it| self.before(it)[kind]);
            open.take(MAX_COUNTED).take_while(|&index| index >= depth).count()
        });
        Dropping { inside, is_open_outside: self.before(depth).map(|it| it.is_some()) }
    }

    fn before(&self, index: usize) -> Open {
        index.checked_sub(1).map_or_else(Open::default, |below| self.0[below])
    }
}
