//! Names what the user's types leave anonymous, since they end up in the fields of generated types.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use crate::generics::{Generics, lifetime};

/// In the type of a rule or a token, an elided lifetime is that of the input.
pub fn of_value(ty: TokenStream) -> syn::Result<TokenStream> {
    fill(ty, &mut |blank| match blank {
        Blank::Lifetime => Ok(lifetime(Ident::new("input", Span::mixed_site()))),
        Blank::Type(span, _) => Err(syn::Error::new(
            span,
            "`impl Trait` cannot be stored; name the type, or use `Box<dyn Trait>`",
        )),
    })
}

/// In the type of a parameter, each elided lifetime and each `impl Trait` is a new generic.
pub fn of_parameter(ty: TokenStream, generics: &mut Generics) -> syn::Result<TokenStream> {
    fill(ty, &mut |blank| match blank {
        Blank::Lifetime => Ok(generics.add_lifetime()),
        Blank::Type(_, bounds) => Ok(generics.add_type(&bounds)),
    })
}

enum Blank {
    /// `&` or `'_`.
    Lifetime,
    /// `impl`, and its bounds.
    Type(Span, TokenStream),
}

type Tokens = std::iter::Peekable<proc_macro2::token_stream::IntoIter>;

fn fill(
    ty: TokenStream,
    name: &mut dyn FnMut(Blank) -> syn::Result<TokenStream>,
) -> syn::Result<TokenStream> {
    let (mut out, mut tokens) = (TokenStream::new(), ty.into_iter().peekable());
    while let Some(token) = tokens.next() {
        out.extend(match &token {
            TokenTree::Ident(word) if word == "impl" => {
                name(Blank::Type(word.span(), rest_of_type(&mut tokens)))?
            }
            // A signature has its own rules of elision.
            TokenTree::Ident(word)
                if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|it| word == it) =>
            {
                let signature = rest_of_type(&mut tokens);
                quote!(#word #signature)
            }
            _ if is_punct(&token, '&')
                && !tokens.peek().is_some_and(|next| is_punct(next, '\'')) =>
            {
                let lifetime = name(Blank::Lifetime)?;
                quote_spanned!(token.span()=> & #lifetime)
            }
            _ if is_punct(&token, '\'')
                && tokens.next_if(|next| next.to_string() == "_").is_some() =>
            {
                name(Blank::Lifetime)?
            }
            // The length of an array and the arguments of a macro are no types.
            _ if is_punct(&token, ';') => {
                token.into_token_stream().into_iter().chain(tokens.by_ref()).collect()
            }
            _ if is_punct(&token, '!') => token
                .into_token_stream()
                .into_iter()
                .chain(tokens.next_if(|it| matches!(it, TokenTree::Group(_))))
                .collect(),
            TokenTree::Group(group) if group.delimiter() != proc_macro2::Delimiter::Brace => {
                let mut filled = Group::new(group.delimiter(), fill(group.stream(), name)?);
                filled.set_span(group.span());
                filled.into_token_stream()
            }
            _ => token.into_token_stream(),
        });
    }
    Ok(out)
}

/// The tokens up to the `,` or `>` that ends the type in hand.
fn rest_of_type(tokens: &mut Tokens) -> TokenStream {
    let (mut depth, mut is_arrow) = (0, false);
    let mut goes_on = |token: &TokenTree| {
        let closes = is_punct(token, '>') && !is_arrow;
        let ends = depth == 0 && (closes || is_punct(token, ','));
        depth += i32::from(is_punct(token, '<')) - i32::from(closes);
        is_arrow = is_punct(token, '-');
        !ends
    };
    std::iter::from_fn(|| tokens.next_if(&mut goes_on)).collect()
}

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
