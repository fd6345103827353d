//! The grammar as a predictive parser walks it.
//!
//! Running a production's recipe is a step of its own, [`Step::Reduce`], which takes its values
//! from the value stack just as under LR. Branches can therefore be cut up and rearranged freely:
//! as long as the steps come in the same order, so do the actions. `x+` has the productions
//! `x+ → x` (1) and `x+ → x+ x` (2), and its plan is
//!
//! ```text
//! x+   → x Reduce(1) more
//! more → x Reduce(2) more | ε
//! ```

use crate::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, TokenId};
use crate::util::{Id, Map, define_id};

define_id! {
    /// The first decisions are the grammar's rules, under the same numbers.
    DecisionId
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub decisions: Vec<Decision>,
}

#[derive(Clone, Debug)]
pub struct Decision {
    /// The rule that this is, or is a part of.
    pub rule: RuleId,
    pub branches: Vec<Branch>,
    /// Tokens that `nonassoc` makes an error here.
    pub forbidden: Vec<TokenId>,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub steps: Vec<Step>,
    /// The production to name in a message.
    pub production: ProductionId,
    /// Tokens on which this branch, if it would match nothing, gives way to one that reads them.
    pub shifts: Vec<TokenId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    Read(TokenId),
    Decide(DecisionId),
    Reduce(ProductionId),
}

impl Plan {
    /// The user's rules as they are, with loops for repetitions.
    pub fn new(grammar: &Grammar) -> Self {
        let mut plan = Self::default();
        for rule in grammar.rule_ids() {
            plan.add(rule);
        }
        for rule in grammar.rule_ids() {
            let branches = match grammar.rules[rule].kind {
                RuleKind::Repetition => plan.repetition(grammar, rule, Vec::new()),
                RuleKind::Trailing => plan.trailing(grammar, rule),
                _ => plan.factor_families(grammar, rule, branches(grammar, rule)),
            };
            plan.decisions[rule].branches = branches;
        }
        plan
    }

    /// A new decision, with no branches yet.
    pub fn add(&mut self, rule: RuleId) -> DecisionId {
        self.decisions.push(Decision { rule, branches: Vec::new(), forbidden: Vec::new() });
        DecisionId::new(self.decisions.len() - 1)
    }

    /// Turns the left recursion of `rule` into a loop, which ends by one of `exits` or, if there
    /// are none, by matching nothing.
    fn repetition(&mut self, grammar: &Grammar, rule: RuleId, exits: Vec<Branch>) -> Vec<Branch> {
        let more = self.add(rule);
        let (mut rounds, mut firsts): (Vec<_>, Vec<_>) = branches(grammar, rule)
            .into_iter()
            .partition(|branch| branch.steps[0] == Symbol::Rule(rule).into());
        rounds.iter_mut().for_each(|round| _ = round.steps.remove(0));
        rounds.iter_mut().chain(&mut firsts).for_each(|each| each.steps.push(Step::Decide(more)));
        self.decisions[more].branches = if exits.is_empty() {
            let mut rounds = self.factor(rule, rounds);
            rounds.push(Branch { steps: Vec::new(), ..firsts[0].clone() });
            rounds
        } else {
            self.factor(rule, [rounds, exits].concat())
        };
        self.factor(rule, firsts)
    }

    /// Whether a separator ends the list shows only after it, so the exits go inside the loop.
    fn trailing(&mut self, grammar: &Grammar, rule: RuleId) -> Vec<Branch> {
        let mut exits = branches(grammar, rule);
        let empty = exits.remove(0);
        let list = grammar.productions[exits[0].production].symbols[0].rule();
        exits.iter_mut().for_each(|exit| _ = exit.steps.remove(0));
        let mut branches = self.repetition(grammar, list.expect("it starts with its list"), exits);
        branches.push(empty);
        branches
    }

    /// Factors the spellings of each alternative, which an inlined rule has multiplied.
    fn factor_families(
        &mut self,
        grammar: &Grammar,
        rule: RuleId,
        all: Vec<Branch>,
    ) -> Vec<Branch> {
        let mut families: Map<usize, Vec<Branch>> = Map::default();
        for branch in all {
            families.entry(grammar.productions[branch.production].family).or_default().push(branch);
        }
        families.into_values().flat_map(|family| self.factor(rule, family)).collect()
    }

    /// Merges branches that start alike, putting the choice off to where they differ.
    pub fn factor(&mut self, rule: RuleId, branches: Vec<Branch>) -> Vec<Branch> {
        let mut groups: Map<Option<Step>, Vec<Branch>> = Map::default();
        for branch in branches {
            groups.entry(branch.steps.first().copied()).or_default().push(branch);
        }
        let mut factored = Vec::new();
        for (first, mut group) in groups {
            if first.is_none() || group.len() == 1 {
                factored.append(&mut group);
                continue;
            }
            let mut merged = group[0].clone();
            let is_shared = |&index: &usize| {
                group.iter().all(|branch| branch.steps.get(index) == merged.steps.get(index))
            };
            let shared = (0..merged.steps.len()).take_while(is_shared).count();
            group.iter_mut().for_each(|branch| drop(branch.steps.drain(..shared)));
            let rest = self.add(rule);
            self.decisions[rest].branches = self.factor(rule, group);
            merged.steps.truncate(shared);
            merged.steps.push(Step::Decide(rest));
            factored.push(merged);
        }
        factored
    }
}

/// One branch for each of the rule's productions.
fn branches(grammar: &Grammar, rule: RuleId) -> Vec<Branch> {
    grammar.rules[rule].productions.iter().map(|&id| Branch::of(grammar, id)).collect()
}

impl Branch {
    /// The production's symbols, then its reduction. A start production has no reduction.
    pub fn of(grammar: &Grammar, id: ProductionId) -> Self {
        let production = &grammar.productions[id];
        let mut steps: Vec<Step> = production.symbols.iter().map(|&each| each.into()).collect();
        if grammar.rules[production.rule].kind != RuleKind::Start {
            steps.push(Step::Reduce(id));
        }
        Self { steps, production: id, shifts: production.shifts.clone() }
    }

    /// The steps that match text, each decision standing as the rule of its number.
    pub fn symbols(&self) -> Vec<Symbol> {
        let symbol = |step: &Step| match *step {
            Step::Read(token) => Some(Symbol::Token(token)),
            Step::Decide(decision) => Some(Symbol::Rule(RuleId(decision.0))),
            Step::Reduce(_) => None,
        };
        self.steps.iter().filter_map(symbol).collect()
    }
}

impl Step {
    pub fn decided(self) -> Option<DecisionId> {
        if let Self::Decide(decision) = self { Some(decision) } else { None }
    }

    pub fn reduced(self) -> Option<ProductionId> {
        if let Self::Reduce(production) = self { Some(production) } else { None }
    }
}

impl From<Symbol> for Step {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Token(token) => Self::Read(token),
            Symbol::Rule(rule) => Self::Decide(DecisionId(rule.0)),
        }
    }
}
