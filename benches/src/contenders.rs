//! Who takes part in each workload. One whose name starts with "parsegen" gets a table of ratios
//! against the peers.

use std::fmt::Debug;

use model::json::Value;
use model::{Contender, SERDE_JSON, Tally};

pub fn json() -> Vec<Contender<Value<'static>>> {
    let ours = [
        Contender::generator("parsegen LALR", ours::json::by_lalr),
        Contender::generator("parsegen LL(1)", ours::json::by_ll1),
        Contender::generator("parsegen LALR, real size", ours::json::in_a_language),
        Contender::generator("parsegen LL(1), real size", ours::json::in_a_language_by_ll1),
    ];
    with_peers(ours, peers::json::parsers())
}

/// Apart from the others, because it refuses some JSON that they must all accept.
pub fn serde_json() -> Contender<Value<'static>> {
    Contender::written(SERDE_JSON, peers::json::serde_json::parse)
}

pub fn arithmetic() -> Vec<Contender<i64>> {
    let ours = [
        Contender::generator("parsegen LALR", ours::arithmetic::by_lalr),
        Contender::generator("parsegen LL(1)", ours::arithmetic::by_ll1),
        Contender::generator("parsegen LALR, real size", ours::arithmetic::in_a_language),
        Contender::generator("parsegen LL(1), real size", ours::arithmetic::in_a_language_by_ll1),
    ];
    with_peers(ours, peers::arithmetic::parsers())
}

pub fn json_lexers() -> Vec<Contender<Tally>> {
    with_peers([Contender::generator("parsegen", ours::json::tally)], peers::json::lexers())
}

pub fn lua_lexers() -> Vec<Contender<Tally>> {
    let logos = Contender::generator("logos", |text| peers::lua::logos::tally(text.as_bytes()));
    vec![Contender::generator("parsegen", ours::lua::tally), logos]
}

/// The Lua parsers that must build the same tree. Each gives it as it prints, spans and all, since
/// the peers have their own copy of the tree's types. These are for checking, not for timing.
pub fn lua_printers() -> [Contender<String>; 3] {
    fn print(tree: impl Debug) -> String {
        format!("{tree:?}")
    }
    [
        Contender::generator("the example", |text| ours::lua::parse(text).map(print)),
        Contender::generator("the ladder", |text| ours::lua_ladder::parse(text).map(print)),
        Contender::written("the hand-written parser", |text| {
            peers::lua::by_hand::parse(text).map(print)
        }),
    ]
}

fn with_peers<T, const N: usize>(
    ours: [Contender<T>; N],
    peers: Vec<Contender<T>>,
) -> Vec<Contender<T>> {
    ours.into_iter().chain(peers).collect()
}
