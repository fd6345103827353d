//! Arithmetic by recursive descent over logos, with one token of lookahead.

use logos::{Lexer, Logos};
use model::arithmetic::{add, div, mul, neg, sub};

use super::logos::Token;

pub fn parse(text: &str) -> Option<i64> {
    let mut lexer = Token::lexer(text);
    let mut parser = Parser { ahead: lexer.next(), lexer };
    let value = parser.sum()?;
    parser.ahead.is_none().then_some(value)
}

struct Parser<'a> {
    lexer: Lexer<'a, Token>,
    ahead: Option<Result<Token, ()>>,
}

impl Parser<'_> {
    fn sum(&mut self) -> Option<i64> {
        let mut value = self.product()?;
        loop {
            value = match self.ahead {
                Some(Ok(Token::Plus)) => add(value, self.advance().product()?),
                Some(Ok(Token::Minus)) => sub(value, self.advance().product()?),
                _ => return Some(value),
            };
        }
    }

    #[inline]
    fn product(&mut self) -> Option<i64> {
        let mut value = self.factor()?;
        loop {
            value = match self.ahead {
                Some(Ok(Token::Star)) => mul(value, self.advance().factor()?),
                Some(Ok(Token::Slash)) => div(value, self.advance().factor()?),
                _ => return Some(value),
            };
        }
    }

    #[inline]
    fn factor(&mut self) -> Option<i64> {
        let value = match self.ahead?.ok()? {
            Token::Integer(value) => value,
            Token::Minus => return self.advance().factor().map(neg),
            Token::Open => {
                let value = self.advance().sum()?;
                matches!(self.ahead, Some(Ok(Token::Close))).then_some(value)?
            }
            _ => return None,
        };
        self.advance();
        Some(value)
    }

    #[inline]
    fn advance(&mut self) -> &mut Self {
        self.ahead = self.lexer.next();
        self
    }
}
