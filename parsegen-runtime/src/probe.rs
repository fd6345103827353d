//! Tries tokens without touching the parser or running any action.
//!
//! A probe reads the real stack and puts its own pushes in a list of links, each of which points to
//! what lies below it. A [`Config`] is therefore cheap to copy, and any number can be alive at once.

use alloc::vec::Vec;

use crate::stack::View;
use crate::tables::Tables;
use crate::tables::format::{Action, Driver, END, Step};

/// Only a grammar with settled conflicts can push this often without reading, and then for ever.
const MAX_PUSHES: usize = 100_000;

/// A state of the parser, with its stack.
#[derive(Clone, Copy, Debug)]
pub struct Config {
    pub state: u32,
    pub depth: usize,
    /// One more than the index of the top link, or zero if the top is on the real stack.
    top: u32,
}

#[derive(Clone, Copy)]
pub struct Link {
    state: u32,
    below: u32,
}

pub struct Probe<'p> {
    pub tables: &'static Tables,
    pub stack: View<'p>,
    links: &'p mut Vec<Link>,
    /// The moves made so far, for a search to keep its budget by.
    pub steps: usize,
}

impl<'p> Probe<'p> {
    #[inline(always)]
    pub fn new(tables: &'static Tables, stack: View<'p>, links: &'p mut Vec<Link>) -> Self {
        links.clear();
        Self { tables, stack, links, steps: 0 }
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

    /// Reads a token, and notes each state on the way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_noting(
        &mut self,
        mut config: Config,
        token: u32,
        mut visited: Option<&mut Vec<u32>>,
    ) -> Option<Config> {
        let links = self.links.len();
        // Cyclic grammars, which only the interpreter runs, could reduce for ever.
        let patience =
            (config.depth + 1_000).saturating_mul(self.tables.rules.len() as usize + 100);
        for _ in 0..patience {
            self.steps += 1;
            if let Some(visited) =
                visited.as_mut().filter(|visited| !visited.contains(&config.state))
            {
                visited.push(config.state);
            }
            let outcome = match self.tables.driver {
                Driver::Predictive => self.predict(&mut config, token),
                _ => self.shift_or_reduce(&mut config, token),
            };
            match outcome {
                Some(true) => return Some(config),
                None if self.links.len() - links < MAX_PUSHES => {}
                _ => break,
            }
        }
        self.links.truncate(links);
        None
    }

    /// One move. Once the token's fate is known, returns whether it was taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_or_reduce(&mut self, config: &mut Config, token: u32) -> Option<bool> {
        match self.tables.action(config.state, token) {
            Action::Shift(next) => {
                *config = Config { state: next, ..self.pushed(*config, config.state) };
                Some(true)
            }
            Action::Reduce(production) => {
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
            Step::Reduce(_) => config.state = next,
            Step::Return => *config = self.popped(*config),
            Step::Accept => return Some(token == END),
            Step::Error => return Some(false),
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pushed(&mut self, config: Config, state: u32) -> Config {
        self.links.push(Link { state, below: config.top });
        Config { depth: config.depth + 1, top: self.links.len() as u32, ..config }
    }

    /// Pops the top of the stack into the state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn popped(&self, config: Config) -> Config {
        let depth = config.depth - 1;
        match config.top.checked_sub(1).map(|index| self.links[index as usize]) {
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
}
