//! What the parser does with one token in one state.

use parsegen_core::grammar::TokenId;
use parsegen_core::util::{Map, Set};

/// A token's moves, for each state that has some.
pub type Column = Map<u32, Moves>;

#[derive(Clone, Copy)]
pub struct Cell<'m> {
    pub state: u32,
    pub token: TokenId,
    pub moves: &'m Moves,
}

/// A row of moves, and how it ends.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Moves(pub Vec<Move>, pub End);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Move {
    /// LR: shifts the token in the current state.
    Shift,
    /// LL: reads the token.
    Read,
    Reduce(u32),
    /// LR: reduces an empty production in the current state.
    ReduceEmpty(u32),
    /// LL: reduces an empty production.
    ReduceNothing(u32),
    /// LL: notes where to return to.
    Enter(u32),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum End {
    Accept,
    /// Goes on in this state: with the next token, if this one is gone.
    Resume(u32),
    /// LL: the same, where the last call returns to.
    Leave,
    /// LR: what to do for each state that the last reduction may have uncovered.
    Goto(Vec<(Vec<u32>, Moves)>),
    /// LR: the runtime takes over, until the token is shifted.
    Fork,
}

impl Moves {
    pub fn takes_token(&self) -> bool {
        self.0.contains(&Move::Shift) || self.0.contains(&Move::Read) || self.1 == End::Accept
    }

    /// Counts the moves, and adds the states in which the parser may go on.
    pub fn survey(&self, states: &mut Set<u32>) -> usize {
        states.extend(
            self.0
                .iter()
                .filter_map(|it| if let Move::Enter(caller) = it { Some(*caller) } else { None }),
        );
        let after = match &self.1 {
            End::Resume(state) => usize::from(states.insert(*state)),
            End::Goto(cases) => cases.iter().map(|case| case.1.survey(states)).sum(),
            End::Accept | End::Leave | End::Fork => 0,
        };
        self.0.len() + after
    }

    /// Without the states that they lead to.
    pub fn shape(&self) -> Self {
        let mut shape = self.clone();
        for step in &mut shape.0 {
            if let Move::Enter(caller) = step {
                *caller = 0;
            }
        }
        if let End::Resume(state) = &mut shape.1 {
            *state = 0;
        }
        shape
    }
}
