//! The module's generics: those that the user declares, and those that the parameters imply.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{GenericParam, Result};

use crate::reader::{eat, expect, is_punct, verbatim};

#[derive(Default)]
pub struct Generics {
    /// Lifetimes come first.
    pub all: Vec<Generic>,
    /// The `where` clause, if there is one.
    pub bounds: TokenStream,
}

pub struct Generic {
    pub kind: GenericKind,
    /// `'a` or `T`.
    pub name: TokenStream,
    /// With its bounds.
    pub declaration: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GenericKind {
    Lifetime,
    Type,
    Const,
}

impl Generics {
    /// Reads `<…>` if that comes next, and adds `'input` unless it is there.
    pub(crate) fn read(input: ParseStream) -> Result<Self> {
        let mut generics = Self::default();
        if eat(input, '<') {
            while !eat(input, '>') {
                generics.all.push(generic(input)?);
                if !is_punct(input.cursor(), '>') {
                    expect(input, ',')?;
                }
            }
        }
        if generics.all.iter().all(|generic| generic.name.to_string() != "'input") {
            generics.all.insert(0, Generic::lifetime("input"));
        }
        Ok(generics)
    }

    pub(crate) fn add_lifetime(&mut self) -> TokenStream {
        let index = self.all.iter().filter(|it| it.kind == GenericKind::Lifetime).count();
        self.all.insert(index, Generic::lifetime(&format!("__{}", self.all.len())));
        self.all[index].name.clone()
    }

    pub(crate) fn add_type(&mut self, bounds: &TokenStream) -> TokenStream {
        let name = Ident::new(&format!("__T{}", self.all.len()), Span::mixed_site());
        let declaration = quote!(#name: #bounds);
        self.all.push(Generic { kind: GenericKind::Type, name: quote!(#name), declaration });
        quote!(#name)
    }
}

impl Generic {
    fn lifetime(name: &str) -> Self {
        let name = lifetime(Ident::new(name, Span::mixed_site()));
        Self { kind: GenericKind::Lifetime, declaration: name.clone(), name }
    }
}

fn generic(input: ParseStream) -> Result<Generic> {
    let (parsed, declaration) = verbatim(input, GenericParam::parse)?;
    let (kind, name, has_default) = match parsed {
        GenericParam::Lifetime(it) => {
            let name = lifetime(it.lifetime.ident);
            return Ok(Generic { kind: GenericKind::Lifetime, name, declaration });
        }
        GenericParam::Type(it) => (GenericKind::Type, it.ident, it.default.is_some()),
        GenericParam::Const(it) => (GenericKind::Const, it.ident, it.default.is_some()),
    };
    if has_default {
        let message = format!("`{name}` is a generic of each function, so it can have no default");
        return Err(syn::Error::new(name.span(), message));
    }
    Ok(Generic { kind, name: quote!(#name), declaration })
}

/// The lifetime or label with this name.
pub fn lifetime(name: Ident) -> TokenStream {
    let mut apostrophe = proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint);
    apostrophe.set_span(name.span());
    quote!(#apostrophe #name)
}
