//! From text, or from the user's own iterator, to tokens. Either is a [`Source`].
//!
//! This layer words no error: it reports a plain [`Fault`].
//!
//! | File | Job |
//! |---|---|
//! | `source`, `items`, `fault` | What a source is, and the one for `extern` tokens |
//! | `built_in`, `longest`, `run`, `modes`, `diagnose` | The plain scan, which goes by the text of each token alone |
//! | `careful`, `rivals` | One lexeme at a time, for a context, a tree or a repair |
//! | `between`, `blocks`, `gap` | What lies between two tokens, and the textless tokens that it calls for |
//! | `mixed`, `pieces`, `edits` | What `parse`, the push parser and recovery add to that |
//! | `unfinished` | Whether more text would finish a lexeme |

mod between;
mod blocks;
#[allow(unsafe_code, reason = "it trusts the offsets that generated code finds")]
mod built_in;
mod careful;
mod diagnose;
mod edits;
mod fault;
mod gap;
#[allow(unsafe_code, reason = "it vouches for the kinds of its tokens")]
mod items;
pub mod locations;
mod longest;
mod mixed;
mod modes;
mod pieces;
mod rivals;
#[allow(unsafe_code, reason = "vector instructions")]
pub mod run;
#[allow(unsafe_code, reason = "it states what a source must uphold")]
mod source;
mod unfinished;

pub use between::Unwound;
pub use built_in::{Lexer, Lexicon, Scanned, hook, hook_around};
pub use careful::{Bookmark, Found, Skip, Verdict};
pub use edits::Rest;
pub use fault::{BoxError, Fault};
pub use gap::Gap;
pub use items::{Classify, Converted, Described, Items, Policy, TokenItem, pending};
pub use longest::CutOff;
pub use mixed::Lexed;
pub use pieces::Pieces;
pub use source::{Lookahead, Payload, Pending, Source, Vocabulary};
pub use unfinished::Unfinished;
