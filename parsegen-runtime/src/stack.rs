//! The parser's stack: one array of slots whose values are untagged unions. Against a vector of
//! enums this saves a check and a copy for each symbol of each reduction.
//!
//! A slot has two columns, each with its own top. The *values* are those of the symbols read so
//! far. The *states* are, under LR, the state from before each symbol, and so keep step with the
//! values; under LL they are the positions to return to.
//!
//! # Invariant
//!
//! - `floor ≤ top, state_top, intact, mark ≤ limit`, all in one allocation that also holds a slot
//!   below `floor`, whose `end` is initialised.
//! - Each slot in `floor..top` has its `tag`, `start` and `end` initialised, and owns a value of
//!   the type that the tag stands for, unless the tag has the [`EMPTY`] bit.
//! - Each slot in `floor..state_top` and `floor..intact` has its `state` initialised, and each in
//!   `intact..mark` its `shadow`.
//!
//! # Rewinding
//!
//! Default reductions run before a bad token is noticed, but the exact set of expected tokens needs
//! the states from before them. Popping leaves those in memory, so only a push over one of them
//! must save it first, in `shadow`.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr;

use crate::Span;
use crate::grammar::Grammar;

/// Set in the tag of a slot that has no value.
pub const EMPTY: u32 = 1 << 31;

#[repr(C)]
struct Slot<V> {
    head: Head,
    value: MaybeUninit<V>,
}

struct Head {
    state: u32,
    /// A token's number, or past those a number for the type of a rule.
    tag: u32,
    shadow: u32,
    start: usize,
    end: usize,
}

/// Room for the first slots, so that a shallow parse allocates nothing.
#[repr(align(16))]
pub struct Buffer(MaybeUninit<[u8; 3072]>);

impl Buffer {
    #[inline(always)]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }
}

/// The stack has reached its depth limit.
pub struct Full;

pub struct Stack<'b, G: Grammar> {
    top: *mut Slot<G::Value>,
    /// Not kept up to date under LR, where it equals `top`, except by [`Stack::join_columns`].
    state_top: *mut Slot<G::Value>,
    limit: *mut Slot<G::Value>,
    /// The states' top when the lookahead arrived. Those below `intact` are as they were then.
    mark: *mut Slot<G::Value>,
    intact: *mut Slot<G::Value>,
    floor: *mut Slot<G::Value>,
    max_depth: usize,
    /// Only its capacity is used.
    heap: Vec<MaybeUninit<Slot<G::Value>>>,
    buffer: PhantomData<&'b mut Buffer>,
}

// SAFETY: the stack owns its slots, as a vector would.
unsafe impl<G: Grammar<Value: Send>> Send for Stack<'_, G> {}
// SAFETY: as above, and a shared reference changes nothing.
unsafe impl<G: Grammar<Value: Sync>> Sync for Stack<'_, G> {}

impl<'b, G: Grammar> Stack<'b, G> {
    #[inline(always)]
    pub fn new(buffer: Option<&'b mut Buffer>, max_depth: usize) -> Self {
        let fitting = size_of::<Buffer>() / size_of::<Slot<G::Value>>();
        let fits = fitting > 1 && align_of::<Slot<G::Value>>() <= align_of::<Buffer>();
        let mut heap = Vec::new();
        let (slots, count) = match buffer {
            Some(buffer) if fits => (buffer.0.as_mut_ptr().cast::<Slot<G::Value>>(), fitting),
            _ => {
                heap.reserve_exact(8);
                (heap.as_mut_ptr() as *mut Slot<G::Value>, 8)
            }
        };
        // SAFETY: there is room for `count` slots, at least two.
        let (floor, limit) = unsafe {
            (*slots).head.end = 0;
            (slots.add(1), slots.add(1 + max_depth.min(count - 1)))
        };
        let (top, state_top, mark, intact, buffer) = (floor, floor, floor, floor, PhantomData);
        Self { top, state_top, limit, mark, intact, floor, max_depth, heap, buffer }
    }

    pub fn max_depth(&self) -> usize {
        self.max_depth
    }

    /// The number of values.
    #[inline]
    pub fn depth(&self) -> usize {
        self.index(self.top)
    }

    #[inline]
    pub fn state_depth(&self) -> usize {
        self.index(self.state_top)
    }

    #[inline]
    fn index(&self, slot: *mut Slot<G::Value>) -> usize {
        // SAFETY: the callers' pointers lie between `floor` and `limit`.
        unsafe { slot.offset_from_unsigned(self.floor) }
    }

    /// Makes room for one more value.
    #[inline(always)]
    pub fn reserve(&mut self) -> Result<(), Full> {
        if self.top == self.limit { self.grow() } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) -> Result<(), Full> {
        let old = self.index(self.limit);
        if old >= self.max_depth {
            return Err(Full);
        }
        let new = self.max_depth.min(old * 2 + 8);
        let mut heap = Vec::<MaybeUninit<Slot<G::Value>>>::with_capacity(new + 1);
        // SAFETY: all old slots move to a larger array, and each pointer keeps its index.
        unsafe {
            let floor = heap.as_mut_ptr().cast::<Slot<G::Value>>().add(1);
            ptr::copy_nonoverlapping(self.floor.sub(1), floor.sub(1), old + 1);
            for pointer in [&mut self.top, &mut self.state_top, &mut self.mark, &mut self.intact] {
                *pointer = floor.add(pointer.offset_from_unsigned(self.floor));
            }
            (self.floor, self.limit) = (floor, floor.add(new));
        }
        self.heap = heap;
        Ok(())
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

    /// Replaces the top `length` values with the one that `run` puts. If that fails, they are gone,
    /// and the error comes with their span. An empty handle starts at `next`.
    ///
    /// # Safety
    ///
    /// There are that many values, or room was reserved if `length` is zero. `run` takes them, and
    /// puts a value or fails.
    #[inline(always)]
    pub unsafe fn reduce<E>(
        &mut self,
        production: u32,
        length: usize,
        next: usize,
        run: impl FnOnce(Handle<'_, G>) -> Result<(), E>,
    ) -> Result<(), (E, Span)> {
        // SAFETY: as the caller promises. While `run` is at work the values are no longer the
        // stack's, so a panic does not drop them twice.
        unsafe {
            let (base, last) = (self.top.sub(length), self.top.sub(1));
            if length == 0 {
                (*base).head.start = next;
            }
            self.top = base;
            let handle = Handle { base, production, stack: PhantomData };
            if let Err(error) = run(handle) {
                return Err((error, handle.span(0, length)));
            }
            if length != 1 {
                (*base).head.end = (*last).head.end;
            }
            self.top = base.add(1);
        }
        Ok(())
    }

    /// Takes the last value.
    ///
    /// # Safety
    ///
    /// There is one, and it is a `T`.
    #[inline(always)]
    pub unsafe fn pop<T>(&mut self) -> T {
        // SAFETY: as the caller promises.
        unsafe {
            self.top = self.top.sub(1);
            value_of(self.top).cast::<T>().read()
        }
    }

    /// Drops values until `depth` are left.
    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        while self.depth() > depth {
            // SAFETY: the slot is live, and leaves the stack before its value is dropped.
            unsafe {
                self.top = self.top.sub(1);
                Self::empty(self.top);
            }
        }
    }

    /// Drops every value, and keeps the slots.
    pub fn forget_values(&mut self) {
        // SAFETY: these slots are live.
        (0..self.depth()).for_each(|index| unsafe { Self::empty(self.floor.add(index)) });
    }

    unsafe fn empty(slot: *mut Slot<G::Value>) {
        // SAFETY: the caller's slot is initialised. It is marked first, in case the drop panics.
        unsafe {
            let tag = (*slot).head.tag;
            (*slot).head.tag = tag | EMPTY;
            if tag & EMPTY == 0 {
                G::drop_value(tag, value_of(slot));
            }
        }
    }

    /// LR: notes the state from before the value that is about to be pushed.
    ///
    /// # Safety
    ///
    /// Room was reserved. Unless [`Stack::protect`] was called, the stack will not be rewound.
    #[inline(always)]
    pub unsafe fn note_state(&mut self, state: u32) {
        // SAFETY: `top` is below `limit`.
        unsafe { (*self.top).head.state = state }
    }

    /// LR: the state from before the last value.
    ///
    /// # Safety
    ///
    /// There is a value, and a state was noted for it.
    #[inline(always)]
    pub unsafe fn state_below(&self) -> u32 {
        // SAFETY: as the caller promises.
        unsafe { (*self.top.sub(1)).head.state }
    }

    /// LR: brings the states' top up to date.
    ///
    /// # Safety
    ///
    /// A state was noted for each value.
    #[inline(always)]
    pub unsafe fn join_columns(&mut self) {
        self.state_top = self.top;
    }

    /// LR: saves the states that the next push would make [`Stack::rewind`] lose.
    #[inline(always)]
    pub fn protect(&mut self) {
        self.protect_from(self.top);
    }

    #[inline(always)]
    fn protect_from(&mut self, slot: *mut Slot<G::Value>) {
        while self.intact > slot {
            // SAFETY: the states below `intact` are initialised.
            unsafe {
                self.intact = self.intact.sub(1);
                (*self.intact).head.shadow = (*self.intact).head.state;
            }
        }
    }

    /// LL: pushes a position to return to.
    #[inline(always)]
    pub fn push_state(&mut self, state: u32) -> Result<(), Full> {
        if self.state_top == self.limit {
            self.grow()?;
        }
        self.protect_from(self.state_top);
        // SAFETY: `state_top` is below `limit`.
        unsafe {
            (*self.state_top).head.state = state;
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
            (*self.state_top).head.state
        }
    }

    pub fn truncate_states(&mut self, depth: usize) {
        // SAFETY: the top only moves down.
        self.state_top = unsafe { self.floor.add(depth.min(self.state_depth())) };
    }

    /// Remembers the states as they are now.
    #[inline(always)]
    pub fn mark(&mut self) {
        (self.mark, self.intact) = (self.state_top, self.state_top);
    }

    /// Puts the states back as they were at the mark. The values no longer match them.
    pub fn rewind(&mut self) {
        while self.intact < self.mark {
            // SAFETY: the shadows from `intact` to `mark` are initialised.
            unsafe {
                (*self.intact).head.state = (*self.intact).head.shadow;
                self.intact = self.intact.add(1);
            }
        }
        self.state_top = self.mark;
    }

    #[inline]
    pub fn view(&self) -> View<'_> {
        let (floor, stride) = (self.floor.cast_const().cast(), size_of::<Slot<G::Value>>());
        View {
            floor,
            stride,
            depth: self.depth(),
            state_depth: self.state_depth(),
            stack: PhantomData,
        }
    }
}

impl<G: Grammar> Drop for Stack<'_, G> {
    #[inline]
    fn drop(&mut self) {
        self.truncate(0);
    }
}

#[inline(always)]
unsafe fn value_of<V>(slot: *mut Slot<V>) -> *mut V {
    // SAFETY: the caller's slot is inside the array.
    unsafe { (&raw mut (*slot).value).cast() }
}

/// # Safety
///
/// `value` holds a `T`, which is not used again.
#[inline]
pub unsafe fn drop_as<T, V>(value: *mut V) {
    // SAFETY: as the caller promises.
    unsafe { value.cast::<T>().drop_in_place() }
}

/// The stack without its values, for code that is the same for every grammar.
#[derive(Clone, Copy)]
pub struct View<'s> {
    floor: *const Head,
    stride: usize,
    pub depth: usize,
    pub state_depth: usize,
    stack: PhantomData<&'s ()>,
}

impl View<'_> {
    #[inline]
    pub fn state(&self, index: usize) -> u32 {
        assert!(index < self.state_depth);
        // SAFETY: the states below the top are initialised.
        unsafe { (*self.floor.byte_add(index * self.stride)).state }
    }

    /// The tag and span of a value.
    pub fn symbol(&self, index: usize) -> (u32, Span) {
        assert!(index < self.depth);
        // SAFETY: these fields are initialised below the top.
        unsafe {
            let head = self.floor.byte_add(index * self.stride);
            ((*head).tag & !EMPTY, Span { start: (*head).start.min((*head).end), end: (*head).end })
        }
    }
}

/// The place for a token's value. Only the drivers can make one.
pub struct Output<'s, G: Grammar> {
    slot: *mut Slot<G::Value>,
    token: u32,
    stack: PhantomData<&'s ()>,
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
        unsafe { value_of(self.slot).cast::<T>().write(value) }
    }
}

/// The symbols of a production that is being reduced. Only the drivers can make one.
pub struct Handle<'s, G: Grammar> {
    base: *mut Slot<G::Value>,
    production: u32,
    stack: PhantomData<&'s ()>,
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
        unsafe { value_of(self.base.add(index)).cast::<T>().read() }
    }

    /// # Safety
    ///
    /// `T` is the type of the production's rule, and `tag` stands for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn put<T>(self, tag: u32, value: T) {
        // SAFETY: as the caller promises.
        unsafe {
            value_of(self.base).cast::<T>().write(value);
            (*self.base).head.tag = tag;
        }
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
