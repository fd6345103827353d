//! Proposes edits of single tokens: one, or several that lie close together.

use alloc::collections::BTreeSet;

use super::{Candidate, Search, cost};
use crate::recover::edit::{Change, Extent};
use crate::recover::margins::indentation;
use crate::tables::format::Insertion;

impl Search<'_, '_, '_> {
    /// Proposes each edit of the token in front of a candidate.
    #[inline]
    pub(super) fn edit_token(&mut self, from: Candidate) {
        let Some((_, next)) = self.trial.approach(from.place) else { return };
        let start = next.found.span.start;
        let starts_line =
            start > from.place.spot.offset && indentation(self.trial.ahead.text(), start).is_some();
        // An edit far from the error is less likely, but the end of a line is a likely place in itself.
        let distance = self.trail.error().saturating_sub(from.place.index);
        let base = cost::MISTAKE + distance.min(1) + distance / 2;
        let joining = match next.found.span.is_empty() {
            true => 2 * cost::JOINING,
            false => usize::from(starts_line && distance == 0) * cost::JOINING,
        };
        self.try_edit(from, Change::Delete(Extent::Whole), base + 2 + joining);
        for index in 0..self.insertable.len() {
            let token = self.insertable[index];
            let insertion = self.trial.details.insertion(token);
            // Forgotten punctuation is likeliest, then a stray token.
            let (inserting, replacing) = match insertion {
                Insertion::Separator | Insertion::Likely => (1, 3),
                Insertion::Word => (4, 6),
                Insertion::Punctuation | Insertion::Never => (5, 6),
            };
            let replacing = match next.kind == self.trial.probe.tables.invalid {
                true if next.intended == Some(token) => 0,
                true if insertion == Insertion::Word => 3,
                _ => replacing,
            };
            let fits = self.try_edit(from, Change::Append(token), base + inserting);
            // Without a line break, the textless tokens are the same on either side of the gap.
            if starts_line {
                let joining = if insertion == Insertion::Punctuation { cost::JOINING } else { 1 };
                self.try_edit(from, Change::Prepend(token), base + inserting + joining);
            }
            if (fits || starts_line || replacing < inserting) && token != next.kind {
                self.try_edit(
                    from,
                    Change::Replace(Extent::Whole, token),
                    base + replacing + joining,
                );
            }
        }
    }

    /// Adds an edit to each candidate that has got stuck, and more for as long as none of any kind works.
    #[inline]
    pub(super) fn propose_more_edits(&mut self) {
        // A clash of two hashes only loses a candidate.
        let mut seen = BTreeSet::new();
        loop {
            for candidate in core::mem::take(&mut self.stuck) {
                let place = candidate.place;
                self.trial.probe.scratch.steps += 4;
                if self.has_steps_left()
                    && seen.insert(self.trial.probe.fingerprint(place.config, place.spot.offset))
                {
                    self.edit_token(candidate);
                }
            }
            if self.stuck.is_empty() || self.entrants.iter().any(Candidate::works) {
                return;
            }
        }
    }

    /// Returns whether the edit itself fits.
    #[inline]
    fn try_edit(&mut self, from: Candidate, change: Change, cost: usize) -> bool {
        let Some(candidate) = self.edited(from, change, cost) else { return false };
        // Further edits are tried only after those at or past the error, which keeps their number down.
        match from.place.index >= self.trail.error() {
            true => self.propose(candidate, |search, stops| search.stuck.extend(stops)),
            false => self.propose(candidate, |_, _| {}),
        }
        true
    }
}
