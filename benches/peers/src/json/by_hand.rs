//! JSON by recursive descent over logos. Each function is given its first token, so the parser
//! never has to peek.

use logos::Logos;
use model::json::{self, Member, Value};

use super::logos::Kind;

type Lexer<'a> = logos::Lexer<'a, Kind>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut lexer = Kind::lexer(text);
    let value = value(next(&mut lexer)?, &mut lexer)?;
    lexer.next().is_none().then_some(value)
}

fn value<'a>(first: Kind, lexer: &mut Lexer<'a>) -> Option<Value<'a>> {
    Some(match first {
        Kind::Null => Value::Null,
        Kind::True => Value::Bool(true),
        Kind::False => Value::Bool(false),
        Kind::Number => Value::Number(json::number(lexer.slice())),
        Kind::String => Value::String(json::string(lexer.slice())),
        Kind::OpenBracket => Value::Array(list(lexer, value, Kind::CloseBracket)?),
        Kind::OpenBrace => Value::Object(list(lexer, member, Kind::CloseBrace)?),
        _ => return None,
    })
}

fn member<'a>(first: Kind, lexer: &mut Lexer<'a>) -> Option<Member<'a>> {
    if first != Kind::String {
        return None;
    }
    let key = json::string(lexer.slice());
    if next(lexer)? != Kind::Colon {
        return None;
    }
    Some((key, value(next(lexer)?, lexer)?))
}

fn list<'a, T>(
    lexer: &mut Lexer<'a>,
    item: impl Fn(Kind, &mut Lexer<'a>) -> Option<T>,
    close: Kind,
) -> Option<Vec<T>> {
    let mut items = Vec::new();
    let mut first = next(lexer)?;
    if first == close {
        return Some(items);
    }
    loop {
        items.push(item(first, lexer)?);
        match next(lexer)? {
            Kind::Comma => first = next(lexer)?,
            other => return (other == close).then_some(items),
        }
    }
}

#[inline]
fn next(lexer: &mut Lexer) -> Option<Kind> {
    lexer.next()?.ok()
}
