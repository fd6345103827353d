//! Turns a log into a tree, in the same memory.
//!
//! Read backwards, a log has each rule before its children, and those from right to left. The tree is
//! written backwards too. An entry waits on a stack until the first of its descendants is read, and then all
//! that start there are written at once, as a *run*. So the writing never overtakes the reading.

use alloc::vec::Vec;

use super::entry::{Code, Entries, Entry, FAR};
use super::log::{Input, Log};

/// So many spare entries lie between those that are read and those that are written, and under the stack.
const SHORT_RUN: usize = 4;

/// An entry as it will be but for its offset, and where it goes.
#[derive(Clone, Copy)]
struct Waiting {
    code: Code,
    /// The size and the distance. Two short stores would hold up the one load that follows them.
    both: u32,
    index: usize,
}

#[derive(Clone, Copy)]
struct Progress {
    /// How many entries are yet to be read, and yet to be written.
    unread: usize,
    unwritten: usize,
    /// The index of the top of the stack.
    top: usize,
}

#[inline]
pub fn arrange(Log { entries: mut all, input, pages, .. }: Log) -> Entries {
    let (length, logged_spans) = match input {
        Input::Text { length } => (length, Vec::new()),
        Input::Items(spans) => (0, spans),
    };
    let mut out = Entries { length, spans: logged_spans.clone(), ..Entries::default() };
    let mut at = Progress { unread: all.len(), unwritten: all.len(), top: SHORT_RUN - 1 };
    let mut stack = alloc::vec![Waiting { code: all[0].code, both: 0, index: 0 }; 64];
    all.extend([all[0]; SHORT_RUN]);
    while at.unread > 0 {
        let index = move_one(&mut all, &mut stack, &mut at, &mut out);
        match logged_spans.get(at.unread) {
            Some(&span) => out.spans[index] = span,
            None => at = move_short_runs(&mut all, &mut stack, at),
        }
    }
    all.drain(..SHORT_RUN);
    all.shrink_to_fit();
    for far in [&mut out.far_sizes, &mut out.far_distances] {
        far.sort_unstable();
        far.shrink_to_fit();
    }
    let after_leaves = |count: usize| {
        let after_each = (1..).zip(&all).filter(|it| it.1.has_text()).map(|it| it.0);
        [0].into_iter().chain(after_each).nth(count)
    };
    out.pages = pages.into_iter().filter_map(after_leaves).collect();
    Entries { all, ..out }
}

/// Reads one entry, and returns its index in the tree.
#[inline]
fn move_one(
    all: &mut [Entry],
    stack: &mut Vec<Waiting>,
    at: &mut Progress,
    out: &mut Entries,
) -> usize {
    let logged = all[at.unread - 1];
    let index = at.unwritten - logged.logged_size();
    let shorten = |number: usize, far: &mut Vec<(usize, usize)>| {
        let short = u16::try_from(number).unwrap_or(FAR);
        far.extend((short == FAR).then_some((index, number)));
        u32::from(short)
    };
    let size = shorten(logged.logged_size(), &mut out.far_sizes);
    let distance = shorten(index - stack[at.top].index, &mut out.far_distances);
    let top = at.top + 1;
    if top == stack.len() {
        stack.extend_from_within(..);
    }
    stack[top] = Waiting { code: logged.code, both: size | distance << u16::BITS, index };

    let mut run = 0;
    if size == 1 {
        let pairs = stack[SHORT_RUN..=top].windows(2).rev();
        run = 1 + pairs.take_while(|it| it[0].index + 1 == it[1].index).count();
        write(
            &stack[top + 1 - run..=top],
            &mut all[at.unwritten + SHORT_RUN - run..],
            logged.start,
        );
    }
    *at = Progress { unread: at.unread - 1, unwritten: at.unwritten - run, top: top - run };
    index
}

/// The same, for as long as runs are short and numbers small. The shape of a tree is hard for a processor to
/// predict, so this writes [`SHORT_RUN`] entries each time, whether or not they are due.
#[inline]
fn move_short_runs(all: &mut [Entry], stack: &mut [Waiting], mut at: Progress) -> Progress {
    while let Some(&logged) = all.get(at.unread.wrapping_sub(1))
        && let Some(room) =
            all.get_mut(at.unwritten..).and_then(<[_]>::first_chunk_mut::<SHORT_RUN>)
        && let Some(top) =
            stack.get_mut(at.top + 2 - SHORT_RUN..).and_then(<[_]>::first_chunk_mut::<SHORT_RUN>)
    {
        let (size, run) = (logged.logged_size(), logged.logged_run());
        let index = at.unwritten - size;
        let distance = index - top[SHORT_RUN - 2].index;
        if size | distance >= FAR.into() || run > SHORT_RUN {
            break;
        }
        top[SHORT_RUN - 1] =
            Waiting { code: logged.code, both: (size | distance << u16::BITS) as u32, index };
        write(top, room, logged.start);
        at = Progress {
            unread: at.unread - 1,
            unwritten: at.unwritten - run,
            top: at.top + 1 - run,
        };
    }
    at
}

#[inline(always)]
fn write(run: &[Waiting], room: &mut [Entry], start: u32) {
    for (entry, &Waiting { code, both, .. }) in room.iter_mut().zip(run) {
        *entry = Entry { code, start, size: both as u16, distance: (both >> u16::BITS) as u16 };
    }
}
