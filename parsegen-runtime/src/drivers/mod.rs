//! The drivers. Each is a loop that moves a [`Machine`] until it has shifted one token.

mod lr;
mod moves;
pub(crate) mod operator;
mod predictive;

use crate::grammar::{Grammar, Lookahead};
use crate::machine::{Machine, Observer, Stop};
use crate::tables::format::Driver;

/// How far a driver goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Until {
    Shifted,
    /// Up to the first move that depends on the lookahead.
    Undecided,
}

/// Moves until the token is shifted.
#[inline(always)]
pub fn advance<G: Grammar>(
    machine: &mut Machine<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut impl Observer<G>,
) -> Result<(), Stop> {
    drive(machine, token, observer, Until::Shifted)
}

/// Makes the moves that would be made whatever the token is.
pub fn catch_up<G: Grammar>(
    machine: &mut Machine<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut impl Observer<G>,
) -> Result<(), Stop> {
    drive(machine, token, observer, Until::Undecided)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn drive<G: Grammar>(
    machine: &mut Machine<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut impl Observer<G>,
    until: Until,
) -> Result<(), Stop> {
    match machine.tables().driver {
        Driver::Lr | Driver::Operator => lr::drive(machine, token, observer, until),
        Driver::Predictive => predictive::drive(machine, token, observer, until),
    }
}
