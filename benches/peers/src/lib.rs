//! The parsers and lexers that parsegen is measured against: a module for each language, and in
//! it a file for each tool. Grammars that are not Rust are under `grammars/`.
//!
//! Whatever a user would set up once, such as a lexer's definition, is set up before the
//! contender is handed out. Where a tool leaves the choice, it builds no error message.

pub mod arithmetic;
pub mod javascript;
pub mod json;
pub mod lua;
pub mod python;
pub mod tree_sitter;
mod words;

// The Lua example's tree imports `parsegen::Span`, and here finds the stand-in.
extern crate self as parsegen;
use lua::by_hand::Span;

use logos::Logos;
use model::Tally;

/// Runs a logos lexer to the end of its text.
#[inline]
fn tally<'a, T: Logos<'a>>(mut lexer: logos::Lexer<'a, T>) -> Option<Tally> {
    let mut tally = Tally::default();
    while let Some(token) = lexer.next() {
        token.ok()?;
        tally.add(lexer.span().end);
    }
    Some(tally)
}

/// A logos lexer's tokens, in the form that LALRPOP takes.
#[inline]
fn triples<'a, T: Logos<'a>>(
    lexer: logos::Lexer<'a, T>,
) -> impl Iterator<Item = Result<(usize, T, usize), T::Error>> {
    lexer.spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
