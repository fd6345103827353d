//! Data structures and small algorithms that know nothing of grammars.

mod bitset;
pub mod graph;
mod id;
pub mod text;

pub use bitset::BitSet;
pub use id::{Id, define_id, ids};

/// A map that iterates in insertion order, so that output is the same on every run.
pub type Map<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// A set that iterates in insertion order, and numbers its members by it.
pub type Set<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
