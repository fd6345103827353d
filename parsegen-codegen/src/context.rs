//! The module's generics and parameters, in the forms that generated items need them.

use parsegen_core::written::{CodeId, Input};
use parsegen_syntax::{Generic, GenericKind, Generics, Header, Module};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;

pub struct Context<'m> {
    pub module: &'m Module,
    /// `<'input, 'a, T: Bound>`, `<'input, 'a, T>` and the `where` clause.
    pub generics: TokenStream,
    pub arguments: TokenStream,
    pub bounds: TokenStream,
    /// A type that uses each of the generics, and owns none.
    pub phantom: TokenStream,
    pub parameters: Vec<(&'m Ident, &'m TokenStream)>,
    /// Statements that make the parameters visible to the user's code.
    pub bindings: TokenStream,
    pub error: TokenStream,
    /// `str` or `[u8]`.
    pub text: TokenStream,
}

impl<'m> Context<'m> {
    pub fn new(module: &'m Module, header: &'m Header) -> Self {
        let Generics { all, bounds } = &header.generics;
        let parameters = header.parameters.iter().map(|it| (&it.name, &it.ty)).collect::<Vec<_>>();
        let (declarations, names) =
            (all.iter().map(|it| &it.declaration), all.iter().map(|it| &it.name));
        let uses = all.iter().map(|Generic { kind, name, .. }| match kind {
            GenericKind::Lifetime => code!(&#name (),),
            GenericKind::Type => code!(__pg::PhantomData<#name>,),
            GenericKind::Const => TokenStream::new(),
        });

        let bindings = header.parameters.iter().map(|parameter| {
            let name = &parameter.name;
            let here = Span::mixed_site().located_at(name.span());
            let value = if parameter.is_unique {
                code!(&mut *self.#name)
            } else {
                quote::quote_spanned!(here=> __pg::Parameter::get(&self.#name))
            };
            code!(#[allow(unused_variables)] let #name = #value;)
        });
        Self {
            module,
            generics: code!(<#(#declarations),*>),
            arguments: code!(<#(#names),*>),
            bounds: bounds.clone(),
            phantom: code!(__pg::PhantomData<fn() -> (#(#uses)*)>),
            parameters,
            bindings: bindings.collect(),
            error: module.error_type.clone().unwrap_or_else(|| code!(__rt::BoxError)),
            text: if module.grammar.input == Input::Bytes {
                code!([__pg::u8])
            } else {
                code!(__pg::str)
            },
        }
    }

    /// The struct that holds the parameters, and that the runtime's traits are implemented for.
    pub fn declaration(&self) -> TokenStream {
        let Self { generics, bounds, phantom, .. } = self;
        let fields = self.parameters.iter().map(|(name, ty)| code!(#name: #ty,));
        code!(#[allow(dead_code)] struct __Grammar #generics #bounds { #(#fields)* __generics: #phantom })
    }

    /// What becomes of the errors of the user's own lexer.
    pub fn policy(&self) -> TokenStream {
        self.module
            .error_type
            .as_ref()
            .map_or_else(|| code!(__pg::Described), |error| code!(__pg::Converted<#error>))
    }

    pub fn code(&self, id: CodeId) -> &'m TokenStream {
        self.module.source.code(id)
    }
}

/// Copies `tokens`, with what `replacement` gives for an identifier in its place. Identifiers that
/// continue a path, or name an associated type as in `Item = u8`, are left alone.
/// The second argument says whether a path goes on after it.
pub fn replace(
    tokens: TokenStream,
    replacement: &impl Fn(&Ident, bool) -> Option<TokenStream>,
) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_punct = |index: usize, c| matches!(tokens.get(index), Some(TokenTree::Punct(it)) if it.as_char() == c);
    let is_path_separator =
        |index: usize| is_punct(index, ':') && is_punct(index.wrapping_add(1), ':');
    let copy = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Ident(ident)
            if !is_path_separator(index.wrapping_sub(2))
                && !is_punct(index + 1, '=')
                && !is_punct(index.wrapping_sub(1), '\'') =>
        {
            replacement(ident, is_path_separator(index + 1))
                .unwrap_or_else(|| token.to_token_stream())
        }
        TokenTree::Group(group) => {
            let mut copy = Group::new(group.delimiter(), replace(group.stream(), replacement));
            copy.set_span(group.span());
            copy.into_token_stream()
        }
        _ => token.to_token_stream(),
    };
    tokens.iter().enumerate().map(copy).collect()
}
