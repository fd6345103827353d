//! Arithmetic by winnow: bytes for input, `dispatch!` over `alt`, and the cheapest error type.

use model::arithmetic::{add, div, integer_from_bytes, mul, neg, sub};
use winnow::ascii::digit1;
use winnow::combinator::{delimited, dispatch, opt, peek, preceded};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<i64> {
    sum.parse(text.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Result<i64> {
    let mut a = product(input)?;
    while let Some(operator) = opt(one_of((b'+', b'-'))).parse_next(input)? {
        let b = product(input)?;
        a = if operator == b'+' { add(a, b) } else { sub(a, b) };
    }
    Ok(a)
}

fn product(input: &mut &[u8]) -> Result<i64> {
    let mut a = factor(input)?;
    while let Some(operator) = opt(one_of((b'*', b'/'))).parse_next(input)? {
        let b = factor(input)?;
        a = if operator == b'*' { mul(a, b) } else { div(a, b) };
    }
    Ok(a)
}

fn factor(input: &mut &[u8]) -> Result<i64> {
    let bare = dispatch! { peek(any);
        b'-' => preceded(b'-', factor).map(neg),
        b'(' => delimited(b'(', sum, b')'),
        _ => digit1.map(integer_from_bytes),
    };
    delimited(take_while(0.., b' '), bare, take_while(0.., b' ')).parse_next(input)
}
