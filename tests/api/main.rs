//! Generated parsers, through their public API. `on_tables.rs` runs the same tests again.

/// For the tests that `on_tables.rs` leaves out.
macro_rules! only_once {
    ($($tests:tt)*) => { $($tests)* };
}

// With a path, its modules are found beside it.
#[path = "suite.rs"]
mod suite;

use suite::*;
