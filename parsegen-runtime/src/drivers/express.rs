//! The shift-reduce driver of `parse`, which runs on the [`Express`] table. Nobody watches it, so it
//! need not make the moves that leave the stack as it is.

use super::{Cursor, Feed, Grammar, Stop, Until};
use crate::lexer::Lookahead;
use crate::tables::{Cell, Express};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn drive<G: Grammar>(
    express: &Express,
    cursor: &mut Cursor<'_, G>,
    source: &(impl Feed<G> + ?Sized),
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
        while !express.is_shift(code) {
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
