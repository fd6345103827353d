//! What a piece expands to, and how its text gets to the grammars that include it.
//!
//! A macro cannot look at other parts of a crate, but it can expand to a call of another macro. So a
//! piece becomes a module with a `macro_rules!` macro in it, which holds the piece's tokens and calls back:
//!
//! ```text
//! grammar_in! { (runtime) (grammar_in) []      mod calc { include lexical; … } }     asks for a piece
//! lexical::__grammar_piece! { … the same … }                                         adds itself
//! grammar_in! { (runtime) (grammar_in) [piece] mod calc { include lexical; … } }     builds the parser
//! ```
//!
//! The compiler thus finds the piece as it finds any item, and knows what to rebuild. The tokens keep their
//! spans on the way. The module also re-exports what the piece's Rust can name, for the grammar to import.

use std::hash::{DefaultHasher, Hash, Hasher};

use parsegen_core::util::Set;
use parsegen_syntax::{Header, Module, Piece, PieceId, Use};
use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

use super::context::Context;
use super::report::{Reports, reports};
use super::{editor, ident, imports};

/// The input of the macro that `grammar!` calls.
pub struct Call {
    /// The path of the runtime crate.
    pub runtime: TokenStream,
    /// The path of that macro.
    pub callback: TokenStream,
    /// Those that have been asked for so far.
    pub pieces: Vec<Piece>,
    /// What the user wrote.
    pub text: TokenStream,
}

impl Call {
    /// `None` if it does not come from `grammar!` or from a piece.
    pub fn read(input: TokenStream) -> Option<Self> {
        let mut tokens = input.into_iter();
        let (runtime, callback) = (inside(tokens.next()?)?, inside(tokens.next()?)?);
        let pieces = decode(inside(tokens.next()?)?)?;
        Some(Self { runtime, callback, pieces, text: tokens.collect() })
    }

    /// Has the piece at this path make the call again, with itself added.
    pub fn ask_for(&self, path: &TokenStream) -> TokenStream {
        let Self { runtime, callback, text, .. } = self;
        let (path, dollar) = (from_outside(path), Punct::new('$', Spacing::Alone));
        let pieces = encode(&self.pieces, &mut Set::default());
        // An error about this path then points at the user's.
        let last = path.clone().into_iter().last().map_or(Span::call_site(), |it| it.span());
        let name = quote::quote_spanned!(Span::mixed_site().located_at(last)=> __grammar_piece);
        code!(#path::#name! { #dollar (#runtime) (#callback) [#pieces] #text })
    }
}

/// An `include` stands in the grammar's module, and the call beside it.
fn from_outside(path: &TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = path.clone().into_iter().collect();
    let is_super = |index| matches!(tokens.get(index), Some(TokenTree::Ident(it)) if it == "super");
    // A name and its `::` are three tokens.
    match (is_super(0), is_super(3)) {
        (true, true) => drop(tokens.drain(..3)),
        (true, false) => tokens[0] = proc_macro2::Ident::new("self", tokens[0].span()).into(),
        (false, _) => {}
    }
    tokens.into_iter().collect()
}

/// The module for a piece.
pub fn module(call: &Call, module: &Module, header: &Header) -> TokenStream {
    let Header { attributes, inner_attributes, has_docs, visibility, name, .. } = header;
    let docs = (!has_docs).then(|| code!(#[doc = "A piece of grammar for parsegen."]));
    let (runtime, reach) = (&call.runtime, from_inside(visibility));
    let reach_of_scope = from_inside(&reach);
    let Reports { errors, warnings } = reports(module.diagnostics.clone(), &module.source);
    let editor = editor::items(&Context::new(module, header, None));
    let (named, pieces) = (imports::name_pieces(module), imports::pieces(module));
    let uses =
        module.uses.iter().map(|Use { attributes, item, .. }| code!(#attributes #reach #item));
    let definition = definition(call, header, &reach);
    code! {
        #attributes
        #docs
        #[allow(unused_imports, unused_macros, ambiguous_glob_reexports, hidden_glob_reexports)]
        #visibility mod #name {
            #inner_attributes
            #editor
            use {#runtime as __rt, #runtime::__private as __pg};
            #named
            #[doc(hidden)]
            #reach use super::*;
            #(#[doc(hidden)] #uses)*
            // Beside our macro, a glob that brings in another piece's would be an error.
            #[doc(hidden)]
            pub mod __scope {
                #reach_of_scope use {super::*, #(super::#pieces::__scope::*,)*};
            }
            #errors
            #warnings
            #definition
        }
    }
}

/// The same reach, for an item inside the module that has this visibility.
fn from_inside(visibility: &TokenStream) -> TokenStream {
    let mut tokens = visibility.clone().into_iter();
    let Some(restriction) = tokens.nth(1).and_then(inside) else {
        return if visibility.is_empty() { code!(pub(super)) } else { code!(pub) };
    };
    let path: Vec<TokenTree> =
        restriction.into_iter().filter(|it| it.to_string() != "in").collect();
    match path.first().map(ToString::to_string).as_deref() {
        Some("super") => code!(pub(in super::#(#path)*)),
        Some("self") => code!(pub(super)),
        _ => visibility.clone(),
    }
}

fn definition(call: &Call, header: &Header, reach: &TokenStream) -> TokenStream {
    // A macro that other crates can use stands at the root of its own, so its name must be unique there.
    let (mut hasher, span) = (DefaultHasher::new(), header.name.span());
    let package = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION"].map(|name| std::env::var(name).ok());
    (package, span.file(), span.start().line, span.start().column, call.text.to_string())
        .hash(&mut hasher);
    let id = PieceId(hasher.finish());
    let name = ident(&format!("__grammar_piece_{:016x}", id.0));
    let export = (reach.to_string() == "pub").then(|| code!(#[macro_export]));

    let piece = Piece { id, text: call.text.clone(), includes: call.pieces.as_slice().into() };
    let piece = as_macro_body(encode(&[piece], &mut Set::default()));
    let d = Punct::new('$', Spacing::Alone);
    code! {
        #[doc(hidden)]
        #export
        macro_rules! #name {
            (#d dollar:tt #d runtime:tt (#d(#d callback:tt)*) [#d(#d earlier:tt)*] #d(#d text:tt)*) => {
                #d(#d callback)*! { #d runtime (#d(#d callback)*) [#d(#d earlier)* #piece] #d(#d text)* }
            };
        }
        #[doc(hidden)]
        #reach use #name as __grammar_piece;
    }
}

/// `crate::` goes on meaning the piece's crate, and a `$` stays a `$`.
fn as_macro_body(tokens: TokenStream) -> TokenStream {
    let (mut body, mut tokens) = (TokenStream::new(), tokens.into_iter().peekable());
    while let Some(token) = tokens.next() {
        let starts_path =
            matches!(tokens.peek(), Some(TokenTree::Punct(it)) if it.as_char() == ':');
        let dollar = Punct::new('$', Spacing::Alone);
        body.extend(match token {
            TokenTree::Ident(word) if word == "crate" && starts_path => code!(#dollar #word),
            TokenTree::Punct(punct) if punct.as_char() == '$' => code!(#dollar dollar),
            TokenTree::Group(group) => {
                let mut copy = Group::new(group.delimiter(), as_macro_body(group.stream()));
                copy.set_span(group.span());
                code!(#copy)
            }
            other => code!(#other),
        });
    }
    body
}

/// Each piece is `id {text} [includes]`. One that is in `seen` has only its id.
fn encode(pieces: &[Piece], seen: &mut Set<PieceId>) -> TokenStream {
    let one = |Piece { id, text, includes }: &Piece| {
        let number = Literal::u64_unsuffixed(id.0);
        if !seen.insert(*id) {
            return code!(#number {} []);
        }
        let (text, includes) = (Group::new(Delimiter::Brace, text.clone()), encode(includes, seen));
        code!(#number #text [#includes])
    };
    pieces.iter().map(one).collect()
}

fn decode(tokens: TokenStream) -> Option<Vec<Piece>> {
    let (mut pieces, mut tokens) = (Vec::new(), tokens.into_iter());
    while let Some(id) = tokens.next() {
        let (id, text) = (PieceId(id.to_string().parse().ok()?), inside(tokens.next()?)?);
        pieces.push(Piece { id, text, includes: decode(inside(tokens.next()?)?)?.into() });
    }
    Some(pieces)
}

fn inside(token: TokenTree) -> Option<TokenStream> {
    if let TokenTree::Group(group) = token { Some(group.stream()) } else { None }
}
