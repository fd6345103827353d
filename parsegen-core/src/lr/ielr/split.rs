//! Builds the states again, merging two that share a core unless an annotation tells them apart.
//!
//! Only the lookaheads that annotations ask about are carried along. Merging never changes an
//! outcome that a state already has, so a transition that was right once stays right until its own
//! state gains lookaheads.

use std::collections::VecDeque;

use super::annotate::Annotation;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TokenSet};
use crate::lr::channels::{Channels, Source};
use crate::lr::{Automaton, MAX_STATES, State, StateId, lr0};
use crate::util::{Id, Set, ids};

/// The lookaheads of the reductions are left to be computed.
pub fn split(
    grammar: &Grammar,
    lalr: &Automaton,
    channels: &[Channels],
    annotations: &[Set<Annotation>],
) -> Result<Vec<State>, Vec<Diagnostic>> {
    let asked = |(state, annotations)| asked_about(grammar, state, annotations);
    let mut splitter = Splitter {
        grammar,
        lalr,
        channels,
        annotations,
        asked: lalr.states.iter().zip(annotations).map(asked).collect(),
        isocores: lalr.state_ids().map(|id| vec![id]).collect(),
        copies: lalr.state_ids().map(|core| Isocore::new(lalr, core)).collect(),
        queue: VecDeque::new(),
    };
    for start in ids(grammar.entries.len()) {
        splitter.merge(
            start,
            splitter.asked[start].iter().map(|_| grammar.no_tokens()).collect::<Vec<_>>(),
        );
    }
    while let Some(id) = splitter.queue.pop_front() {
        if splitter.copies.len() > MAX_STATES {
            return Err(vec![lr0::too_large(grammar)]);
        }
        splitter.propagate(id);
    }
    Ok(splitter.reachable_states())
}

/// For each kernel item, the lookaheads that matter. Empty if the state has no annotation.
fn asked_about(grammar: &Grammar, state: &State, annotations: &Set<Annotation>) -> Vec<TokenSet> {
    if annotations.is_empty() {
        return Vec::new();
    }
    let mut asked = vec![grammar.no_tokens(); state.kernel.len()];
    for annotation in annotations {
        for &item in annotation.contributions.iter().flat_map(|each| &each.items) {
            asked[item].insert(annotation.token);
        }
    }
    asked
}

/// One of the states that share a core. The first has the core's own number.
struct Isocore {
    core: StateId,
    /// Of the kernel items. `None` until a transition leads here.
    lookaheads: Option<Vec<TokenSet>>,
    /// Of the shifts and then the gotos.
    targets: Vec<StateId>,
    is_queued: bool,
}

impl Isocore {
    fn new(lalr: &Automaton, core: StateId) -> Self {
        Self { core, lookaheads: None, targets: lalr.states[core].targets(), is_queued: false }
    }
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    channels: &'a [Channels],
    annotations: &'a [Set<Annotation>],
    asked: Vec<Vec<TokenSet>>,
    /// For each core.
    isocores: Vec<Vec<StateId>>,
    copies: Vec<Isocore>,
    /// The states whose lookaheads have yet to reach their successors.
    queue: VecDeque<StateId>,
}

impl Splitter<'_> {
    fn propagate(&mut self, id: StateId) {
        self.copies[id].is_queued = false;
        let mut targets = std::mem::take(&mut self.copies[id].targets);
        for target in &mut targets {
            let Isocore { core, lookaheads, .. } = &self.copies[*target];
            if lookaheads.is_some() && self.asked[*core].is_empty() {
                continue;
            }
            let (core, arriving) = (*core, self.carried(id, *core));
            let mut candidates = [*target].into_iter().chain(self.isocores[core].iter().copied());
            let fitting = candidates.find(|&candidate| self.fits(candidate, &arriving));
            *target = fitting.unwrap_or_else(|| self.add(core));
            self.merge(*target, arriving);
        }
        self.copies[id].targets = targets;
    }

    /// The lookaheads that matter, of those that the transition from `from` brings to `to`.
    fn carried(&self, from: StateId, to: StateId) -> Vec<TokenSet> {
        let Isocore { core, lookaheads, .. } = &self.copies[from];
        let (channels, here) = (&self.channels[*core], lookaheads.as_deref().unwrap_or_default());
        let mut arriving = Vec::new();
        for (asked, item) in self.asked[to].iter().zip(&self.lalr.states[to].kernel) {
            let mut tokens = self.grammar.no_tokens();
            let mut inherit = |index: usize| _ = here.get(index).map(|it| tokens.union_with(it));
            match self.lalr.source(self.grammar, *core, item.retreated()) {
                Source::Kernel(index) => inherit(index.index()),
                Source::Goto(goto) => {
                    channels.inherited[goto].iter().for_each(|index| inherit(index.index()));
                    tokens.union_with(&channels.always[goto]);
                }
            }
            tokens.intersect_with(asked);
            arriving.push(tokens);
        }
        arriving
    }

    /// Whether each conflict comes out alike. Having no action at all goes with any outcome.
    fn fits(&self, id: StateId, arriving: &[TokenSet]) -> bool {
        let Isocore { core, lookaheads: Some(present), .. } = &self.copies[id] else { return true };
        present == arriving
            || self.annotations[*core].iter().all(|annotation| {
                let outcome = |lookaheads| annotation.outcome(self.grammar, lookaheads);
                outcome(present).zip(outcome(arriving)).is_none_or(|(old, new)| old == new)
            })
    }

    fn add(&mut self, core: StateId) -> StateId {
        let id = StateId::new(self.copies.len());
        self.copies.push(Isocore::new(self.lalr, core));
        self.isocores[core].push(id);
        id
    }

    fn merge(&mut self, id: StateId, arriving: Vec<TokenSet>) {
        let copy = &mut self.copies[id];
        let mut grew = copy.lookaheads.is_none();
        match &mut copy.lookaheads {
            None => copy.lookaheads = Some(arriving),
            Some(present) => {
                present.iter_mut().zip(&arriving).for_each(|(old, new)| grew |= old.union_with(new))
            }
        }
        if grew && !std::mem::replace(&mut copy.is_queued, true) {
            self.queue.push_back(id);
        }
    }

    /// A transition that moved to another isocore may have left its first target stranded.
    fn reachable_states(&self) -> Vec<State> {
        let mut reached = vec![false; self.copies.len()];
        let mut pending: Vec<StateId> = ids(self.grammar.entries.len()).collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                pending.extend_from_slice(&self.copies[id].targets);
            }
        }
        let kept: Vec<StateId> = ids(self.copies.len()).filter(|&id| reached[id]).collect();
        let mut new_ids = vec![StateId(0); self.copies.len()];
        kept.iter().zip(ids(kept.len())).for_each(|(&old, new)| new_ids[old] = new);
        let state = |&id: &StateId| {
            let Isocore { core, targets, .. } = &self.copies[id];
            let targets = targets.iter().map(|&target| new_ids[target]).collect::<Vec<_>>();
            self.lalr.states[*core].with_targets(&targets)
        };
        kept.iter().map(state).collect()
    }
}
