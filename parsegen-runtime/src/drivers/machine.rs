//! A parse in progress.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::BorrowMut;
use core::ops::{Bound, RangeBounds};
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::{Afterwards, Bare, Cursor, Descend, Grammar, Next, Scratch, Start};
use crate::stack::{Buffer, Stack};
use crate::tables::Tables;
use crate::text::Span;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub max_depth: usize,
    pub max_errors: usize,
    /// The range of the text to read. It has not been checked.
    pub start: usize,
    pub end: Option<usize>,
}

impl Options {
    pub const DEFAULT: Self = Self { max_depth: 10_000, max_errors: 1_000, start: 0, end: None };

    #[inline]
    pub fn with_range(self, range: impl RangeBounds<usize>) -> Self {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => Some(last.saturating_add(1)),
            Bound::Excluded(&end) => Some(end),
            Bound::Unbounded => None,
        };
        Self { start, end, ..self }
    }
}

pub struct Machine<G: Grammar> {
    /// First, so that values are dropped while the user's parameters are still there.
    pub stack: Stack<G>,
    pub grammar: G,
    pub progress: Progress<G::Error>,
}

pub struct Progress<E> {
    entry: u32,
    pub state: u32,
    /// The state when the lookahead arrived.
    pub marked_state: u32,
    /// Whether the mark is from before a `newline` that the parser got untried.
    pub is_holding: bool,
    pub failure: Option<Failure<E>>,
    /// If there is a list here, a conversion that fails goes on it, and its token's stand-in takes its place.
    pub excused: Option<Vec<(E, Span)>>,
    /// Whether the last move accepted the input.
    pub(super) is_accepted: bool,
    /// Kept between probes, so that a soft keyword allocates nothing.
    pub scratch: Scratch,
    /// For probes of `parse` that look deep into the stack. Few grammars ever make one.
    pub(super) shortcuts: Option<Box<dyn Descend + Send + Sync + UnwindSafe + RefUnwindSafe>>,
}

/// An action or a conversion that failed under `parse`.
pub struct Failure<E> {
    pub error: E,
    pub span: Span,
    /// Where the parser would have gone on, and with which token.
    pub state: u32,
    pub next: Next,
}

impl<G: Grammar> Machine<G> {
    /// # Panics
    ///
    /// If the grammar has no such entry.
    #[inline(always)]
    pub fn new(grammar: G, entry: u32, options: Options) -> Self {
        // SAFETY: there is no buffer.
        unsafe { Self::start(grammar, entry, None, options) }
    }

    /// Runs `work` on a machine that allocates nothing while its stack is shallow. Returns the
    /// value, if `work` returns no error and has brought the machine to accept.
    #[inline(always)]
    pub fn run_in_place<const N: u32, E>(
        grammar: G,
        options: Options,
        work: impl FnOnce(&mut Self) -> Option<E>,
    ) -> Result<G::Output, E>
    where
        G: Start<N>,
    {
        let mut buffer = Buffer::new();
        // SAFETY: the buffer is dropped after the machine, which `work` leaves where it is.
        let mut machine = unsafe { Self::start(grammar, N, Some(&mut buffer), options) };
        if let Some(error) = work(&mut machine) {
            // Rust would leak an error that is on its way out, if a value panicked when it is dropped.
            drop(machine);
            return Err(error);
        }
        Ok(machine.take_value::<N>().unwrap_or_else(|| super::unreachable()))
    }

    /// # Safety
    ///
    /// The buffer, if there is one, outlives the machine, and is neither moved nor used meanwhile.
    #[inline(always)]
    unsafe fn start(grammar: G, entry: u32, buffer: Option<&mut Buffer>, options: Options) -> Self {
        assert!(entry < grammar.tables().starts.len());
        let state = grammar.tables().starts.get(entry);
        let (failure, excused, is_accepted, shortcuts) = Default::default();
        let progress = Progress {
            entry,
            state,
            marked_state: state,
            is_holding: false,
            failure,
            excused,
            is_accepted,
            scratch: Scratch::new::<G>(),
            shortcuts,
        };
        // SAFETY: as the caller promises.
        let stack = unsafe { Stack::new(buffer, options.max_depth, options.start) };
        Self { stack, grammar, progress }
    }

    /// The value of the whole input, if that was accepted and the actions ran to the end.
    #[inline(always)]
    pub fn take_value<const N: u32>(&mut self) -> Option<G::Output>
    where
        G: Start<N>,
    {
        let is_finished =
            self.progress.entry == N && core::mem::take(&mut self.progress.is_accepted);
        // SAFETY: a parser accepts when all that is left on its stack is its entry's rule.
        is_finished.then(|| unsafe { self.stack.pop() }).flatten()
    }

    #[inline(always)]
    pub fn tables(&self) -> &'static Tables {
        self.grammar.tables()
    }

    #[inline(always)]
    pub fn cursor(&mut self) -> Cursor<'_, G> {
        Cursor::new(self, Afterwards::GoesOn)
    }

    /// A machine in the same state, without the values. `Inner` is its grammar, or what that is a bare one of:
    /// generated code borrows as nothing else.
    pub fn bare<Inner: Grammar>(&mut self) -> Machine<Bare<'_, Inner>>
    where
        G: BorrowMut<Inner>,
    {
        let Progress { entry, state, .. } = &self.progress;
        let mut bare =
            Machine::new(Bare::new(self.grammar.borrow_mut(), ()), *entry, Options::DEFAULT);
        (bare.stack, bare.progress.state) = (self.stack.without_values(), *state);
        bare
    }

    /// Goes back to the states from before the lookahead. The machine cannot move afterwards.
    pub fn rewind(&mut self) {
        self.stack.rewind();
        self.progress.state = self.progress.marked_state;
    }
}

impl<E> Progress<E> {
    #[cold]
    pub fn fail(&mut self, failure: Failure<E>) {
        self.failure = Some(failure);
    }

    #[cold]
    pub fn excuse(&mut self, error: E, span: Span) {
        self.excused.get_or_insert_default().push((error, span));
    }
}
