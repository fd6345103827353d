//! Finds fixes: proposes edits, makes each in a copy of the grammar, and keeps those that work.
//!
//! A trial builds the whole table again, so trials are rationed by the size of what they build.

mod forks;
mod levels;
mod meaning;
mod order;
mod proposals;
mod ranks;
mod wording;

use std::rc::Rc;

pub use levels::fresh_name;

use super::clash::{self, Clash, Signature, lr_of};
use super::forks::has_tie;
use super::group::{Group, Key};
use super::search::{self, Searcher};
use super::warnings::dead_alternatives;
use super::words::Words;
use super::{Case, Edit, Effect, Example, Fix, HANDFUL, apply};
use parsegen_core::analysis::{Analysis, analyze};
use parsegen_core::diagnostic::{Diagnostics, Place};
use parsegen_core::grammar::{RuleId, RuleKind};
use parsegen_core::lr::Settlement;
use parsegen_core::method::Method;
use parsegen_core::util::{Map, Set};

/// The work that the groups which the macro shows share, in the units of [`size`].
const SHARED_WORK: usize = 600_000;
/// The work for all the later groups.
const LATER_WORK: usize = 30 * SHARED_WORK;

pub struct Workshop<'a> {
    words: Words<'a>,
    analysis: &'a Analysis,
    groups: &'a [Group],
    signatures: Set<Signature>,
    dead: Vec<Place>,
    /// A change of method is tried once, for all groups.
    methods: Map<Method, Option<Rc<Trial>>>,
    work: usize,
}

struct Trial {
    analysis: Analysis,
    signatures: Vec<Signature>,
    forks: Vec<Signature>,
}

impl Trial {
    fn new(analysis: Analysis) -> Self {
        Self {
            signatures: clash::signatures(&analysis),
            forks: fork_signatures(&analysis),
            analysis,
        }
    }
}

fn fork_signatures(analysis: &Analysis) -> Vec<Signature> {
    clash::of_forks(analysis).iter().map(|clash| clash.signature(&analysis.grammar)).collect()
}

impl<'a> Workshop<'a> {
    pub fn new(words: Words<'a>, analysis: &'a Analysis, groups: &'a [Group]) -> Self {
        let signatures = match groups {
            [] => Set::default(),
            _ => clash::signatures(analysis).into_iter().chain(fork_signatures(analysis)).collect(),
        };
        let dead = if groups.is_empty() { Vec::new() } else { dead_alternatives(analysis) };
        Self { words, analysis, groups, signatures, dead, methods: Map::default(), work: 0 }
    }

    /// The fixes for the group at `index`. Groups must come in order.
    pub fn fixes(&mut self, index: usize, case: Case, searcher: &mut Searcher) -> Vec<Fix> {
        let left = SHARED_WORK.saturating_sub(self.work);
        let limit = match index {
            _ if index + 1 == self.groups.len().min(HANDFUL) => self.work + left,
            0..HANDFUL => self.work + left / 2,
            _ => LATER_WORK.min(self.work + SHARED_WORK),
        };
        let mut fixes: Vec<Fix> = Vec::new();
        for series in proposals::proposals(self.words, self.analysis, case) {
            let found = series.into_iter().find_map(|edits| {
                let trial = self.trial(&edits, limit).filter(|it| self.mends(index, &edits, it))?;
                if reads_on(&edits) && !settles(self.analysis, case, &trial.analysis) {
                    return None;
                }
                let meaning = meaning::meaning(self.words, case, &edits, &trial.analysis, searcher);
                Some(wording::fix(self.words, case, edits, &trial.analysis, meaning))
            });
            fixes.extend(found);
        }
        fixes.sort_by_key(|fix| fix.effect);
        if fixes.first().is_some_and(|fix| fix.effect == Effect::Keeps) {
            fixes.retain(|fix| fix.effect != Effect::Narrows);
        }
        fixes
    }

    /// The last trial to start may go past the limit, so each group that is shown gets one.
    fn trial(&mut self, edits: &[Edit], limit: usize) -> Option<Rc<Trial>> {
        let method = if let [Edit::Method(method)] = *edits { Some(method) } else { None };
        if let Some(known) = method.and_then(|method| self.methods.get(&method)) {
            return known.clone();
        }
        if self.work > limit {
            return None;
        }
        let analysis = analyze(&apply(self.words.written, edits), &mut Diagnostics::default());
        self.work += size(analysis.as_ref().unwrap_or(self.analysis));
        let trial = analysis.map(|analysis| Rc::new(Trial::new(analysis)));
        self.methods.extend(method.map(|method| (method, trial.clone())));
        trial
    }

    /// Whether the group's conflicts are gone, with no new one, and no alternative made useless.
    fn mends(&self, index: usize, edits: &[Edit], trial: &Trial) -> bool {
        // A fork is a conflict too, unless one was asked for.
        let forks = if reads_on(edits) { &[][..] } else { &trial.forks };
        let left = || trial.signatures.iter().chain(forks);
        if !left().all(|signature| self.signatures.contains(signature)) {
            return false;
        }
        let (grammar, clashes) = (&self.analysis.grammar, &self.groups[index].clashes);
        // Several conflicts can lie behind one clash of operator relations.
        let roles = |clash: &Clash| clash.relations.as_ref().map(|it| (it.left, it.right));
        let related: Set<_> = clashes.iter().filter_map(roles).collect();
        if !related.is_empty()
            && clash::clashes(&trial.analysis)
                .iter()
                .filter_map(roles)
                .any(|it| related.contains(&it))
        {
            return false;
        }
        let own: Set<_> = clashes.iter().map(|clash| clash.signature(grammar)).collect();
        // Another group may have conflicts that look the same, in other states.
        let alike = |analysis: &Analysis| {
            let all = clash::clashes(analysis).into_iter();
            all.filter(|clash| own.contains(&clash.signature(&analysis.grammar))).count()
        };
        let is_gone = !left().any(|signature| own.contains(signature))
            || matches!(edits, [Edit::Method(_)])
                && (1..=alike(self.analysis) - clashes.len()).contains(&alike(&trial.analysis));
        let is_own = |place| own.iter().any(|(.., places)| places.contains(&Some(place)));

        let is_lost = |place: Place| !self.dead.contains(&place) || is_own(place);
        is_gone
            && match edits[0] {
                Edit::Method(_) | Edit::Fork(_) | Edit::Prefer(_) => true,
                // Operators are inlined for the very purpose of letting precedence settle more.
                Edit::Inline(_) if !matches!(self.groups[index].key, Key::Operators(_)) => {
                    !precedence_meddles(edits, self.analysis, &trial.analysis)
                }
                _ => !dead_alternatives(&trial.analysis).into_iter().any(is_lost),
            }
    }
}

/// Whether the fix leaves the choice to run time.
fn reads_on(edits: &[Edit]) -> bool {
    matches!(edits[0], Edit::Fork(_) | Edit::Prefer(_) | Edit::Method(Method::Glr))
}

/// Whether an ambiguous example has just one best reading under the mended table, and no other text is seen
/// to have two where the group's conflicts were.
fn settles(before: &Analysis, case: Case, mended: &Analysis) -> bool {
    let Some(Example::Ambiguous([parse, _])) = &case.conflict.example else { return true };
    let own: Set<_> = case.group.clashes.iter().map(|it| it.signature(&before.grammar)).collect();
    let best = search::heaviest(mended, parse.entry(&before.grammar), &parse.tokens);
    best.is_some_and(|(_, count)| count == 1) && !has_tie(mended, own)
}

/// Whether declarations settle anything in or around the inlined rules. Inlining would then change
/// what they settle, and with it the language.
fn precedence_meddles(edits: &[Edit], before: &Analysis, after: &Analysis) -> bool {
    let grammar = &before.grammar;
    let is_inlined = |rule: RuleId| {
        let kind = grammar.rules[rule].kind;
        edits.iter().any(|edit| matches!(*edit, Edit::Inline(it) if kind == RuleKind::Written(it)))
    };
    let touched = grammar.productions.iter().filter(|production| {
        is_inlined(production.rule)
            || production.symbols.iter().filter_map(|it| it.rule()).any(is_inlined)
    });
    let touched: Set<Place> = touched.map(|production| production.place).collect();
    let settled = |analysis: &Analysis| -> Set<_> {
        let Some(table) = lr_of(&analysis.table) else { return Set::default() };
        let place = |it: &Settlement| analysis.grammar.productions[it.production].place;
        table.settlements.iter().map(|it| (place(it), it.token)).collect()
    };
    let (before, after) = (settled(before), settled(after));
    before != after || after.iter().any(|(place, _)| touched.contains(place))
}

/// Roughly the microseconds that the analysis took, unoptimised.
fn size(analysis: &Analysis) -> usize {
    let symbols: usize = analysis.grammar.productions.iter().map(|it| it.symbols.len() + 1).sum();
    let cells = match lr_of(&analysis.table) {
        Some(table) => {
            table.automaton.states.iter().map(|it| 10 + it.shifts.len() + 4 * it.gotos.len()).sum()
        }
        None => 0,
    };
    10 * symbols + cells
}
