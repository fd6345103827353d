//! What the user's code can name. Their `use` items stand beside the actions, and again beside the
//! public signatures.

use parsegen_syntax::{Module, Use};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::context::Context;
use super::numbered;
use super::replace::mentions;

/// Puts the user's code in a block, where its names are nearer than the items of our module.
pub fn scope(module: &Module, code: &TokenStream) -> TokenStream {
    let pieces = pieces(module);
    let uses = module
        .uses
        .iter()
        .map(|Use { attributes, visibility, item }| code!(#attributes #visibility #item));
    code! {
        const _: () = {
            #[allow(unused_imports)]
            use {super::*, #(self::#pieces::__scope::*,)*};
            // In a block of their own, so that the user's globs are nearer than ours.
            const _: () = {
                #(#uses)*
                #code
            };
        };
    }
}

/// Our names for the modules of the pieces that are included.
pub fn pieces(module: &Module) -> impl Iterator<Item = Ident> + Clone + use<> {
    (0..module.includes.len()).map(|index| numbered("piece", index))
}

/// Declares those names.
pub fn name_pieces(module: &Module) -> TokenStream {
    let (paths, names) = (&module.includes, pieces(module));
    code!(#(#[allow(unused_imports)] use #paths as #names;)*)
}

/// The copy for the signatures. An import that is named like a generated item would clash with it
/// there, so it loses its name unless a signature needs it.
pub fn for_signatures(context: &Context) -> TokenStream {
    let module = context.module;
    let outputs = module.entries.iter().filter_map(|entry| entry.ty).map(|ty| context.code(ty));
    let parameters = context.parameters.iter().map(|parameter| parameter.1);
    let others = [&context.error, &context.location, &context.generics, &context.bounds]
        .into_iter()
        .chain(&module.token_type);
    let signatures: TokenStream = outputs.chain(parameters).chain(others).cloned().collect();
    let clashes = |name: &Ident| {
        module.entries.iter().any(|entry| super::api::is_generated(entry, name))
            && !mentions(&signatures, name)
    };
    let copies = module.uses.iter().map(|Use { attributes, visibility, item }| {
        let item = unnamed(item.clone(), &clashes);
        code!(#attributes #visibility #item)
    });
    let (named, pieces) = (name_pieces(module), pieces(module));
    code! {
        #named
        #(#[allow(unused_imports)] use self::#pieces::__scope::*;)*
        #(#[allow(unused_imports, clippy::all, clippy::pedantic)] #copies)*
    }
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
