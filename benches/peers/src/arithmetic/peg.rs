//! Arithmetic by rust-peg, with its precedence climbing. It reads bytes, as for JSON.

use model::arithmetic::{add, div, integer, mul, neg, sub};

pub fn parse(text: &str) -> Option<i64> {
    grammar::arithmetic(text.as_bytes(), text).ok()
}

peg::parser! {
    grammar grammar<'a>(text: &'a str) for [u8] {
        pub rule arithmetic() -> i64 = _ a:expr() { a }

        rule expr() -> i64 = precedence! {
            a:(@) "+" _ b:@ { add(a, b) }
            a:(@) "-" _ b:@ { sub(a, b) }
            --
            a:(@) "*" _ b:@ { mul(a, b) }
            a:(@) "/" _ b:@ { div(a, b) }
            --
            a:factor() { a }
        }

        rule factor() -> i64
            = start:position!() quiet! { [b'0'..=b'9']+ } end:position!() _ {
                integer(&text[start..end])
            }
            / "(" _ a:expr() ")" _ { a }
            / "-" _ a:factor() { neg(a) }

        rule _ = quiet! { [b' ']* }
    }
}
