//! A global allocator that can count what a piece of code allocates.
//!
//! Outside [`measure`] it adds one load and one predictable branch to a call of the system's
//! allocator. It does not see what C code asks of `malloc`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    /// New blocks. Growing a block does not make a new one.
    pub allocations: usize,
    /// Blocks freed again: those that are no part of the result.
    pub frees: usize,
    /// Bytes still held at the end: those of the result.
    pub held_bytes: isize,
    pub peak_bytes: isize,
}

impl Usage {
    const NONE: Self = Self { allocations: 0, frees: 0, held_bytes: 0, peak_bytes: 0 };
}

/// Runs `work`, and counts what it does to the heap on this thread. Calls do not nest.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(Usage::NONE);
    COUNTING.set(true);
    let result = work();
    COUNTING.set(false);
    (result, USAGE.get())
}

thread_local! {
    static COUNTING: Cell<bool> = const { Cell::new(false) };
    static USAGE: Cell<Usage> = const { Cell::new(Usage::NONE) };
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

// SAFETY: every call goes to `System` unchanged, and counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        resized(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        resized(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        resized(layout.size(), size);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        resized(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}

/// No block is empty, so a size of zero stands for a block that is not there.
#[inline]
fn resized(old: usize, new: usize) {
    if COUNTING.get() {
        count(old, new);
    }
}

#[cold]
fn count(old: usize, new: usize) {
    let mut usage = USAGE.get();
    usage.allocations += usize::from(old == 0);
    usage.frees += usize::from(new == 0);
    usage.held_bytes += new.cast_signed() - old.cast_signed();
    usage.peak_bytes = usage.peak_bytes.max(usage.held_bytes);
    USAGE.set(usage);
}
