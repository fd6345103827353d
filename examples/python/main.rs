//! The syntax of Python 3.12, from text to a typed tree:
//! `cargo run --release --example python -- [--short] FILE...`.
//!
//! It accepts what `ast.parse` does, and so leaves errors such as a `return` outside a function to a
//! compiler. It does not look up the name in `\N{…}`. A tab has no width here, so the lines of a block
//! must start with the very same tabs and spaces as the line that opened it. A backslash ends a line's
//! indentation, even in the first column.

#![allow(dead_code, reason = "nothing here reads the tree")]

mod ast;
mod encoding;
#[path = "../files/mod.rs"]
mod files;
mod grammar;
mod literals;
mod make;
mod parts;
#[cfg(test)]
mod tests;

use files::Problems;
use grammar::python;
use parsegen::ParseError;

fn main() -> std::process::ExitCode {
    files::check_all("python", problems)
}

fn problems(bytes: &[u8]) -> Problems {
    encoding::problem(bytes).map_or_else(|| Problems::of_utf8(bytes, errors), Problems::Encoding)
}

fn errors(text: &str) -> Vec<ParseError> {
    match python::module(text, text) {
        Ok(_) => Vec::new(),
        Err(_) => python::ModuleParser::new().recover(text, text).errors,
    }
}
