//! The shift-reduce driver.
//!
//! The current state is not on the stack. Each slot holds the state from before its symbol, so a
//! reduction finds the state to go from in the slot that it writes its value to.

use super::Until;
use crate::grammar::{Grammar, Lookahead};
use crate::machine::{Event, Machine, Observer, Stop};
use crate::tables::format::Action;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn drive<G: Grammar, O: Observer<G>>(
    machine: &mut Machine<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut O,
    until: Until,
) -> Result<(), Stop> {
    let tables = machine.tables();
    let mut state = machine.state;
    loop {
        if until == Until::Undecided && !tables.choices.is_uniform(state) {
            machine.state = state;
            return Ok(());
        }
        match tables.action(state, token.kind) {
            Action::Shift(next) => {
                // SAFETY: the tables call for it.
                unsafe { machine.push_token(token.kind, token, Some(state), observer)? };
                machine.state = next;
                observer.observe(
                    Event::Shift { token: token.kind, span: token.span, state: next },
                    machine,
                );
                return Ok(());
            }
            Action::Reduce(production) => {
                let length = tables.length(production);
                // The interpreter runs on tables that nobody has vouched for.
                assert!(!O::IS_ACTIVE || length <= machine.stack.depth());
                // SAFETY: the tables call for it, and each value has its state.
                unsafe {
                    if length == 0 {
                        machine.open_empty(state)?;
                    }
                    if length != 1 || !tables.passes_through(production) {
                        machine.run_recipe(production, length, token.span.start, observer)?;
                    }
                    state = tables.goto(machine.stack.state_below(), production);
                }
                if O::IS_ACTIVE {
                    observer.observe(
                        Event::Reduce { production, span: machine.last_span(), state },
                        machine,
                    );
                }
            }
            Action::Accept => return Err(Stop::Accepted),
            Action::Error => return Err(Stop::Rejected),
        }
    }
}

impl<G: Grammar> Machine<'_, G> {
    /// Prepares the slot for the value of an empty production.
    #[inline(always)]
    pub(super) fn open_empty(&mut self, state: u32) -> Result<(), Stop> {
        self.stack.reserve()?;
        self.stack.protect();
        // SAFETY: there is room, and the states are protected.
        unsafe { self.stack.note_state(state) };
        Ok(())
    }
}
