//! Tries tokens without touching the parser or running any action.
//!
//! A probe reads the real stack and puts its own pushes in a list of links, each of which points to
//! what lies below it. A [`Config`] is therefore cheap to copy, and any number can be alive at once.

mod shortcuts;

use alloc::vec::Vec;

use shortcuts::note;
pub use shortcuts::{Descend, Shortcuts};

use crate::stack::View;
use crate::tables::Tables;
use crate::tables::format::{Action, Driver, END, Fit, Step};

/// Only a grammar with settled conflicts can push this often without reading, and then for ever.
const MAX_PUSHES: usize = 100_000;
/// A token that has taken this many moves looks for shortcuts.
const MANY_MOVES: usize = 24;

/// A state of the parser, with its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    pub state: u32,
    pub depth: usize,
    /// One more than the index of the top link, or zero if the top is on the real stack.
    top: u32,
}

#[derive(Clone, Copy)]
struct Link {
    state: u32,
    below: u32,
}

/// What lasts from one probe to the next.
#[derive(Default)]
pub struct Scratch {
    links: Vec<Link>,
    /// The work done in all, for a search to keep its budget by.
    pub steps: usize,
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
        scratch.links.clear();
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
        self.read(config, token).or_else(|| self.read(config, self.tables.fallback(token)?))
    }

    /// [`Self::read`], for tables that have a [`Fit`] for the token.
    #[inline]
    pub fn read_if_likely(&mut self, config: Config, token: u32) -> Option<Config> {
        if self.tables.fit(config.state, token) == Fit::Never {
            None
        } else {
            self.read(config, token)
        }
    }

    /// Whether the parser can take a token, likewise.
    #[inline]
    pub fn takes(&mut self, config: Config, token: u32) -> bool {
        self.glance(config, token).unwrap_or_else(|| self.read(config, token).is_some())
    }

    /// The same, if a state that it soon comes to says so.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn glance(&mut self, mut config: Config, token: u32) -> Option<bool> {
        for _ in 0..MANY_MOVES {
            match self.tables.fit(config.state, token) {
                Fit::Depends => match self.step(&mut config, token) {
                    None => {}
                    verdict => return verdict,
                },
                fit => return Some(fit == Fit::Always),
            }
        }
        None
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
                Some(true) => return Some(config),
                None if self.scratch.links.len() - links < MAX_PUSHES => {}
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

    /// One move. Once the token's fate is known, returns whether it was taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, config: &mut Config, token: u32) -> Option<bool> {
        self.scratch.steps += 1;
        match self.tables.driver {
            Driver::Predictive => self.predict(config, token),
            _ => self.shift_or_reduce(config, token),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_or_reduce(&mut self, config: &mut Config, token: u32) -> Option<bool> {
        match self.tables.action(config.state, token) {
            Action::Shift(next) => {
                *config = Config { state: next, ..self.pushed(*config, config.state) };
                Some(true)
            }
            Action::Reduce(production) => {
                self.has_acted |= self.tables.has_action(production);
                *config = self.reduced(*config, production, self.tables.length(production));
                None
            }
            Action::Accept => Some(true),
            Action::Error => Some(false),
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
    fn predict(&mut self, config: &mut Config, token: u32) -> Option<bool> {
        let next = config.state + 1;
        match self.tables.step(config.state) {
            Step::Read(wanted) => {
                config.state = next;
                return Some(wanted == token);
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
            Step::Accept => return Some(token == END),
            Step::Error => return Some(false),
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pushed(&mut self, config: Config, state: u32) -> Config {
        self.scratch.links.push(Link { state, below: config.top });
        Config { depth: config.depth + 1, top: self.scratch.links.len() as u32, ..config }
    }

    /// Pops the top of the stack into the state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn popped(&self, config: Config) -> Config {
        let depth = config.depth - 1;
        match config.top.checked_sub(1).map(|index| self.scratch.links[index as usize]) {
            Some(link) => Config { state: link.state, depth, top: link.below },
            None => Config::on_stack(self.stack.state(depth), depth),
        }
    }

    /// Whether the two will treat every text alike.
    pub fn are_same(&self, mut a: Config, mut b: Config) -> bool {
        while a.state == b.state && a.depth == b.depth {
            if a.top == b.top {
                return true;
            }
            (a, b) = (self.popped(a), self.popped(b));
        }
        false
    }

    /// Equal for configs that are the same, and seldom for others.
    pub fn fingerprint(&self, mut config: Config, seed: usize) -> u64 {
        let mut hash = (config.depth as u64) << 32 | (seed as u64) << 12;
        for _ in 0..8 {
            hash =
                (hash.rotate_left(5) ^ u64::from(config.state)).wrapping_mul(0x517c_c1b7_2722_0a95);
            if config.depth == 0 {
                break;
            }
            config = self.popped(config);
        }
        hash
    }
}

impl Config {
    /// The lowest `depth` states of the real stack, under `state`.
    pub fn on_stack(state: u32, depth: usize) -> Self {
        Self { state, depth, top: 0 }
    }

    fn is_on_stack(self) -> bool {
        self.top == 0
    }
}
