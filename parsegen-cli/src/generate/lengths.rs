//! How short and how long the texts of each rule can be, and the shortest way to each rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use parsegen_core::grammar::{Grammar, ProductionId, RuleId, Symbol};
use parsegen_core::util::{Id, graph};

/// The length of what cannot be written.
pub const NEVER: usize = usize::MAX;

pub struct Lengths {
    /// In tokens, for each production and each rule.
    pub of_production: Vec<usize>,
    pub of_rule: Vec<usize>,
    /// For each rule, a production of that length. Following these always ends.
    pub shortest: Vec<ProductionId>,
    /// For each rule, whether recursion gives it texts of any length.
    pub grows: Vec<bool>,
}

/// A rule's place in a production.
#[derive(Clone, Copy)]
pub struct Use {
    pub production: ProductionId,
    pub index: usize,
}

impl Lengths {
    /// Knuth's generalisation of Dijkstra's algorithm. `tokens` has the length of each token.
    pub fn new(grammar: &Grammar, tokens: &[usize]) -> Self {
        let uses = uses(grammar);
        let (mut sums, mut waiting, mut ready) = (Vec::new(), Vec::new(), BinaryHeap::new());
        for (production, id) in grammar.productions.iter().zip(grammar.production_ids()) {
            let own = production.symbols.iter().filter_map(|symbol| symbol.token());
            sums.push(own.fold(0, |sum, token| add(sum, tokens[token])));
            waiting.push(production.symbols.iter().filter(|it| it.rule().is_some()).count());
            ready.extend((waiting[id] == 0).then_some(Reverse((sums[id], id))));
        }
        let mut of_rule = vec![NEVER; grammar.rules.len()];
        let mut shortest = vec![None; grammar.rules.len()];
        while let Some(Reverse((length, id))) = ready.pop() {
            let rule = grammar.productions[id].rule;
            if shortest[rule].is_some() {
                continue;
            }
            (of_rule[rule], shortest[rule]) = (length, Some(id));
            for &Use { production, .. } in &uses[rule] {
                sums[production] = add(sums[production], length);
                waiting[production] -= 1;
                ready.extend(
                    (waiting[production] == 0).then_some(Reverse((sums[production], production))),
                );
            }
        }
        let shortest = shortest.into_iter().map(|it| it.expect("every rule derives some text"));
        let grows = growing(grammar, &sums);
        Self { of_production: sums, of_rule, shortest: shortest.collect(), grows }
    }

    /// How many tokens the production needs beyond the shortest of its rule.
    pub fn extra(&self, grammar: &Grammar, production: ProductionId) -> usize {
        match self.of_production[production] {
            NEVER => NEVER,
            length => length - self.of_rule[grammar.productions[production].rule],
        }
    }

    /// For each rule that `entry` reaches, its use in the shortest sentence that has it.
    pub fn ways_in(&self, grammar: &Grammar, entry: RuleId) -> Vec<Option<Use>> {
        let mut ways = vec![None; grammar.rules.len()];
        let mut costs = vec![NEVER; grammar.rules.len()];
        let mut ready = BinaryHeap::from([Reverse((0, entry))]);
        costs[entry] = 0;
        while let Some(Reverse((cost, rule))) = ready.pop() {
            if cost > costs[rule] {
                continue;
            }
            for &production in &grammar.rules[rule].productions {
                let cost = add(cost, self.extra(grammar, production));
                for (index, symbol) in grammar.productions[production].symbols.iter().enumerate() {
                    if let Some(inner) = symbol.rule().filter(|&inner| cost < costs[inner]) {
                        (costs[inner], ways[inner]) = (cost, Some(Use { production, index }));
                        ready.push(Reverse((cost, inner)));
                    }
                }
            }
        }
        ways
    }
}

/// For each rule, where it is used.
pub fn uses(grammar: &Grammar) -> Vec<Vec<Use>> {
    let mut uses = vec![Vec::new(); grammar.rules.len()];
    for production in grammar.production_ids() {
        for (index, symbol) in grammar.productions[production].symbols.iter().enumerate() {
            if let Symbol::Rule(rule) = *symbol {
                uses[rule].push(Use { production, index });
            }
        }
    }
    uses
}

fn add(a: usize, b: usize) -> usize {
    if a == NEVER || b == NEVER { NEVER } else { a.saturating_add(b).min(NEVER - 1) }
}

fn growing(grammar: &Grammar, lengths: &[usize]) -> Vec<bool> {
    let mut edges = vec![Vec::new(); grammar.rules.len()];
    for (production, _) in grammar.productions.iter().zip(lengths).filter(|it| *it.1 != NEVER) {
        let inner = production.symbols.iter().filter_map(|symbol| symbol.rule());
        edges[production.rule].extend(inner.map(Id::index));
    }
    // A component comes after those that it leads to.
    let mut grows = vec![false; edges.len()];
    for component in graph::components(&edges) {
        let first = component[0];
        let any = component.len() > 1 || edges[first].iter().any(|&to| to == first || grows[to]);
        component.into_iter().for_each(|rule| grows[rule] = any);
    }
    grows
}
