//! The shift-reduce driver of `parse`, which runs on the [`Express`] table. Nobody watches it, so it
//! need not make the moves that leave the stack as it is.

use super::{Cursor, Feed, Grammar, Stop, Until};
use crate::lexer::Lookahead;
use crate::tables::format::Action;
use crate::tables::{Cell, Express, Tables};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn drive<G: Grammar>(
    express: &Express,
    cursor: &mut Cursor<'_, G>,
    source: &mut (impl Feed<G> + ?Sized),
    token: &mut Lookahead<G::Payload>,
    until: Until,
) -> Result<(), Stop> {
    // SAFETY: the table is the grammar's own, and calls for each of these moves.
    // Each value has its state, and a token that is shifted has just come from the source.
    unsafe {
        let mut state = cursor.state;
        let mut code = express.code(state, token.kind);
        // A token that is shifted at once needs no way back.
        if !express.is_shift(code) {
            cursor.mark();
        }
        'moves: while !express.is_shift(code) {
            state = 'moved: {
                let production = match express.decode(code) {
                    Cell::Reduce(production) => production,
                    Cell::ReduceEmpty(production) => {
                        cursor.open_empty(token.span.start, Some(state))?;
                        production
                    }
                    Cell::Pass(lane) => {
                        break 'moved express.goto(lane, cursor.stack.state_below());
                    }
                    Cell::Accept => return cursor.accept(),
                    Cell::Error if G::MAY_FORK && is_fork(cursor.grammar, state, token.kind) => {
                        let action = cursor.choose(source, state, token.kind, token.span)?;
                        code = express.encode(cell(express, cursor.tables(), action));
                        continue 'moves;
                    }
                    Cell::Error | Cell::Shift(_) => return Err(Stop::Rejected),
                };
                cursor.run_recipe(production, (0, until.next()), &mut ())?
            };
            if until.is_reached(cursor.tables(), state) {
                cursor.state = state;
                return Ok(());
            }
            code = express.code(state, token.kind);
        }
        source.renew(token);
        cursor.push_token(token.kind, token, Some(state), &mut ())?;
        cursor.state = code;
    }
    Ok(())
}

/// Not inlined, or the loop would keep parts of this lookup in registers over each reduction.
#[inline(never)]
fn is_fork<G: Grammar>(grammar: &G, state: u32, token: u32) -> bool {
    matches!(grammar.tables().action(state, token), Action::Fork(_))
}

/// The cell for a move that was chosen at a fork.
#[inline(always)]
fn cell(express: &Express, tables: &Tables, action: Action) -> Cell {
    match action {
        Action::Shift(state) => Cell::Shift(state),
        Action::Reduce(id) if tables.passes_through(id) => Cell::Pass(express.lane(id)),
        Action::Reduce(id) if tables.length(id) == 0 => Cell::ReduceEmpty(id),
        Action::Reduce(id) => Cell::Reduce(id),
        Action::Accept => Cell::Accept,
        Action::Error | Action::Fork(_) => super::unreachable(),
    }
}
