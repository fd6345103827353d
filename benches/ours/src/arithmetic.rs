//! One grammar of arithmetic, under two algorithms.

use model::arithmetic::{add, div, integer, mul, neg, sub};

macro_rules! arithmetic {
    ($name:ident, $($algorithm:ident),+) => {
        parsegen::grammar! {
            #[algorithm($($algorithm),+)]
            mod $name {
                skip r" +";
                token INTEGER: i64 = r"[0-9]+" => |text| integer(text);

                left "+" "-";
                left "*" "/";
                precedence NEG;

                pub rule expr: i64 {
                    a:expr "+" b:expr => add(a, b),
                    a:expr "-" b:expr => sub(a, b),
                    a:expr "*" b:expr => mul(a, b),
                    a:expr "/" b:expr => div(a, b),
                    #[prec(NEG)] "-" a:expr => neg(a),
                    "(" expr ")",
                    INTEGER,
                }
            }
        }
    };
}

arithmetic!(lalr, lalr);
arithmetic!(ll1, ll1, rewrite);

pub fn by_lalr(text: &str) -> Option<i64> {
    lalr::expr(text).ok()
}

pub fn by_ll1(text: &str) -> Option<i64> {
    ll1::expr(text).ok()
}
