//! The grammar once more as plain Rust, which only rust-analyzer compiles.
//!
//! An editor knows of a macro's input only what the expansion does with its tokens. So each name of the
//! grammar defines a function here, each use of a name calls that, and each action is a closure:
//!
//! ```text
//! rule sum: i64 { a:sum "+" b:NUM => a + b }
//!
//! mod __editor {                                                                        names.rs
//!     fn uses() { symbols::sum(); symbols::NUM(); }
//!     mod rules { pub fn sum() -> i64 { … } }
//! }
//! fn code() { || { let a: i64; let b: i64; let value: i64 = { a + b }; … }; }          code.rs, types.rs
//! ```
//!
//! It is made from the grammar as it was written, so mistakes and conflicts elsewhere do not matter.
//!
//! To complete a word, rust-analyzer expands the macro twice: as it is, and with a made-up word at the
//! cursor. It expects the two results to be alike up to that word, though one grammar may be right and the
//! other wrong. That is why this comes first in the module, and why each list of uses ends with a spare one.
//!
//! The compiler drops it all unread, since it stands inside a macro call under `#[cfg(rust_analyzer)]`. So
//! it costs no time to check, and a half-typed action in it is no second error.

mod code;
mod names;
mod types;

use proc_macro2::TokenStream;
use types::Types;

use super::context::Context;
use super::imports;

pub fn items(context: &Context) -> TokenStream {
    let types = Types::new(context);
    let (names, plain_names) = (names::items(context, &types), names::for_other_crates(context));
    let code = imports::scope(context.module, &code::function(context, &types));
    let visibility = plain_names.is_some().then(|| code!(pub));
    code! {
        #[doc(hidden)]
        #[allow(unexpected_cfgs)]
        #visibility mod __editor {
            #[cfg(rust_analyzer)]
            super::__rt::__expand! { #names }
            #plain_names
        }
        #[allow(unexpected_cfgs)]
        const _: () = {
            #[cfg(rust_analyzer)]
            self::__rt::__expand! { #[allow(warnings)] #code }
        };
    }
}
