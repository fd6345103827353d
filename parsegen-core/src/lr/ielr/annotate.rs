//! Marks each state with the conflicts that its kernel's lookaheads help to decide.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, TokenId, TokenSet};
use crate::lr::channels::{Channels, KernelIndex, Source};
use crate::lr::table::contested;
use crate::lr::{Automaton, Follows, ItemId, StateId, Verdict, weigh};
use crate::util::{Id, Set};

const MAX_ANNOTATIONS: usize = 2_000_000;

/// A conflict on `token`, in this state or a later one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotation {
    pub token: TokenId,
    can_shift: bool,
    stake: Stake,
    /// In production order. Those that can never take part are left out.
    pub contributions: Vec<Contribution>,
}

/// What two states must agree on to be merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stake {
    /// The action that wins.
    Winner,
    /// All actions that no declaration rules out. Else a text would fork where it need not.
    Options,
}

/// A reduction that takes part in a conflict.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Contribution {
    production: ProductionId,
    /// It takes part if one of these items has the token as a lookahead. If there is none, always.
    pub items: Vec<KernelIndex>,
}

/// The paper's *dominant contribution*: what the parser does in the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Shift,
    Reduce(ProductionId),
    Forbidden,
    /// Whether it may shift, and a bit for each of the first contributions that it may reduce.
    Fork(bool, u64),
}

/// The annotations of each state.
pub fn annotate(
    grammar: &Grammar,
    lalr: &Automaton,
    follows: &Follows,
    channels: &[Channels],
    stake: Stake,
) -> Result<Vec<Set<Annotation>>, Vec<Diagnostic>> {
    let tracer = Tracer { grammar, lalr, follows, channels, stake };
    let predecessors = lalr.predecessors();
    let mut annotations = vec![Set::default(); lalr.states.len()];
    let mut pending =
        lalr.state_ids().flat_map(|state| tracer.conflicts(state)).collect::<Vec<_>>();
    let mut count = 0;
    while let Some((state, annotation)) = pending.pop() {
        if annotation.is_foregone(grammar) || annotations[state].contains(&annotation) {
            continue;
        }
        count += 1;
        if count > MAX_ANNOTATIONS {
            return Err(vec![too_many_conflicts(grammar)]);
        }
        for &earlier in &predecessors[state] {
            pending.push((earlier, tracer.before(&annotation, state, earlier)));
        }
        annotations[state].insert(annotation);
    }
    Ok(annotations)
}

fn too_many_conflicts(grammar: &Grammar) -> Diagnostic {
    Diagnostic::error(grammar.place(), "this grammar has too many conflicts for IELR(1) to trace")
        .help("use `lalr`, which shows them")
}

impl Annotation {
    /// The outcome in a state with these kernel lookaheads; `None` if it has no action at all.
    pub fn outcome(&self, grammar: &Grammar, lookaheads: &[TokenSet]) -> Option<Outcome> {
        self.outcome_with(grammar, |each| {
            each.items.iter().any(|&item| lookaheads[item].contains(self.token))
        })
    }

    /// Settles the conflict as [`crate::lr::Table`] does.
    fn outcome_with(
        &self,
        grammar: &Grammar,
        takes_part: impl Fn(&Contribution) -> bool,
    ) -> Option<Outcome> {
        let (mut can_shift, mut first, mut options) = (self.can_shift, None, 0_u64);
        for (index, each) in self.contributions.iter().enumerate() {
            if !each.items.is_empty() && !takes_part(each) {
                continue;
            }
            match if can_shift { weigh(grammar, each.production, self.token) } else { None } {
                Some(Verdict::Shift) => continue,
                Some(Verdict::Neither) => return Some(Outcome::Forbidden),
                Some(Verdict::Reduce) => can_shift = false,
                None => {}
            }
            first = first.or(Some(Outcome::Reduce(each.production)));
            options |= 1 << index.min(63);
        }
        if self.stake == Stake::Options && options.count_ones() + u32::from(can_shift) > 1 {
            return Some(Outcome::Fork(can_shift, options));
        }
        if can_shift { Some(Outcome::Shift) } else { first }
    }

    /// Whether no lookahead can change the outcome: the paper's *split-stable*. Contributions that
    /// each leave it alone do so together too.
    fn is_foregone(&self, grammar: &Grammar) -> bool {
        let least = self.outcome_with(grammar, |_| false);
        self.contributions.iter().all(|one| {
            one.items.is_empty()
                || self.outcome_with(grammar, |each| each.production == one.production) == least
        })
    }
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    follows: &'a Follows,
    channels: &'a [Channels],
    stake: Stake,
}

impl Tracer<'_> {
    /// The conflicts of `id` itself, before any is settled.
    fn conflicts(&self, id: StateId) -> Vec<(StateId, Annotation)> {
        let state = &self.lalr.states[id];
        if state.reductions.is_empty() {
            return Vec::new();
        }
        let readable = state.readable(self.grammar.tokens.len());
        let annotation = |token| {
            let reductions = state.reductions.iter().filter(|it| it.lookahead.contains(token));
            let contributions = reductions.filter_map(|reduction| {
                let item = self.lalr.last_item(self.grammar, reduction.production);
                self.contribution(reduction.production, token, id, &[item])
            });
            let can_shift = readable.contains(token);
            (
                id,
                Annotation {
                    token,
                    can_shift,
                    stake: self.stake,
                    contributions: contributions.collect::<Vec<_>>(),
                },
            )
        };
        contested(&readable, &state.reductions).iter().map(annotation).collect()
    }

    /// What an annotation of `state` says about its predecessor `earlier`.
    fn before(&self, annotation: &Annotation, state: StateId, earlier: StateId) -> Annotation {
        let kernel = &self.lalr.states[state].kernel;
        let Annotation { token, can_shift, stake, .. } = *annotation;
        let (mut contributions, mut items) = (Vec::new(), Vec::new());
        for each in &annotation.contributions {
            if each.items.is_empty() {
                contributions.push(each.clone());
                continue;
            }
            items.clear();
            for &index in &each.items {
                items.push(kernel[index].retreated());
            }
            if let Some(traced) = self.contribution(each.production, token, earlier, &items) {
                contributions.push(traced);
            }
        }
        Annotation { token, can_shift, stake, contributions }
    }

    /// A reduction that takes part if one of `items`, of the closure of `state`, has `token`.
    fn contribution(
        &self,
        production: ProductionId,
        token: TokenId,
        state: StateId,
        items: &[ItemId],
    ) -> Option<Contribution> {
        let channels = &self.channels[state];
        let mut sources = Vec::new();
        for &item in items {
            match self.lalr.source(self.grammar, state, item) {
                Source::Kernel(index) => sources.push(index),
                Source::Goto(goto) if channels.always[goto].contains(token) => {
                    return Some(Contribution { production, items: Vec::new() });
                }
                Source::Goto(goto) => sources.extend(&channels.inherited[goto]),
            }
        }
        sources.retain(|index| self.follows.of_kernel_item(state, index.index()).contains(token));
        sources.sort();
        sources.dedup();
        (!sources.is_empty()).then_some(Contribution { production, items: sources })
    }
}
