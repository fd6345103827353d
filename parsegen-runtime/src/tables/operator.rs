//! The operator-precedence driver: the shift-reduce loop, steered by the relation between the
//! topmost token of the stack and the next one.
//!
//! Relations alone cannot say which production a handle is, nor that a token fits no handle. The
//! state on top of the stack knows both. It belongs to the *handle automaton*, which has a
//! transition for every token that some handle could go on with, whatever its precedence.

use super::Tables;
use super::format::{Action, END, Relation};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn action(tables: &Tables, state: u32, token: u32) -> Action {
    let onward = Action::decode(tables.choices.get(state, token));
    // A token that is both prefix and infix has two roles, and the transition knows which this is.
    let role = match onward {
        Action::Shift(next) => tables.tops.get(next),
        Action::Accept => END,
        Action::Reduce(_) | Action::Error => return onward,
    };
    match Relation::decode(tables.relations.get(tables.tops.get(state), role)) {
        Some(Relation::Yields | Relation::Equal) => onward,
        // No transition takes an invalid token, so its column holds the handle that ends here.
        Some(Relation::Takes) => Action::decode(tables.choices.get(state, tables.invalid)),
        None => Action::Error,
    }
}
