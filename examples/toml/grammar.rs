//! The syntax of TOML 1.0.
//!
//! `1234`, `true` and `1979-05-27` are keys on the left of `=` and values on the right, and `[[` opens
//! either a header or two arrays. The contextual tokens sort that out, so no mode is needed.

use crate::scalars::{check_day, integer, unescape, without_quotes};
use crate::tables::{Document, Path, Table, Value, check_length};

parsegen::grammar! {
    pub mod toml(document: &mut Document) {
        pattern TEXT = r"[\t\x20-\x7e\x80-\x{10ffff}]";
        pattern EOL = r"\r?\n";
        skip r"[ \t]+";
        skip r"#(?&TEXT)*";
        #[display("the end of the line")] token NL = r"(?&EOL)";

        pattern BASIC = r#"[\t\x20-\x7e\x80-\x{10ffff}--"\\]|\\([btnfr"\\]|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})"#;
        pattern LITERAL = r"[\t\x20-\x7e\x80-\x{10ffff}--']";
        #[display("a string")]
        token STRING: String = r#""(?&BASIC)*"|'(?&LITERAL)*'"# => |text| unescape(text, without_quotes(text, 1))?;
        #[display("a string")]
        token LONG_STRING: String = r#"(?x)
              """ ("{0,2} ((?&BASIC) | (\\[\ \t]*)?(?&EOL)))* "{3,5}
            | ''' ('{0,2} ((?&LITERAL) | (?&EOL)))* '{3,5}
        "# => |text| unescape(text, without_quotes(text, 3))?;

        pattern DIGITS = r"[0-9](_?[0-9])*";
        pattern DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
        pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
        #[contextual] #[display("a number")]
        token INTEGER: i64 = r"(?&DECIMAL)|0x[[:xdigit:]](_?[[:xdigit:]])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*"
            => |text| integer(text)?;
        #[contextual] #[display("a number")]
        token FLOAT: f64 = r"(?&DECIMAL)(\.(?&DIGITS)(?&EXPONENT)?|(?&EXPONENT))|[+-]?(inf|nan)"
            => |text| text.replace('_', "").parse()?;

        pattern DAY = r"[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])";
        pattern MINUTE = r"([01][0-9]|2[0-3]):[0-5][0-9]";
        pattern CLOCK = r"(?&MINUTE):([0-5][0-9]|60)(\.[0-9]+)?";
        #[contextual] #[display("a date")] token DATE = r"(?&DAY)([Tt ](?&CLOCK)([Zz]|[+-](?&MINUTE))?)?";
        #[contextual] #[display("a time")] token TIME = r"(?&CLOCK)";

        #[contextual] #[display("a key")] token BARE_KEY = r"[A-Za-z0-9_-]+";
        #[contextual] token "true";
        #[contextual] token "false";
        #[contextual] token "[[";
        #[contextual] token "]]";

        pub rule file { line? (NL line?)* }

        rule line {
            (path, value):pair => document.insert(&path, value)?,
            "[" path:key "]" => document.open(path)?,
            "[[" path:key "]]" => document.append(path)?,
        }

        rule pair: (Path, Value) { key "=" value }

        rule key: Path { path:list1<simple_key, "."> => check_length(path)? }

        rule simple_key: String { STRING, text:BARE_KEY => text.to_owned() }

        #[display("a value")]
        rule value: Value {
            text:(STRING | LONG_STRING) => Value::String(text),
            number:INTEGER => Value::Integer(number),
            number:FLOAT => Value::Float(number),
            text:("true" | "false") => Value::Boolean(text == "true"),
            text:DATE => Value::Moment(check_day(text)?.to_owned()),
            text:TIME => Value::Moment(text.to_owned()),
            "[" NL* values:trailing<element, comma> "]" => Value::Array(values),
            "{" pairs:list<pair, ","> "}" => Value::Table(Table::inline(pairs)?),
        }

        rule element: Value { value:value NL* => value }

        rule comma { "," NL* }
    }
}
