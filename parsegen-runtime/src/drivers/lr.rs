//! The shift-reduce driver.
//!
//! The current state is not on the stack. Each slot holds the state from before its symbol, so a
//! reduction finds the state to go from in the slot that it writes its value to.

use super::{Cursor, Event, Grammar, Observer, Stop, Until};
use crate::lexer::Lookahead;
use crate::tables::format::Action;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn drive<G: Grammar, O: Observer<G>>(
    cursor: &mut Cursor<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut O,
    until: Until,
) -> Result<(), Stop> {
    let tables = cursor.tables();
    let mut state = cursor.state;
    loop {
        if until.is_reached(tables, state) {
            cursor.state = state;
            return Ok(());
        }
        let mut action = tables.action(state, token.kind);
        if G::MAY_FORK
            && let Action::Fork(_) = action
        {
            match cursor.progress.scratch.route().take_move(state, token.kind, token.span.start) {
                Some(chosen) => action = chosen,
                None => return cursor.stop_at_fork(state),
            }
        }
        match action {
            Action::Shift(next) => {
                // SAFETY: the tables call for it.
                unsafe { cursor.push_token(token.kind, token, Some(state), observer)? };
                cursor.state = next;
                observer.observe(
                    Event::Shift { token: token.kind, span: token.span, state: next },
                    cursor,
                );
                return Ok(());
            }
            Action::Reduce(production) => {
                let length = tables.length(production);
                // The interpreter runs on tables that nobody has vouched for.
                assert!(G::TABLES.is_some() || length <= cursor.stack.depths().0);
                // SAFETY: the tables call for it, and each value has its state.
                unsafe {
                    if length == 0 {
                        cursor.open_empty(token.span.start, Some(state))?;
                    }
                    // Without actions, a pass takes less time than the branch round it.
                    if G::IS_RECORDED || length != 1 || !tables.passes_through(production) {
                        cursor.run_recipe(production, (state, until.next()), observer)?;
                    }
                    state = tables.goto(cursor.stack.state_below(), production);
                }
                if O::IS_ACTIVE || G::IS_RECORDED {
                    // SAFETY: the rule has just been put there.
                    let span = unsafe { cursor.stack.last_span() };
                    observer.observe(Event::Reduce { production, span, state }, cursor);
                }
            }
            // SAFETY: the tables call for it.
            Action::Accept => return unsafe { cursor.accept() },
            Action::Error | Action::Fork(_) => return Err(Stop::Rejected),
        }
    }
}
