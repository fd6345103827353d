//! Applies the precedence relations to the handle automaton, which gives an LR table.
//!
//! An operator-precedence parser shifts or reduces by the relation between the topmost token of its
//! stack and the next one. Relations alone cannot say which production a handle is, nor that a token
//! fits no handle. A state of the *handle automaton* knows both, and it knows the topmost token too.
//! So each relation can be looked up here, once.

use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::lr::{Row, StateId};
use parsegen_core::operator::{Handles, Relation, RoleId, Table};

/// One for each state of the handle automaton.
pub(super) fn rows(grammar: &Grammar, table: &Table) -> Vec<Row> {
    table.handles.automaton.state_ids().map(|id| row(grammar, table, id)).collect()
}

fn row(grammar: &Grammar, table: &Table, id: StateId) -> Row {
    let Handles { automaton, cores, tops } = &table.handles;
    let (state, core) = (&automaton.states[id], &table.lr.rows[cores[id]]);
    let (reads, forbidden) = (grammar.no_tokens(), grammar.no_tokens());
    let mut row = Row { reads, reductions: core.reductions.clone(), forbidden, forks: Vec::new() };
    // Such a handle ends without a look at the next token, as under the other algorithms.
    if core.forced_reduction().is_some() {
        return row;
    }
    let default = row.default_reduction();
    let ends_another_handle = |token| {
        core.reductions
            .iter()
            .any(|it| Some(it.production) != default && it.lookahead.contains(token))
    };
    // A token that is both prefix and infix has two roles, and the transition knows which this is.
    let onward = state.shifts.iter().map(|&(token, target)| (token, tops[target]));
    let end = state.accepts.then_some((TokenId::END, RoleId(TokenId::END.0)));
    for (token, role) in onward.chain(end).filter(|&(token, _)| !ends_another_handle(token)) {
        match table.relations.get(tops[id], role) {
            Some(Relation::Yields | Relation::Equal) => _ = row.reads.insert(token),
            Some(Relation::Takes) => {}
            None => _ = row.forbidden.insert(token),
        }
    }
    row
}
