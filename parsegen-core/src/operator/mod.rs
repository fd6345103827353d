//! Operator precedence, after Floyd, "Syntactic Analysis and Operator Precedence" (1963).
//!
//! The relation between the topmost token of the stack and the next token decides between shifting
//! and reducing. The classical parser stops there, and so it cannot tell rules apart: it accepts
//! more than the language, and skips productions that have no token. Here a *handle automaton*
//! runs beside the relations. It names the production of each handle, and refuses a token that no
//! handle can go on with.
//!
//! The grammar must have been through [`substitute`], so that no two operands are adjacent.

mod functions;
mod handles;
mod relations;
mod roles;
mod settle;
mod substitute;

pub use functions::Functions;
pub use handles::Handles;
pub use relations::{Reason, Relation, Relations};
pub use roles::{Role, RoleId, Roles, written_out};
pub use settle::Clash;
pub use substitute::substitute;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lr;
use crate::method::Counts;
use crate::sets::Sets;

#[derive(Clone, Debug)]
pub struct Table {
    /// The rows and columns of the relations.
    pub roles: Roles,
    /// With the declarations applied. Of several relations, the first that shifts is kept.
    pub relations: Relations,
    pub clashes: Vec<Clash>,
    /// The IELR(1) table that the handle automaton comes from. Even if no relations clash it can
    /// have conflicts, as when two productions have one handle.
    pub lr: lr::Table,
    pub handles: Handles,
}

impl Table {
    pub fn new(grammar: &Grammar, sets: &Sets) -> Result<Self, Vec<Diagnostic>> {
        let roles = Roles::new(grammar);
        let lr = lr::Table::new(grammar, lr::ielr(grammar, sets)?);
        let handles = Handles::new(grammar, &roles, &lr)?;
        let (relations, clashes) = settle::settle(grammar, &roles, &lr, &handles);
        Ok(Self { roles, relations, clashes, lr, handles })
    }

    /// The precedence functions, if the relations have any.
    pub fn functions(&self) -> Option<Functions> {
        Functions::new(&self.relations)
    }

    /// A clash counts as one shift/reduce conflict, in place of those of [`Self::lr`].
    pub fn counts(&self) -> Counts {
        match self.clashes.len() {
            0 => self.lr.counts(),
            shift_reduce => Counts { shift_reduce, ..self.lr.counts() },
        }
    }
}
