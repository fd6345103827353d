//! The input as a trial sees it, in front of the parser.
//!
//! Most lexers cut a text in one way, so a trial reads from a row of kinds. One that follows the
//! parser must lex again for each repair, since the repair changes what the parser can take.

use alloc::vec::Vec;

use super::Recovery;
use crate::drivers::fork::Place;
use crate::drivers::{Config, Feed, Follow, Grammar, Probe};
use crate::lexer::{Bookmark, Found, Unwound};
use crate::session::Listener;
use crate::tables::Context;
use crate::tables::format::END;

/// What lexing one token counts for in a search's budget, and the bytes that count for one more step.
const STEPS_PER_TOKEN: usize = 8;
const BYTES_PER_STEP: usize = 16;

/// A point in the input.
#[derive(Clone, Copy, Default)]
pub struct Spot {
    /// How many tokens have been read or dropped to get here. Textless ones count only if dropped.
    pub index: usize,
    /// Of two spots, the one with the higher offset is further on.
    pub offset: usize,
    bookmark: usize,
}

pub trait Ahead {
    /// Where the parser's input starts, or after so many tokens that it is known to take.
    fn spot(&self, index: usize) -> Spot;

    /// Whether the end of the input has been read.
    fn is_at_end(&self, spot: Spot) -> bool;

    /// The same, or whether the horizon has been reached.
    fn is_over(&self, spot: Spot) -> bool;

    /// Reads the next token, if it fits.
    fn read(&mut self, probe: &mut Probe, config: Config, spot: Spot) -> Option<(Config, Spot)>;

    /// Drops the next token, unless there is none, and gives its kind.
    fn drop(&mut self, probe: &mut Probe, config: Config, spot: Spot) -> Option<(u32, Spot)>;

    fn insert(&mut self, spot: Spot, _kind: u32, _: Unwound) -> Spot {
        spot
    }
}

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Runs a trial on at most `horizon` tokens, from the parser's place or from one further on. The
    /// configs of the last probe still hold.
    pub(super) fn try_ahead<T>(
        &mut self,
        from: Option<&Place>,
        horizon: usize,
        trial: impl FnOnce(&mut Probe, &mut dyn Ahead) -> T,
    ) -> T {
        if G::MAY_HAVE_CONTEXT
            && let Some(context) = self.session.machine.tables().context
            && let Some(follower) = self.input.source.follower(&self.session.machine.grammar)
        {
            let (mut probe, grammar) = self.session.resume_probe_with_grammar();
            let start = if let Some(Place::Text(start)) = from {
                start.clone()
            } else {
                follower.bookmark()
            };
            let real = follower.go_to(start.clone());
            let mut relexed =
                Relexed { follower, grammar, context, horizon, bookmarks: alloc::vec![start] };
            let result = trial(&mut probe, &mut relexed);
            relexed.follower.go_to(real);
            return result;
        }
        let skipped = if let Some(Place::Ahead(index)) = from { index + 1 } else { 0 };
        let mut kinds = Kinds(self.kinds(skipped + horizon).split_off(skipped));
        trial(&mut self.session.resume_probe(), &mut kinds)
    }
}

struct Kinds(Vec<u32>);

impl Ahead for Kinds {
    fn spot(&self, index: usize) -> Spot {
        Spot { index, offset: index, bookmark: 0 }
    }

    fn is_at_end(&self, spot: Spot) -> bool {
        self.is_over(spot) && self.0.last() == Some(&END)
    }

    fn is_over(&self, spot: Spot) -> bool {
        spot.index >= self.0.len()
    }

    fn read(&mut self, probe: &mut Probe, config: Config, spot: Spot) -> Option<(Config, Spot)> {
        Some((probe.read_softly(config, *self.0.get(spot.index)?)?, self.spot(spot.index + 1)))
    }

    fn drop(&mut self, _: &mut Probe, _: Config, spot: Spot) -> Option<(u32, Spot)> {
        let kind = *self.0.get(spot.index).filter(|&&kind| kind != END)?;
        Some((kind, self.spot(spot.index + 1)))
    }
}

struct Relexed<'r, G: Grammar> {
    follower: &'r mut dyn Follow<G>,
    grammar: &'r mut G,
    context: &'static Context,
    horizon: usize,
    bookmarks: Vec<Bookmark>,
}

impl<G: Grammar> Relexed<'_, G> {
    /// The next token, and its kind as far as the guards can tell so early.
    fn peek(&mut self, probe: &mut Probe, config: Config, from: usize) -> (Found, u32) {
        let found = self.follower.peek(self.grammar, probe, config, &mut |_| {});
        probe.scratch.steps += STEPS_PER_TOKEN + (found.span.end - from) / BYTES_PER_STEP;
        let token = self.follower.pending(probe.tables, found).token;
        let is_guarded = probe.tables.is_guarded(found.kind);
        (
            found,
            if is_guarded { self.grammar.guard(found.kind, &token.payload) } else { found.kind },
        )
    }

    fn go_to(&mut self, spot: Spot) {
        self.follower.go_to(self.bookmarks[spot.bookmark].clone());
    }

    fn here(&mut self, index: usize) -> Spot {
        let bookmark = self.follower.bookmark();
        let spot = Spot { index, offset: bookmark.offset(), bookmark: self.bookmarks.len() };
        self.bookmarks.push(bookmark);
        spot
    }
}

impl<G: Grammar> Ahead for Relexed<'_, G> {
    /// The parser does not trail a lexer that follows it, so the index is zero.
    fn spot(&self, _: usize) -> Spot {
        Spot { offset: self.bookmarks[0].offset(), ..Spot::default() }
    }

    fn is_at_end(&self, spot: Spot) -> bool {
        spot.offset == usize::MAX
    }

    fn is_over(&self, spot: Spot) -> bool {
        spot.index >= self.horizon || self.is_at_end(spot)
    }

    fn read(
        &mut self,
        probe: &mut Probe,
        mut config: Config,
        spot: Spot,
    ) -> Option<(Config, Spot)> {
        if self.is_over(spot) {
            return None;
        }
        self.go_to(spot);
        loop {
            let (found, kind) = self.peek(probe, config, spot.offset);
            config = probe.read_softly(config, kind)?;
            self.follower.take(probe.tables, found, kind);
            if kind == END {
                return Some((config, Spot { index: spot.index + 1, offset: usize::MAX, ..spot }));
            }
            if !self.context.is_textless(kind) {
                return Some((config, self.here(spot.index + 1)));
            }
        }
    }

    fn drop(&mut self, probe: &mut Probe, config: Config, spot: Spot) -> Option<(u32, Spot)> {
        if self.is_over(spot) {
            return None;
        }
        self.go_to(spot);
        let (found, kind) = self.peek(probe, config, spot.offset);
        self.follower.drop_token(probe.tables, self.context, found);
        (kind != END).then(|| (kind, self.here(spot.index + 1)))
    }

    fn insert(&mut self, spot: Spot, kind: u32, unwound: Unwound) -> Spot {
        self.go_to(spot);
        self.follower.insert(self.context, kind, unwound);
        self.here(spot.index)
    }
}
