//! Reads the `grammar!` language, for the macro and the command alike.
//!
//! This crate is internal: its API changes in any release. Depend on `parsegen-grammar`.
//!
//! The grammar goes into a [`written::Grammar`]. The Rust inside it stays here, in a [`Source`],
//! token for token and with its spans. After a mistake the reader skips to the next alternative or
//! item, so that it finds the other mistakes and all the entries.
//!
//! `syn` only finds where each piece of Rust ends. Printing and cloning its trees would make it
//! 40% slower to build.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "an internal crate: fields are documented where names do not do")]

mod attributes;
mod flags;
mod fragments;
mod generics;
mod lexing;
mod module;
mod reader;
mod rules;
mod source;
mod tokens;
mod types;

use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::written::{self, CodeId};
use proc_macro2::{Ident, TokenStream};

pub use generics::{Generic, GenericKind, Generics, lifetime};
pub use rules::stem;
pub use source::Source;

/// Reads what stands between the braces of `grammar! { … }`.
pub fn read(input: TokenStream) -> Module {
    reader::read(input)
}

#[derive(Default)]
pub struct Module {
    /// `None` if not even the module's name could be read.
    pub header: Option<Header>,
    pub uses: Vec<TokenStream>,
    /// `type Error = …;`
    pub error_type: Option<TokenStream>,
    /// The type named by `extern`.
    pub token_type: Option<TokenStream>,
    /// In the order of their rules.
    pub entries: Vec<Entry>,
    /// Incomplete if there are errors.
    pub grammar: written::Grammar,
    pub source: Source,
    pub diagnostics: Diagnostics,
}

pub struct Header {
    /// Those that are not parsegen's own: doc comments, `cfg`, lint levels.
    pub attributes: TokenStream,
    pub inner_attributes: TokenStream,
    pub has_docs: bool,
    pub visibility: TokenStream,
    pub name: Ident,
    /// With `'input`, and those that the parameters imply.
    pub generics: Generics,
    pub parameters: Vec<Parameter>,
}

pub struct Parameter {
    pub name: Ident,
    /// With every lifetime and type named.
    pub ty: TokenStream,
    /// Whether it is a `&mut`, which is lent on rather than copied.
    pub is_unique: bool,
}

/// A `pub rule`.
pub struct Entry {
    pub docs: TokenStream,
    pub visibility: TokenStream,
    /// The rule's name, and the function's, which is raw if that is a keyword.
    pub rule: String,
    pub name: Ident,
    /// What the names of its types start with: `SourceFile` for `source_file`.
    pub stem: String,
    pub ty: Option<CodeId>,
}
