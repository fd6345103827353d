//! The syntax of Python 3.12, from text to a typed tree:
//! `cargo run --release --example python -- [--short] FILE...`.
//!
//! It checks what `ast.parse` does, and so leaves errors such as a `return` outside a function to a compiler.
//! These are the differences:
//!
//! - A file must be UTF-8, and may declare no other encoding, even if it is all ASCII.
//! - A tab has no width, so the lines of a block must start with the very same tabs and spaces as the line
//!   that opened it. A backslash ends a line's indentation, even in the first column.
//! - A comment inside the format of an f-string can hold no brace.
//! - It lets through any name in `\N{…}`, `0or 1`, `case _.a:`, and a backslash at the end of the last line.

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
