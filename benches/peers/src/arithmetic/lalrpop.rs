//! Arithmetic by LALRPOP, in its three forms.

use lalrpop_util::lalrpop_mod;
use logos::Logos;

use super::logos::Token;
use crate::triples;

lalrpop_mod!(own, "/arithmetic_own.rs");
lalrpop_mod!(tables, "/arithmetic_logos.rs");
lalrpop_mod!(ascent, "/arithmetic_ascent.rs");

pub fn with_own_lexer() -> impl Fn(&'static str) -> Option<i64> {
    let parser = own::SumParser::new();
    move |text| parser.parse(text).ok()
}

pub fn by_tables(text: &'static str) -> Option<i64> {
    tables::SumParser::new().parse(triples(Token::lexer(text))).ok()
}

pub fn by_ascent(text: &'static str) -> Option<i64> {
    ascent::SumParser::new().parse(triples(Token::lexer(text))).ok()
}
