//! Keeps track of the gap that the lexer is in.

use alloc::boxed::Box;

use super::blocks::{Blocks, Change};
use super::{Gap, run};
use crate::tables::Context;
use crate::tables::format::BuiltIn;

#[derive(Clone, PartialEq, Eq)]
pub struct Between {
    /// Where the next lexeme starts.
    pub at: usize,
    /// The bits of a [`Gap`] that the text so far calls for, and those that have been used up.
    holds: u16,
    spent: u16,
    edge: Edge,
    /// How many of the brackets that `layout` names are open.
    brackets: usize,
    /// Made at the first use, in a grammar with `indent`.
    blocks: Option<Box<Blocks>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    /// No token has come yet.
    Start,
    Inside,
    End,
}

/// What `error` has taken off the parser's stack that `layout` counts, as opened less closed.
#[derive(Clone, Copy, Default)]
pub struct Unwound {
    pub brackets: isize,
    pub blocks: isize,
}

impl Between {
    #[inline(always)]
    pub fn new(at: usize) -> Self {
        Self { at, holds: Gap::MAY_IMPLY, spent: 0, edge: Edge::Start, brackets: 0, blocks: None }
    }

    /// What is due if the next token starts here, or else what is wrong with its indentation.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn gap(&self, context: &Context) -> Result<Gap, &'static str> {
        let mut gap = Gap { bits: self.holds & !self.spent, dedents: 0 };
        if !context.has_layout || !self.starts_line() {
            return Ok(gap);
        }
        if self.brackets > 0 {
            return Ok(Gap { bits: gap.bits & !(Gap::NEWLINE | Gap::BREAK), ..gap });
        }
        gap.bits |= if self.edge == Edge::End { 0 } else { Gap::FORCED };
        match self.blocks.as_ref().map(|blocks| blocks.change()) {
            Some(Change::Indent) => gap.bits |= Gap::INDENT,
            // What is left of more than this is due afterwards.
            Some(Change::Dedents(count)) => gap.dedents = count.try_into().unwrap_or(u16::MAX),
            Some(Change::Fault(fault)) => return Err(fault),
            None => {}
        }
        Ok(gap)
    }

    #[inline(always)]
    fn starts_line(&self) -> bool {
        self.holds & Gap::BREAK != 0 || self.edge == Edge::Start
    }

    /// Moves past skipped text, which ends where `so_far` does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self, context: &Context, so_far: &[u8]) {
        let text = so_far.get(self.at..).unwrap_or_default();
        // One step of the count may reach in front of the text. More would cross earlier skips again.
        let padded = so_far.get(self.at.saturating_sub(16)..).unwrap_or_default();
        self.pass(text.len());
        if context.token(BuiltIn::Indent).is_some() {
            let spaces = run::count_at_end(padded, b' ');
            match text.get(text.len().wrapping_sub(spaces + 1)) {
                Some(b'\n') => self.start_line(spaces),
                _ => self.skip_into_margin(text),
            }
        } else if has_line_break(text) {
            self.end_line();
        }
    }

    /// For text that may end in anything, and may go on with a margin.
    #[inline]
    fn skip_into_margin(&mut self, mut text: &[u8]) {
        while let Some(next_line) = text.get(run::until_in(text, 0, [(b'\n', b'\n')]) + 1..) {
            self.start_line(0);
            text = next_line;
        }
        if self.starts_line() {
            self.blocks.get_or_insert_default().skip(text);
        }
    }

    #[inline(always)]
    fn start_line(&mut self, spaces: usize) {
        self.end_line();
        self.blocks.get_or_insert_default().start_line(spaces);
    }

    #[inline(always)]
    fn end_line(&mut self) {
        let newline = if self.edge == Edge::Start { 0 } else { Gap::NEWLINE | Gap::BREAK };
        self.holds = self.holds & !Gap::SAME_LINE | newline;
    }

    /// Moves past text that ends a line even if it has no `\n`.
    #[inline]
    pub fn skip_line_break(&mut self, context: &Context, so_far: &[u8]) {
        let has_its_own = has_line_break(so_far.get(self.at..).unwrap_or_default());
        self.skip(context, so_far);
        match context.token(BuiltIn::Indent) {
            _ if has_its_own => {}
            Some(_) => self.start_line(0),
            None => self.end_line(),
        }
    }

    /// Whether nothing has been skipped or given since the last token.
    #[inline(always)]
    pub fn is_untouched(&self) -> bool {
        self.holds == Gap::EMPTY.bits && self.spent == 0
    }

    /// Whether a token has just been taken, so that [`Self::restart`] would come back here.
    #[inline]
    pub fn is_at_rest(&self) -> bool {
        self.is_untouched() && self.edge == Edge::Inside
    }

    /// Moves past text in which a line break does not count. It ends a line's margin.
    #[inline(always)]
    pub fn skip_continuation(&mut self, length: usize) {
        self.pass(length);
        self.blocks.iter_mut().for_each(|blocks| blocks.end_margin());
    }

    #[inline(always)]
    fn pass(&mut self, length: usize) {
        self.at += length;
        self.holds &= !Gap::ADJACENT;
    }

    #[inline]
    pub fn reach_end(&mut self) {
        if self.edge != Edge::End {
            let past = if self.holds & Gap::BREAK != 0 { Gap::PAST_LAST_LINE } else { 0 };
            (self.holds, self.edge) = (Gap::at_end(0).bits | past, Edge::End);
        }
        self.blocks.iter_mut().for_each(|blocks| blocks.start_line(0));
    }

    /// The parser has got a textless token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn give(&mut self, context: &Context, token: u32) {
        self.spent |= Gap::spent_by(context, token);
        match &mut self.blocks {
            Some(blocks) if context.is(token, BuiltIn::Indent) => blocks.indent(),
            Some(blocks) if context.is(token, BuiltIn::Dedent) => blocks.dedent(),
            _ => {}
        }
    }

    /// No other can follow the textless token that was just given.
    #[inline(always)]
    pub fn exhaust(&mut self) {
        self.spent |= Gap::EXHAUSTED;
    }

    #[inline(always)]
    pub fn is_exhausted(&self) -> bool {
        self.spent & Gap::EXHAUSTED != 0
    }

    /// Undoes the giving of a `newline`.
    #[inline]
    pub fn retract_newline(&mut self) {
        self.spent &= !Gap::NEWLINE;
    }

    /// The parser has got a token with text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nest(&mut self, context: &Context, token: u32) {
        if context.has_layout {
            self.brackets = context.brackets_after(token, self.brackets);
        }
    }

    /// Starts the gap after a token.
    #[inline(always)]
    pub fn restart(&mut self, at: usize) {
        (self.at, self.holds, self.spent, self.edge) = (at, Gap::EMPTY.bits, 0, Edge::Inside);
    }

    /// Both of those, and what only matters after recovery.
    #[inline]
    pub fn take(&mut self, context: &Context, token: u32, end: usize) {
        let counts = self.starts_line() && self.brackets == 0;
        self.blocks.iter_mut().filter(|_| counts).for_each(|blocks| blocks.settle());
        self.nest(context, token);
        self.restart(end);
    }

    /// Recovery has dropped a token, which ends at `end`. The gaps on its two sides become one.
    #[inline]
    pub fn drop(&mut self, context: &Context, token: u32, end: usize) {
        if context.is_textless(token) {
            self.give(context, token);
            let is_indent = context.is(token, BuiltIn::Indent);
            self.blocks.iter_mut().filter(|_| is_indent).for_each(|blocks| blocks.abandon());
        } else if self.gap(context).is_err() {
            self.blocks.iter_mut().for_each(|blocks| blocks.forgive());
        } else {
            self.skip_continuation(end - self.at);
        }
    }

    /// Recovery has given the parser a token that the text lacks. It stands before what is left of
    /// the gap.
    #[inline]
    pub fn insert(&mut self, context: &Context, token: u32) {
        if context.is(token, BuiltIn::Indent) {
            self.blocks.get_or_insert_default().insert_indent();
        } else if context.is(token, BuiltIn::Dedent) {
            self.blocks.iter_mut().for_each(|blocks| blocks.abandon());
        }
        if context.is_textless(token) {
            self.spent |= Gap::spent_by(context, token) & self.holds;
            return;
        }
        self.nest(context, token);
        // The end of the input goes on calling for a `newline`, and a line break is used up.
        if self.edge != Edge::End && self.spent & Gap::NEWLINE != 0 {
            self.holds &= !(Gap::NEWLINE | Gap::BREAK);
        }
        self.edge = if self.edge == Edge::Start { Edge::Inside } else { self.edge };
        self.spent = 0;
    }

    #[inline]
    pub fn unwind(&mut self, unwound: Unwound) {
        self.brackets = self.brackets.saturating_add_signed(-unwound.brackets);
        if let Some(blocks) = &mut self.blocks {
            (0..unwound.blocks).for_each(|_| blocks.abandon());
        }
    }
}

/// Skipped text is mostly short, and a line break in it mostly first, so `memchr` would be slower.
#[inline(always)]
#[expect(clippy::manual_contains)]
fn has_line_break(text: &[u8]) -> bool {
    text.iter().any(|&byte| byte == b'\n')
}
