//! The JavaScript example.

#[path = "../../../examples/javascript/ast.rs"]
pub mod ast;
#[path = "../../../examples/javascript/checks.rs"]
mod checks;
#[path = "../../../examples/javascript/grammar.rs"]
mod grammar;

use grammar::js::{ModuleParser, ScriptParser};
use parsegen::{Recovered, Tree};

/// How many statements the script has, and the arena that holds its tree.
pub fn parse(text: &str) -> Option<(usize, ast::Arena)> {
    let arena = ast::Arena::default();
    Some((grammar::js::script(text, &arena).ok()?.len(), arena))
}

pub fn recover(text: &str) -> Option<(usize, ast::Arena)> {
    let arena = ast::Arena::default();
    Some((ScriptParser::new().recover(text, &arena).value?.len(), arena))
}

pub fn tree(text: &str) -> Option<Tree> {
    ScriptParser::new().tree(text, &ast::Arena::default()).ok()
}

/// Most scripts are modules too.
pub fn recover_tree(text: &str) -> Recovered<Tree> {
    ModuleParser::new().recover_tree(text, &ast::Arena::default())
}
