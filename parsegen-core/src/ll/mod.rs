//! LL(1). A [`Plan`] says what a predictive parser does for each rule, and [`Table`] predicts its
//! branches by one token.

mod plan;
mod rewrite;
mod table;

pub use plan::{Branch, Decision, DecisionId, Plan, Step};
pub use rewrite::rewrite;
pub use table::{Conflict, ConflictKind, Prediction, Table};
