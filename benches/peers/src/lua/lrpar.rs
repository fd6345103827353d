//! Lua by lrpar, with CPCT+ recovery, to a generic parse tree. logos feeds it, since lrlex cannot
//! match long brackets.
//!
//! lrpar gives up after half a second of recovery in a text, so its results on hard cases depend
//! on the machine. It does not recover from text that is no token.

use std::str::FromStr;

use cfgrammar::{NewlineCache, Span};
use logos::Logos;
use lrlex::{DefaultLexeme, LRLexError, LRNonStreamingLexer};
use lrpar::Lexeme;

use super::logos::{Token, lexer};

lrpar::lrpar_mod!("lua.y");

/// The name and id of each token of the grammar.
const TOKENS: &[(&str, u32)] = include!(concat!(env!("OUT_DIR"), "/lua_tokens.rs"));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// Whether the parser reached the end and gave a tree.
    pub has_value: bool,
    pub errors: usize,
}

pub fn parser() -> impl Fn(&str) -> Outcome {
    let mut ids = vec![0; TOKENS.len()];
    for &(name, id) in TOKENS {
        ids[token_named(name) as usize] = id;
    }
    move |text| parse(text, &ids)
}

fn parse(text: &str, ids: &[u32]) -> Outcome {
    let lexemes = lexer(text.as_bytes()).spanned().map(|(token, span)| match token {
        Ok(token) => Ok(DefaultLexeme::new(ids[token as usize], span.start, span.len())),
        Err(()) => Err(LRLexError::new(Span::new(span.start, span.end))),
    });
    let Ok(newlines) = NewlineCache::from_str(text) else { unreachable!("any text has lines") };
    let (tree, errors) = lua_y::parse(&LRNonStreamingLexer::new(text, lexemes.collect(), newlines));
    Outcome { has_value: tree.is_some(), errors: errors.len() }
}

fn token_named(name: &str) -> Token {
    match name {
        "NAME" => Token::Name,
        "NUMBER" => Token::Number,
        "STRING" => Token::String,
        literal => Token::lexer(literal.as_bytes())
            .next()
            .and_then(Result::ok)
            .expect("any other token is named by its text"),
    }
}
