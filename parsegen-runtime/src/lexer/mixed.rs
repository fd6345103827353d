//! For `parse`, which mixes careful looks with plain scans. Those keep no track of the gap.

use super::{Fault, Found, Lexer, Lexicon};
use crate::tables::format::alarms;
use crate::tables::{Context, Tables};
use crate::text::{Span, Text};

impl<'i, G: Lexicon<'i>> Lexer<'i, G> {
    /// Whether the plain scan will do for the token after `last`, which the parser has taken.
    ///
    /// It will if no alarm that the state listens for is set off by the next byte, or after one space
    /// by the byte after that. Any longer gap sets off [`alarms::GAP`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_plain(&mut self, context: &Context, state: u32, last: (u32, usize)) -> bool {
        let ((kind, after), bytes) = (last, self.text.bytes());
        self.between.nest(context, kind);
        // A textless token may not be the last of its gap.
        if context.has_layout && after == self.between.at {
            return false;
        }
        let Some(&[first, second]) = bytes.get(after..).and_then(<[u8]>::first_chunk) else {
            return false;
        };
        let next = core::hint::select_unpredictable(first == b' ', second, first);
        let space = context.byte_alarms.get(b' '.into()) & !alarms::GAP;
        let set_off = context.byte_alarms.get(next.into()) | if first == b' ' { space } else { 0 };
        set_off & context.state_alarms.get(state) == 0
    }

    /// Catches up with the plain scans, the last of which ended at `after`.
    #[inline(always)]
    pub(crate) fn catch_up(&mut self, after: usize) {
        if after != self.between.at {
            self.between.restart(after);
        }
    }

    /// Like [`Self::take`], but it stays in front of a token with text until it catches up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn hand_over(&mut self, tables: &Tables, context: &Context, found: Found) {
        self.change_mode(tables, found.outcome, found.span.start);
        if context.is_textless(found.kind) {
            self.between.give(context, found.kind);
        }
    }

    /// Goes back in front of a token that was handed over, by whichever scan. The token before it
    /// ended at `after`, which is zero if there was none.
    #[cold]
    pub(crate) fn back_to(
        &mut self,
        context: &Context,
        after: usize,
        kind: u32,
        span: Span,
    ) -> Found {
        if self.between.at != span.start {
            if after > 0 {
                self.between.restart(after.min(span.start));
            }
            let skipped = self.text.bytes().get(self.between.at..span.start).unwrap_or_default();
            if !skipped.is_empty() {
                self.between.skip(context, skipped);
            }
        }
        Found { kind, span, outcome: kind }
    }

    /// Catches up with a token that the parser has taken, where [`Self::is_plain`] was not asked.
    #[cold]
    pub(crate) fn go_past(&mut self, context: &Context, kind: u32, end: usize) {
        self.between.nest(context, kind);
        self.catch_up(end);
    }

    #[inline]
    pub(crate) fn has_known_fault(&self) -> bool {
        !matches!(self.fault, Fault::Unknown)
    }

    #[inline]
    pub(crate) fn retract_newline(&mut self) {
        self.between.retract_newline();
    }
}
