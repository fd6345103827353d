//! Real Lua programs, and broken copies of them.

mod edges;
mod files;
pub mod luac;
mod mutants;

pub use edges::EDGES;
pub use files::{as_chunk, as_one_text, files};
pub use mutants::{Edit, Mutant, mutants};
