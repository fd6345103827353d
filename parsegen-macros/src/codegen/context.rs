//! The module's generics and parameters, in the forms that generated items need them.

use parsegen_core::written::{CodeId, Input};
use parsegen_syntax::{Header, Module};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericParam, Lifetime, LifetimeParam};

pub struct Context<'m> {
    pub module: &'m Module,
    /// `<'input, 'a, T: Bound>`, `<'input, 'a, T>` and the `where` clause.
    pub generics: TokenStream,
    pub arguments: TokenStream,
    pub bounds: TokenStream,
    /// A type that uses each of the generics, and owns none.
    pub phantom: TokenStream,
    /// With every lifetime named, so that they can be stored.
    pub parameters: Vec<(&'m Ident, TokenStream)>,
    /// Statements that make the parameters visible to the user's code.
    pub bindings: TokenStream,
    pub error: TokenStream,
    /// `str` or `[u8]`.
    pub text: TokenStream,
}

impl<'m> Context<'m> {
    pub fn new(module: &'m Module, header: &'m Header) -> Self {
        let mut lifetimes = vec![Lifetime::new("'input", Span::mixed_site())];
        let name_lifetimes = |it: &'m parsegen_syntax::Parameter| {
            (&it.name, named(it.ty.to_token_stream(), &mut lifetimes))
        };
        let parameters = header.parameters.iter().map(name_lifetimes).collect();
        let mut all = header.generics.clone();
        lifetimes.retain(|ours| all.lifetimes().all(|theirs| theirs.lifetime.ident != ours.ident));
        for lifetime in lifetimes.into_iter().rev() {
            all.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(lifetime)));
        }
        let (generics, arguments, bounds) = all.split_for_impl();
        let (lifetimes, types) =
            (all.lifetimes().map(|it| &it.lifetime), all.type_params().map(|it| &it.ident));

        let bindings = header.parameters.iter().map(|parameter| {
            let name = &parameter.name;
            let reborrow = is_unique_reference(&parameter.ty).then(|| code!(&mut *));
            code!(#[allow(unused_variables)] let #name = #reborrow self.#name;)
        });
        Self {
            module,
            generics: generics.to_token_stream(),
            arguments: arguments.to_token_stream(),
            bounds: bounds.to_token_stream(),
            phantom: code!(__pg::PhantomData<fn() -> (#(&#lifetimes (),)* #(__pg::PhantomData<#types>,)*)>),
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

fn is_unique_reference(ty: &syn::Type) -> bool {
    match ty {
        syn::Type::Reference(reference) => reference.mutability.is_some(),
        syn::Type::Group(group) => is_unique_reference(&group.elem),
        syn::Type::Paren(paren) => is_unique_reference(&paren.elem),
        _ => false,
    }
}

/// Gives each `&` and `'_` a new lifetime, except in the signature of a `fn(…)` or `Fn(…)`.
fn named(ty: TokenStream, lifetimes: &mut Vec<Lifetime>) -> TokenStream {
    let is_punct = |token: Option<&TokenTree>, c| matches!(token, Some(TokenTree::Punct(it)) if it.as_char() == c);
    let fresh = |lifetimes: &mut Vec<Lifetime>| {
        lifetimes.push(Lifetime::new(&format!("'__{}", lifetimes.len()), Span::mixed_site()));
        lifetimes.last().into_token_stream()
    };
    let (mut out, mut tokens) = (TokenStream::new(), ty.into_iter().peekable());
    while let Some(token) = tokens.next() {
        match &token {
            TokenTree::Ident(word)
                if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|it| word == it) =>
            {
                out.extend([token]);
                out.extend(tokens.by_ref());
            }
            TokenTree::Punct(punct) if punct.as_char() == '&' && !is_punct(tokens.peek(), '\'') => {
                out.extend(code!(&));
                out.extend(fresh(lifetimes));
            }
            TokenTree::Punct(punct)
                if punct.as_char() == '\''
                    && tokens.next_if(|next| next.to_string() == "_").is_some() =>
            {
                out.extend(fresh(lifetimes));
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                out.extend([TokenTree::from(Group::new(
                    group.delimiter(),
                    named(group.stream(), lifetimes),
                ))]);
            }
            _ => out.extend([token]),
        }
    }
    out
}

/// Copies `tokens`, with what `replacement` gives for an identifier in its place. Identifiers that
/// continue a path are left alone. The second argument says whether a path goes on after it.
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
