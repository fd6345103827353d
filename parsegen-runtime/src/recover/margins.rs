//! Compares the indentation of a text with a parse of it.
//!
//! People indent by the structure that they mean. So of two repairs that the grammar allows, the likelier is the
//! one under which fewer lines are *strained*:
//!
//! ```text
//! if a {
//!     b;
//! c;        This is read as a statement of the `if`, but it is not aligned with `b`.
//! ```
//!
//! This needs nothing of the grammar but the parser's stack. A symbol there that starts a line has that line's
//! *margin*. Any other has the margin of the symbol below it, so the `{` after a long list of parameters has
//! that of its `fn`. The first token of each line is then compared with the symbol that it follows, or that
//! its production starts with. Some styles strain lines in valid text, but they do so under every repair.

use alloc::vec::Vec;

use crate::stack::View;
use crate::text::text_start;

const TAB: usize = 8;
/// Of the parser's own stack, only this many symbols get their margins.
const MAX_KNOWN: usize = 64;

/// The symbols that start lines, for any number of stacks that share their lower parts.
#[derive(Default)]
pub struct Margins(Vec<Margin>);

/// The topmost of a stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct MarginId(usize);

#[derive(Clone, Copy)]
struct Margin {
    /// The symbol's index on the stack.
    slot: usize,
    width: usize,
    below: Option<MarginId>,
}

/// How a token that starts a line stands on the stack.
pub struct Stance {
    pub slot: usize,
    pub width: usize,
    /// The slot of the first symbol of its production.
    pub base: usize,
    /// What the last token was, if that is still right below it.
    pub follows: Option<Last>,
    /// Whether it is no bracket, and in the same production as that token or below it.
    pub is_held: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Last {
    Separator,
    Indent,
    Other,
}

impl Margins {
    /// Those of the parser's own stack.
    #[inline]
    pub fn of_stack(&mut self, stack: View, text: &[u8]) -> Option<MarginId> {
        let slots = stack.depth.saturating_sub(MAX_KNOWN)..stack.depth;
        let spans = slots.map(|slot| (slot, stack.symbol(slot).1)).filter(|it| !it.1.is_empty());
        spans.fold(None, |top, (slot, span)| self.shift(top, slot, indentation(text, span.start)))
    }

    /// After a token has come to this slot. It has a width if it starts a line.
    #[inline]
    pub fn shift(
        &mut self,
        top: Option<MarginId>,
        slot: usize,
        width: Option<usize>,
    ) -> Option<MarginId> {
        let below = self.down_from(top).find(|&id| self.0[id.0].slot < slot);
        let Some(width) = width else { return below };
        self.0.push(Margin { slot, width, below });
        Some(MarginId(self.0.len() - 1))
    }

    #[inline]
    pub fn down_from(&self, top: Option<MarginId>) -> impl Iterator<Item = MarginId> {
        core::iter::successors(top, |id| self.0[id.0].below)
    }

    /// The margin that a token is at odds with, if any.
    #[inline]
    pub fn strain(&self, top: Option<MarginId>, token: &Stance) -> Option<MarginId> {
        let of =
            |slot| self.down_from(top).map(|id| (id, self.0[id.0])).find(|it| it.1.slot <= slot);
        // The items of a list are aligned with each other, whatever stands between them.
        let before =
            token.slot.checked_sub(1 + usize::from(token.follows == Some(Last::Separator)))?;
        let (id, neighbour) = of(before)?;
        let starts_line = neighbour.slot == before;
        if token.base < token.slot {
            // It goes on with a production, as `+` or `end` does. After a block, it is aligned with the block's head.
            let (id, head) = of(token.base)?;
            let ends_block = token.base < before && starts_line && neighbour.width >= token.width;
            return (token.width < head.width || ends_block && token.width > head.width)
                .then_some(id);
        }
        let fits = match starts_line {
            // A lone `let` or `else` is followed by what it holds, and a lone `break` by its neighbour.
            true if token.follows == Some(Last::Other) => {
                token.width >= neighbour.width + usize::from(token.is_held)
            }
            true => token.width == neighbour.width,
            false => token.width > neighbour.width,
        };
        (!fits).then_some(id)
    }
}

/// The width of the blanks before an offset, if nothing else comes before it on its line.
#[inline]
pub fn indentation(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(text_start(text)..offset).filter(|_| !text.is_empty())?;
    let start =
        before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')).map_or(0, |it| it + 1);
    let widen =
        |width: usize, &byte| if byte == b'\t' { width - width % TAB + TAB } else { width + 1 };
    (start == 0 || before[start - 1] == b'\n').then(|| before[start..].iter().fold(0, widen))
}
