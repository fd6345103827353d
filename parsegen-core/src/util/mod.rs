//! Data structures and small algorithms that know nothing of grammars.

mod bitset;
mod collect;
pub mod graph;
mod id;
mod map;
mod order;
pub mod text;

pub use bitset::BitSet;
pub use collect::CollectVec;
pub use id::{Id, define_id, ids};
pub use map::{Map, Set};
pub use order::Order;
