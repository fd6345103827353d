//! What the user's code can name. Their `use` items stand beside the actions, and again beside the
//! public signatures.

use parsegen_syntax::{Module, Use};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::context::Context;
use super::replace::mentions;
use super::{ident, numbered};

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

/// The copy for the signatures. An import that is named like a generated item could clash with it there,
/// so it gets another name, unless a signature needs it for more than the type of an entry.
pub fn for_signatures(context: &Context) -> TokenStream {
    let module = context.module;
    let clashes = |name: &Ident| is_renamed(context, name);
    let copies = module.uses.iter().map(|Use { attributes, visibility, item }| {
        let item = renamed(item.clone(), &clashes);
        code!(#attributes #visibility #item)
    });
    let (named, pieces) = (name_pieces(module), pieces(module));
    code! {
        #named
        #(#[allow(unused_imports)] use self::#pieces::__scope::*;)*
        #(#[allow(unused_imports, clippy::all, clippy::pedantic)] #copies)*
    }
}

/// What the type of an entry must say in place of a name, if that is imported under another.
pub fn other_name(context: &Context, name: &Ident) -> Option<Ident> {
    let is_imported = || {
        let is_it = |other: &Ident| other == name;
        context.module.uses.iter().any(|it| {
            renamed(it.item.clone(), &is_it).to_string().contains(&alias(name).to_string())
        })
    };
    (is_renamed(context, name) && is_imported()).then(|| alias(name))
}

fn is_renamed(context: &Context, name: &Ident) -> bool {
    let Context { module, parameters, error, location, generics, bounds, .. } = context;
    let mut signatures = [error, location, generics, bounds]
        .into_iter()
        .chain(&module.token_type)
        .chain(parameters.iter().map(|it| it.1));
    module.entries.iter().any(|entry| super::api::is_generated(entry, name))
        && !signatures.any(|it| mentions(it, name))
}

fn alias(name: &Ident) -> Ident {
    ident(&format!("__imported_{}", name.to_string().trim_start_matches("r#")))
}

/// Imports what clashes under its [`alias`].
fn renamed(tree: TokenStream, clashes: &dyn Fn(&Ident) -> bool) -> TokenStream {
    let (mut out, mut tokens, mut is_alias) =
        (TokenStream::new(), tree.into_iter().peekable(), false);
    while let Some(token) = tokens.next() {
        let is_last = tokens.peek().is_none_or(|next| matches!(&*next.to_string(), "," | ";"));
        out.extend(match &token {
            TokenTree::Ident(name) if is_last && clashes(name) => {
                let alias = alias(name);
                if is_alias { code!(#alias) } else { code!(#name as #alias) }
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                TokenTree::from(Group::new(Delimiter::Brace, renamed(group.stream(), clashes)))
                    .into()
            }
            _ => code!(#token),
        });
        is_alias = matches!(token, TokenTree::Ident(word) if word == "as");
    }
    out
}
