//! The tokens of arithmetic by logos.

use logos::Logos;
use model::arithmetic::integer;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip " +")]
#[rustfmt::skip]
pub enum Token {
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("(")] Open,
    #[token(")")] Close,
    #[regex("[0-9]+", |lexer| integer(lexer.slice()))]
    Integer(i64),
}
