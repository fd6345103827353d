//! The peers for JSON.

mod by_hand;
mod lalrpop;
pub mod logos;
mod lrpar;
mod on_bytes;
mod peg;
mod pest;
#[allow(clippy::diverging_sub_expression, reason = "in the code that pomelo writes")]
mod pomelo;
mod rusty_lr;
pub mod serde_json;
mod winnow;

use model::json::Value;
use model::{BY_HAND, Contender, LALRPOP_LOGOS, ON_BYTES, Tally};

pub fn parsers() -> Vec<Contender<Value<'static>>> {
    vec![
        Contender::written(BY_HAND, by_hand::parse),
        Contender::written(ON_BYTES, on_bytes::parse),
        Contender::generator("LALRPOP, own lexer", lalrpop::with_own_lexer()),
        Contender::generator(LALRPOP_LOGOS, lalrpop::by_tables),
        Contender::generator("LALRPOP ascent + logos", lalrpop::by_ascent),
        Contender::generator("pomelo + logos", pomelo::parse),
        Contender::generator("lrpar + lrlex", lrpar::parser()),
        Contender::generator("rusty_lr + logos", rusty_lr::parse),
        Contender::generator("peg", peg::parse),
        Contender::generator("pest", pest::parse),
        Contender::written("winnow", winnow::parse),
    ]
}

pub fn lexers() -> Vec<Contender<Tally>> {
    vec![Contender::generator("logos", logos::tally)]
}
