//! The stack while a driver is at work on it.

use core::marker::PhantomData;

use super::Values;
use super::{Full, Handle, NOTHING, Output, Reduction, Slot, Stack};
use crate::tables::format::Driver;
use crate::text::Span;

/// Has its own copies of the two tops, which can then live in registers. They go back to the stack
/// when this is dropped, so also when an action panics.
pub struct Tops<'s, G: Values> {
    top: *mut Slot<G::Value>,
    /// Unused under LR, where it would equal `top`.
    state_top: *mut Slot<G::Value>,
    driver: Driver,
    stack: &'s mut Stack<G>,
}

impl<G: Values> Drop for Tops<'_, G> {
    #[inline(always)]
    fn drop(&mut self) {
        self.store();
    }
}

impl<'s, G: Values> Tops<'s, G> {
    /// # Safety
    ///
    /// Unless the driver is the predictive one, a state is noted for each value.
    #[inline(always)]
    pub unsafe fn new(stack: &'s mut Stack<G>, driver: Driver) -> Self {
        Self { top: stack.top, state_top: stack.state_top, driver, stack }
    }

    #[inline(always)]
    fn state_top(&self) -> *mut Slot<G::Value> {
        if self.driver == Driver::Predictive { self.state_top } else { self.top }
    }

    #[inline(always)]
    fn store(&mut self) {
        (self.stack.top, self.stack.state_top) = (self.top, self.state_top());
    }

    /// Works on the whole stack.
    #[inline(always)]
    pub fn with<T>(&mut self, work: impl FnOnce(&mut Stack<G>) -> T) -> T {
        self.store();
        let result = work(self.stack);
        (self.top, self.state_top) = (self.stack.top, self.stack.state_top);
        result
    }

    /// The numbers of values and of states.
    #[inline]
    pub fn depths(&self) -> (usize, usize) {
        (self.stack.index(self.top), self.stack.index(self.state_top()))
    }

    /// Where the last token with text ends.
    #[inline(always)]
    pub fn last_end(&self) -> usize {
        // SAFETY: the slot below the top has an `end`, even if the stack is empty.
        unsafe { (*self.top.sub(1)).head.end }
    }

    /// # Safety
    ///
    /// There is a value.
    #[inline(always)]
    pub unsafe fn last_span(&self) -> Span {
        // SAFETY: as the caller promises.
        let (start, end) = unsafe { ((*self.top.sub(1)).head.start, self.last_end()) };
        Span { start: start.min(end), end }
    }

    /// Makes room for one more value.
    #[inline(always)]
    pub fn reserve(&mut self) -> Result<(), Full> {
        if self.top == self.stack.limit { self.with(Stack::grow) } else { Ok(()) }
    }

    /// Where the next value goes.
    ///
    /// # Safety
    ///
    /// Room was reserved.
    #[inline(always)]
    pub unsafe fn output(&mut self, token: u32) -> Output<'_, G> {
        Output { slot: self.top, token, stack: PhantomData }
    }

    /// Adds the slot whose value was just put.
    ///
    /// # Safety
    ///
    /// Room was reserved, and the slot holds what `tag` says.
    #[inline(always)]
    pub unsafe fn push(&mut self, tag: u32, span: Span) {
        // SAFETY: as the caller promises.
        unsafe {
            let slot = self.top;
            ((*slot).head.tag, (*slot).head.start, (*slot).head.end) = (tag, span.start, span.end);
            self.top = slot.add(1);
        }
    }

    /// Makes the next value, that of an empty production, start here.
    ///
    /// # Safety
    ///
    /// Room was reserved.
    #[inline(always)]
    pub unsafe fn note_start(&mut self, start: usize) {
        // SAFETY: `top` is below `limit`.
        unsafe { (*self.top).head.start = start }
    }

    /// # Safety
    ///
    /// The production's symbols are on top. If it has none, a start was noted.
    #[inline(always)]
    pub unsafe fn reduction(&mut self, production: u32) -> Reduction<'_, G> {
        Reduction { top: &mut self.top, production }
    }

    /// Ends a reduction that was opened and then failed, with a slot that has no value. Returns its span.
    ///
    /// # Safety
    ///
    /// `length` is that of the production.
    #[inline(always)]
    pub unsafe fn close_failed(&mut self, length: usize) -> Span {
        // SAFETY: the heads of the handle are still there.
        unsafe {
            let handle = Handle::<G> { base: self.top, production: 0, stack: PhantomData };
            let span = handle.span(0, length);
            self.push(NOTHING, span);
            span
        }
    }

    /// LR: notes the state from before the value that is about to be pushed.
    ///
    /// # Safety
    ///
    /// Room was reserved. Unless [`Self::protect`] was called, the stack will not be rewound.
    #[inline(always)]
    pub unsafe fn note_state(&mut self, state: u32) {
        // SAFETY: `top` is below `limit`.
        unsafe { (*self.top).head.state = state.into() }
    }

    /// LR: the state from before the last value.
    ///
    /// # Safety
    ///
    /// There is a value, and a state was noted for it.
    #[inline(always)]
    pub unsafe fn state_below(&self) -> u32 {
        // SAFETY: as the caller promises.
        unsafe { (*self.top.sub(1)).head.state as u32 }
    }

    /// LR: saves the states that the next push would make [`Stack::rewind`] lose.
    #[inline(always)]
    pub fn protect(&mut self) {
        self.protect_from(self.top);
    }

    #[inline(always)]
    fn protect_from(&mut self, slot: *mut Slot<G::Value>) {
        while self.stack.intact > slot {
            // SAFETY: the states below `intact` are initialised.
            unsafe {
                self.stack.intact = self.stack.intact.sub(1);
                (*self.stack.intact).head.shadow = (*self.stack.intact).head.state as u32;
            }
        }
    }

    /// LL: the same, for the next push of a state.
    #[inline(always)]
    pub fn protect_states(&mut self) {
        self.protect_from(self.state_top);
    }

    /// LL: pushes a position to return to.
    #[inline(always)]
    pub fn push_state(&mut self, state: u32) -> Result<(), Full> {
        if self.state_top == self.stack.limit {
            self.with(Stack::grow)?;
        }
        // SAFETY: `state_top` is below `limit`.
        unsafe {
            (*self.state_top).head.state = state.into();
            self.state_top = self.state_top.add(1);
        }
        Ok(())
    }

    /// # Safety
    ///
    /// There is a state.
    #[inline(always)]
    pub unsafe fn pop_state(&mut self) -> u32 {
        // SAFETY: as the caller promises.
        unsafe {
            self.state_top = self.state_top.sub(1);
            (*self.state_top).head.state as u32
        }
    }

    /// Remembers the states as they are now.
    #[inline(always)]
    pub fn mark(&mut self) {
        (self.stack.mark, self.stack.intact) = (self.state_top(), self.state_top());
    }
}
