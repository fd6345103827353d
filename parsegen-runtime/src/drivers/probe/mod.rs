//! Tries tokens without touching the parser or running any action.
//!
//! A probe reads the real stack and puts its own pushes in a list of links, each of which points to
//! what lies below it. A [`Config`] is therefore cheap to copy, and any number can be alive at once.
//!
//! Past a [fork](super::fork), a config lies in the graph instead, and stands for all readings.

mod scratch;
mod shortcuts;

use alloc::vec::Vec;

use scratch::Link;
pub use scratch::{Ground, Scratch};
pub use shortcuts::{Descend, Shortcuts, note};

use super::fork::{ACCEPTED, EdgeId, Reading};
use crate::stack::View;
use crate::tables::format::{Action, Driver, END, Fit, Step};
use crate::tables::{Express, Tables};

/// Only a grammar with settled conflicts can push this often without reading, and then for ever.
const MAX_PUSHES: usize = 100_000;
/// A token that has taken this many moves looks for shortcuts.
const MANY_MOVES: usize = 24;

/// A state of the parser, with its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Config {
    pub state: u32,
    pub depth: usize,
    /// One more than the index of the top link, or zero if the top is on the real stack. Or else
    /// [`IN_GRAPH`] and its first edge; the depth is then zero.
    top: u32,
}

const IN_GRAPH: u32 = 1 << 31;

/// What a move has shown of its token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Open,
    Taken,
    Refused,
    /// The move was not made: it is one for the graph.
    Forked,
}

pub struct Probe<'p> {
    pub tables: &'static Tables,
    pub stack: View<'p>,
    pub scratch: &'p mut Scratch,
    shortcuts: Option<&'p mut dyn Descend>,
    /// Whether the moves so far may run an action.
    has_acted: bool,
}

impl<'p> Probe<'p> {
    /// The configs of earlier probes no longer hold.
    #[inline(always)]
    pub fn new(
        tables: &'static Tables,
        stack: View<'p>,
        scratch: &'p mut Scratch,
        shortcuts: Option<&'p mut dyn Descend>,
    ) -> Self {
        scratch.clear();
        Self::resume(tables, stack, scratch, shortcuts)
    }

    /// Keeps the configs of the last probe, since which the parser has not moved.
    #[inline(always)]
    pub fn resume(
        tables: &'static Tables,
        stack: View<'p>,
        scratch: &'p mut Scratch,
        shortcuts: Option<&'p mut dyn Descend>,
    ) -> Self {
        Self { tables, stack, scratch, shortcuts, has_acted: false }
    }

    /// The real stack, under this state.
    #[inline(always)]
    pub fn origin(&self, state: u32) -> Config {
        Config::on_stack(state, self.stack.state_depth)
    }

    /// Where the parser is after the token, if it can take it.
    #[inline(never)]
    pub fn read(&mut self, config: Config, token: u32) -> Option<Config> {
        self.read_noting(config, token, None)
    }

    /// The same, for a token that may be a soft keyword.
    pub fn read_softly(&mut self, config: Config, token: u32) -> Option<Config> {
        match self.tables.fallback(token) {
            Some(name) if self.tables.is_forking(token) => {
                self.read_in_graph(config, Reading::BothWays { keyword: token, name }, None)
            }
            name => self.read(config, token).or_else(|| self.read(config, name?)),
        }
    }

    /// [`Self::read`], for tables that have a [`Fit`] for the token.
    #[inline]
    pub fn read_if_likely(&mut self, config: Config, token: u32) -> Option<Config> {
        if self.fit(config, token) == Fit::Never { None } else { self.read(config, token) }
    }

    /// Whether the parser can take a token, likewise.
    #[inline]
    pub fn takes(&mut self, config: Config, token: u32) -> bool {
        self.glance(None, config, token).unwrap_or_else(|| self.read(config, token).is_some())
    }

    /// The same, if a state that it soon comes to says so. With the express table, the config must not be in the graph.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn glance(
        &mut self,
        express: Option<&Express>,
        mut config: Config,
        token: u32,
    ) -> Option<bool> {
        let express = express.filter(|_| self.tables.driver == Driver::Lr);
        for _ in 0..MANY_MOVES {
            match self.fit(config, token) {
                Fit::Depends => {}
                fit => return Some(fit == Fit::Always),
            }
            if let Some(express) = express
                && let Some(lane) = express.climb(config.state, token)
            {
                config.state = express.target(lane, self.popped(config).state);
                continue;
            }
            match self.step(&mut config, token) {
                Fate::Open => {}
                Fate::Forked => break,
                fate => return Some(fate == Fate::Taken),
            }
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fit(&self, config: Config, token: u32) -> Fit {
        if self.has_one_state(config) { self.tables.fit(config.state, token) } else { Fit::Depends }
    }

    /// Whether the config's state is one of the tables'. Past a fork it may stand for several.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_one_state(&self, config: Config) -> bool {
        !self.tables.has_forks || config.state < ACCEPTED
    }

    /// Reads a token, and notes each state on the way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_noting(
        &mut self,
        mut config: Config,
        token: u32,
        mut visited: Option<&mut Vec<u32>>,
    ) -> Option<Config> {
        let links = self.scratch.links.len();
        // Cyclic grammars, which only the interpreter runs, could reduce for ever.
        let patience =
            (config.depth + 1_000).saturating_mul(self.tables.rules.len() as usize + 100);
        for moves in 0..patience {
            if moves == MANY_MOVES
                && let Some(shortcuts) = &mut self.shortcuts
            {
                // A copy, since the address of this probe would keep its tables from being constants.
                let probe = Probe::resume(self.tables, self.stack, self.scratch, None);
                config = shortcuts.descend(probe, config, token, visited.as_deref_mut());
                self.has_acted = true;
            }
            if let Some(visited) = &mut visited {
                note(visited, config.state);
            }
            match self.step(&mut config, token) {
                Fate::Taken => return Some(config),
                Fate::Open if self.scratch.links.len() - links < MAX_PUSHES => {}
                Fate::Forked => return self.read_in_graph(config, Reading::AsItIs(token), visited),
                _ => break,
            }
        }
        self.scratch.links.truncate(links);
        None
    }

    /// Whether an action would have run before the next token is read, if the parser made this
    /// probe's moves and so came to `config`.
    pub fn has_acted(&mut self, mut config: Config) -> bool {
        while !self.has_acted && self.tables.is_finishing(config.state) {
            self.step(&mut config, self.tables.invalid);
        }
        self.has_acted
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_in_graph(
        &mut self,
        config: Config,
        reading: Reading,
        visited: Option<&mut Vec<u32>>,
    ) -> Option<Config> {
        // A copy, as for the shortcuts.
        (self.scratch.read_in_graph?)(
            &mut Probe::resume(self.tables, self.stack, self.scratch, None),
            config,
            reading,
            visited,
        )
    }

    /// One move.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, config: &mut Config, token: u32) -> Fate {
        self.scratch.steps += 1;
        match self.tables.driver {
            Driver::Predictive => self.predict(config, token),
            Driver::Lr if self.tables.has_forks && config.edge().is_some() => Fate::Forked,
            Driver::Lr => self.shift_or_reduce(config, token),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_or_reduce(&mut self, config: &mut Config, token: u32) -> Fate {
        match self.tables.action(config.state, token) {
            Action::Shift(next) => {
                *config = Config { state: next, ..self.pushed(*config, config.state) };
                Fate::Taken
            }
            Action::Reduce(production) => {
                self.has_acted |= self.tables.has_action(production);
                *config = self.reduced(*config, production, self.tables.length(production));
                Fate::Open
            }
            Action::Accept => Fate::Taken,
            Action::Fork(_) if self.tables.has_forks => Fate::Forked,
            Action::Error | Action::Fork(_) => Fate::Refused,
        }
    }

    /// LR: after `length` symbols have become the production's rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduced(&mut self, mut config: Config, production: u32, length: usize) -> Config {
        if length == 0 {
            config = self.pushed(config, config.state);
        }
        for _ in 1..length {
            config = self.popped(config);
        }
        Config { state: self.tables.goto(self.popped(config).state, production), ..config }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn predict(&mut self, config: &mut Config, token: u32) -> Fate {
        let next = config.state + 1;
        let taken_if = |fits| if fits { Fate::Taken } else { Fate::Refused };
        match self.tables.step(config.state) {
            Step::Read(wanted) => {
                config.state = next;
                return taken_if(wanted == token);
            }
            Step::Call(decision) => {
                *config = self.pushed(*config, next);
                config.state = self.tables.choices.get(decision, token);
            }
            Step::Jump(decision) => config.state = self.tables.choices.get(decision, token),
            Step::Reduce(production) => {
                self.has_acted |= self.tables.has_action(production);
                config.state = next;
            }
            Step::Return => *config = self.popped(*config),
            Step::Accept => return taken_if(token == END),
            Step::Error => return Fate::Refused,
        }
        Fate::Open
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pushed(&mut self, config: Config, state: u32) -> Config {
        self.scratch.links.push(Link { state, below: config.top });
        Config { depth: config.depth + 1, top: self.scratch.links.len() as u32, ..config }
    }

    /// Pops the top of the stack into the state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn popped(&self, config: Config) -> Config {
        self.ground().popped(config)
    }

    /// Whether the two will treat every text alike.
    pub fn are_same(&self, mut a: Config, mut b: Config) -> bool {
        while a.state == b.state && a.depth == b.depth {
            if a.top == b.top {
                return true;
            }
            let Some(below) = self.below(a).zip(self.below(b)) else { break };
            (a, b) = below;
        }
        false
    }

    /// Equal for configs that are the same, and seldom for others.
    pub fn fingerprint(&self, mut config: Config, seed: usize) -> u64 {
        let mut hash = (config.depth as u64) << 32 | (seed as u64) << 12;
        for _ in 0..8 {
            hash =
                (hash.rotate_left(5) ^ u64::from(config.state)).wrapping_mul(0x517c_c1b7_2722_0a95);
            let Some(below) = self.below(config) else { break };
            config = below;
        }
        hash
    }

    /// What lies under a config, if that is one thing.
    fn below(&self, config: Config) -> Option<Config> {
        match config.edge() {
            Some(first) => Some(self.scratch.forks()?.graph[first])
                .filter(|it| it.next.is_none())
                .map(|it| it.below),
            None => (config.depth > 0).then(|| self.popped(config)),
        }
    }
}

impl Config {
    /// The lowest `depth` states of the real stack, under `state`.
    pub fn on_stack(state: u32, depth: usize) -> Self {
        Self { state, depth, top: 0 }
    }

    #[inline]
    pub(super) fn in_graph(state: u32, EdgeId(first): EdgeId) -> Self {
        Self { state, depth: 0, top: IN_GRAPH | first }
    }

    /// Its first edge, if it is in the graph.
    #[inline]
    pub fn edge(self) -> Option<EdgeId> {
        (self.top & IN_GRAPH != 0).then_some(EdgeId(self.top & !IN_GRAPH))
    }

    #[inline]
    pub(super) fn with_state(self, state: u32) -> Self {
        Self { state, ..self }
    }

    fn is_on_stack(self) -> bool {
        self.top == 0
    }
}
