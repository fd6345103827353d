//! JSON's tokens by logos, with and without values: each parser takes the form that suits it.

use logos::Logos;
use model::{Tally, json};

/// A bare token, for a caller that can ask the lexer for the text.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[rustfmt::skip]
pub enum Kind {
    #[token("null")] Null,
    #[token("true")] True,
    #[token("false")] False,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
}

/// A token with its value, for a parser that sees only tokens.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[rustfmt::skip]
pub enum Token<'a> {
    #[token("null")] Null,
    #[token("true")] True,
    #[token("false")] False,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lexer| json::number(lexer.slice()))]
    Number(f64),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, |lexer| json::string(lexer.slice()))]
    String(&'a str),
}

pub fn tally(text: &str) -> Option<Tally> {
    crate::tally(Kind::lexer(text))
}
