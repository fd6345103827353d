//! The lexer's stack of modes, and whether a text may end in them.
//!
//! A mode without tokens, such as that of a nested comment, gives the parser nothing. If the text
//! ended in one unnoticed, all that follows the `/*` would be lost in silence.

use alloc::vec::Vec;

use crate::tables::Dfa;
use crate::tables::format::ModeChange;

#[derive(Clone)]
pub struct Modes {
    current: Visit,
    /// Those to go back to.
    outer: Vec<Visit>,
}

/// A stay in one mode.
#[derive(Clone, Copy)]
struct Visit {
    mode: u32,
    /// If the mode has no tokens, the lexeme after which there have been none.
    opening: Option<Opening>,
}

#[derive(Clone, Copy)]
pub struct Opening {
    pub outcome: u32,
    pub start: usize,
}

impl Modes {
    #[inline(always)]
    pub fn new(dfa: &Dfa) -> Self {
        Self { current: Visit { mode: dfa.start_mode, opening: None }, outer: Vec::new() }
    }

    #[inline(always)]
    pub fn current(&self) -> u32 {
        self.current.mode
    }

    /// A copy that remembers only this many modes to go back to.
    #[inline]
    pub fn innermost(&self, count: usize) -> Self {
        let outer = self.outer[self.outer.len().saturating_sub(count)..].to_vec();
        Self { current: self.current, outer }
    }

    /// Makes the change that this lexeme calls for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn change(&mut self, dfa: &Dfa, change: ModeChange, lexeme: Opening) {
        let mode = match change {
            ModeChange::Stay => return,
            ModeChange::SwitchAndPush(mode, pushed) => {
                self.enter(dfa, mode, lexeme);
                self.outer.push(self.current);
                pushed
            }
            ModeChange::Pop => return self.current = self.outer.pop().unwrap_or(self.current),
            ModeChange::Push(mode) => {
                self.outer.push(self.current);
                mode
            }
            ModeChange::Switch(mode) => mode,
        };
        self.enter(dfa, mode, lexeme);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, dfa: &Dfa, mode: u32, lexeme: Opening) {
        // The mode that a text starts in is one that it may end in, as a template's does.
        let is_home = mode == dfa.start_mode && self.outer.is_empty();
        let opening = self.current.opening.unwrap_or(lexeme);
        let opening = (dfa.is_tokenless(mode) && !is_home).then_some(opening);
        self.current = Visit { mode, opening };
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
            let opening = self.current.opening?;
            let change = dfa.change_at_line_break(self.current.mode);
            let leaves = match change {
                ModeChange::Pop => !self.outer.is_empty(),
                ModeChange::Switch(_) => switches.next().is_some(),
                ModeChange::Stay | ModeChange::Push(_) | ModeChange::SwitchAndPush(..) => false,
            };
            if !leaves {
                return self.current.opening.take();
            }
            self.change(dfa, change, opening);
        }
    }
}
