//! The drivers. Each is a loop that moves a [`Cursor`] until it has shifted one token.
//!
//! | File | Job |
//! |---|---|
//! | `grammar` | The contract with generated code |
//! | `bare` | A grammar without its actions |
//! | `machine`, `cursor` | A parse in progress, and the moves that all drivers share |
//! | `lr`, `predictive` | The drivers, with every move that an [`Observer`] may want to hear of |
//! | `express`, `moves` | What `parse` runs instead: a faster table, or moves that generated code calls |
//! | `classify`, `probe` | What a soft keyword is, and trying a token without moving |
//! | `follow` | Lexing by what the parser can take |
//! | `fork` | Reading on where one token is not enough |
//! | `feed` | Takes a token from the source to one of those |

mod bare;
mod classify;
mod cursor;
mod express;
mod feed;
mod follow;
pub mod fork;
mod grammar;
mod lr;
mod machine;
mod moves;
mod observer;
mod predictive;
mod probe;

pub use bare::{Bare, FromStart, Recorder};
pub(crate) use cursor::Afterwards;
pub use cursor::{Cursor, Next, Stop};
pub use feed::{Feed, Last, ParsesText};
pub use follow::{Edit, Follow, Ways, may_take_softly, textless_before};
pub use grammar::{Grammar, Parameter, Start, unreachable};
pub use machine::{Failure, Machine, Options, Progress};
pub use observer::{Event, Observer};
pub use probe::{Config, Descend, Probe, Scratch, Shortcuts};

use crate::lexer::{Lookahead, Payload};
use crate::stack::UNKNOWN_START;
use crate::tables::Tables;
use crate::tables::format::Driver;
use crate::text::Span;

/// How far a driver goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    Shifted,
    /// Up to the first move that depends on the lookahead.
    Undecided,
    /// The same, and short of an empty production, whose span starts where the next token does.
    Finished,
}

impl Until {
    #[inline(always)]
    fn is_reached(self, tables: &Tables, state: u32) -> bool {
        match self {
            Self::Shifted => false,
            Self::Undecided => !tables.is_forced(state),
            Self::Finished => !tables.is_finishing(state),
        }
    }

    #[inline(always)]
    fn next(self) -> Next {
        if self == Self::Finished { Next::Unread } else { Next::Lookahead }
    }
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

/// Makes moves that need no token, before the next one is read.
#[inline(always)]
pub fn go_ahead<G: Grammar>(
    cursor: &mut Cursor<'_, G>,
    observer: &mut impl Observer<G>,
    until: Until,
) -> Result<(), Stop> {
    let (kind, span) = (cursor.tables().invalid, Span::at(UNKNOWN_START));
    drive(cursor, &mut Lookahead { kind, span, payload: G::Payload::none() }, observer, until)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn drive<G: Grammar>(
    cursor: &mut Cursor<'_, G>,
    token: &mut Lookahead<G::Payload>,
    observer: &mut impl Observer<G>,
    until: Until,
) -> Result<(), Stop> {
    match cursor.tables().driver {
        Driver::Lr => lr::drive(cursor, token, observer, until),
        Driver::Predictive => predictive::drive(None, cursor, token, observer, until),
    }
}
