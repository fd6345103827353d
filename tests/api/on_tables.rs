//! The API tests again, with every parser on tables. Their grammars are small enough to become code,
//! and those of real languages are not.

// This crate stands in for `parsegen`, with a `grammar!` of its own.
extern crate parsegen as real;
extern crate self as parsegen;

macro_rules! grammar_on_tables {
    ($($grammar:tt)*) => {
        parsegen_macros::__grammar_on_tables_in! { (::parsegen_runtime) (::parsegen_macros::__grammar_on_tables_in) [] $($grammar)* }
    };
}

/// For what would try nothing new here. The tables of LR(1) and IELR have the same form as those of LALR.
macro_rules! only_once {
    ($($tests:tt)*) => {};
}

#[path = "suite.rs"]
mod suite;

use grammar_on_tables as grammar;
use real::*;
use suite::*;
