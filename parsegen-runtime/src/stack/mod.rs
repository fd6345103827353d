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

mod handle;
mod tops;
mod values;
mod words;

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr;

pub use handle::{Handle, Output, Reduction, drop_as};
pub use tops::Tops;
pub use values::{Stored, Stores, Values};
pub use words::{list, push};

use crate::text::Span;

/// Set in the tag of a slot that has no value.
pub const EMPTY: u32 = 1 << 31;
/// The tag of a rule whose action failed or did not run.
pub const NOTHING: u32 = u32::MAX;
/// The start of an empty symbol until the token after it is known.
pub const UNKNOWN_START: usize = usize::MAX;

/// Set beside a state that [`Stack::look`] has passed.
const SEEN: u64 = 1 << 32;

#[repr(C)]
struct Slot<V> {
    head: Head,
    value: MaybeUninit<V>,
}

struct Head {
    /// The low half is the state, and [`SEEN`] is in the other. Writing a state thus clears that.
    state: u64,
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

pub struct Stack<G: Values> {
    top: *mut Slot<G::Value>,
    state_top: *mut Slot<G::Value>,
    limit: *mut Slot<G::Value>,
    /// The states' top when the lookahead arrived. Those below `intact` are as they were then.
    mark: *mut Slot<G::Value>,
    intact: *mut Slot<G::Value>,
    floor: *mut Slot<G::Value>,
    max_depth: usize,
    /// Only its capacity is used.
    heap: Vec<MaybeUninit<Slot<G::Value>>>,
}

// SAFETY: the stack owns its slots, as a vector would.
unsafe impl<G: Values<Value: Send>> Send for Stack<G> {}
// SAFETY: as above, and a shared reference changes nothing.
unsafe impl<G: Values<Value: Sync>> Sync for Stack<G> {}

impl<G: Values> Stack<G> {
    /// `start` is where the text starts, and so where an empty symbol in front of all tokens lies.
    ///
    /// # Safety
    ///
    /// The buffer outlives the stack, and is neither moved nor used meanwhile.
    #[inline(always)]
    pub unsafe fn new(buffer: Option<&mut Buffer>, max_depth: usize, start: usize) -> Self {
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
            (*slots).head.end = start;
            (slots.add(1), slots.add(1 + max_depth.min(count - 1)))
        };
        let (top, state_top, mark, intact) = (floor, floor, floor, floor);
        Self { top, state_top, limit, mark, intact, floor, max_depth, heap }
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

    /// Gives the last slot, which is empty, a value.
    ///
    /// # Safety
    ///
    /// There is such a slot, and `T` is the type that its tag stands for.
    pub unsafe fn fill_last<T>(&mut self, value: T) {
        assert!(fits::<T, G::Value>());
        // SAFETY: as the caller promises.
        unsafe {
            let slot = self.top.sub(1);
            value_of(slot).cast::<T>().write(value);
            (*slot).head.tag &= !EMPTY;
        }
    }

    /// Takes the last value, unless its slot is empty.
    ///
    /// # Safety
    ///
    /// There is a slot, and its tag stands for `T`.
    #[inline(always)]
    pub unsafe fn pop<T>(&mut self) -> Option<T> {
        // SAFETY: as the caller promises.
        unsafe {
            self.top = self.top.sub(1);
            ((*self.top).head.tag & EMPTY == 0).then(|| value_of(self.top).cast::<T>().read())
        }
    }

    /// Gives the empty symbols on top, whose start was unknown, that of the token after them.
    pub fn start_empty_symbols(&mut self, start: usize) {
        for index in (0..self.depth()).rev() {
            // SAFETY: the slot is live.
            let known = unsafe { &mut (*self.floor.add(index)).head.start };
            if *known != UNKNOWN_START {
                break;
            }
            *known = start;
        }
    }

    /// Drops values until `depth` are left.
    #[inline(never)]
    pub fn truncate(&mut self, depth: usize) {
        while self.depth() > depth {
            // SAFETY: the slot is live, and leaves the stack before its value is dropped.
            unsafe {
                self.top = self.top.sub(1);
                Self::empty(self.top);
            }
        }
    }

    /// A stack with the same states and symbols, and no values.
    pub fn without_values<Twin: Values>(&self) -> Stack<Twin> {
        // SAFETY: there is no buffer.
        let mut twin =
            unsafe { Stack::<Twin>::new(None, self.max_depth, self.view().end_below(0)) };
        let count = self.depth().max(self.state_depth());
        while twin.index(twin.limit) < count && twin.grow().is_ok() {}
        // SAFETY: the twin has as high a limit, and so room for as many. No slot of it claims a value.
        unsafe {
            for index in 0..count {
                let head = &raw mut (*twin.floor.add(index)).head;
                head.copy_from_nonoverlapping(&raw const (*self.floor.add(index)).head, 1);
                if index < self.depth() {
                    (*head).tag |= EMPTY;
                }
                if index < self.state_depth() {
                    (*head).state &= !SEEN;
                }
            }
            twin.top = twin.floor.add(self.depth());
            twin.state_top = twin.floor.add(self.state_depth());
        }
        twin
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

    /// How many of the lowest states are as they were at the last look. It takes a step for each
    /// of the others.
    pub fn look(&mut self) -> usize {
        for index in (0..self.state_depth()).rev() {
            // SAFETY: the states below the top are initialised.
            let state = unsafe { &mut (*self.floor.add(index)).head.state };
            if core::mem::replace(state, *state | SEEN) & SEEN != 0 {
                return index + 1;
            }
        }
        0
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
                (*self.intact).head.state = (*self.intact).head.shadow.into();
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

impl<G: Values> Drop for Stack<G> {
    /// As in a `Vec`, a value that panics when it is dropped does not keep the others from it.
    #[inline]
    fn drop(&mut self) {
        struct Rest<'s, G: Values>(&'s mut Stack<G>);

        impl<G: Values> Drop for Rest<'_, G> {
            fn drop(&mut self) {
                self.0.truncate(0);
            }
        }

        if self.top != self.floor {
            let rest = Rest(self);
            rest.0.truncate(0);
            core::mem::forget(rest);
        }
    }
}

#[inline(always)]
unsafe fn value_of<V>(slot: *mut Slot<V>) -> *mut V {
    // SAFETY: the caller's slot is inside the array.
    unsafe { (&raw mut (*slot).value).cast() }
}

/// Whether a `T` can lie where there is room for a `V`.
const fn fits<T, V>() -> bool {
    size_of::<T>() <= size_of::<V>() && align_of::<T>() <= align_of::<V>()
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
        unsafe { (*self.floor.byte_add(index * self.stride)).state as u32 }
    }

    /// Where the last token with text ends.
    #[inline]
    pub fn last_end(&self) -> usize {
        self.end_below(self.depth)
    }

    /// Where the text of the lowest `depth` values ends.
    #[inline]
    pub fn end_below(&self, depth: usize) -> usize {
        assert!(depth <= self.depth);
        // SAFETY: this field is initialised below the top, and in the slot below the floor.
        unsafe { (*self.floor.byte_add(depth * self.stride).byte_sub(self.stride)).end }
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
