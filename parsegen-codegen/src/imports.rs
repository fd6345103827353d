//! The user's `use` items stand beside the actions, and again beside the public signatures.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::context::Context;
use super::replace::mentions;

/// The copy for the signatures. An import that is named like a generated item would clash with it
/// there, so it loses its name unless a signature needs it.
pub fn for_signatures(context: &Context) -> TokenStream {
    let module = context.module;
    let outputs = module.entries.iter().filter_map(|entry| entry.ty).map(|ty| context.code(ty));
    let parameters = context.parameters.iter().map(|parameter| parameter.1);
    let others =
        [&context.error, &context.generics, &context.bounds].into_iter().chain(&module.token_type);
    let signatures: TokenStream = outputs.chain(parameters).chain(others).cloned().collect();
    let clashes = |name: &Ident| {
        module.entries.iter().any(|entry| super::api::is_generated(entry, name))
            && !mentions(&signatures, name)
    };
    let copies = module.uses.iter().map(|item| unnamed(item.clone(), &clashes));
    code!(#(#[allow(unused_imports, clippy::all, clippy::pedantic)] #copies)*)
}

/// Imports what clashes `as _`.
fn unnamed(tree: TokenStream, clashes: &dyn Fn(&Ident) -> bool) -> TokenStream {
    let (mut out, mut tokens, mut is_alias) =
        (TokenStream::new(), tree.into_iter().peekable(), false);
    while let Some(token) = tokens.next() {
        let is_last = tokens.peek().is_none_or(|next| matches!(&*next.to_string(), "," | ";"));
        out.extend(match &token {
            TokenTree::Ident(name) if is_last && clashes(name) => {
                if is_alias {
                    code!(_)
                } else {
                    code!(#name as _)
                }
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                TokenTree::from(Group::new(Delimiter::Brace, unnamed(group.stream(), clashes)))
                    .into()
            }
            _ => code!(#token),
        });
        is_alias = matches!(token, TokenTree::Ident(word) if word == "as");
    }
    out
}
