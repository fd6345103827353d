//! From text, or from the user's own iterator, to tokens. Either is a [`Source`].
//!
//! This layer words no error: it reports a plain [`Fault`].

#[allow(unsafe_code, reason = "it trusts the offsets that generated code finds")]
mod built_in;
mod diagnose;
mod fault;
#[allow(unsafe_code, reason = "it vouches for the kinds of its tokens")]
mod items;
mod longest;
mod modes;
#[allow(unsafe_code, reason = "vector instructions")]
pub mod run;
#[allow(unsafe_code, reason = "it states what a source must uphold")]
mod source;

pub use built_in::{Lexer, Lexicon, Scanned, hook};
pub use fault::{BoxError, Fault};
pub use items::{Classify, Converted, Described, Items, TokenItem, pending};
pub use source::{Lookahead, Payload, Pending, Source, Vocabulary};
