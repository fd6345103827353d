//! JSON by LALRPOP, in its three forms.

use lalrpop_util::lalrpop_mod;
use logos::Logos;
use model::json::Value;

use super::logos::Token;
use crate::triples;

lalrpop_mod!(own, "/json_own.rs");
lalrpop_mod!(tables, "/json_logos.rs");
lalrpop_mod!(ascent, "/json_ascent.rs");

pub fn with_own_lexer() -> impl Fn(&'static str) -> Option<Value<'static>> {
    let parser = own::JsonParser::new();
    move |text| parser.parse(text).ok()
}

pub fn by_tables(text: &'static str) -> Option<Value<'static>> {
    tables::JsonParser::new().parse(triples(Token::lexer(text))).ok()
}

pub fn by_ascent(text: &'static str) -> Option<Value<'static>> {
    ascent::JsonParser::new().parse(triples(Token::lexer(text))).ok()
}
