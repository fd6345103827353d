//! Who takes part in each workload.
//!
//! To add a contender, put a line such as
//! `Contender::generator("parsegen LALR", |text| json::value(text).ok())` in a list. One whose name
//! starts with "parsegen" gets a table of ratios against the peers.

use model::json::Value;
use model::{Contender, Tally};

pub fn json() -> Vec<Contender<Value<'static>>> {
    with_peers([], peers::json::parsers())
}

pub fn arithmetic() -> Vec<Contender<i64>> {
    with_peers([], peers::arithmetic::parsers())
}

pub fn json_lexers() -> Vec<Contender<Tally>> {
    with_peers([], peers::json::lexers())
}

fn with_peers<T, const N: usize>(
    ours: [Contender<T>; N],
    peers: Vec<Contender<T>>,
) -> Vec<Contender<T>> {
    ours.into_iter().chain(peers).collect()
}
