//! The Python example's grammar, with Ruff's tree as its value.

mod ast;
#[path = "../../../examples/python/grammar.rs"]
mod grammar;
#[path = "../../../examples/python/literals.rs"]
mod literals;
mod make;
#[path = "../../../examples/python/parts.rs"]
mod parts;

use grammar::python::ModuleParser;
use parsegen::{ParseError, Recovered, Tree};
use ruff_python_ast::Suite;

/// Ruff's offsets have 32 bits, so the text must be shorter than 4 GiB.
pub fn parse(text: &str) -> Result<Suite, ParseError> {
    grammar::python::module(text, text)
}

pub fn recover(text: &str) -> Option<Suite> {
    ModuleParser::new().recover(text, text).value
}

pub fn tree(text: &str) -> Option<Tree> {
    ModuleParser::new().tree(text, text).ok()
}

pub fn recover_tree(text: &str) -> Recovered<Tree> {
    ModuleParser::new().recover_tree(text, text)
}
