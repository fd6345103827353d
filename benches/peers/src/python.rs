//! Two parsers of Python.

use ruff_python_ast::ModModule;
use ruff_python_ast::token::Token;
use ruff_python_parser::Parsed;
use rustpython_parser::Parse;

/// It keeps every token beside its tree.
pub fn ruff(text: &str) -> Option<Parsed<ModModule>> {
    ruff_python_parser::parse_module(text).ok()
}

/// What Ruff does to keep the tokens of a text of this length: it guesses the room, and gives back what is left.
pub fn keep_tokens(tokens: &[Token], length: usize) -> Vec<Token> {
    let mut kept = Vec::with_capacity(if length < 1024 { 0 } else { 1 << (length / 8).ilog2() });
    for token in tokens {
        kept.push(std::hint::black_box(*token));
    }
    kept.shrink_to_fit();
    kept
}

/// A LALRPOP grammar over a hand-written lexer, with a tree of its own.
pub fn rustpython(text: &str) -> Option<rustpython_parser::ast::Suite> {
    Parse::parse(text, "").ok()
}
