//! Arithmetic by pomelo over logos.

use logos::Logos;

use super::logos::Token;

pub fn parse(text: &str) -> Option<i64> {
    let mut parser = parser::Parser::new();
    for token in Token::lexer(text) {
        let token = match token.ok()? {
            Token::Plus => parser::Token::Plus,
            Token::Minus => parser::Token::Minus,
            Token::Star => parser::Token::Star,
            Token::Slash => parser::Token::Slash,
            Token::Open => parser::Token::Open,
            Token::Close => parser::Token::Close,
            Token::Integer(n) => parser::Token::Integer(n),
        };
        parser.parse(token).ok()?;
    }
    parser.end_of_input().ok()
}

pomelo::pomelo! {
    %include { use model::arithmetic::{add, div, mul, neg, sub}; }
    %stack_size 0;

    %type Integer i64;
    %type start i64;
    %type expr i64;

    %left Plus Minus;
    %left Star Slash;

    start ::= expr(a) { a }

    expr ::= expr(a) Plus expr(b) { add(a, b) }
    expr ::= expr(a) Minus expr(b) { sub(a, b) }
    expr ::= expr(a) Star expr(b) { mul(a, b) }
    expr ::= expr(a) Slash expr(b) { div(a, b) }
    expr ::= Minus expr(a) [Star] { neg(a) }
    expr ::= Open expr(a) Close { a }
    expr ::= Integer(n) { n }
}
