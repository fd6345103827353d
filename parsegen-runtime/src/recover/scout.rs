//! Reads ahead of the parser, to find the next error before the parser is at it.
//!
//! The parser trails only where the user's code cannot tell. It catches up before a guard is asked,
//! and in a grammar whose actions steer the lexer, as soon as it has an action to run. It does not
//! trail a lexer that follows it, nor in a grammar with forks.

use super::Recovery;
use crate::drivers::{Feed, Grammar, Stop};
use crate::session::{Listener, Session};
use crate::tables::format::{END, traits};

/// How many tokens the parser trails the scout by.
const LAG: usize = 12;
/// How many tokens the scout reads before the parser follows.
const BATCH: usize = 128;

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Parses a batch of tokens, or gets past an error.
    pub(super) fn round(&mut self) -> Result<(), Stop> {
        if self.is_in_step() {
            self.fill(1);
            return self.pass_unscouted();
        }
        let (tables, is_steering) = (self.session.machine.tables(), self.session.is_steering());
        let mut config = self.session.probe().1;
        for index in 0..BATCH {
            self.fill(index + 1);
            let kind = self.input.queue[index].token.kind;
            let fallback = tables.fallback(kind).unwrap_or(kind);
            if tables.is_guarded(fallback) {
                self.commit(index)?;
                return self.pass_unscouted();
            }
            let mut probe = self.session.resume_probe();
            let Some(next) = probe.read_softly(config, kind) else {
                self.commit(index.saturating_sub(LAG))?;
                return self.get_past(index.min(LAG));
            };
            config = next;
            let is_converted =
                || [kind, fallback].iter().any(|&it| tables.has_trait(it, traits::CONVERTED));
            if kind == END || is_steering && (is_converted() || probe.has_acted(config)) {
                return self.commit(index + 1).map(drop);
            }
        }
        self.commit(BATCH - LAG).map(drop)
    }

    fn pass_unscouted(&mut self) -> Result<(), Stop> {
        self.through_forks(Session::classify)?;
        if self.session.takes(self.input.queue[0].token.kind) {
            self.pass()
        } else {
            self.get_past(0)
        }
    }
}
