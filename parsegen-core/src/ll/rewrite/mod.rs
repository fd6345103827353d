//! `ll1, rewrite`: a predictive plan for a grammar with left recursion, common prefixes and
//! precedence.
//!
//! The plan must accept the texts and run the actions that an LR parser would. Rather than imitate
//! what each declaration does there, the rewrite asks the grammar's IELR(1) table at every choice.
//! It follows the items of a rule top-down, as a left-corner transform does:
//!
//! - Where all that a token can mean lies within one rule, the plan *calls* that rule.
//! - Otherwise the alternatives go on side by side until a token parts them: left factoring.
//! - A finished production leads back to the decision after its rule, so left recursion is a loop.
//! - A call's loop takes the operators that the table shifts there, and returns on the others.
//!
//! Decisions that come out alike are then merged, which leaves one for each level of precedence.
//! For `e → e + e (1) | e * e (2) | N (3)`:
//!
//! ```text
//! e  → N Reduce(3) e'
//! e' → + e₁ Reduce(1) e' | * e₂ Reduce(2) e' | ε
//! e₁ → N Reduce(3) e₁'
//! e₁' → * e₂ Reduce(2) e₁' | ε
//! e₂ → N Reduce(3)
//! ```
//!
//! The rewrite fails if alternatives would have to go side by side to any depth, for then only a
//! stack of LR states can keep track of them.

mod draft;
mod points;
mod simplify;

use super::Table;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lr;

/// Conflicts of `guide` are settled as they are there, and counted as the result's own.
pub fn rewrite(grammar: &Grammar, guide: &lr::Table) -> Result<Table, Vec<Diagnostic>> {
    let drafts = draft::drafts(grammar, guide).map_err(|error| vec![*error])?;
    let (plan, guards) = simplify::simplify(grammar, &drafts);
    Ok(Table::guided(grammar, plan, &guards, guide.counts()))
}
