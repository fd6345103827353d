//! Who takes part in each workload. One whose name starts with "parsegen" gets a table of ratios
//! against the peers.

use model::json::Value;
use model::{Contender, Tally};

pub fn json() -> Vec<Contender<Value<'static>>> {
    let ours = [
        Contender::generator("parsegen LALR", ours::json::by_lalr),
        Contender::generator("parsegen LL(1)", ours::json::by_ll1),
        Contender::generator("parsegen LALR, real size", ours::json::in_a_language),
        Contender::generator("parsegen LL(1), real size", ours::json::in_a_language_by_ll1),
    ];
    with_peers(ours, peers::json::parsers())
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

fn with_peers<T, const N: usize>(
    ours: [Contender<T>; N],
    peers: Vec<Contender<T>>,
) -> Vec<Contender<T>> {
    ours.into_iter().chain(peers).collect()
}
