//! The predictive driver. It does not recurse: it walks a program that holds each branch of the
//! grammar, and keeps the positions to return to on the parser's stack.

use super::{Cursor, Event, Grammar, Observer, Stop, Until};
use crate::lexer::Lookahead;
use crate::tables::Express;
use crate::tables::format::{END, Step};

/// With an express table, which is only for `parse`, it leaves out the steps that have no effect.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn drive<G: Grammar, O: Observer<G>>(
    express: Option<&Express>,
    cursor: &mut Cursor<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut O,
    until: Until,
) -> Result<(), Stop> {
    let tables = cursor.tables();
    loop {
        if until.is_reached(tables, cursor.state) {
            return Ok(());
        }
        if let Some(express) = express.filter(|_| until == Until::Shifted) {
            // SAFETY: the table is the grammar's own, and calls for this.
            unsafe {
                let code = express.code(cursor.state, token.kind);
                if express.is_shift(code) {
                    cursor.push_token(token.kind, token, None, observer)?;
                    cursor.state = code;
                    return Ok(());
                }
                cursor.state = express.position(code);
            }
        }
        let (step, next) = (tables.step(cursor.state), cursor.state + 1);
        match step {
            Step::Read(wanted) if wanted == token.kind => {
                // SAFETY: the tables call for it.
                unsafe { cursor.push_token(wanted, token, None, observer)? };
                observer
                    .observe(Event::Shift { token: wanted, span: token.span, state: next }, cursor);
                cursor.state = next;
                return Ok(());
            }
            Step::Call(decision) | Step::Jump(decision) => {
                let position = tables.choices.get(decision, token.kind);
                observer.observe(Event::Predict { decision, position }, cursor);
                if let Step::Call(_) = step {
                    cursor.stack.protect_states();
                    cursor.stack.push_state(next)?;
                }
                cursor.state = position;
            }
            Step::Reduce(production) => {
                let length = tables.length(production);
                // The interpreter runs on tables that nobody has vouched for.
                assert!(G::TABLES.is_some() || length <= cursor.stack.depths().0);
                if length == 0 {
                    cursor.open_empty(token.span.start, None)?;
                }
                if !tables.passes_through(production) {
                    // SAFETY: the tables call for it.
                    unsafe { cursor.run_recipe(production, (next, until.next()), observer)? };
                }
                if O::IS_ACTIVE || G::IS_RECORDED {
                    // SAFETY: the rule has just been put there.
                    let span = unsafe { cursor.stack.last_span() };
                    observer.observe(Event::Reduce { production, span, state: next }, cursor);
                }
                cursor.state = next;
            }
            Step::Return => {
                assert!(G::TABLES.is_some() || cursor.stack.depths().1 > 0);
                // SAFETY: a branch returns only if it was called.
                cursor.state = unsafe { cursor.stack.pop_state() };
            }
            // SAFETY: the tables call for it.
            Step::Accept if token.kind == END => return unsafe { cursor.accept() },
            Step::Read(_) | Step::Accept | Step::Error => return Err(Stop::Rejected),
        }
    }
}
