//! For `parse`, which mixes careful looks with plain scans. Those keep no track of the gap.

use super::{Bookmark, Fault, Found, Gap, Lexer, Lexicon, Scanned};
use crate::tables::format::alarms;
use crate::tables::{Context, Tables};
use crate::text::{Span, Text};

/// How the next token is found.
#[derive(Clone, Copy)]
pub enum Lexed {
    /// By the plain scan, from this offset.
    Plainly(usize),
    As {
        kind: u32,
        start: usize,
        end: usize,
    },
}

impl<'i, G: Lexicon<'i>> Lexer<'i, G> {
    /// The alarms to listen for in front of the token after `last`, which the parser has taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn listen(&mut self, context: &Context, state: u32, last: (u32, usize)) -> u32 {
        self.between.nest(context, last.0);
        // A textless token may not be the last of its gap.
        if context.has_layout && last.1 == self.between.at && !self.between.is_exhausted() {
            alarms::ALL
        } else {
            context.state_alarms.get(state)
        }
    }

    /// The token after a bookmark, if the plain scan finds one without setting off these alarms.
    #[inline]
    pub(crate) fn look_plainly(
        &self,
        tables: &Tables,
        Bookmark { modes, between }: &Bookmark,
        heard: u32,
    ) -> Option<Found> {
        let Scanned { outcome, start, end } =
            G::scan(self.visible, modes.mode(), between.at, heard);
        (outcome < tables.invalid).then(|| Found::new(outcome, Span { start, end }))
    }

    /// The alarms that the byte at this offset sets off, or all at the end of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn alarms_at(&self, context: &Context, offset: usize) -> u32 {
        self.visible
            .get(offset)
            .map_or(alarms::ALL, |&byte| context.set_off(self.modes.current(), byte))
    }

    /// Whether a token may start here that can have a textless one before it on its line.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_near(&self, context: &Context, state: u32) -> bool {
        self.alarms_at(context, self.between.at) & context.state_alarms.get(state) & alarms::NEAR
            != 0
    }

    /// Answers near alarms, if the token that set them off turns out to have no textless one before it.
    #[inline(never)]
    pub(crate) fn loose_token(&self, grammar: &G, heard: u32, start: usize) -> Option<Lexed> {
        let (tables, context) = (grammar.tables(), grammar.tables().context?);
        let Scanned { outcome: kind, end, .. } =
            G::scan_mode(self.visible, self.modes.current(), start);
        let is_loose = || context.is_loose(kind, heard) && !context.implies(kind);
        (kind < tables.invalid && is_loose()).then_some(Lexed::As { kind, start, end })
    }

    /// Answers the alarms at `start`, if they are those of one rival that does not match, or wins if it does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn lead(
        &self,
        tables: &Tables,
        context: &Context,
        state: u32,
        start: usize,
    ) -> Option<Lexed> {
        let byte = *self.visible.get(start)?;
        let set_off = context.set_off(self.modes.current(), byte) & context.state_alarms.get(state);
        let (rivals, leads) = (
            set_off & !alarms::GAP,
            context.state_leads.get(state) & context.byte_leads.get(byte.into()),
        );
        let has_own_bits = context.rival_modes.len() <= alarms::RIVAL_BITS;
        if rivals & alarms::NEAR != 0 || !rivals.is_power_of_two() || !has_own_bits {
            return None;
        }
        let (rival, does_lead) =
            (rivals.trailing_zeros() - alarms::RIVAL_SHIFT, rivals & leads != 0);
        // One that is not contextual is scanned in any case, and may well not match.
        let has_vetoes = !context.rival_vetoes.is_all_zeros();
        let is_due = does_lead || has_vetoes && context.rival_tokens.get(rival) == 0;
        if !is_due || context.rival_modes.get(rival) != self.modes.current() {
            return None;
        }
        match G::scan_rival(self.visible, tables.dfa.mode_count() + rival, start) {
            Scanned { outcome: Scanned::NO_MATCH, .. } if set_off == rivals => {
                Some(Lexed::Plainly(start))
            }
            Scanned { outcome: kind, end, .. } if does_lead && kind < tables.invalid => {
                let veto = context.rival_vetoes.get(rival);
                let may_be_vetoed = veto != 0
                    && tables.dfa.step(tables.dfa.starts.get(veto), self.visible, end).is_some();
                (!may_be_vetoed).then_some(Lexed::As { kind, start, end })
            }
            _ => None,
        }
    }

    /// Passes over the plain skips that no rival contests. Returns the byte after them, if
    /// that starts no skip.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pass_skips(&mut self, context: &Context) -> Option<u8> {
        loop {
            let (bytes, start) = (self.visible, self.between.at);
            let byte = *bytes.get(start)?;
            let set_off = context.set_off(self.modes.current(), byte);
            if set_off & alarms::GAP == 0 {
                return Some(byte);
            }
            if set_off & !(alarms::GAP | alarms::NEAR) != 0 {
                return None;
            }
            let Scanned { outcome, end, .. } = G::scan_skip(bytes, self.modes.current(), start);
            if outcome >= Scanned::NO_MATCH || context.plain_skips.get(outcome) == 0 {
                return None;
            }
            self.between.skip(context, bytes.get(..end)?);
        }
    }

    /// What is due here, unless the line is badly indented.
    #[inline(always)]
    pub(crate) fn sound_gap(&self, context: &Context) -> Option<Gap> {
        self.between.gap(context).ok()
    }

    #[inline(always)]
    pub(crate) fn give(&mut self, context: &Context, textless: u32) {
        self.between.give(context, textless);
    }

    #[inline(always)]
    pub(crate) fn exhaust_gap(&mut self) {
        self.between.exhaust();
    }

    #[inline(always)]
    pub(crate) fn offset(&self) -> usize {
        self.between.at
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
            if self.between.at < span.start {
                self.between.skip(context, self.text.bytes().get(..span.start).unwrap_or_default());
            }
        }
        Found::new(kind, span)
    }

    /// Catches up with a token that the parser has taken, where [`Self::listen`] was not asked.
    #[inline(always)]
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
