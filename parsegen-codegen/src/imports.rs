//! The user's `use` items stand beside the actions, and again beside the public signatures.

use proc_macro2::{Ident, TokenStream};
use syn::UseTree;

use super::context::{Context, replace};

/// The copy for the signatures. An import that is named like a generated item would clash with it
/// there, so it is left out unless a signature needs it.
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
    let copy = |item: &syn::ItemUse| {
        let item = syn::ItemUse { tree: without(&item.tree, &clashes)?, ..item.clone() };
        Some(code!(#[allow(unused_imports, clippy::all, clippy::pedantic)] #item))
    };
    module.uses.iter().filter_map(copy).collect()
}

fn mentions(tokens: &TokenStream, name: &Ident) -> bool {
    let is_found = std::cell::Cell::new(false);
    replace(tokens.clone(), &|ident, _| {
        is_found.set(is_found.get() || ident == name);
        None
    });
    is_found.get()
}

fn without(tree: &UseTree, clashes: &impl Fn(&Ident) -> bool) -> Option<UseTree> {
    Some(match tree {
        UseTree::Name(syn::UseName { ident: name })
        | UseTree::Rename(syn::UseRename { rename: name, .. })
            if clashes(name) =>
        {
            return None;
        }
        UseTree::Path(path) => UseTree::Path(syn::UsePath {
            tree: Box::new(without(&path.tree, clashes)?),
            ..path.clone()
        }),
        UseTree::Group(group) => {
            let items = group.items.iter().filter_map(|item| without(item, clashes)).collect();
            UseTree::Group(syn::UseGroup { items, ..group.clone() })
        }
        other => other.clone(),
    })
}
