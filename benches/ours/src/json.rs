//! One JSON grammar, under two algorithms, and as part of a larger language.

use model::json::{Value, number, string};

macro_rules! json {
    ($name:ident, $algorithm:tt, $($grammar:ident)::+ $(, $script:ident)?) => {
        $($grammar)::+! {
            #[algorithm $algorithm]
            pub mod $name {
                skip r"[ \t\r\n]+";
                token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => |text| number(text);
                token STRING: &'input str = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# => |text| string(text);

                pub rule value: Value<'input> {
                    "null" => Value::Null,
                    "true" => Value::Bool(true),
                    "false" => Value::Bool(false),
                    n:NUMBER => Value::Number(n),
                    s:STRING => Value::String(s),
                    "[" items:list<value, ","> "]" => Value::Array(items),
                    "{" members:list<(STRING ":" value), ","> "}" => Value::Object(members),
                    $($script => Value::Null,)?
                }
            }
        }
    };
}

json!(lalr, (lalr), parsegen::grammar);
json!(ll1, (ll1), parsegen::grammar);
json!(large, (lalr), crate::language::in_a_language, script);
json!(large_ll1, (ll1), crate::language::in_a_language, script);

pub fn by_lalr(text: &str) -> Option<Value<'_>> {
    lalr::value(text).ok()
}

pub fn by_ll1(text: &str) -> Option<Value<'_>> {
    ll1::value(text).ok()
}

pub fn in_a_language(text: &str) -> Option<Value<'_>> {
    large::value(text).ok()
}

pub fn in_a_language_by_ll1(text: &str) -> Option<Value<'_>> {
    large_ll1::value(text).ok()
}

pub fn tally(text: &str) -> Option<model::Tally> {
    crate::tally(lalr::ValueParser::new().tokens(text))
}
