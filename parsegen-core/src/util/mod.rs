//! Data structures and small algorithms that know nothing of grammars.

mod bitset;
pub mod graph;
mod id;
mod map;
mod order;
pub mod text;

pub use bitset::BitSet;
pub use id::{Id, define_id, ids};
pub use map::{Map, Set};
pub use order::Order;
