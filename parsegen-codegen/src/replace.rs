//! Puts other tokens in place of some identifiers in the user's types and patterns.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;

/// Gives the tokens for an identifier, if it is to go. It is told whether a path goes on after it.
type Replacement<'r> = &'r dyn Fn(&Ident, bool) -> Option<TokenStream>;

/// Identifiers that continue a path, or name an associated type as in `Item = u8`, are left alone.
pub fn replace(tokens: TokenStream, replacement: Replacement) -> TokenStream {
    replace_any(&tokens, replacement).unwrap_or(tokens)
}

/// Whether [`replace`] would find the name.
pub fn mentions(tokens: &TokenStream, name: &Ident) -> bool {
    replace_any(tokens, &|ident, _| (ident == name).then(TokenStream::new)).is_some()
}

/// `None` if nothing is replaced. A group is copied only if it has to be, since in a macro's
/// arguments that loses the grouping of fragments.
fn replace_any(tokens: &TokenStream, replacement: Replacement) -> Option<TokenStream> {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let is_punct = |index: usize, c| matches!(tokens.get(index), Some(TokenTree::Punct(it)) if it.as_char() == c);
    let is_path_separator =
        |index: usize| is_punct(index, ':') && is_punct(index.wrapping_add(1), ':');
    let replaced = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Ident(ident)
            if !is_path_separator(index.wrapping_sub(2))
                && !is_punct(index + 1, '=')
                && !is_punct(index.wrapping_sub(1), '\'') =>
        {
            replacement(ident, is_path_separator(index + 1))
        }
        TokenTree::Group(group) => {
            let mut copy =
                Group::new(group.delimiter(), replace_any(&group.stream(), replacement)?);
            copy.set_span(group.span());
            Some(copy.into_token_stream())
        }
        _ => None,
    };
    let new: Vec<Option<TokenStream>> = tokens.iter().enumerate().map(replaced).collect();
    let or_old = |(new, old): (Option<_>, &TokenTree)| new.unwrap_or_else(|| old.to_token_stream());
    new.iter().any(Option::is_some).then(|| new.into_iter().zip(&tokens).map(or_old).collect())
}
