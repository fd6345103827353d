//! One grammar of arithmetic, under two algorithms, and as part of a larger language.

use model::arithmetic::{add, div, integer, mul, neg, sub};

macro_rules! arithmetic {
    ($name:ident, $algorithm:tt, $($grammar:ident)::+ $(, $script:ident)?) => {
        $($grammar)::+! {
            #[algorithm $algorithm]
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
                    $($script => 0,)?
                }
            }
        }
    };
}

arithmetic!(lalr, (lalr), parsegen::grammar);
arithmetic!(ll1, (ll1, rewrite), parsegen::grammar);
arithmetic!(large, (lalr), crate::language::in_a_language, script);
arithmetic!(large_ll1, (ll1, rewrite), crate::language::in_a_language, script);

pub fn by_lalr(text: &str) -> Option<i64> {
    lalr::expr(text).ok()
}

pub fn by_ll1(text: &str) -> Option<i64> {
    ll1::expr(text).ok()
}

pub fn in_a_language(text: &str) -> Option<i64> {
    large::expr(text).ok()
}

pub fn in_a_language_by_ll1(text: &str) -> Option<i64> {
    large_ll1::expr(text).ok()
}
