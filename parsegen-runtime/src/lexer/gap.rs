//! What lies between two tokens, in terms of the textless tokens that it calls for.

use crate::tables::Context;
use crate::tables::format::BuiltIn;

/// The textless tokens whose conditions hold, and which have not been given yet.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Gap {
    /// A bit for each [`BuiltIn`] but `dedent`, and those below.
    pub(super) bits: u16,
    pub dedents: u16,
}

impl Gap {
    /// A line ends here, or the input does.
    pub(super) const BREAK: u16 = 1 << 5;
    /// No token has been implied here yet.
    pub(super) const MAY_IMPLY: u16 = 1 << 6;
    /// The `newline` is given whether or not it fits.
    pub(super) const FORCED: u16 = 1 << 7;
    /// The input ends, and its last line has ended before that.
    pub(super) const PAST_LAST_LINE: u16 = 1 << 8;
    /// Among the bits that are used up: nothing more is due.
    pub(super) const EXHAUSTED: u16 = 1 << 9;

    pub(super) const NEWLINE: u16 = 1 << BuiltIn::Newline as u16;
    pub(super) const ADJACENT: u16 = 1 << BuiltIn::Adjacent as u16;
    pub(super) const SAME_LINE: u16 = 1 << BuiltIn::SameLine as u16;
    pub(super) const INDENT: u16 = 1 << BuiltIn::Indent as u16;

    /// Right after a token.
    pub const EMPTY: Self =
        Self { bits: Self::ADJACENT | Self::SAME_LINE | Self::MAY_IMPLY, dedents: 0 };

    /// At the end of the input, with this many blocks open.
    #[inline]
    pub fn at_end(dedents: u16) -> Self {
        Self { bits: Self::NEWLINE | Self::BREAK | Self::MAY_IMPLY, dedents }
    }

    /// The built-in's token, if the grammar has it and it is due.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn due(self, context: &Context, built_in: BuiltIn) -> Option<u32> {
        let holds = match built_in {
            BuiltIn::Dedent => self.dedents > 0,
            _ => self.bits & 1 << built_in as u16 != 0,
        };
        if holds { context.token(built_in) } else { None }
    }

    /// `indent` or `dedent`, and how often it is due.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn block_change(self, context: &Context) -> Option<(u32, u16)> {
        match self.due(context, BuiltIn::Indent) {
            Some(indent) => Some((indent, 1)),
            None => Some((self.due(context, BuiltIn::Dedent)?, self.dedents)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn forced_newline(self, context: &Context) -> Option<u32> {
        let is_forced = context.has_layout && self.bits & Self::FORCED != 0;
        if is_forced { self.due(context, BuiltIn::Newline) } else { None }
    }

    #[inline(always)]
    pub fn is_past_last_line(self) -> bool {
        self.bits & Self::PAST_LAST_LINE != 0
    }

    #[inline(always)]
    pub fn has_break(self) -> bool {
        self.bits & Self::BREAK != 0
    }

    #[inline(always)]
    pub fn may_imply(self, context: &Context) -> bool {
        context.implied.len() > 0 && self.bits & Self::MAY_IMPLY != 0
    }

    /// Without what is given whether or not it fits.
    #[inline]
    pub fn unforced(self) -> Self {
        Self { bits: self.bits & !(Self::FORCED | Self::INDENT), dedents: 0 }
    }

    /// Without `adjacent` and `same_line`.
    #[inline(always)]
    pub fn loosened(self) -> Self {
        Self { bits: self.bits & !(Self::ADJACENT | Self::SAME_LINE), ..self }
    }

    /// As if the two tokens stood side by side too.
    #[inline]
    pub fn or_empty(self) -> Self {
        Self { bits: self.bits | Self::ADJACENT | Self::SAME_LINE, ..self }
    }

    /// What is left once this textless token has been given.
    #[inline]
    pub fn after(self, context: &Context, token: u32) -> Self {
        let dedents = self.dedents.saturating_sub(context.is(token, BuiltIn::Dedent).into());
        Self { bits: self.bits & !Self::spent_by(context, token), dedents }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn spent_by(context: &Context, token: u32) -> u16 {
        match () {
            () if context.is(token, BuiltIn::Newline) => Self::NEWLINE,
            () if context.is(token, BuiltIn::Adjacent) => Self::ADJACENT,
            () if context.is(token, BuiltIn::SameLine) => Self::SAME_LINE,
            // A `newline` comes before these, and nothing comes after an implied token.
            () if context.is(token, BuiltIn::Indent) => Self::NEWLINE | Self::INDENT,
            () if context.is(token, BuiltIn::Dedent) => Self::NEWLINE,
            () => Self::NEWLINE | Self::ADJACENT | Self::SAME_LINE | Self::MAY_IMPLY,
        }
    }
}
