//! The inside of the `parsegen` command, as a library for its tests, fuzz targets and benchmarks.
//!
//! This library is internal: its API changes in any release.
//!
//! [`read`] turns a file into a grammar, the core analyses it, and each module of `commands`
//! presents one side of the result, with the parts in `view`.

#![doc(hidden)]
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "an internal crate: fields are documented where names do not do")]

mod commands;
mod console;
mod failure;
mod generate;
pub mod import;
mod lalrpop;
mod output;
mod parse;
pub mod read;
mod report;
mod subject;
mod verdict;
mod view;

pub use commands::main;
