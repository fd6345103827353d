//! Turns a log into a tree, in the same memory.
//!
//! Read backwards, a log has each rule before its children, and those from right to left. The tree is
//! written backwards too. An entry waits on a stack until the first of its descendants is read, and then all
//! that start there are written at once, as a *run*. So the writing never overtakes the reading.
//!
//! The shape of a tree is hard for a processor to predict. So every step copies [`SHORT_RUN`] entries, whether
//! or not they are due, and takes no branch that depends on the shape.

use alloc::vec::Vec;

use super::entry::{Code, Entries, Entry, FAR};
use super::log::{Input, Log};

const SHORT_RUN: usize = 3;

/// An entry as it will be but for its offset, and where it goes.
#[derive(Clone, Copy)]
struct Waiting {
    code: Code,
    /// The size and the distance. Two short stores would hold up the one load that follows them.
    both: u32,
    index: usize,
}

#[inline]
pub fn arrange(Log { entries: mut all, input, pages, .. }: Log) -> Entries {
    let mut out = Entries::default();
    // These keep what is copied in vain off the entries that are yet to be read.
    all.extend([all[0]; SHORT_RUN]);
    match input {
        Input::Text { length } => {
            out.length = length;
            reorder(&mut all, &mut out, |_, _| {});
        }
        Input::Items(logged) => {
            let mut spans = logged.clone();
            reorder(&mut all, &mut out, |from, to| spans[to] = logged[from]);
            out.spans = spans;
        }
    }
    all.drain(..SHORT_RUN);
    all.shrink_to_fit();
    for far in [&mut out.far_sizes, &mut out.far_distances] {
        far.sort_unstable();
        far.shrink_to_fit();
    }
    let after_leaf = |count: usize| (1..).zip(&all).filter(|it| it.1.has_text()).nth(count - 1);
    out.pages = pages.into_iter().filter_map(after_leaf).map(|it| it.0).collect();
    Entries { all, ..out }
}

/// The spare entries move from the end to the front. Inlined, the loop would be short of registers.
#[inline(never)]
fn reorder(all: &mut [Entry], out: &mut Entries, mut on_move: impl FnMut(usize, usize)) {
    let mut stack = alloc::vec![Waiting { code: all[0].code, both: 0, index: 0 }; 16 * SHORT_RUN];
    let (mut height, mut written) = (SHORT_RUN, all.len() - SHORT_RUN);
    for read in (0..written).rev() {
        if height >= stack.len() {
            stack = doubled(stack);
        }
        let top = &mut stack[height - (SHORT_RUN - 1)..=height];
        let (logged, size) = (all[read], all[read].logged_size());
        let index = written - size;
        let distance = index - top[SHORT_RUN - 2].index;
        let both = match size | distance < FAR.into() {
            true => (size | distance << u16::BITS) as u32,
            false => out.add_far(index, size, distance),
        };
        top[SHORT_RUN - 1] = Waiting { code: logged.code, both, index };
        on_move(read, index);

        let mut run = logged.logged_run();
        if run <= SHORT_RUN {
            copy(top, &mut all[written..][..SHORT_RUN], logged.start);
        } else {
            run = copy_long_run(
                &stack[SHORT_RUN..=height],
                &mut all[..written + SHORT_RUN],
                logged.start,
            );
        }
        (height, written) = (height + 1 - run, written - run);
    }
}

#[inline(always)]
fn copy(from: &[Waiting], to: &mut [Entry], start: u32) {
    for (to, &Waiting { code, both, .. }) in to.iter_mut().zip(from) {
        *to = Entry { code, start, size: both as u16, distance: (both >> u16::BITS) as u16 };
    }
}

/// Copies the run at the top of the stack to the end of the room, and returns its length.
#[cold]
#[inline]
fn copy_long_run(stack: &[Waiting], room: &mut [Entry], start: u32) -> usize {
    let run = 1 + stack.windows(2).rev().take_while(|it| it[0].index + 1 == it[1].index).count();
    let first = room.len() - run;
    copy(&stack[stack.len() - run..], &mut room[first..], start);
    run
}

#[cold]
#[inline]
fn doubled(stack: Vec<Waiting>) -> Vec<Waiting> {
    stack.repeat(2)
}

impl Entries {
    /// Keeps what does not fit in an entry, and returns [`Waiting::both`].
    #[cold]
    #[inline]
    fn add_far(&mut self, index: usize, size: usize, distance: usize) -> u32 {
        let shorten = |number: usize, far: &mut Vec<(usize, usize)>| {
            let short = u16::try_from(number).unwrap_or(FAR);
            far.extend((short == FAR).then_some((index, number)));
            u32::from(short)
        };
        shorten(size, &mut self.far_sizes) | shorten(distance, &mut self.far_distances) << u16::BITS
    }
}
