//! JSON by pomelo over logos.

use logos::Logos;
use model::json::{self, Value};

use super::logos::Kind;
use parser::{Parser, Token};

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser::new();
    let mut lexer = Kind::lexer(text);
    while let Some(kind) = lexer.next() {
        let token = match kind.ok()? {
            Kind::Null => Token::Null,
            Kind::True => Token::True,
            Kind::False => Token::False,
            Kind::OpenBracket => Token::OpenBracket,
            Kind::CloseBracket => Token::CloseBracket,
            Kind::OpenBrace => Token::OpenBrace,
            Kind::CloseBrace => Token::CloseBrace,
            Kind::Comma => Token::Comma,
            Kind::Colon => Token::Colon,
            Kind::Number => Token::Number(json::number(lexer.slice())),
            Kind::String => Token::String(json::string(lexer.slice())),
        };
        parser.parse(token).ok()?;
    }
    parser.end_of_input().ok()
}

pomelo::pomelo! {
    %include { use model::json::{self, Member, Value}; }
    %token pub enum Token<'a> {};
    %stack_size 0;

    %type Number f64;
    %type String &'a str;
    %type document Value<'a>;
    %type value Value<'a>;
    %type items Vec<Value<'a>>;
    %type members Vec<Member<'a>>;

    document ::= value(v) { v }

    value ::= Null { Value::Null }
    value ::= True { Value::Bool(true) }
    value ::= False { Value::Bool(false) }
    value ::= Number(n) { Value::Number(n) }
    value ::= String(s) { Value::String(s) }
    value ::= OpenBracket CloseBracket { Value::Array(Vec::new()) }
    value ::= OpenBracket items(list) CloseBracket { Value::Array(list) }
    value ::= OpenBrace CloseBrace { Value::Object(Vec::new()) }
    value ::= OpenBrace members(list) CloseBrace { Value::Object(list) }

    items ::= value(v) { json::list(v) }
    items ::= items(mut list) Comma value(v) { list.push(v); list }

    members ::= String(key) Colon value(v) { json::list((key, v)) }
    members ::= members(mut list) Comma String(key) Colon value(v) { list.push((key, v)); list }
}
