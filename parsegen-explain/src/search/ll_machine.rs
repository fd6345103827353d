//! A predictive parser that takes every side of a conflict. Its stacks hold positions in branches.

use super::machine::{
    Head, MAX_MOVES, Machine, Move, OUTCOMES_PER_TOKEN, STEPS_PER_TOKEN, StackId, Tape,
};
use parsegen_core::grammar::{Grammar, RuleId, Symbol, TokenId, TokenSet};
use parsegen_core::ll::{self, DecisionId, Step};
use parsegen_core::shortest::{FAR, Shortest, weight};
use parsegen_core::util::{Id, define_id, ids};

define_id! {
    /// A step of a branch, or its end. Those of one branch are in a row.
    Position
}

/// The plan, laid out flat. It is the same for all conflicts.
pub struct Program<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a ll::Table,
    pub slots: Vec<Slot>,
    /// For each branch of each decision, where it starts and the tokens on which it may be taken.
    pub branches: Vec<Vec<(Position, TokenSet)>>,
    /// For each decision, the positions of the steps that make it.
    pub uses: Vec<Vec<Position>>,
    /// For each decision, where the branch of its shortest text starts.
    pub shortest: Vec<Option<Position>>,
}

pub struct Slot {
    /// `None` at the end of the branch.
    pub step: Option<Step>,
    pub decision: DecisionId,
    pub start: Position,
    /// The length of the shortest text from here to the end of the branch.
    pub rest: u32,
}

impl<'a> Program<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a ll::Table) -> Self {
        let count = table.plan.decisions.len();
        let (mut slots, mut rows, mut starts) = (Vec::new(), Vec::new(), Vec::new());
        let (mut branches, mut uses) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for decision in ids::<DecisionId>(count) {
            let predictions = &table.predictions[decision];
            for (branch, taken) in table.plan.decisions[decision].branches.iter().zip(predictions) {
                let (start, mut tokens) = (Position::new(slots.len()), taken.reads.clone());
                tokens.union_with(&taken.passes);
                branches[decision].push((start, tokens));
                rows.push((RuleId(decision.0), branch.symbols()));
                starts.push(start);
                for step in branch.steps.iter().copied().map(Some).chain([None]) {
                    if let Some(Step::Decide(inner)) = step {
                        uses[inner].push(Position::new(slots.len()));
                    }
                    slots.push(Slot { step, decision, start, rest: 0 });
                }
            }
        }
        for conflict in &table.conflicts {
            branches[conflict.decision][conflict.loser].1.insert(conflict.token);
        }
        let shapes = rows.iter().map(|(rule, row)| (*rule, row.as_slice())).collect::<Vec<_>>();
        let shortest = Shortest::new(count, &shapes);
        for index in (0..slots.len()).rev() {
            let length = match slots[index].step {
                None => continue,
                Some(Step::Read(token)) => weight(token),
                Some(Step::Decide(inner)) => shortest.of(Symbol::Rule(RuleId(inner.0))),
                Some(Step::Reduce(_)) => 0,
            };
            slots[index].rest = (length + slots[index + 1].rest).min(FAR);
        }
        let shortest =
            shortest.shapes.iter().map(|shape| Some(starts[(*shape)?])).collect::<Vec<_>>();
        Self { grammar, table, slots, branches, uses, shortest }
    }

    /// Adds the tokens that can come first from `position` on. Returns whether none need come.
    pub fn add_first(&self, position: Position, into: &mut TokenSet) -> bool {
        let sets = &self.table.sets;
        let mut steps = self.slots[position.index()..].iter().map_while(|slot| slot.step);
        steps.all(|step| match step {
            Step::Read(token) => sets.add_first(&[Symbol::Token(token)], into),
            Step::Decide(inner) => sets.add_first(&[Symbol::Rule(RuleId(inner.0))], into),
            Step::Reduce(_) => true,
        })
    }

    /// Adds the moves of the shortest text between two positions of a branch.
    pub fn write(&self, from: Position, to: Position, moves: &mut Vec<Move>) -> Option<()> {
        let mut pending = vec![from.index()];
        for _ in 0..4 * MAX_MOVES {
            if pending == [to.index()] {
                return Some(());
            }
            let at = pending.pop()?;
            let Some(step) = self.slots[at].step else { continue };
            pending.push(at + 1);
            match step {
                Step::Read(token) => moves.push(Move::Read(token)),
                Step::Reduce(production) => moves.push(Move::Reduce(production)),
                Step::Decide(inner) => pending.push(self.shortest[inner]?.index()),
            }
        }
        None
    }

    pub fn is_start(&self, decision: DecisionId) -> bool {
        (0..self.grammar.entries.len()).any(|entry| self.start(entry) == decision)
    }

    fn start(&self, entry: usize) -> DecisionId {
        DecisionId(self.grammar.productions[self.grammar.entries[entry].start].rule.0)
    }
}

pub struct Predictor<'a> {
    pub program: &'a Program<'a>,
    tape: Tape,
}

impl<'a> Predictor<'a> {
    pub fn new(program: &'a Program<'a>) -> Self {
        Self { program, tape: Tape::new() }
    }

    pub fn start(&mut self, entry: usize) -> Head {
        let position = self.program.branches[self.program.start(entry)][0].0;
        Head { stack: self.tape.push(StackId::EMPTY, position.0), ..Head::default() }
    }

    /// The positions on the stack, from the top down.
    fn positions(&self, mut stack: StackId) -> impl Iterator<Item = Position> {
        std::iter::from_fn(move || {
            let (below, top) = self.tape.stacks[stack];
            (std::mem::replace(&mut stack, below) != StackId::EMPTY).then_some(Position(top))
        })
    }

    /// Whether making the decision above `fresh` branches that have read nothing would go round a left
    /// recursion in vain. One round is of use only if the inner one can match nothing.
    fn is_futile(&self, stack: StackId, fresh: usize, decision: DecisionId) -> bool {
        let Program { table, slots, .. } = self.program;
        let open = self.positions(stack).take(fresh).filter(|&at| slots[at].decision == decision);
        !table.left_recursions.is_empty()
            && open.count() > usize::from(table.sets.nullable[decision])
    }
}

impl Machine for Predictor<'_> {
    fn tape(&mut self) -> &mut Tape {
        &mut self.tape
    }

    fn expected(&self, stack: StackId) -> TokenSet {
        let mut tokens = self.program.grammar.no_tokens();
        self.positions(stack).all(|position| self.program.add_first(position, &mut tokens));
        tokens
    }

    fn advance(&mut self, head: Head, token: TokenId) -> Vec<Head> {
        let program = self.program;
        // Each head comes with the number of its branches that began at this token.
        let (mut pending, mut outcomes) = (vec![(head, 0_usize)], Vec::new());
        for done in 0..STEPS_PER_TOKEN {
            let Some(&(Head { stack, mut trail, .. }, fresh)) = pending.get(done) else { break };
            if stack == StackId::EMPTY || outcomes.len() == OUTCOMES_PER_TOKEN {
                break;
            }
            let (below, mut at) = self.tape.stacks[stack];
            while let Some(Step::Reduce(production)) = program.slots[Position(at)].step {
                trail = self.tape.record(trail, Move::Reduce(production));
                at += 1;
            }
            self.tape.steps += 1;
            match program.slots[Position(at)].step {
                Some(Step::Read(wanted)) if wanted != token => {}
                Some(Step::Read(TokenId::END)) if below == StackId::EMPTY => {
                    outcomes.push(Head { stack: below, trail, weight: 0 });
                }
                Some(Step::Read(_)) => {
                    let trail = self.tape.record(trail, Move::Read(token));
                    outcomes.push(Head { stack: self.tape.push(below, at + 1), trail, weight: 0 });
                }
                Some(Step::Decide(inner)) if self.is_futile(stack, fresh, inner) => {}
                Some(Step::Decide(inner)) => {
                    let rest = self.tape.push(below, at + 1);
                    self.tape.steps += program.branches[inner].len() / 8;
                    for (start, tokens) in &program.branches[inner] {
                        if tokens.contains(token) {
                            let stack = self.tape.push(rest, start.0);
                            pending.push((Head { stack, trail, weight: 0 }, fresh + 1));
                        }
                    }
                }
                _ => {
                    pending.push((Head { stack: below, trail, weight: 0 }, fresh.saturating_sub(1)))
                }
            }
        }
        outcomes
    }

    fn shortcut(&mut self, head: Head) -> Option<Head> {
        let (program, mut moves) = (self.program, Vec::new());
        if program.grammar.productions.iter().any(|production| !production.shifts.is_empty()) {
            return None;
        }
        for from in self.positions(head.stack) {
            let length =
                program.slots[from.index()..].iter().position(|slot| slot.step.is_none())?;
            program.write(from, Position::new(from.index() + length), &mut moves)?;
        }
        // The last move reads the end of the input.
        moves.pop();
        self.tape.steps += moves.len();
        let trail = moves.into_iter().fold(head.trail, |trail, step| self.tape.record(trail, step));
        Some(Head { stack: StackId::EMPTY, trail, weight: 0 })
    }

    fn distance(&mut self, stack: StackId) -> u32 {
        let rests = self.positions(stack).map(|position| self.program.slots[position].rest);
        let (height, sum) = rests.fold((0, 0), |(height, sum), it| (height + 1, FAR.min(sum + it)));
        self.tape.steps += height / 4;
        sum
    }
}
