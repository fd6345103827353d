//! Looks for a text that has two best readings.
//!
//! Every build of a grammar with forks pays for this, so it only glances at each choice. What it misses is an
//! error at run time.

use crate::clash::{self, Clash, Signature};
use crate::group::{self, Group, Key};
use crate::search::{self, Aim, Searcher};
use crate::{Example, Parse};
use parsegen_core::analysis::Analysis;
use parsegen_core::util::{Map, Set};

const STEPS: usize = 120_000;

/// The groups of forks that have a tie, each with just the forks that are to blame.
pub fn ties(analysis: &Analysis, searcher: &mut Searcher) -> Vec<Group> {
    let grammar = &analysis.grammar;
    let mut groups = group::of_forks(analysis);
    let mut turns = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let mut firsts: Map<Signature, usize> = Map::default();
        for (at, clash) in group.clashes.iter().enumerate() {
            firsts.entry(clash.signature(grammar)).or_insert(at);
        }
        turns.extend(firsts.into_values().enumerate().map(|(round, at)| (round, index, at)));
    }
    // Each group has a turn before any has its second.
    turns.sort_unstable();
    let limit = searcher.steps + STEPS;
    for (_, index, at) in turns {
        let group = &mut groups[index];
        if searcher.steps < limit && group.tie.is_none() {
            group.tie = tie(analysis, searcher, &group.clashes[at]);
            group.clashes.swap(0, if group.tie.is_some() { at } else { 0 });
        }
    }
    groups.retain(|group| group.tie.is_some());
    for group in
        groups.iter_mut().filter(|it| !matches!(it.key, Key::Operators(_) | Key::Ladder(_)))
    {
        let proved = group.clashes[0].signature(grammar);
        group.clashes.retain(|clash| clash.signature(grammar) == proved);
    }
    groups
}

/// Whether there is a tie at one of these choices.
pub fn has_tie(analysis: &Analysis, mut choices: Set<Signature>) -> bool {
    let mut searcher = Searcher::new(analysis, None);
    let mut clashes = clash::of_forks(analysis);
    clashes.retain(|clash| choices.swap_remove(&clash.signature(&analysis.grammar)));
    clashes
        .iter()
        .any(|clash| searcher.steps < STEPS && tie(analysis, &mut searcher, clash).is_some())
}

fn tie(analysis: &Analysis, searcher: &mut Searcher, clash: &Clash) -> Option<[Parse; 2]> {
    let Example::Ambiguous(parses) = searcher.example(clash, Aim::Glance)? else { return None };
    let grammar = &analysis.grammar;
    if grammar.productions.iter().all(|production| production.weight == 0) {
        return Some(parses);
    }
    let (best, _) = search::heaviest(analysis, parses[0].entry(grammar), &parses[0].tokens)?;
    Some(parses).filter(|parses| parses.iter().all(|it| it.tree.weight(grammar) == best))
}
