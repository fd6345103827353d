//! The predictive driver, ahead of time. Calls that end before the next token is needed never touch
//! the stack.

use parsegen_compile::pack::Program;
use parsegen_core::grammar::{Grammar, ProductionId, TokenId};
use parsegen_core::ll::{DecisionId, Table};
use parsegen_runtime::__private::format::{Need, Step};

use super::{End, Move, Moves};

pub struct Driver<'d> {
    grammar: &'d Grammar,
    table: &'d Table,
    program: Program,
}

impl<'d> Driver<'d> {
    pub fn new(grammar: &'d Grammar, table: &'d Table) -> Self {
        Self { grammar, table, program: Program::new(grammar, table) }
    }

    /// The branch to take.
    fn predict(&self, decision: DecisionId, token: Option<TokenId>) -> Option<u32> {
        let branches = &self.program.branches[decision];
        match token {
            Some(token) => self.table.branch(decision, token).map(|branch| branches[branch]),
            None => self.program.forced(self.grammar, self.table, decision),
        }
    }

    /// Goes as far as it can with this token. Without one, it goes on with the moves that `need` no
    /// more than this. `None` if the token is rejected.
    fn run(&self, mut position: u32, mut token: Option<TokenId>, need: Need) -> Option<Moves> {
        // The positions that the driver would have pushed by now.
        let (mut moves, mut callers) = (Vec::new(), Vec::new());
        loop {
            match self.program.steps[position as usize] {
                Step::Read(wanted) if token == Some(TokenId(wanted)) => {
                    moves.push(Move::Read);
                    (position, token) = (position + 1, None);
                }
                step @ (Step::Call(decision) | Step::Jump(decision)) => {
                    let Some(branch) = self.predict(DecisionId(decision), token) else { break };
                    callers.extend(matches!(step, Step::Call(_)).then_some(position + 1));
                    position = branch;
                }
                Step::Reduce(production) => {
                    match self.grammar.productions[ProductionId(production)].symbols.len() {
                        // An empty one waits, for where the next token starts.
                        0 if token.is_none() && need == Need::Nothing => break,
                        0 => moves.push(Move::ReduceNothing(production)),
                        _ if self.grammar.passes_through(ProductionId(production)) => {}
                        _ => moves.push(Move::Reduce(production)),
                    }
                    position += 1;
                }
                Step::Return => match callers.pop() {
                    Some(caller) => position = caller,
                    None => return Some(Moves(moves, End::Leave)),
                },
                Step::Accept if token == Some(TokenId::END) => {
                    return Some(Moves(moves, End::Accept));
                }
                Step::Read(_) | Step::Accept | Step::Error => break,
            }
        }
        moves.extend(callers.into_iter().map(Move::Enter));
        token.is_none().then_some(Moves(moves, End::Resume(position)))
    }
}

impl super::Driver for Driver<'_> {
    fn starts(&self) -> Vec<u32> {
        self.program.starts.clone()
    }

    fn forced_moves(&self, position: u32) -> Moves {
        self.run(position, None, Need::Nothing).expect("there is no token to reject")
    }

    fn moves_before_guard(&self, position: u32) -> Moves {
        self.run(position, None, Need::Start).expect("there is no token to reject")
    }

    fn moves(&self, position: u32, token: TokenId) -> Option<Moves> {
        self.run(position, Some(token), Need::Nothing)
    }
}
