//! The precedence relations, and the handle automaton in the form of an LR table.

use parsegen_core::grammar::Grammar;
use parsegen_core::lr::Row;
use parsegen_core::operator::{Handles, Relation, Table};
use parsegen_runtime::__private::format::{self, Driver};

use super::writer::Matrix;
use super::{Moves, lr};

pub(super) fn moves(grammar: &Grammar, table: &Table) -> Moves {
    let Handles { automaton, cores, tops } = &table.handles;
    // Every shift stays in, for the relations to allow or not. Where they allow none, the handle
    // ends without a look at the next token, as under the other algorithms.
    let rows = automaton.states.iter().zip(cores).map(|(state, &core)| Row {
        reads: match table.lr.rows[core].forced_reduction() {
            Some(_) => grammar.no_tokens(),
            None => state.readable(grammar.tokens.len()),
        },
        reductions: table.lr.rows[core].reductions.clone(),
        forbidden: grammar.no_tokens(),
    });
    let handles = lr::moves(grammar, automaton, &rows.collect::<Vec<_>>());

    let mut relations = Matrix::new(table.roles.all.len());
    for left in table.roles.ids() {
        let mut cells = relations.blank_row();
        for relation in Relation::ALL {
            let code = match relation {
                Relation::Yields => format::Relation::Yields,
                Relation::Equal => format::Relation::Equal,
                Relation::Takes => format::Relation::Takes,
            };
            for right in table.relations.rights(left, relation) {
                cells[right] = code.encode();
            }
        }
        relations.push(0, &cells);
    }
    let tops = tops.iter().map(|role| role.0).collect::<Vec<_>>();
    Moves { driver: Driver::Operator, tops, relations, ..handles }
}
