//! Keeps a probe from going down the same deep stack over and over.
//!
//! After `a .. a .. a`, with `..` grouping to the right, trying `)` reduces the whole chain, and each
//! error in the chain would try it again. So the stack is cut into stretches, and a probe that goes
//! through several notes where it entered each, and where it entered the last. The next one with
//! that token jumps from the first such place that it meets to the last.

use alloc::vec::Vec;

use super::{Config, Fate, Probe};

/// The entries in a stretch.
const STRETCH: usize = 8;
/// A probe that takes this many moves in one stretch may never leave it.
const MAX_MOVES: usize = 10_000;

/// For each stretch, those that start in it.
#[derive(Default)]
pub struct Shortcuts(Vec<Vec<Shortcut>>);

/// Both ends have nothing but the real stack under them.
struct Shortcut {
    token: u32,
    from: Config,
    to: Config,
    /// The states on the way, if the grammar's messages need them.
    states: Vec<u32>,
}

impl Shortcuts {
    fn find(&self, from: Config, token: u32) -> Option<&Shortcut> {
        self.0.get(from.depth / STRETCH)?.iter().find(|it| it.token == token && it.from == from)
    }

    fn add(&mut self, shortcut: Shortcut) {
        let stretch = shortcut.from.depth / STRETCH;
        self.0.resize_with(self.0.len().max(stretch + 1), Vec::new);
        self.0[stretch].push(shortcut);
    }
}

/// A probe knows its shortcuts only by this, so that a parser that has none does not hold their code.
pub trait Descend {
    /// Forgets those that depend on more than the lowest `depth` states.
    fn truncate(&mut self, depth: usize);

    /// Goes with a token to where it enters its last stretch, and notes the states on the way.
    fn descend(
        &mut self,
        probe: Probe,
        from: Config,
        token: u32,
        visited: Option<&mut Vec<u32>>,
    ) -> Config;
}

impl Descend for Shortcuts {
    #[inline]
    fn truncate(&mut self, depth: usize) {
        self.0.truncate(depth / STRETCH);
    }

    fn descend(
        &mut self,
        mut probe: Probe,
        mut config: Config,
        token: u32,
        visited: Option<&mut Vec<u32>>,
    ) -> Config {
        // Where each leg of the way began, and its states.
        let mut legs: Vec<(Config, Vec<u32>)> = Vec::new();
        while let Some(leg) = match self.find(config, token) {
            Some(shortcut) => Some((shortcut.to, shortcut.states.clone())),
            None => cross_stretch(&mut probe, config, token),
        } {
            legs.push((core::mem::replace(&mut config, leg.0), leg.1));
        }
        let mut states = Vec::new();
        for (from, passed) in legs.into_iter().rev() {
            passed.into_iter().for_each(|state| note(&mut states, state));
            if from.is_on_stack() && self.find(from, token).is_none() {
                self.add(Shortcut { token, from, to: config, states: states.clone() });
            }
        }
        if let Some(visited) = visited {
            states.into_iter().for_each(|state| note(visited, state));
        }
        config
    }
}

/// Where the token enters a lower stretch, unless its fate is known before that.
fn cross_stretch(probe: &mut Probe, mut config: Config, token: u32) -> Option<(Config, Vec<u32>)> {
    let (stretch, mut states) = (config.depth / STRETCH, Vec::new());
    for _ in 0..MAX_MOVES {
        if probe.tables.folds {
            note(&mut states, config.state);
        }
        if probe.step(&mut config, token) != Fate::Open {
            break;
        }
        if config.is_on_stack() && config.depth / STRETCH < stretch {
            return Some((config, states));
        }
    }
    None
}

/// Adds a state to a short list that holds none twice.
#[inline]
pub fn note(states: &mut Vec<u32>, state: u32) {
    if !states.contains(&state) {
        states.push(state);
    }
}
