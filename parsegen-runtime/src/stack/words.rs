//! Moves small values to and from the stack one word at a time.
//!
//! Left alone, the compiler writes an enum as a tag and its fields, and reads it back sixteen bytes
//! at a time. A load that spans several recent stores has to wait for them all to finish. A word is
//! handed straight on. That makes an LR parse of JSON a few percent faster.

use alloc::vec::Vec;
use core::mem::{ManuallyDrop, MaybeUninit};

/// Holds any bytes, and a pointer's provenance too.
type Word = MaybeUninit<*const ()>;

const MAX_WORDS: usize = 5;

/// How many words a `T` is moved as, or zero if it is left to the compiler.
const fn words<T>() -> usize {
    let count = size_of::<T>() / size_of::<Word>();
    let is_worth_it = count > 2 && count <= MAX_WORDS;
    if is_worth_it && align_of::<T>() == align_of::<Word>() { count } else { 0 }
}

/// # Safety
///
/// As for [`core::ptr::read`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub unsafe fn read<T>(from: *const T) -> T {
    let mut value = MaybeUninit::<T>::uninit();
    // SAFETY: as the caller promises, and the copy fills `value`.
    unsafe {
        copy::<T, true>(from, value.as_mut_ptr());
        value.assume_init()
    }
}

/// # Safety
///
/// As for [`core::ptr::write`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub unsafe fn write<T>(to: *mut T, value: T) {
    let value = ManuallyDrop::new(value);
    // SAFETY: as the caller promises, and `value` is not dropped.
    unsafe { copy::<T, false>((&raw const value).cast(), to) }
}

/// Starts the list of a repetition. Growing an empty vector gives the same, by a longer way.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn list<T>() -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 })
}

/// `Vec::push`, which would put the item in memory in case growing panics. Here it would be leaked.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    let item = ManuallyDrop::new(item);
    list.reserve(1);
    // SAFETY: room was just made.
    unsafe { push_into_room(&mut list, ManuallyDrop::into_inner(item)) };
    list
}

/// # Safety
///
/// The list has room for one more.
#[cfg_attr(not(debug_assertions), inline(always))]
pub unsafe fn push_into_room<T>(list: &mut Vec<T>, item: T) {
    let length = list.len();
    // SAFETY: as the caller promises.
    unsafe {
        write(list.as_mut_ptr().add(length), item);
        list.set_len(length + 1);
    }
}

/// Volatile reads cannot be merged into wider ones again.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn copy<T, const VOLATILE: bool>(from: *const T, to: *mut T) {
    // SAFETY: both are valid for a `T`, which here is aligned as a word and so a whole number of them.
    unsafe {
        if const { words::<T>() == 0 } {
            return to.copy_from_nonoverlapping(from, 1);
        }
        // Written out, since a loop would be turned back into one copy.
        macro_rules! each {
            ($($index:literal)*) => {$(
                if const { $index < words::<T>() } {
                    let word = from.cast::<Word>().add($index);
                    to.cast::<Word>().add($index).write(if VOLATILE { word.read_volatile() } else { word.read() });
                }
            )*};
        }
        each!(0 1 2 3 4 5 6 7);
    }
}
