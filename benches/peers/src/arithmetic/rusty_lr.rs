//! Arithmetic by rusty_lr over logos.

use logos::Logos;
use model::arithmetic::{add, div, mul, neg, sub};

use super::logos::Token;

pub fn parse(text: &str) -> Option<i64> {
    let mut context = ExprContext::with_default_userdata();
    for token in Token::lexer(text) {
        context.feed(token.ok()?).ok()?;
    }
    Some(context.accept().ok()?.0)
}

rusty_lr::lr1! {
    %tokentype Token;
    %start Expr;

    %token plus Token::Plus;
    %token minus Token::Minus;
    %token star Token::Star;
    %token slash Token::Slash;
    %token open Token::Open;
    %token close Token::Close;
    %token integer Token::Integer(_);

    %left plus minus;
    %left star slash;

    Expr(i64)
        : a=Expr plus b=Expr { add(a, b) }
        | a=Expr minus b=Expr { sub(a, b) }
        | a=Expr star b=Expr { mul(a, b) }
        | a=Expr slash b=Expr { div(a, b) }
        | minus a=Expr %prec star { neg(a) }
        | open a=Expr close { a }
        | integer {
            let Token::Integer(n) = integer else { unreachable!() };
            n
        }
        ;
}
