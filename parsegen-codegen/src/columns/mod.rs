//! A small grammar's table, as code.
//!
//! The runtime's driver looks each move up, and then finds out what it is. Here the driver is run
//! ahead of time instead, for each token and from each state, for as long as its moves are known.
//! What is left are calls to the driver's own moves with constant arguments, into which the compiler
//! inlines the actions. Reductions that only pass a value on leave nothing behind.
//!
//! The code branches on the token first. The lexer has just branched on the same thing, so it jumps
//! straight to the token's *column*, and only the branch on the state remains.

mod branch;
mod column;
mod families;
mod functions;
mod ll;
mod lr;

pub use functions::{advance, step};
use parsegen_compile::Compiled;
use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::method::Table;
use parsegen_core::util::{Map, Set};
use proc_macro2::TokenStream;

use crate::context::Steering;

/// Past this many moves, the build time outweighs the gain.
const MAX_MOVES: usize = 400;

/// The code has `__cursor`, `__token` and `__state`, and ends in a `return` or in a jump to a tail.
pub struct Columns {
    /// For each family of tokens, what moves the parser until one of them is shifted.
    by_family: Vec<(Vec<TokenId>, TokenStream)>,
    /// What follows a shift in more than one place.
    tails: Vec<TokenStream>,
    /// The soft keywords and guarded tokens, whose column the runtime must choose.
    contextual: Vec<TokenId>,
}

/// `None` if the tables are to be used.
pub fn build(Compiled { analysis, lexer }: &Compiled, steering: Steering) -> Option<Columns> {
    let grammar = &analysis.grammar;
    let (columns, states) = match &analysis.table {
        Table::Lr(table) => explore(grammar, &lr::Driver::new(grammar, table)?, steering)?,
        Table::Ll(table) => explore(grammar, &ll::Driver::new(grammar, table), steering)?,
        Table::Operator(_) => return None,
    };
    let mut singles = match lexer {
        Some(lexer) if lexer.dfa.starts.len() == 1 => {
            crate::scan::singles(lexer, lexer.dfa.starts[0])
        }
        _ => Vec::new(),
    };
    singles.retain(|single| !grammar.is_contextual(single.1));
    Some(column::write(grammar, &columns, &Vec::from_iter(states), &singles))
}

/// A driver, run ahead of time.
trait Driver {
    fn starts(&self) -> Vec<u32>;

    /// What is done in `state` with no token.
    fn forced_moves(&self, state: u32) -> Moves;

    /// The same, when it is known where the next token starts, as it is before a guard is asked.
    fn moves_before_guard(&self, state: u32) -> Moves;

    /// What is done with `token` in `state`, or `None` if it is rejected at once.
    fn moves(&self, state: u32, token: TokenId) -> Option<Moves>;
}

/// A token's moves, for each state that has some.
type Column = Map<u32, Moves>;

#[derive(Clone, Copy)]
struct Cell<'m> {
    state: u32,
    token: TokenId,
    moves: &'m Moves,
}

/// A row of moves, and how it ends.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Moves(Vec<Move>, End);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Move {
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
enum End {
    Accept,
    /// Goes on in this state: with the next token, if this one is gone.
    Resume(u32),
    /// LL: the same, where the last call returns to.
    Leave,
    /// LR: what to do for each state that the last reduction may have uncovered.
    Goto(Vec<(Vec<u32>, Moves)>),
}

/// Tries each token in each state that the parser can wait in.
fn explore(
    grammar: &Grammar,
    driver: &dyn Driver,
    steering: Steering,
) -> Option<(Map<TokenId, Column>, Set<u32>)> {
    let tokens = grammar.token_ids().filter(|&token| token != TokenId::ERROR).collect::<Vec<_>>();
    let mut columns: Map<TokenId, Column> =
        tokens.iter().map(|&token| (token, Column::default())).collect();
    let mut states: Set<u32> = driver.starts().into_iter().collect();
    let has_guards = grammar.tokens.iter().any(|token| token.base.is_some());
    let (mut done, mut seen, mut size) = (0, Set::default(), 0);
    while let Some(&state) = states.get_index(done) {
        // Between tokens the runtime then makes these by the tables, and may stop where no column does.
        if steering == Steering::Possible {
            driver.forced_moves(state).survey(&mut states);
        }
        if has_guards {
            driver.moves_before_guard(state).survey(&mut states);
        }
        for &token in &tokens {
            let Some(moves) = driver.moves(state, token) else { continue };
            if seen.insert((token, moves.clone())) {
                size += moves.survey(&mut states);
            }
            if size > MAX_MOVES {
                return None;
            }
            columns.entry(token).or_default().insert(state, moves);
        }
        done += 1;
    }
    Some((columns, states))
}

impl Moves {
    fn takes_token(&self) -> bool {
        self.0.contains(&Move::Shift) || self.0.contains(&Move::Read) || self.1 == End::Accept
    }

    /// Counts the moves, and adds the states in which the parser may go on.
    fn survey(&self, states: &mut Set<u32>) -> usize {
        states.extend(
            self.0
                .iter()
                .filter_map(|it| if let Move::Enter(caller) = it { Some(*caller) } else { None }),
        );
        let after = match &self.1 {
            End::Resume(state) => usize::from(states.insert(*state)),
            End::Goto(cases) => cases.iter().map(|case| case.1.survey(states)).sum(),
            End::Accept | End::Leave => 0,
        };
        self.0.len() + after
    }
}
