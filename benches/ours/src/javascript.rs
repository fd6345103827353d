//! The JavaScript example.

#[path = "../../../examples/javascript/ast.rs"]
pub mod ast;
#[path = "../../../examples/javascript/checks.rs"]
mod checks;
#[path = "../../../examples/javascript/grammar.rs"]
mod grammar;

/// How many statements the script has, and the arena that holds its tree.
pub fn parse(text: &str) -> Option<(usize, ast::Arena)> {
    let arena = ast::Arena::default();
    Some((grammar::js::script(text, &arena).ok()?.len(), arena))
}
