//! A predictive parser's program, and its table of predictions.

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, ProductionId, RuleKind, TokenId, TokenSet};
use parsegen_core::ll::{self, DecisionId, Table};
use parsegen_core::util::{Map, ids};
use parsegen_runtime::__private::format::{Driver, Need, Step};

use super::matrix::Matrix;
use super::{Moves, fits};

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

    /// Where the decision leads whatever the token is, if the parser may go there before it has one.
    ///
    /// It waits in front of a rule with a display name, since an error can use the name only there.
    /// A production to reduce comes first, though: a guard must see what its action did.
    pub fn forced(&self, grammar: &Grammar, table: &Table, decision: DecisionId) -> Option<u32> {
        let default = self.default(table, decision);
        let is_uniform = self.cells(table, decision).all(|cell| cell.1 == default);
        let is_named = grammar.rules[table.plan.decisions[decision].rule].display.is_some();
        (is_uniform && (!is_named || self.reduces_first(table, default))).then_some(default)
    }

    fn reduces_first(&self, table: &Table, position: u32) -> bool {
        let inward = |&position: &u32| match self.steps[position as usize] {
            Step::Call(inner) | Step::Jump(inner) => match self.branches[DecisionId(inner)][..] {
                [only] => Some(only),
                _ => None,
            },
            _ => None,
        };
        // The command also packs left-recursive grammars.
        let path = std::iter::successors(Some(position), inward).take(table.plan.decisions.len());
        path.last().is_some_and(|last| matches!(self.steps[last as usize], Step::Reduce(_)))
    }

    /// Where the decision leads on a token.
    pub(super) fn predict(&self, table: &Table, decision: DecisionId, token: TokenId) -> u32 {
        match table.branch(decision, token) {
            _ if table.plan.decisions[decision].forbidden.contains(&token) => Self::FAIL,
            Some(branch) => self.branches[decision][branch],
            None => self.default(table, decision),
        }
    }

    /// The tokens that are predicted or forbidden, and where each leads.
    fn cells(&self, table: &Table, decision: DecisionId) -> impl Iterator<Item = (TokenId, u32)> {
        let branches = table.predictions[decision].iter().zip(&self.branches[decision]);
        let predicted = branches.flat_map(|(it, &position)| {
            it.reads.iter().chain(&it.passes).map(move |token| (token, position))
        });
        let forbidden =
            table.plan.decisions[decision].forbidden.iter().map(|&token| (token, Self::FAIL));
        predicted.chain(forbidden)
    }
}

pub(super) fn moves(analysis: &Analysis, table: &Table, asked: &TokenSet) -> Moves {
    let grammar = &analysis.grammar;
    let program = Program::new(grammar, table);
    let mut choices = Matrix::fast(table.plan.decisions.len(), grammar.tokens.len() + 1);
    let mut is_forced = vec![false; table.plan.decisions.len()];
    for decision in ids(table.plan.decisions.len()) {
        let default = program.default(table, decision);
        if program.forced(grammar, table, decision).is_some() {
            is_forced[decision] = true;
            choices.push_uniform(default);
            continue;
        }
        let mut cells = choices.blank_row();
        for (token, position) in program.cells(table, decision).filter(|cell| cell.1 != default) {
            cells[token] = position;
        }
        choices.push(default, &cells);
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
    let need = |step: &Step| match *step {
        Step::Call(decision) | Step::Jump(decision) if is_forced[decision as usize] => {
            Need::Nothing
        }
        Step::Reduce(id) if grammar.productions[ProductionId(id)].symbols.is_empty() => Need::Start,
        Step::Reduce(_) | Step::Return => Need::Nothing,
        _ => Need::Kind,
    };
    let (needs, fits) =
        (program.steps.iter().map(need).collect(), fits::ll(analysis, table, &program, asked));
    Moves {
        driver: Driver::Predictive,
        starts: program.starts,
        choices,
        gotos: Matrix::default(),
        program: steps,
        needs,
        fits,
        beginnings,
    }
}
