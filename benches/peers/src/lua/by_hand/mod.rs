//! Lua 5.4 by recursive descent, with a Pratt loop for operators and a lexer on bytes.
//!
//! It builds the tree of the Lua example, with the same spans and the same allocations, and
//! decodes literals with the same functions. It builds no error message.
//!
//! The example's files are compiled again here, rather than shared through a crate, so that the
//! compiler can inline them into this parser just as it can into the generated one.

#[path = "../../../../../examples/lua/ast.rs"]
pub mod ast;
mod lexer;
#[path = "../../../../../examples/lua/literals.rs"]
#[allow(dead_code, reason = "only the example's `main` removes a shebang")]
mod literals;
mod parser;

use std::fmt;

pub use parser::parse;

/// Stands in for parsegen's `Span`, so that a change to parsegen does not rebuild the peers. It
/// has the same fields and prints alike.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (self.start..self.end).fmt(f)
    }
}
