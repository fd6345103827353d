//! The lexer's stack of modes, and whether a text may end in them.
//!
//! A mode without tokens, such as that of a nested comment, gives the parser nothing. If the text
//! ended in one unnoticed, all that follows the `/*` would be lost in silence.

use alloc::vec::Vec;

use crate::tables::Dfa;
use crate::tables::format::ModeChange;

/// The modes to go back to are a linked list, so that a [`Mark`] need not copy them.
pub struct Modes {
    mark: Mark,
    /// Each is the mark to go back to. The first `pinned` may be part of marks that were handed out.
    outer: Vec<Mark>,
    pinned: usize,
}

/// All the modes that the lexer is in at some point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark {
    current: Visit,
    /// One more than the index of the mark to go back to, or zero.
    outer: usize,
}

/// A stay in one mode.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Visit {
    mode: u32,
    /// Where the lexeme that pushed it starts.
    since: usize,
    /// If the mode has no tokens, the lexeme after which there have been none.
    opening: Option<Opening>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Opening {
    pub outcome: u32,
    pub start: usize,
}

impl Mark {
    #[inline(always)]
    pub fn mode(self) -> u32 {
        self.current.mode
    }
}

impl Modes {
    #[inline(always)]
    pub fn new(dfa: &Dfa) -> Self {
        let mark =
            Mark { current: Visit { mode: dfa.start_mode, since: 0, opening: None }, outer: 0 };
        Self { mark, outer: Vec::new(), pinned: 0 }
    }

    #[inline(always)]
    pub fn current(&self) -> u32 {
        self.mark.mode()
    }

    /// It holds until [`Self::forget_marks`].
    #[inline]
    pub fn mark(&mut self) -> Mark {
        self.pinned = self.pinned.max(self.mark.outer);
        self.mark
    }

    #[inline]
    pub fn go_to(&mut self, mark: Mark) {
        self.mark = mark;
    }

    #[inline]
    pub fn forget_marks(&mut self) {
        self.pinned = 0;
    }

    #[inline]
    pub fn are_same(&self, mut first: Mark, mut second: Mark) -> bool {
        while first.mode() == second.mode() {
            if first.outer == second.outer {
                return true;
            }
            let Some(outer) = self.around(first).zip(self.around(second)) else { break };
            (first, second) = outer;
        }
        false
    }

    #[inline(always)]
    fn around(&self, mark: Mark) -> Option<Mark> {
        self.outer.get(mark.outer.wrapping_sub(1)).copied()
    }

    #[inline(always)]
    fn push(&mut self, since: usize) {
        self.outer.truncate(self.pinned.max(self.mark.outer));
        self.outer.push(self.mark);
        (self.mark.outer, self.mark.current.since) = (self.outer.len(), since);
    }

    /// Leaves the modes that were pushed at this offset or after it.
    #[inline]
    pub fn leave_since(&mut self, offset: usize) {
        while let Some(outer) = self.around(self.mark).filter(|_| self.mark.current.since >= offset)
        {
            self.mark = outer;
        }
    }

    /// The same modes, without the marks that were handed out.
    #[inline]
    pub fn copy(&self) -> Self {
        let outwards = core::iter::successors(self.around(self.mark), |&mark| self.around(mark));
        let mut outer: Vec<Mark> = outwards.collect();
        outer.reverse();
        outer.iter_mut().enumerate().for_each(|(index, mark)| mark.outer = index);
        Self { mark: Mark { outer: outer.len(), ..self.mark }, outer, pinned: 0 }
    }

    /// Makes the change that this lexeme calls for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn change(&mut self, dfa: &Dfa, change: ModeChange, lexeme: Opening) {
        let mode = match change {
            ModeChange::Stay => return,
            ModeChange::SwitchAndPush(mode, pushed) => {
                self.enter(dfa, mode, lexeme);
                self.push(lexeme.start);
                pushed
            }
            ModeChange::Pop => return self.mark = self.around(self.mark).unwrap_or(self.mark),
            ModeChange::Push(mode) => {
                self.push(lexeme.start);
                mode
            }
            ModeChange::Switch(mode) => mode,
        };
        self.enter(dfa, mode, lexeme);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, dfa: &Dfa, mode: u32, lexeme: Opening) {
        // The mode that a text starts in is one that it may end in, as a template's does.
        let is_home = mode == dfa.start_mode && self.mark.outer == 0;
        let opening = self.mark.current.opening.unwrap_or(lexeme);
        let opening = (dfa.is_tokenless(mode) && !is_home).then_some(opening);
        self.mark.current = Visit { mode, opening, ..self.mark.current };
    }

    /// At the end of the text, leaves the modes that a line break would leave. If it is then still
    /// in one without tokens, it says what opened that, and only once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(&mut self, dfa: &Dfa) -> Option<Opening> {
        if !dfa.has_tokenless_mode() {
            return None;
        }
        // Line breaks may switch round in a circle.
        let mut switches = 0..dfa.mode_count();
        loop {
            let opening = self.mark.current.opening?;
            let change = dfa.change_at_line_break(self.mark.current.mode);
            let leaves = match change {
                ModeChange::Pop => self.mark.outer > 0,
                ModeChange::Switch(_) => switches.next().is_some(),
                ModeChange::Stay | ModeChange::Push(_) | ModeChange::SwitchAndPush(..) => false,
            };
            if !leaves {
                return self.mark.current.opening.take();
            }
            self.change(dfa, change, opening);
        }
    }
}
