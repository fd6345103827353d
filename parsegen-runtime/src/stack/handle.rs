//! What generated code gets to see of the stack.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::words::{push_into_room, read, write};
use super::{Slot, value_of};
use crate::Span;
use crate::grammar::Grammar;

/// The place for a token's value. Only the drivers can make one.
pub struct Output<'s, G: Grammar> {
    pub(super) slot: *mut Slot<G::Value>,
    pub(super) token: u32,
    pub(super) stack: PhantomData<&'s ()>,
}

impl<G: Grammar> Output<'_, G> {
    #[inline(always)]
    pub fn token(&self) -> u32 {
        self.token
    }

    /// # Safety
    ///
    /// `T` is the token's type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn put<T>(self, value: T) {
        assert!(size_of::<T>() <= size_of::<G::Value>());
        // SAFETY: the slot is reserved, and a union has room for each of its fields.
        unsafe { write(value_of(self.slot).cast(), value) }
    }
}

/// The symbols of a production that is being reduced. Only the drivers can make one.
pub struct Handle<'s, G: Grammar> {
    pub(super) base: *mut Slot<G::Value>,
    pub(super) production: u32,
    pub(super) stack: PhantomData<&'s ()>,
}

impl<G: Grammar> Clone for Handle<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Grammar> Copy for Handle<'_, G> {}

impl<G: Grammar> Handle<'_, G> {
    #[inline(always)]
    pub fn production(self) -> u32 {
        self.production
    }

    /// # Safety
    ///
    /// The symbol at `index` has the type `T`, and is taken only once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn take<T>(self, index: usize) -> T {
        // SAFETY: as the caller promises.
        unsafe { read(value_of(self.base.add(index)).cast()) }
    }

    /// # Safety
    ///
    /// `T` is the type of the production's rule, and `tag` stands for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn put<T>(self, tag: u32, value: T) {
        // SAFETY: as the caller promises.
        unsafe {
            write(value_of(self.base).cast(), value);
            (*self.base).head.tag = tag;
        }
    }

    /// Makes room in the vector that is the first symbol. If this comes before the item is taken,
    /// the item need not be kept over the call.
    ///
    /// # Safety
    ///
    /// The first symbol has the type `Vec<T>`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn make_room<T>(self) {
        // SAFETY: as the caller promises.
        unsafe { (*value_of(self.base).cast::<Vec<T>>()).reserve(1) };
    }

    /// Adds an item to that vector, where it lies.
    ///
    /// # Safety
    ///
    /// Room was made, and the rule has the type `Vec<T>` too. This is in place of taking the first
    /// symbol and of putting a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn append<T>(self, item: T) {
        // SAFETY: as the caller promises.
        unsafe { push_into_room(&mut *value_of(self.base).cast(), item) };
    }

    /// The span of the symbols `from..to`.
    ///
    /// An empty symbol starts at the next token and ends at the last one, so that it stretches no
    /// span. If all are empty, the result is empty too.
    ///
    /// # Safety
    ///
    /// `from..to` lies within the production.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn span(self, from: usize, to: usize) -> Span {
        // SAFETY: as the caller promises; the slot below any handle has an `end`.
        unsafe {
            let end = (*self.base.add(to).sub(1)).head.end;
            let start = if from == to { end } else { (*self.base.add(from)).head.start.min(end) };
            Span { start, end }
        }
    }

    /// Makes a failure be reported at the symbols `from..to`, of `length` in all.
    ///
    /// # Safety
    ///
    /// `length` is that of the production, and `from..to` lies within it.
    #[cold]
    pub unsafe fn blame(self, from: usize, to: usize, length: usize) {
        // SAFETY: as the caller promises.
        unsafe {
            let span = self.span(from, to);
            (*self.base).head.start = span.start;
            (*self.base.add(length).sub(1)).head.end = span.end;
        }
    }
}
