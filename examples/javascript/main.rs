//! The syntax of ECMAScript 2023, from text to a typed tree:
//! `cargo run --release --example javascript -- [--script | --module] [--short] FILE...`.
//!
//! It checks the grammar, and few of the specification's early errors: not scopes, labels, strict mode
//! or what a regular expression holds. `<!--` starts a comment in a module too, and `-->` starts one only
//! where a statement could start. A function may stand as the body of a loop.

mod ast;
mod checks;
#[path = "../files/mod.rs"]
mod files;
mod grammar;
#[cfg(test)]
mod tests;

use ast::Arena;
use files::Problems;
use grammar::js;
use parsegen::ParseError;

const GOALS: [(&str, &str); 2] =
    [("--script", "as scripts (the default)"), ("--module", "as modules")];

fn main() -> std::process::ExitCode {
    files::check_all_as("javascript", &GOALS, |goal, bytes| {
        Problems::of_utf8(bytes, |text| errors(text, goal == Some("--module")))
    })
}

fn errors(text: &str, is_module: bool) -> Vec<ParseError> {
    let arena = &Arena::default();
    match is_module {
        true if js::module(text, arena).is_err() => {
            js::ModuleParser::new().recover(text, arena).errors
        }
        false if js::script(text, arena).is_err() => {
            js::ScriptParser::new().recover(text, arena).errors
        }
        _ => Vec::new(),
    }
}
