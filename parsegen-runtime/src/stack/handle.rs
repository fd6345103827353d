//! What generated code gets to see of the stack.
//!
//! It never says what Rust type it moves. It gives the type's *name*, and [`Stores`] says what that
//! stands for, so a value comes off the stack with exactly the type that it went on with.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::words::{push_into_room, read, write};
use super::{NOTHING, Slot, UNKNOWN_START, fits, value_of};
use super::{Stored, Stores, Values};
use crate::text::Span;

/// Fails the build unless a slot has room for the type.
#[inline(always)]
fn value_as<G: Stores<Name>, Name>(value: *mut G::Value) -> *mut Stored<G, Name> {
    const { assert!(fits::<Stored<G, Name>, G::Value>()) };
    value.cast()
}

/// # Safety
///
/// `value` holds a value of the named type, which is not used again.
#[inline]
pub unsafe fn drop_as<G: Stores<Name>, Name>(value: *mut G::Value) {
    // SAFETY: as the caller promises.
    unsafe { value_as::<G, Name>(value).drop_in_place() }
}

/// The place for a token's value. Only the drivers can make one.
pub struct Output<'s, G: Values> {
    pub(super) slot: *mut Slot<G::Value>,
    pub(super) token: u32,
    pub(super) stack: PhantomData<&'s ()>,
}

impl<G: Values> Output<'_, G> {
    #[inline(always)]
    pub fn token(&self) -> u32 {
        self.token
    }

    /// # Safety
    ///
    /// The name is that of the token's type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn put<Name>(self, value: Stored<G, Name>)
    where
        G: Stores<Name>,
    {
        // SAFETY: the slot is reserved.
        unsafe { write(value_as::<G, Name>(value_of(self.slot)), value) }
    }
}

/// A production whose symbols are on top of the stack. Only the drivers can make one.
///
/// It is generated code that opens and closes it, since there its length is a constant. The next
/// move then need not wait for a table to say where the top of the stack is.
pub struct Reduction<'s, G: Values> {
    pub(super) top: &'s mut *mut Slot<G::Value>,
    pub(super) production: u32,
}

impl<'s, G: Values> Reduction<'s, G> {
    #[inline(always)]
    pub fn production(&self) -> u32 {
        self.production
    }

    /// Takes the symbols off the stack, so that a panic in the action does not drop them twice.
    ///
    /// # Safety
    ///
    /// `length` is that of the production, and this is called once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn open(&mut self, length: usize) -> Handle<'s, G> {
        // SAFETY: as the caller promises.
        *self.top = unsafe { self.top.sub(length) };
        Handle { base: *self.top, production: self.production, stack: PhantomData }
    }

    /// Leaves the rule's value on the stack.
    ///
    /// # Safety
    ///
    /// It was opened with this length, and the handle has its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn close(self, length: usize) {
        // SAFETY: as the caller promises; the slot below any handle has an `end`.
        unsafe {
            let base = *self.top;
            (*base).head.end = (*base.add(length).sub(1)).head.end;
            *self.top = base.add(1);
        }
    }
}

/// The symbols of a production that is being reduced.
pub struct Handle<'s, G: Values> {
    pub(super) base: *mut Slot<G::Value>,
    pub(super) production: u32,
    pub(super) stack: PhantomData<&'s ()>,
}

impl<G: Values> Clone for Handle<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Values> Copy for Handle<'_, G> {}

impl<G: Values> Handle<'_, G> {
    #[inline(always)]
    pub fn production(self) -> u32 {
        self.production
    }

    /// # Safety
    ///
    /// The symbol at `index` has the named type, and is taken only once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn take<Name>(self, index: usize) -> Stored<G, Name>
    where
        G: Stores<Name>,
    {
        // SAFETY: as the caller promises.
        unsafe { read(value_as::<G, Name>(value_of(self.base.add(index)))) }
    }

    /// # Safety
    ///
    /// The name is that of the type of the production's rule, and `tag` stands for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn put<Name>(self, tag: u32, value: Stored<G, Name>)
    where
        G: Stores<Name>,
    {
        // SAFETY: as the caller promises.
        unsafe {
            write(value_as::<G, Name>(value_of(self.base)), value);
            (*self.base).head.tag = tag;
        }
    }

    /// The state from before the first symbol.
    ///
    /// # Safety
    ///
    /// The parser is an LR one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn state_below(self) -> u32 {
        // SAFETY: under LR each value has its state.
        unsafe { (*self.base).head.state as u32 }
    }

    /// Leaves the rule without a value.
    #[inline(always)]
    pub(crate) fn put_nothing(self) {
        // SAFETY: a handle starts at a slot of the stack.
        unsafe { (*self.base).head.tag = NOTHING };
    }

    /// Makes room in the vector that is the first symbol. If this comes before the item is taken,
    /// the item need not be kept over the call.
    ///
    /// # Safety
    ///
    /// The first symbol has the named type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn make_room<Name, T>(self)
    where
        G: Stores<Name, Type = Vec<T>>,
    {
        // SAFETY: as the caller promises.
        unsafe { (*value_as::<G, Name>(value_of(self.base))).reserve(1) };
    }

    /// Adds an item to that vector, where it lies.
    ///
    /// # Safety
    ///
    /// Room was made, and the rule has the named type too. This is in place of taking the first
    /// symbol and of putting a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn append<Name, T>(self, item: T)
    where
        G: Stores<Name, Type = Vec<T>>,
    {
        // SAFETY: as the caller promises.
        unsafe { push_into_room(&mut *value_as::<G, Name>(value_of(self.base)), item) };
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

    /// Where the last token in front of the symbol `at` ends. If there is none from the symbol `from` on,
    /// where the next one starts.
    ///
    /// # Safety
    ///
    /// `from..at` lies within the production, and `from` is 0 or the index of a symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn last_end(self, from: usize, at: usize) -> usize {
        // SAFETY: as the caller promises; an empty production has had its start noted.
        let (start, end) = unsafe { ((*self.base.add(from)).head.start, self.span(at, at).end) };
        if start == UNKNOWN_START { end } else { end.max(start) }
    }

    /// Where the first token of the symbols `at..to` starts, or else the last end at `to`.
    ///
    /// # Safety
    ///
    /// As for `last_end` with `from..to`, which holds `at..to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn next_start(self, from: usize, at: usize, to: usize) -> usize {
        // SAFETY: as the caller promises.
        unsafe {
            let end = self.last_end(from, to);
            if at == to { end } else { end.min((*self.base.add(at)).head.start) }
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
