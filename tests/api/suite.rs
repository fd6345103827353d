//! The API tests. `main.rs` and `on_tables.rs` each build them.

/// One test for each listed algorithm, of the same grammar `g` and the same checks.
macro_rules! case {
    ($name:ident under all $grammar:tt $checks:block) => {
        case!($name under [lalr slr lr1 ielr operator ll1 rewrite] $grammar $checks);
    };
    ($name:ident under [$($algorithm:ident)*] $grammar:tt $checks:block) => {
        mod $name {
            $(case!(@one $algorithm $grammar $checks);)*
        }
    };
    (@one rewrite $grammar:tt $checks:block) => {
        #[cfg(not(parsegen_one_lr))]
        case!(@module rewrite (ll1, rewrite) $grammar $checks);
    };
    (@one slr $($rest:tt)*) => { case!(@like_lalr slr $($rest)*); };
    (@one lr1 $($rest:tt)*) => { only_once!(case!(@like_lalr lr1 $($rest)*);); };
    (@one ielr $($rest:tt)*) => { only_once!(case!(@like_lalr ielr $($rest)*);); };
    (@one operator $($rest:tt)*) => { case!(@like_lalr operator $($rest)*); };
    (@one $algorithm:ident $grammar:tt $checks:block) => { case!(@module $algorithm ($algorithm) $grammar $checks); };
    // These differ from `lalr` only in their tables, as `rewrite` does from `ll1`, so the builds that take long leave them out.
    (@like_lalr $algorithm:ident $grammar:tt $checks:block) => {
        #[cfg(not(parsegen_one_lr))]
        case!(@module $algorithm ($algorithm) $grammar $checks);
    };
    (@module $name:ident $algorithm:tt { $($grammar:tt)* } $checks:block) => {
        mod $name {
            #[allow(unused_imports)]
            use super::super::*;
            parsegen::grammar! { #[algorithm $algorithm] $($grammar)* }
            #[test]
            fn holds() $checks
        }
    };
}

mod actions;
mod contextual;
mod drops;
mod external;
pub(crate) mod growth;
mod layout;
mod lexer;
pub(crate) mod limits;
mod lines;
mod memory;
mod modes;
mod push;
mod rules;
mod samples;
mod steering;

// Optimising the parsers of these would take minutes, and tries no more `unsafe` code than the others do.
#[cfg(debug_assertions)]
mod errors;
#[cfg(debug_assertions)]
mod forks;
#[cfg(debug_assertions)]
mod recovery;
#[cfg(debug_assertions)]
mod trees;

// These would give the sanitizer nothing new either.
#[cfg(not(parsegen_one_lr))]
mod names;
#[cfg(not(parsegen_one_lr))]
mod places;
#[cfg(not(parsegen_one_lr))]
mod repairs;
#[cfg(not(parsegen_one_lr))]
mod views;

// These are about how a grammar is read, which is the same whatever form its parser takes.
#[cfg(not(parsegen_one_lr))]
only_once! {
    mod flags;
    mod fragments;
    mod pieces;
}

// Each of these spends all the steps that recovery has, which takes long without optimisation.
#[cfg(not(debug_assertions))]
mod many_errors;

use parsegen::{ParseError, Span};

pub(crate) fn span(start: usize, end: usize) -> Span {
    Span { start, end }
}

pub(crate) fn expected<T, E>(outcome: Result<T, ParseError<E>>) -> Vec<String> {
    outcome.err().expect("an error").expected().map(|token| token.to_string()).collect()
}

pub(crate) fn message<T>(outcome: Result<T, ParseError>) -> String {
    outcome.err().expect("an error").to_string()
}
