//! The LR family. Each construction yields an [`Automaton`] whose reductions carry lookaheads;
//! [`Table`] then applies precedence, and need not know which construction ran.

mod automaton;
mod items;
mod lalr;
mod lr0;
mod table;

pub use automaton::{Automaton, Reduction, State, StateId};
pub use items::{ItemId, Items};
pub use lalr::{Follows, lalr};
pub use lr0::{MAX_STATES, lr0, slr};
pub use table::{Action, Conflict, Row, Settlement, Table, Verdict, weigh};
