//! JSON by rust-peg. It reads bytes, which spares it from decoding UTF-8, and takes its slices
//! from the text by position.

use model::json::{self, Member, Value};

pub fn parse(text: &str) -> Option<Value<'_>> {
    grammar::document(text.as_bytes(), text).ok()
}

peg::parser! {
    grammar grammar<'a>(text: &'a str) for [u8] {
        pub rule document() -> Value<'a> = _ v:value() { v }

        rule value() -> Value<'a> = v:bare_value() _ { v }

        rule bare_value() -> Value<'a>
            = s:string() { Value::String(s) }
            / n:number() { Value::Number(json::number(n)) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:value() ** ("," _) "]" { Value::Array(items) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> Member<'a> = key:string() _ ":" _ v:value() { (key, v) }

        rule string() -> &'a str = "\"" s:slice(<plain() (escape() plain())*>) "\"" { s }
        rule plain() = quiet! { [^ b'"' | b'\\' | 0..=0x1f]* }
        rule escape()
            = "\\" ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / "u" hex()*<4>)
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']

        rule number() -> &'a str = slice(<"-"? ("0" / digits()) ("." digits())? exponent()?>)
        rule exponent() = [b'e' | b'E'] [b'+' | b'-']? digits()
        rule digits() = quiet! { [b'0'..=b'9']+ }

        rule slice(inner: rule<()>) -> &'a str
            = start:position!() inner() end:position!() { &text[start..end] }

        rule _ = quiet! { [b' ' | b'\t' | b'\r' | b'\n']* }
    }
}
