//! The Rust for each of the core's types, and the union that holds a value of any of them.
//!
//! A type that stands on the stack is written out once, in an impl of `Stores` for its *name*, an
//! empty enum in the engine module. All other code says that name, so that it cannot mean another type.

use parsegen_core::grammar::Grammar;
use parsegen_core::recipe::{Type, TypeId};
use parsegen_core::util::{Id, Map, ids};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote_spanned;

use super::context::Context;
use super::replace::replace;
use super::{ident, number, numbered};

pub struct Types<'c> {
    context: &'c Context<'c>,
    grammar: &'c Grammar,
    /// For each type: how it is written out, and how it is referred to.
    definitions: Vec<TokenStream>,
    references: Vec<TokenStream>,
    /// The types that stand on the stack, each with the tags of the slots that hold it.
    stored: Map<TypeId, Vec<usize>>,
}

impl<'c> Types<'c> {
    pub fn new(context: &'c Context, grammar: &'c Grammar) -> Self {
        let (definitions, references, stored) = Default::default();
        let mut types = Self { context, grammar, definitions, references, stored };
        for (tag, token) in grammar.tokens.iter().enumerate() {
            types.stored.entry(token.ty).or_default().push(tag);
        }
        for rule in &grammar.rules {
            let tag = types.tag_number(rule.ty);
            let tags = types.stored.entry(rule.ty).or_default();
            if tags.last() != Some(&tag) {
                tags.push(tag);
            }
        }
        // A type comes after its parts.
        for ty in ids(grammar.types.len()) {
            types.definitions.push(types.definition(ty));
            types.references.push(types.reference(ty));
        }
        types
    }

    pub fn get(&self, ty: TypeId) -> &TokenStream {
        &self.references[ty]
    }

    /// The name of a type that stands on the stack.
    pub fn name(&self, ty: TypeId) -> TokenStream {
        let name = bare_name(ty);
        code!(self::__engine::#name)
    }

    /// For the engine module.
    pub fn names(&self) -> TokenStream {
        let names = self.stored.keys().map(|&ty| bare_name(ty));
        code!(#(pub enum #names {})*)
    }

    /// Says what each name stands for.
    pub fn impls(&self) -> TokenStream {
        let Context { generics, arguments, bounds, .. } = self.context;
        let impls = self.stored.keys().map(|&ty| {
            let (name, definition) = (self.name(ty), &self.definitions[ty]);
            code!(impl #generics self::__pg::Stores<#name> for self::__Grammar #arguments #bounds { type Type = #definition; })
        });
        impls.collect()
    }

    /// The tag of a slot that holds a rule's value. That of a token's is the token's number.
    pub fn tag(&self, ty: TypeId) -> Literal {
        number(self.tag_number(ty))
    }

    fn tag_number(&self, ty: TypeId) -> usize {
        self.grammar.tokens.len() + ty.index()
    }

    /// False only if a value can surely be left on the stack unread.
    pub fn may_need_drop(&self, ty: TypeId) -> bool {
        !matches!(ty, TypeId::UNIT | TypeId::TEXT | TypeId::SPAN)
    }

    /// Only its size and alignment matter: the runtime reads and writes each type through a pointer.
    pub fn union(&self) -> TokenStream {
        let Context { generics, bounds, phantom, .. } = self.context;
        let fields = self.stored.keys().map(|&ty| {
            let (name, ty) = (numbered("", ty.index()), self.get(ty));
            code!(#name: self::__pg::ManuallyDrop<#ty>,)
        });
        code!(#[allow(dead_code)] #[repr(C)] union __Value #generics #bounds { #(#fields)* __generics: #phantom })
    }

    pub fn drop_value(&self) -> TokenStream {
        let arms =
            self.stored.iter().filter(|(ty, _)| self.may_need_drop(**ty)).map(|(&ty, tags)| {
                let (ty, tags) = (self.name(ty), tags.iter().map(|&tag| number(tag)));
                code!(#(#tags)|* => unsafe { self::__pg::drop_as::<Self, #ty>(__value) },)
            });
        code! {
            #[inline]
            unsafe fn drop_value(__tag: self::__pg::u32, __value: *mut Self::Value) {
                match __tag { #(#arms)* _ => {} }
            }
        }
    }

    /// Says which slots a push parser must keep the text for. It is a guess from the user's tokens, which
    /// rustc checks where `feed_copy` is called.
    pub fn borrows(&self) -> TokenStream {
        let Context { generics, arguments, bounds, parameters, .. } = self.context;
        let mut may_borrow: Vec<bool> = Vec::new();
        for ty in &self.grammar.types {
            may_borrow.push(match ty {
                Type::Unit | Type::Span | Type::Error | Type::Location => false,
                Type::Text => true,
                Type::Written(code, arguments) => {
                    let spelling = self.context.code(*code).to_string();
                    spelling.contains("'input")
                        || spelling.contains('!')
                        || arguments.iter().any(|it| may_borrow[it.1])
                }
                Type::Option(inner) | Type::Vec(inner) => may_borrow[*inner],
                Type::Tuple(fields) => fields.iter().any(|&field| may_borrow[field]),
            });
        }
        let (borrowers, others): (Vec<_>, Vec<_>) =
            self.stored.iter().partition(|it| may_borrow[*it.0]);
        let tags = borrowers.iter().flat_map(|it| it.1).map(|&tag| number(tag));
        let others =
            others.iter().map(|it| self.get(*it.0)).chain(parameters.iter().map(|it| it.1));
        code! {
            unsafe impl #generics self::__pg::Borrows for self::__Grammar #arguments #bounds {
                type Others = (#(self::__pg::PhantomData<#others>,)*);
                const BORROWING_TAGS: &'static [self::__pg::u32] = &[#(#tags),*];
            }
        }
    }

    /// The compiler's messages about it point to where the user wrote it.
    fn reference(&self, ty: TypeId) -> TokenStream {
        if !self.stored.contains_key(&ty) || ty == TypeId::UNIT {
            return self.definitions[ty].clone();
        }
        let (mut first, mut last) = (Span::mixed_site(), Span::mixed_site());
        if let Type::Written(code, _) = self.grammar.types[ty] {
            let mut spans = self.context.code(code).clone().into_iter().map(|token| token.span());
            first = spans.next().map_or(first, |span| first.located_at(span));
            last = spans.last().map_or(first, |span| last.located_at(span));
        }
        let (arguments, name) = (&self.context.arguments, self.name(ty));
        let close = quote_spanned!(last=> >);
        quote_spanned!(first=> self::__pg::Stored<self::__Grammar #arguments, #name #close)
    }

    fn definition(&self, ty: TypeId) -> TokenStream {
        let Context { text, arguments, .. } = self.context;
        match &self.grammar.types[ty] {
            Type::Unit => code!(()),
            Type::Text => code!(&'input #text),
            Type::Span => code!(self::__rt::Span),
            Type::Location => self.context.location.clone(),
            Type::Error => {
                code!(self::__rt::ParseError<<self::__Grammar #arguments as self::__pg::Vocabulary>::Error>)
            }
            Type::Written(code, arguments) if arguments.is_empty() => {
                self.context.code(*code).clone()
            }
            Type::Written(code, arguments) => {
                replace(self.context.code(*code).clone(), &|name: &Ident, starts_path| {
                    let ty = self.get(arguments.iter().find(|argument| *name == argument.0)?.1);
                    Some(if starts_path { code!(<#ty>) } else { ty.clone() })
                })
            }
            Type::Option(inner) => {
                let inner = self.get(*inner);
                code!(self::__pg::Option<#inner>)
            }
            Type::Vec(inner) => {
                let inner = self.get(*inner);
                code!(self::__pg::Vec<#inner>)
            }
            Type::Tuple(fields) => {
                let fields = fields.iter().map(|&field| self.get(field));
                code!((#(#fields,)*))
            }
        }
    }
}

fn bare_name(ty: TypeId) -> Ident {
    ident(&format!("Type{}", ty.index()))
}
