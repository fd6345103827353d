//! Finds the states in which the parser can wait for a token, and their cells.

use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::util::{Map, Set};

use super::{Column, MAX_MOVES, Moves};
use crate::context::Steering;

/// A driver, run ahead of time.
pub trait Driver {
    /// The states that the parser may be in without any move of the code.
    fn starts(&self) -> Vec<u32>;

    /// What is done in `state` with no token.
    fn forced_moves(&self, state: u32) -> Moves;

    /// The same, when it is known where the next token starts, as it is before a guard is asked.
    fn moves_before_guard(&self, state: u32) -> Moves;

    /// What is done with `token` in `state`, or `None` if it is rejected at once.
    fn moves(&self, state: u32, token: TokenId) -> Option<Moves>;
}

/// Tries each token in each state that the parser can wait in. Returns the columns and those states,
/// or `None` if there are too many moves.
pub fn explore(
    grammar: &Grammar,
    driver: &dyn Driver,
    steering: Steering,
) -> Option<(Map<TokenId, Column>, Set<u32>)> {
    let tokens = grammar.token_ids().filter(|&token| token != TokenId::ERROR).collect::<Vec<_>>();
    let mut columns: Map<TokenId, Column> =
        tokens.iter().map(|&token| (token, Column::default())).collect();
    let mut states: Set<u32> = driver.starts().into_iter().collect();
    let has_guards = grammar.has_guards();
    let (mut done, mut seen, mut size) = (0, Set::default(), 0);
    while let Some(&state) = states.get_index(done) {
        // Between tokens the runtime then makes these by the tables, and may stop where no column does.
        if steering == Steering::Possible {
            driver.forced_moves(state).survey(&mut states);
        }
        // Likewise before a guard.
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
