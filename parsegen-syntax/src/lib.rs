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
mod header;
mod lexing;
mod module;
mod pieces;
mod reader;
mod rules;
mod slips;
mod source;
mod tokens;
mod types;

use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::written::{self, CodeId};
use proc_macro2::{Ident, TokenStream};

pub use generics::{Generic, GenericKind, Generics, lifetime};
pub use pieces::{Piece, PieceId};
pub use rules::{as_ident, stem};
pub use source::Source;

/// Reads what stands between the braces of `grammar! { … }`.
pub fn read(input: TokenStream) -> Module {
    read_with(input, &[])
}

/// The same, with a piece for each `include`, in order. If there are too few, [`Module::wanted`] says
/// which to find before trying again.
pub fn read_with(input: TokenStream, pieces: &[Piece]) -> Module {
    reader::read(input, pieces)
}

#[derive(Default)]
pub struct Module {
    /// `None` if not even the module's name could be read.
    pub header: Option<Header>,
    /// Its own, and not those of the pieces that it includes.
    pub uses: Vec<Use>,
    /// The path of each of its own `include`s.
    pub includes: Vec<TokenStream>,
    /// One for each of the grammar's `pieces`.
    pub piece_ids: Vec<PieceId>,
    /// The path of the first `include` for which no piece was given. Nothing after it has been read.
    pub wanted: Option<TokenStream>,
    /// `type Location = …;`
    pub location_type: Option<TokenStream>,
    /// The parameter that `#[listed_in(…)]` names there.
    pub location_list: Option<Ident>,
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

pub struct Use {
    pub attributes: TokenStream,
    pub visibility: TokenStream,
    /// From `use` to `;`.
    pub item: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// `mod name { … }`
    Grammar,
    /// `piece name { … }`
    Piece,
}

pub struct Header {
    pub unit: Unit,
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
