//! Proposes repairs that keep to one line, as for text that someone is still typing.
//!
//! The shortest way to end the parse begins with the tokens that end the line: after `if f(a,` it may be
//! `x ) then end`. Each start of that way is proposed. The line may also have been going to open something, as
//! `f(function` is, so the way may take a *detour*: any other token, from which it goes on by the shortest way again.

use alloc::vec::Vec;

use super::{Candidate, Search, cost};
use crate::recover::completion::{Reach, completion};
use crate::recover::edit::{Change, Extent};
use crate::tables::format::{END, Insertion};

/// The most tokens that finish a line before a detour, and after one.
const FIRST_STRETCH: Reach = Reach { tokens: 12, entries: 64 };
const LATER_STRETCH: Reach = Reach { tokens: 4, entries: 8 };
/// The most tokens that are dropped from the end of a line, and the most lines at which a token is cut.
const MAX_DROPPED: usize = 60;
const MAX_CUTS: usize = 300;

/// How many a way may take.
#[derive(Clone, Copy)]
pub struct Detours(pub usize);

impl Search<'_, '_, '_> {
    /// Proposes the ways to finish the line that ends at a candidate.
    #[inline]
    pub(super) fn finish_line(&mut self, from: Candidate, detours: Detours) {
        let cost = from.cost.max(cost::MISTAKE);
        self.go_on(Candidate { cost, ..from }, FIRST_STRETCH, detours);
    }

    #[inline]
    fn go_on(&mut self, mut from: Candidate, reach: Reach, Detours(detours): Detours) {
        let trial = &mut *self.trial;
        let Some(reading) = trial.probe.first_reading(from.place.config, reach.entries) else {
            return;
        };
        let mut way =
            completion(trial.probe, trial.details, reading, reach).into_iter().take(reach.tokens);
        while self.has_steps_left() {
            if from.last.is_some() {
                self.propose(from, |_, _| {});
            }
            let shortest = way.next();
            if let Some(left) = detours.checked_sub(1) {
                self.take_detours(from, shortest, Detours(left));
            }
            // The line's own end comes from the text.
            let shortest = shortest.filter(|&token| !self.ends_line(token));
            let Some(next) =
                shortest.and_then(|it| self.edited(from, Change::Append(it), cost::FINISHING))
            else {
                return;
            };
            from = next;
        }
    }

    #[inline]
    fn take_detours(&mut self, from: Candidate, shortest: Option<u32>, left: Detours) {
        // Most operators and most literals come to the same, as their ways show.
        let mut known: Vec<(usize, Vec<u32>)> = Vec::new();
        for index in 0..self.insertable.len() {
            let token = self.insertable[index];
            if Some(token) == shortest
                || self.trial.probe.tables.is_textless(token)
                || self.openers.contains(&token)
            {
                continue;
            }
            let is_telling = self.trial.details.insertion(token) <= Insertion::Likely;
            let cost = cost::FINISHING + cost::DETOUR - usize::from(is_telling);
            let Some(next) = self.edited(from, Change::Append(token), cost) else { continue };
            let trial = &mut *self.trial;
            let Some(reading) = trial.probe.first_reading(next.place.config, FIRST_STRETCH.entries)
            else {
                continue;
            };
            let way =
                (reading.depth, completion(trial.probe, trial.details, reading, LATER_STRETCH));
            if is_telling || !known.contains(&way) {
                self.go_on(next, LATER_STRETCH, left);
                known.push(way);
            } else {
                self.propose(next, |_, _| {});
            }
        }
    }

    #[inline]
    fn ends_line(&self, token: u32) -> bool {
        use crate::tables::format::BuiltIn::{Dedent, Indent, Newline};
        let context = self.trial.probe.tables.context;
        context.is_some_and(|it| [Newline, Indent, Dedent].iter().any(|&end| it.is(token, end)))
    }

    /// A string that lacks its closing quote has taken the rest of its line.
    #[inline]
    pub(super) fn finish_garbled_line(&mut self) {
        let (culprit, from) = (self.trail.culprit, self.start(self.trail.error()));
        if culprit.is_garbled
            && let Some(from) = self.replaced(from, Extent::Whole, culprit.intended, cost::MISTAKE)
        {
            self.finish_line(from, Detours(1));
        }
    }

    /// Proposes to drop all from the culprit to the end of its line.
    #[inline]
    pub(super) fn drop_rest_of_line(&mut self) {
        let (mut from, mut is_inside_out) = (self.start(self.trail.error()), false);
        for count in 0..MAX_DROPPED {
            let Some((_, next)) = self.trial.approach(from.place) else { return };
            let gap = self.trial.ahead.text().get(from.place.spot.offset..next.found.span.start);
            if count > 0 && gap.is_some_and(|gap| gap.contains(&b'\n')) {
                let each = if is_inside_out { cost::INSIDE_OUT } else { cost::DROPPED };
                let from = Candidate { cost: cost::MISTAKE + count * each, ..from };
                return self.finish_line(from, Detours(1));
            }
            is_inside_out |= next.is_garbled;
            let is_droppable = next.kind != END && !next.found.span.is_empty();
            match is_droppable
                .then(|| self.edited(from, Change::Delete(Extent::Whole), 0))
                .flatten()
            {
                Some(next) => from = next,
                None => return,
            }
        }
    }

    /// If the next token has several lines, proposes that it was meant to end with one of those.
    #[inline]
    pub(super) fn cut_token(&mut self, from: Candidate) {
        let Some((_, next)) = self.trial.approach(from.place) else { return };
        let (span, mut end) = (next.found.span, next.found.span.start + 1);
        for line in 0..MAX_CUTS {
            let rest = self.trial.ahead.text().get(end..span.end).unwrap_or_default();
            let Some(length) = rest.iter().position(|&byte| byte == b'\n') else { return };
            let cut = end + length - usize::from(rest[..length].ends_with(b"\r"));
            end += length + 1;
            // What is left of `"""` or `]]` points to its line.
            let text = self.trial.ahead.text();
            let doubt = if text[cut - 1] == text[span.end - 1] { 0 } else { 2 + line.min(4) };
            let (kind, cost) = (next.intended.or(Some(next.kind)), cost::MISTAKE + doubt);
            if let Some(from) = self.replaced(from, Extent::Until(cut), kind, cost) {
                self.finish_line(from, Detours(usize::from(line == 0)));
            }
        }
    }

    /// With a token of this kind in place of the next, or with none if it cannot be inserted.
    #[inline]
    fn replaced(
        &mut self,
        from: Candidate,
        extent: Extent,
        kind: Option<u32>,
        cost: usize,
    ) -> Option<Candidate> {
        let kind = kind.filter(|kind| self.insertable.contains(kind));
        let replaced = kind.and_then(|kind| self.edited(from, Change::Replace(extent, kind), cost));
        replaced.or_else(|| self.edited(from, Change::Delete(extent), cost + 2))
    }
}
