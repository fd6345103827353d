//! The peers for arithmetic.

#[cfg(bison)]
mod bison;
mod by_hand;
mod lalrpop;
mod logos;
mod lrpar;
mod on_bytes;
mod peg;
mod pest;
#[allow(clippy::diverging_sub_expression, reason = "in the code that pomelo writes")]
mod pomelo;
mod rusty_lr;
mod winnow;

use model::{BY_HAND, Contender, LALRPOP_LOGOS, ON_BYTES};

/// Whether `bison` and `re2c` were installed when this crate was built.
pub const HAS_BISON: bool = cfg!(bison);

pub fn parsers() -> Vec<Contender<i64>> {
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
        Contender::generator("pest", pest::parser()),
        Contender::written("winnow", winnow::parse),
        #[cfg(bison)]
        Contender::generator("Bison + re2c", bison::parser()),
    ]
}
