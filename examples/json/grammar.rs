//! JSON's grammar, and the value that it builds.

use std::borrow::Cow;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

parsegen::grammar! {
    pub mod json {
        skip r"[ \t\r\n]+";

        #[display("a number")]
        #[stand_in(0.0)]
        token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => |text| text.parse()?;

        #[display("a string")]
        #[stand_in(Cow::Borrowed(""))]
        token STRING: Cow<'input, str> = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
            => |text| unescape(&text[1..text.len() - 1]);

        #[display("a value")]
        pub rule value: Value<'input> {
            "null" => Value::Null,
            "true" => Value::Bool(true),
            "false" => Value::Bool(false),
            number:NUMBER => Value::Number(number),
            string:STRING => Value::String(string),
            "[" items:list<value, ","> "]" => Value::Array(items),
            "{" members:list<(STRING ":" value), ","> "}" => Value::Object(members),
        }
    }
}

/// The token's pattern has checked the escapes. Half a surrogate pair becomes U+FFFD.
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let mut units = text.encode_utf16();
    let mut next = || units.next().map(|unit| (unit, char::from(unit as u8)));
    let decoded = std::iter::from_fn(|| match next()? {
        (0x5c, _) => Some(match next()? {
            (_, 'b') => 0x08,
            (_, 't') => 0x09,
            (_, 'n') => 0x0a,
            (_, 'f') => 0x0c,
            (_, 'r') => 0x0d,
            (_, 'u') => {
                (0..4).try_fold(0, |code, _| Some(code * 16 + next()?.1.to_digit(16)? as u16))?
            }
            (same, _) => same,
        }),
        (unit, _) => Some(unit),
    });
    char::decode_utf16(decoded).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
