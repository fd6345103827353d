//! The drivers. Each is a loop that moves a [`Cursor`] until it has shifted one token.

mod cursor;
mod lr;
mod moves;
mod observer;
pub(crate) mod operator;
mod predictive;

pub(crate) use cursor::Afterwards;
pub use cursor::{Cursor, Stop};
pub use observer::{Event, Observer};

use crate::grammar::{Grammar, Lookahead};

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
    cursor: &mut Cursor<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut impl Observer<G>,
) -> Result<(), Stop> {
    drive(cursor, token, observer, Until::Shifted)
}

/// Makes the moves that would be made whatever the token is.
#[inline(always)]
pub fn catch_up<G: Grammar>(
    cursor: &mut Cursor<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut impl Observer<G>,
) -> Result<(), Stop> {
    drive(cursor, token, observer, Until::Undecided)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn drive<G: Grammar>(
    cursor: &mut Cursor<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut impl Observer<G>,
    until: Until,
) -> Result<(), Stop> {
    match cursor.tables().driver {
        Driver::Lr | Driver::Operator => lr::drive(cursor, token, observer, until),
        Driver::Predictive => predictive::drive(cursor, token, observer, until),
    }
}
