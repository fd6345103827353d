//! A parse in progress.

use crate::Span;
use crate::drivers::{Afterwards, Cursor, Next};
use crate::grammar::Grammar;
use crate::probe::Scratch;
use crate::stack::{Buffer, Stack};
use crate::tables::Tables;

pub struct Machine<G: Grammar> {
    /// First, so that values are dropped while the user's parameters are still there.
    pub stack: Stack<G>,
    pub grammar: G,
    pub progress: Progress<G::Error>,
}

pub struct Progress<E> {
    pub state: u32,
    /// The state when the lookahead arrived.
    pub marked_state: u32,
    pub failure: Option<Failure<E>>,
    /// Kept between probes, so that a soft keyword allocates nothing.
    pub scratch: Scratch,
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
    /// # Safety
    ///
    /// The grammar has this entry. The buffer, if there is one, outlives the machine, and is neither
    /// moved nor used meanwhile.
    #[inline(always)]
    pub unsafe fn new(
        grammar: G,
        entry: u32,
        buffer: Option<&mut Buffer>,
        max_depth: usize,
    ) -> Self {
        let state = grammar.tables().starts.get(entry);
        let progress =
            Progress { state, marked_state: state, failure: None, scratch: Scratch::default() };
        // SAFETY: as the caller promises.
        Self { stack: unsafe { Stack::new(buffer, max_depth) }, grammar, progress }
    }

    #[inline(always)]
    pub fn tables(&self) -> &'static Tables {
        self.grammar.tables()
    }

    #[inline(always)]
    pub fn cursor(&mut self) -> Cursor<'_, G> {
        Cursor::new(self, Afterwards::GoesOn)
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
}
