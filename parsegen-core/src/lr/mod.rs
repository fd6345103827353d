//! The LR family. Each construction yields an [`Automaton`] whose reductions carry lookaheads;
//! [`Table`] then applies precedence, and need not know which construction ran.

mod automaton;
mod channels;
mod forks;
mod ielr;
mod items;
mod lalr;
mod lr0;
mod lr1;
mod table;

pub use automaton::{Automaton, Reduction, State, StateId};
pub use forks::{Forking, Participants};
pub use ielr::{glr, ielr};
pub use items::{ItemId, Items};
pub use lalr::{Follows, lalr};
pub(crate) use lr0::too_large;
pub use lr0::{MAX_STATES, lr0, slr};
pub use lr1::{MAX_CANONICAL_STATES, lr1};
pub use table::{Action, Conflict, Row, Settlement, Table, Verdict, weigh};
