//! A predictive parser's program, and its table of predictions.

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, RuleKind, TokenId};
use parsegen_core::ll::{self, DecisionId, Table};
use parsegen_core::util::{Map, ids};
use parsegen_runtime::__private::format::{Driver, Step};

use super::Moves;
use super::writer::Matrix;

/// Every branch of a plan, laid end to end.
pub struct Program {
    pub steps: Vec<Step>,
    /// For each decision, where each of its branches starts.
    pub branches: Vec<Vec<u32>>,
    /// For each entry, where it starts.
    pub starts: Vec<u32>,
}

impl Program {
    /// Where a token that predicts nothing leads. Position 0 fails too, but a cell of zero stands for
    /// its row's default.
    pub const FAIL: u32 = 1;

    pub fn new(grammar: &Grammar, table: &Table) -> Self {
        let (mut steps, mut branches) = (vec![Step::Error; 2], Vec::new());
        for (decision, predictions) in table.plan.decisions.iter().zip(&table.predictions) {
            let mut positions = Vec::new();
            for branch in &decision.branches[..predictions.len()] {
                positions.push(steps.len() as u32);
                steps.extend(branch.steps.iter().map(|step| match *step {
                    ll::Step::Read(token) => Step::Read(token.0),
                    ll::Step::Decide(decision) => Step::Call(decision.0),
                    ll::Step::Reduce(production) => Step::Reduce(production.0),
                }));
                let last = steps.len() - 1;
                match branch.steps.last() {
                    Some(ll::Step::Read(TokenId::END))
                        if grammar.rules[decision.rule].kind == RuleKind::Start =>
                    {
                        steps[last] = Step::Accept;
                    }
                    Some(ll::Step::Decide(decision)) => steps[last] = Step::Jump(decision.0),
                    _ => steps.push(Step::Return),
                }
            }
            branches.push(positions);
        }
        let starts = grammar
            .entries
            .iter()
            .map(|entry| branches[grammar.productions[entry.start].rule][0])
            .collect::<Vec<_>>();
        Self { steps, branches, starts }
    }

    /// The positions that enter a decision, with that decision.
    pub fn entrances(&self) -> impl Iterator<Item = (u32, DecisionId)> {
        (0..).zip(&self.steps).filter_map(|(position, step)| match *step {
            Step::Call(decision) | Step::Jump(decision) => Some((position, DecisionId(decision))),
            _ => None,
        })
    }

    /// Where a token leads that predicts no branch of the decision.
    pub fn default(&self, table: &Table, decision: DecisionId) -> u32 {
        table.default_branch(decision).map_or(Self::FAIL, |branch| self.branches[decision][branch])
    }

    /// The tokens that lead elsewhere, and where.
    pub fn exceptions(&self, table: &Table, decision: DecisionId) -> Vec<(TokenId, u32)> {
        let default = self.default(table, decision);
        let branches = table.predictions[decision].iter().zip(&self.branches[decision]);
        let predicted = branches.flat_map(|(it, &position)| {
            it.reads.iter().chain(&it.passes).map(move |token| (token, position))
        });
        let forbidden =
            table.plan.decisions[decision].forbidden.iter().map(|&token| (token, Self::FAIL));
        predicted.chain(forbidden).filter(|exception| exception.1 != default).collect()
    }
}

pub(super) fn moves(analysis: &Analysis, table: &Table) -> Moves {
    let grammar = &analysis.grammar;
    let program = Program::new(grammar, table);
    let mut choices = Matrix::new(grammar.tokens.len() + 1);
    for decision in ids(table.plan.decisions.len()) {
        let mut cells = choices.blank_row();
        program
            .exceptions(table, decision)
            .into_iter()
            .for_each(|(token, position)| cells[token] = position);
        choices.push(program.default(table, decision), &cells);
    }
    let mut beginnings: Map<_, Vec<u32>> = Map::default();
    for (position, decision) in program.entrances() {
        let rule = table.plan.decisions[decision].rule;
        // A decision in the middle of a rule starts with other tokens than the rule does.
        if grammar.rules[rule].display.is_some()
            && table.sets.first[decision] == analysis.sets.first[rule]
        {
            beginnings.entry(rule).or_default().push(position);
        }
    }
    let steps = program.steps.iter().map(|step| step.encode()).collect::<Vec<_>>();
    Moves {
        driver: Driver::Predictive,
        starts: program.starts,
        choices,
        gotos: Matrix::default(),
        program: steps,
        tops: Vec::new(),
        relations: Matrix::default(),
        beginnings,
    }
}
