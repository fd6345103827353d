//! parsegen
#![no_std]

pub use parsegen_runtime::{
    BoxError, ErrorKind, Move, MoveKind, Node, NodeKind, ParseError, Recovered, Repair, Span,
    Token, TokenItem, TokenKind, Tree,
};

/// Turns a grammar into a module with a parser for each `pub rule`.
#[macro_export]
macro_rules! grammar {
    // `$crate` finds the runtime under whatever name this crate was given.
    ($($grammar:tt)*) => {
        $crate::__private::grammar_in! { ($crate::__private::runtime) $($grammar)* }
    };
}

#[doc(hidden)]
pub mod __private {
    pub use parsegen_macros::__grammar_in as grammar_in;
    pub use parsegen_runtime as runtime;
}
