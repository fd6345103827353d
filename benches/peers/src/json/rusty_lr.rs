//! JSON by rusty_lr over logos.

use logos::Logos;
use model::json::{self, Member, Value};

use super::logos::Token;

pub fn parse(text: &'static str) -> Option<Value<'static>> {
    let mut context = JsonContext::with_default_userdata();
    for token in Token::lexer(text) {
        context.feed(token.ok()?).ok()?;
    }
    Some(context.accept().ok()?.0)
}

/// An action is given the whole token, and has to take the value out again.
#[inline]
fn contents(token: Token<'_>) -> &str {
    let Token::String(contents) = token else { unreachable!() };
    contents
}

rusty_lr::lr1! {
    %tokentype Token<'static>;
    %start Json;

    %token null Token::Null;
    %token yes Token::True;
    %token no Token::False;
    %token open_bracket Token::OpenBracket;
    %token close_bracket Token::CloseBracket;
    %token open_brace Token::OpenBrace;
    %token close_brace Token::CloseBrace;
    %token comma Token::Comma;
    %token colon Token::Colon;
    %token number Token::Number(_);
    %token string Token::String(_);

    Json(Value<'static>)
        : null! { Value::Null }
        | yes! { Value::Bool(true) }
        | no! { Value::Bool(false) }
        | number {
            let Token::Number(n) = number else { unreachable!() };
            Value::Number(n)
        }
        | string { Value::String(contents(string)) }
        | open_bracket! close_bracket! { Value::Array(Vec::new()) }
        | open_bracket! Items close_bracket! { Value::Array(Items) }
        | open_brace! close_brace! { Value::Object(Vec::new()) }
        | open_brace! Members close_brace! { Value::Object(Members) }
        ;

    Items(Vec<Value<'static>>)
        : Json { json::list(Json) }
        | Items comma! Json { Items.push(Json); Items }
        ;

    Members(Vec<Member<'static>>)
        : string colon! Json { json::list((contents(string), Json)) }
        | Members comma! string colon! Json { Members.push((contents(string), Json)); Members }
        ;
}
