//! JSON by winnow, as its performance guide advises: bytes for input, `dispatch!` over `alt`, and
//! the cheapest error type. The text rides along as state, so that slices need no UTF-8 check.

use model::json::{self, Member, Value};
use winnow::Stateful;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair,
    terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

type Input<'a> = Stateful<&'a [u8], &'a str>;
type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let input = Input { input: text.as_bytes(), state: text };
    preceded(multispace0, value).parse(input).ok()
}

fn value<'a>(input: &mut Input<'a>) -> Result<Value<'a>> {
    let bare = dispatch! { peek(any);
        b'n' => b"null".map(|_| Value::Null),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number.map(Value::Number),
        b'[' => list(b'[', value, b']').map(Value::Array),
        b'{' => list(b'{', member, b'}').map(Value::Object),
        _ => fail,
    };
    terminated(bare, multispace0).parse_next(input)
}

fn list<'a, T>(
    open: u8,
    item: impl Parser<Input<'a>, T, EmptyError>,
    close: u8,
) -> impl Parser<Input<'a>, Vec<T>, EmptyError> {
    delimited((open, multispace0), separated(0.., item, (b',', multispace0)), close)
}

fn member<'a>(input: &mut Input<'a>) -> Result<Member<'a>> {
    separated_pair(string, (multispace0, b':', multispace0), value).parse_next(input)
}

fn string<'a>(input: &mut Input<'a>) -> Result<&'a str> {
    let plain = || take_while(0.., |byte| !matches!(byte, b'"' | b'\\' | 0..=0x1f));
    let escape = dispatch! { preceded(b'\\', any);
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    };
    let rest = repeat::<_, _, (), _, _>(0.., (escape, plain()));
    delimited(b'"', slice((plain(), rest)), b'"').parse_next(input)
}

fn number(input: &mut Input) -> Result<f64> {
    let whole = alt((b'0'.void(), (one_of(b'1'..=b'9'), digit0).void()));
    let exponent = (one_of(b"eE"), opt(one_of(b"+-")), digit1);
    slice((opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)))
        .map(json::number)
        .parse_next(input)
}

/// The text that `parser` reads.
fn slice<'a, T>(
    mut parser: impl Parser<Input<'a>, T, EmptyError>,
) -> impl Parser<Input<'a>, &'a str, EmptyError> {
    move |input: &mut Input<'a>| {
        let text = input.state;
        let start = text.len() - input.len();
        parser.parse_next(input)?;
        Ok(&text[start..text.len() - input.len()])
    }
}
