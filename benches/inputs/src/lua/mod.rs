//! Real Lua programs, and broken copies of them.

mod files;
pub mod luac;
mod mutants;

pub use files::{as_one_text, files};
pub use mutants::{Edit, Mutant, mutants};
