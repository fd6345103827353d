//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! LALR merges all LR(1) states that have one core. That is harmless unless two of them would act
//! differently on some token, which can only be where the merged state has a conflict, settled or
//! not. So [`annotate`] traces each such conflict back to the lookaheads that decide it, and
//! [`split`] builds the states again, keeping apart just those that would decide one differently.

mod annotate;
mod split;

use annotate::Stake;

use super::{Automaton, Follows, lr0};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::sets::Sets;

pub fn ielr(grammar: &Grammar, sets: &Sets) -> Result<Automaton, Vec<Diagnostic>> {
    let may_fork = grammar.productions.iter().any(|production| production.is_fork);
    build(grammar, sets, if may_fork { Stake::Options } else { Stake::Winner })
}

/// The same, for a table that forks at every conflict.
pub fn glr(grammar: &Grammar, sets: &Sets) -> Result<Automaton, Vec<Diagnostic>> {
    build(grammar, sets, Stake::Options)
}

fn build(grammar: &Grammar, sets: &Sets, stake: Stake) -> Result<Automaton, Vec<Diagnostic>> {
    let mut lalr = lr0::states(grammar)?;
    let follows = Follows::new(grammar, sets, &lalr);
    lalr.set_lookaheads(grammar, &follows);
    let channels = super::channels::channels(grammar, sets, &lalr);
    let annotations = annotate::annotate(grammar, &lalr, &follows, &channels, stake)?;
    let states = split::split(grammar, &lalr, &channels, &annotations)?;
    if states.len() == lalr.states.len() {
        return Ok(lalr);
    }
    let mut automaton = Automaton { items: lalr.items, states };
    automaton.compute_lookaheads(grammar, sets);
    Ok(automaton)
}
