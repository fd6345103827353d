//! A parser generator. Write a grammar inline with [`grammar!`], and get a parser whose tables and
//! lexer were built at compile time. A conflict is a compiler error, with an example and a fix.
//!
//! ```
//! parsegen::grammar! {
//!     mod calc {
//!         skip r"\s+";
//!         token NUM: f64 = r"[0-9]+" => |text| text.parse()?;
//!
//!         left "+" "-";
//!         left "*";
//!
//!         pub rule expr: f64 {
//!             a:expr "+" b:expr => a + b,
//!             a:expr "-" b:expr => a - b,
//!             a:expr "*" b:expr => a * b,
//!             "(" expr ")",
//!             NUM,
//!         }
//!     }
//! }
//!
//! assert_eq!(calc::expr("1 + 2 * 3")?, 7.0);
//!
//! let error = calc::expr("(1 + 2").unwrap_err();
//! assert_eq!(error.to_string(), "1:7: expected `)`, `*`, `+` or `-`, found end of input");
//!
//! let recovered = calc::ExprParser::new().recover("(1 + 2");
//! assert_eq!((recovered.value, recovered.errors.len()), (Some(3.0), 1));
//! # Ok::<(), parsegen::ParseError>(())
//! ```
//!
//! The documentation of [`grammar!`] is the reference for the language and for what it generates.
//! The types here are those that all generated parsers share. The crate is `no_std` with `alloc`.

#![no_std]
// A warning about a grammar is a deprecation, and no example may have one.
#![doc(test(attr(allow(unused), deny(deprecated))))]

#[doc(inline)]
pub use parsegen_runtime::{
    BoxError, Columns, ErrorKind, LineBreaks, LineIndex, Move, MoveKind, Node, NodeKind,
    ParseError, Position, Recovered, Repair, Span, Token, TokenItem, TokenKind, Tree, View,
};

/// Turns a grammar into a module with a parser for each `pub rule`.
///
#[doc = include_str!("../docs/reference.md")]
#[macro_export]
macro_rules! grammar {
    // `$crate` finds the runtime and the macro under whatever name this crate was given.
    ($($grammar:tt)*) => {
        $crate::__private::grammar_in! { ($crate::__private::runtime) ($crate::__private::grammar_in) [] $($grammar)* }
    };
}

#[doc(hidden)]
pub mod __private {
    pub use parsegen_macros::__grammar_in as grammar_in;
    pub use parsegen_runtime as runtime;
}

/// Compiles and runs the examples in the manual.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal,)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }

    pages! {
        readme: "../README.md",
        algorithms: "../docs/algorithms.md",
        command: "../docs/command.md",
        conflicts: "../docs/conflicts.md",
        cookbook: "../docs/cookbook.md",
        editor: "../docs/editor.md",
        errors: "../docs/errors.md",
        pieces: "../docs/pieces.md",
        porting: "../docs/porting.md",
        trees: "../docs/trees.md",
        tutorial: "../docs/tutorial.md",
    }
}
