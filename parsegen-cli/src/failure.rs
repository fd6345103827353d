//! How a command ends.

use std::io;

use crate::read::Unreadable;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// The grammar has conflicts, or the input was rejected.
    Refused = 1,
    /// The call was wrong, or the grammar unreadable.
    Wrong = 2,
}

/// Why a command has no result.
#[derive(Debug)]
pub enum Failure {
    Message(Status, String),
    Diagnostics(Status, Unreadable),
    /// The input was rejected. This is the whole text to print.
    Rejected(String),
    /// The result could not be written.
    Output(io::Error),
}

pub type Outcome<T = Status> = Result<T, Failure>;

impl Failure {
    pub fn wrong(message: impl Into<String>) -> Self {
        Self::Message(Status::Wrong, message.into())
    }

    pub fn refused(message: impl Into<String>) -> Self {
        Self::Message(Status::Refused, message.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<Unreadable> for Failure {
    fn from(unreadable: Unreadable) -> Self {
        Self::Diagnostics(Status::Wrong, unreadable)
    }
}
