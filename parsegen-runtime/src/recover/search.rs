//! Finds the fewest edits after which the parser can read on.
//!
//! The idea is that of Diekmann and Tratt's CPCT+ ("Don't Panic! Better, Fewer, Syntax Errors for
//! LR Parsers", 2020): try all repairs of one edit, then of two, and so on, until some let the parser
//! take three tokens; of those, choose the one with which it gets furthest. Unlike there, replacing a
//! token is one edit, the first edit may lie before the token at which the error showed, and the
//! search is bounded by steps.

use alloc::vec::Vec;

use super::ahead::{Ahead, Spot};
use crate::drivers::fork::Moment;
use crate::drivers::{Config, Grammar, Probe};
use crate::lexer::{Pending, Unwound};
use crate::tables::Details;
use crate::tables::format::Insertion;

/// A repair works if the parser then takes this many tokens, the one at the error or later ones.
pub const PROOF: usize = 3;
/// A repair lasts if the parser takes this many tokens after the error.
const LASTING: usize = 100;

/// Inserts a token before the one at `index`, deletes that one, or does both.
#[derive(Clone, Copy)]
pub struct Edit {
    pub index: usize,
    /// The kinds of the two.
    pub deletes: Option<u32>,
    pub inserts: Option<u32>,
}

pub struct Problem<'p> {
    details: &'static Details,
    /// The config before each token, up to the one that cannot be read.
    configs: &'p [Config],
    /// Whether that token is invalid, and if so what it was meant to be.
    is_invalid: bool,
    intended: Option<u32>,
}

impl<'p> Problem<'p> {
    pub fn new<G: Grammar>(grammar: &G, configs: &'p [Config], culprit: &Pending<G>) -> Self {
        let is_invalid = culprit.token.kind == grammar.tables().invalid;
        Self { details: grammar.details(), configs, is_invalid, intended: culprit.fault.intended() }
    }
}

/// The repair that was chosen.
pub struct Plan {
    pub edits: Vec<Edit>,
    /// Where its trial ended, and when that had made the last edit.
    pub config: Config,
    pub edited: Moment,
}

/// The parser after some edits.
#[derive(Clone, Copy)]
struct Node {
    config: Config,
    /// In front of the next token to read.
    spot: Spot,
    /// The last edit, as an index into the history.
    last: Option<usize>,
    /// How unlikely the edits are. It only breaks ties.
    oddness: usize,
    edited: Moment,
}

struct Search<'s, 'p> {
    probe: &'s mut Probe<'p>,
    ahead: &'s mut dyn Ahead,
    problem: &'s Problem<'s>,
    error: usize,
    /// The probe's count of steps at which the budget is spent.
    deadline: usize,
    insertable: Vec<u32>,
    /// Each edit made, and the one before it.
    history: Vec<(Edit, Option<usize>)>,
    /// A bit for each hash of a node that was expanded. A clash only loses a node.
    seen: Vec<u64>,
    /// After one more edit than the nodes being expanded: those that work, and those that do not yet.
    working: Vec<Node>,
    stuck: Vec<Node>,
}

/// Looking for repairs takes at most `budget` steps, and so does comparing them. Only the single
/// edits at the error are always tried, and what they cost depends on the grammar alone.
pub fn search(
    probe: &mut Probe,
    ahead: &mut dyn Ahead,
    problem: &Problem,
    budget: usize,
) -> Option<Plan> {
    let deadline = probe.scratch.steps + budget;
    let error = problem.configs.len() - 1;
    let mut insertable: Vec<u32> = probe.tables.listing.iter().collect();
    insertable.retain(|&token| problem.details.insertion(token) != Insertion::Never);
    let (history, seen, working, stuck) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut search = Search {
        probe,
        ahead,
        problem,
        error,
        deadline,
        insertable,
        history,
        seen,
        working,
        stuck,
    };

    // An invalid token has to go whatever came before it.
    let earliest = if problem.is_invalid { error } else { 0 };
    let near = error.saturating_sub(1).max(earliest);
    // Most mistakes lie at the error or just before it, and a repair there that lasts cannot be beaten.
    (near..=error).rev().for_each(|index| search.expand(search.start(index)));
    let mut best = search.furthest(budget);
    if best.is_none_or(|best| best.spot.index < error + LASTING && !search.ahead.is_over(best.spot))
    {
        search.working.extend(best);
        for index in (earliest..near).rev() {
            if search.has_steps_left() {
                search.expand(search.start(index));
            }
        }
        while search.working.is_empty() && !search.stuck.is_empty() {
            for node in core::mem::take(&mut search.stuck) {
                if search.has_steps_left() && search.is_new(node) {
                    search.expand(node);
                }
            }
        }
        best = search.furthest(budget);
    }

    let Node { mut config, mut spot, mut last, edited, .. } = best?;
    // What comes much later may be what tells two readings apart.
    while !search.probe.is_decided(config)
        && let Some(next) = search.ahead.read(search.probe, config, spot)
    {
        (config, spot) = next;
    }
    let mut edits = Vec::new();
    while let Some((edit, before)) = last.map(|index| search.history[index]) {
        edits.insert(0, edit);
        last = before;
    }
    Some(Plan { edits, config, edited })
}

impl Search<'_, '_> {
    /// In front of the token at `index`, with no edit yet.
    fn start(&self, index: usize) -> Node {
        Node {
            config: self.problem.configs[index],
            spot: self.ahead.spot(index),
            last: None,
            oddness: 0,
            edited: Moment::START,
        }
    }

    fn has_steps_left(&self) -> bool {
        self.probe.scratch.steps <= self.deadline
    }

    fn is_new(&mut self, node: Node) -> bool {
        const BITS: u32 = 18;
        self.seen.resize(1 << (BITS - 6), 0);
        self.probe.scratch.steps += 4;
        let hash = self.probe.fingerprint(node.config, node.spot.offset) >> (64 - BITS);
        let (word, bit) = (&mut self.seen[hash as usize / 64], 1 << (hash % 64));
        core::mem::replace(word, *word | bit) & bit == 0
    }

    fn expand(&mut self, node: Node) {
        let dropped = self.ahead.drop(self.probe, node.config, node.spot);
        let edit = Edit { index: node.spot.index, deletes: None, inserts: None };
        if let Some((kind, spot)) = dropped {
            self.try_edit(Node { spot, ..node }, Edit { deletes: Some(kind), ..edit });
        }
        for index in 0..self.insertable.len() {
            let token = self.insertable[index];
            let Some(config) = self.probe.read(node.config, token) else { continue };
            let replaced =
                dropped.filter(|&(kind, _)| kind != token).map(|(kind, spot)| (Some(kind), spot));
            for (deletes, spot) in [(None, node.spot)].into_iter().chain(replaced) {
                let spot = self.ahead.insert(spot, token, Unwound::default());
                self.try_edit(
                    Node { config, spot, ..node },
                    Edit { deletes, inserts: Some(token), ..edit },
                );
            }
        }
    }

    /// Reads on from the config and spot after an edit, and files the result.
    fn try_edit(&mut self, mut node: Node, edit: Edit) {
        self.history.push((edit, node.last));
        node.last = Some(self.history.len() - 1);
        node.oddness += self.oddness(edit);
        node.edited = self.probe.now();
        // Further edits are tried only after those at or past the error, which keeps their number down.
        let may_go_on = edit.index >= self.error;
        let (mut stops, first) = ([None; PROOF], node.spot.index);
        while node.spot.index < first.max(self.error) + PROOF && !self.ahead.is_at_end(node.spot) {
            if may_go_on && !self.ahead.is_over(node.spot) {
                stops[node.spot.index - first] = Some(node);
            }
            let Some((config, spot)) = self.ahead.read(self.probe, node.config, node.spot) else {
                return self.stuck.extend(stops.into_iter().flatten());
            };
            node = Node { config, spot, ..node };
        }
        self.working.push(node);
    }

    /// Forgotten punctuation is likeliest, then a stray token. Edits far from the error are last.
    fn oddness(&self, edit: Edit) -> usize {
        let insertion = edit.inserts.map(|token| self.problem.details.insertion(token));
        let is_garbled = edit.deletes == Some(self.probe.tables.invalid);
        let kind = match (insertion, edit.deletes.is_some()) {
            (Some(_), _) if is_garbled && edit.inserts == self.problem.intended => 0,
            (Some(Insertion::Word), _) if is_garbled => 3,
            (Some(Insertion::Likely), false) => 1,
            (None, _) => 2,
            (Some(Insertion::Likely), true) => 3,
            (Some(Insertion::Word), false) => 4,
            (Some(_), false) => 5,
            (Some(_), true) => 6,
        };
        kind + 3 * self.error.saturating_sub(edit.index)
    }

    /// Runs the working repairs side by side until one is left, and that has shown whether it lasts.
    fn furthest(&mut self, budget: usize) -> Option<Node> {
        let deadline = self.probe.scratch.steps + budget;
        let mut runners: Vec<Node> = Vec::new();
        for oddness in 0..=self.working.iter().map(|node| node.oddness).max()? {
            runners.extend(self.working.iter().filter(|node| node.oddness == oddness));
        }
        self.working.clear();
        let mut alive: Vec<Node> = Vec::new();
        while let Some(last) = runners.iter().map(|node| node.spot).min_by_key(|spot| spot.offset) {
            let has_lasted = runners.len() == 1 && last.index >= self.error + LASTING;
            if has_lasted || self.ahead.is_over(last) || self.probe.scratch.steps > deadline {
                break;
            }
            alive.clear();
            for &node in &runners {
                let next = if node.spot.offset > last.offset {
                    Some((node.config, node.spot))
                } else {
                    self.ahead.read(self.probe, node.config, node.spot)
                };
                let Some((config, spot)) = next else { continue };
                let node = Node { config, spot, ..node };
                // Runners that have met will stay together, and the likelier one is already in.
                if !alive.iter().take(32).any(|it| {
                    it.spot.offset == spot.offset && self.probe.are_same(it.config, config)
                }) {
                    alive.push(node);
                }
            }
            if alive.is_empty() {
                break;
            }
            core::mem::swap(&mut runners, &mut alive);
        }
        runners.first().copied()
    }
}
