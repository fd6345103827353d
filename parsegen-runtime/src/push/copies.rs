//! Lets a push parser be fed text that does not outlive the call, such as a line in a reused buffer.
//!
//! A token's text may wait on the stack for a later line, so the parser keeps a copy of each piece, and
//! hands that to the grammar as if it lived for `'input`. Safe code cannot hold a text and its borrowers
//! in one struct.
//!
//! # Invariant
//!
//! Only the parser itself borrows from a copy, and it is dropped before the copies are. Nothing can carry
//! a borrow out of it: by [`ValuesOutliveText`], rustc has checked that the types of the result, of the
//! error and of the parameters are the same whatever `'input` is.
//!
//! A copy is freed earlier if no slot that may borrow covers any of it. An action sees only its own parts
//! and the parameters, so a value can borrow only from the text that its slot covers.

use alloc::vec::Vec;

use super::Push;
use crate::drivers::Start;
use crate::drivers::fork::Room;
use crate::error::ParseError;
use crate::lexer::Lexicon;
use crate::stack::View;
use crate::text::Text;

/// So many copies may gather before any is looked at.
const SLACK: usize = 16;

/// Says which of a grammar's values may borrow from the text.
///
/// # Safety
///
/// `Others` names the type of each parameter, and that of each slot whose tag is not listed.
pub unsafe trait Borrows {
    type Others;

    const BORROWING_TAGS: &'static [u32];
}

/// Whether entry `N` gives the same types as it does in `Twin`, which is this grammar with another `'input`.
pub trait ValuesOutliveText<Twin, const N: u32> {}

impl<G, Twin, const N: u32> ValuesOutliveText<Twin, N> for G
where
    G: Start<N> + Borrows,
    Twin: Start<N, Output = G::Output, Error = G::Error> + Borrows<Others = G::Others>,
{
}

#[derive(Default)]
pub struct Copies {
    /// Each with its offset in the whole text, in order.
    all: Vec<(usize, Vec<u8>)>,
    /// How many there are to be at the next sweep. It grows with the work of the last.
    limit: usize,
}

impl Copies {
    /// Tokens from other texts have other offsets, so the stack no longer tells what a slot covers.
    #[inline]
    pub fn keep_all(&mut self) {
        self.limit = usize::MAX;
    }

    /// Frees those that nothing borrows from. The last one stays, since guards look into it.
    #[inline]
    fn sweep(&mut self, stack: View, borrowing_tags: &[u32]) {
        let last = self.all.pop();
        let borrowers =
            (0..stack.depth).filter(|&slot| borrowing_tags.contains(&stack.symbol(slot).0));
        let mut covered =
            borrowers.map(|slot| stack.end_below(slot)..stack.end_below(slot + 1)).peekable();
        self.all.retain(|(start, copy)| {
            while covered.next_if(|range| range.end < *start).is_some() {}
            covered.peek().is_some_and(|range| range.start <= start + copy.len())
        });
        self.all.extend(last);
        self.limit = 2 * self.all.len() + stack.depth;
    }
}

impl<G: Start<N> + Borrows, const N: u32> Push<G, N> {
    /// # Safety
    ///
    /// `G` is [`ValuesOutliveText`] for its twin with any lifetime in place of `'i`.
    pub unsafe fn feed_copy<'i>(&mut self, text: &G::Text) -> Result<(), ParseError<G::Error>>
    where
        G: Lexicon<'i>,
    {
        // An open fork holds tokens beside the stack, and a failure may have changed the stack's spans.
        let is_settled = self.is_sound && self.open.get().is_none();
        if is_settled && self.copies.all.len() > self.copies.limit.saturating_add(SLACK) {
            self.copies.sweep(self.session.machine.stack.view(), G::BORROWING_TAGS);
        }
        if text.bytes().is_empty() || !self.is_sound {
            return self.feed_text(G::Text::EMPTY);
        }
        let copy = text.bytes().to_vec();
        // SAFETY: the bytes stay where they are, unchanged, for as long as the invariant above needs them.
        let bytes = unsafe { core::slice::from_raw_parts(copy.as_ptr(), copy.len()) };
        self.copies.all.push((self.length(), copy));
        self.feed_text(G::Text::from_sample(bytes))
    }
}
