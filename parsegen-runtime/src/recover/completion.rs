//! The last resort, after Röhrich's "Methods for the automatic construction of error correcting
//! parsers" (1980). A short way to finish the parse is worked out, and the input is skipped up to a
//! token that fits somewhere along it.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::Recovery;
use super::edit::Change;
use super::search::PROOF;
use super::trial::{Place, Trial};
use crate::drivers::fork::Moment;
use crate::drivers::{Config, Feed, Grammar, Probe, Stop};
use crate::session::Listener;
use crate::tables::Details;
use crate::tables::format::{Driver, END, Step, UNREACHABLE};
use crate::text::Span;

/// How many tokens a completion may insert, and how many entries of the stack it may close.
#[derive(Clone, Copy)]
pub struct Reach {
    pub tokens: usize,
    pub entries: usize,
}

const NEARBY: Reach = Reach { tokens: 32, entries: 128 };
/// The input ends only once, so this may cost the depth of the stack.
const AT_END: Reach = Reach { tokens: 1_000_000, entries: usize::MAX };

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    pub(super) fn skip_to_safety(&mut self) -> Result<(), Stop> {
        self.fill(1);
        let details = self.session.machine.grammar.details();
        let (mut probe, origin) = self.session.probe();
        let mut closing = completion(&mut probe, details, origin, NEARBY);
        let (start, mut skipped) = (self.input.queue[0].token.span.start, 0);
        // Each try may reduce the whole stack, so the same kinds get only one.
        let mut tried = BTreeSet::new();
        let inserted = loop {
            // The built-in lexer has only one token to show, which says too little.
            let is_relexed = self.input.source.editor().is_some();
            let kinds = self.kinds(if is_relexed { 1 } else { PROOF });
            let is_at_end = kinds[0] == END;
            let mut probe = self.session.probe().0;
            if is_at_end {
                closing = completion(&mut probe, details, origin, AT_END);
            }
            let is_new = tried.insert(kinds) || is_relexed;
            self.unread();
            let trial = |trial: &mut Trial, start| fit(trial, start, &closing, is_at_end);
            match is_new.then(|| self.try_ahead(origin, None, PROOF, trial)).flatten() {
                None if !is_at_end => {
                    self.fill(1);
                    self.delete(self.input.here().end);
                }
                inserted => break inserted,
            }
            skipped += 1;
        };
        let end = self.input.last_end;
        if skipped > 0 {
            let plural = if skipped == 1 { "" } else { "s" };
            self.note(
                Span { start: start.min(end), end },
                None,
                format!("skipped {skipped} token{plural}"),
            );
        }
        let (count, config, closed) = inserted.ok_or(Stop::Rejected)?;
        self.follow_trial(config, closed);
        for &token in &closing[..count] {
            self.append(token, self.missing(self.session.machine.tables().kind(token)))?;
        }
        self.commit(1).map(drop)
    }
}

/// How many of the closing tokens it takes before the parser can read on. Also where it is then, and when it had
/// read those.
fn fit(
    trial: &mut Trial,
    mut place: Place,
    closing: &[u32],
    is_at_end: bool,
) -> Option<(usize, Config, Moment)> {
    trial.keep_choices();
    for count in 0.. {
        // The end is worth trying only once all is closed; each try could reduce the whole stack.
        let is_worth_trying = !is_at_end || count < NEARBY.tokens || count == closing.len();
        let mut reached = Some(place).filter(|_| is_worth_trying);
        let closed = trial.probe.now();
        while let Some(place) = reached {
            if place.is_accepted || place.index == PROOF {
                return Some((count, place.config, closed));
            }
            reached = trial.read(place);
        }
        place = trial.edit(place, Change::Append(*closing.get(count)?))?;
    }
    None
}

/// The start of a short row of insertable tokens that finishes the parse.
#[inline]
pub fn completion(probe: &mut Probe, details: &Details, origin: Config, reach: Reach) -> Vec<u32> {
    let mut tokens = Vec::new();
    let mut next = Some(origin);
    let floor = origin.depth.saturating_sub(reach.entries);
    while let Some(config) = next.filter(|it| tokens.len() < reach.tokens && it.depth >= floor) {
        probe.scratch.steps += 1;
        next = match probe.tables.driver {
            Driver::Predictive => walk(probe, details, config, &mut tokens),
            _ => close_top(probe, details, config, &mut tokens),
        };
    }
    tokens
}

/// LL: one step, by the cheapest branch.
fn walk(
    probe: &mut Probe,
    details: &Details,
    config: Config,
    tokens: &mut Vec<u32>,
) -> Option<Config> {
    let mut next = config;
    next.state += 1;
    match probe.tables.step(config.state) {
        Step::Read(token) if details.costs.get(token) < UNREACHABLE => tokens.push(token),
        Step::Call(decision) => {
            next = probe.pushed(config, next.state);
            next.state = details.cheapest.get(decision);
        }
        Step::Jump(decision) => next.state = details.cheapest.get(decision),
        Step::Reduce(_) => {}
        Step::Return => next = probe.popped(config),
        Step::Read(_) | Step::Accept | Step::Error => return None,
    }
    Some(next)
}

/// LR: finishes items, as cheaply as can be, until the stack is shorter.
///
/// Finishing an item that began at the top symbol only swaps that symbol for another, so this is a
/// search for a shortest path among the states that can stand on top.
fn close_top(
    probe: &mut Probe,
    details: &Details,
    config: Config,
    tokens: &mut Vec<u32>,
) -> Option<Config> {
    let tables = probe.tables;
    // The cost, where it leads (nowhere, if to the end of the input), and the symbols to supply.
    let mut paths = vec![(0, Some(config), Vec::<u32>::new())];
    let mut seen = Vec::new();
    loop {
        let cheapest = (0..paths.len()).min_by_key(|&index| paths[index].0)?;
        let (cost, reached, mut symbols) = paths.swap_remove(cheapest);
        let Some(at) = reached.filter(|at| at.depth == config.depth) else {
            symbols.reverse();
            while let Some(symbol) = symbols.pop() {
                match symbol.checked_sub(tables.invalid) {
                    Some(rule) => {
                        symbols.extend(details.symbols.get(details.cheapest.get(rule)).iter().rev())
                    }
                    None => tokens.extend((symbol != END).then_some(symbol)),
                }
            }
            return reached;
        };
        if seen.contains(&at.state) {
            continue;
        }
        seen.push(at.state);
        let kernel = details.kernels.get(at.state);
        for item in 0..kernel.len() / 2 {
            let (production, dot) = (kernel.get(2 * item), kernel.get(2 * item + 1) as usize);
            let rest = details.symbols.get(production).iter().skip(dot);
            let cost = cost + rest.clone().map(|symbol| details.costs.get(symbol)).sum::<u32>();
            if cost < UNREACHABLE {
                let is_start = rest.clone().last() == Some(END);
                let next = (!is_start).then(|| probe.reduced(at, production, dot));
                paths.push((cost, next, symbols.iter().copied().chain(rest).collect()));
            }
        }
    }
}
