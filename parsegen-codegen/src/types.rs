//! The Rust for each of the core's types, and the union that holds a value of any of them.

use parsegen_core::grammar::Grammar;
use parsegen_core::recipe::{Type, TypeId};
use parsegen_core::util::{Id, Map};
use proc_macro2::{Ident, Literal, TokenStream};

use super::context::{Context, replace};
use super::{number, numbered};

pub struct Types<'c> {
    context: &'c Context<'c>,
    grammar: &'c Grammar,
    rust: Vec<TokenStream>,
    /// The types that stand on the stack, each with the tags of the slots that hold it.
    stored: Map<TypeId, Vec<usize>>,
}

impl<'c> Types<'c> {
    pub fn new(context: &'c Context, grammar: &'c Grammar) -> Self {
        let mut types = Self { context, grammar, rust: Vec::new(), stored: Map::default() };
        // A type comes after its parts.
        for ty in &grammar.types {
            types.rust.push(types.write(ty));
        }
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
        types
    }

    pub fn get(&self, ty: TypeId) -> &TokenStream {
        &self.rust[ty]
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
            code!(#name: __pg::ManuallyDrop<#ty>,)
        });
        code!(#[allow(dead_code)] #[repr(C)] union __Value #generics #bounds { #(#fields)* __generics: #phantom })
    }

    pub fn drop_value(&self) -> TokenStream {
        let arms =
            self.stored.iter().filter(|(ty, _)| self.may_need_drop(**ty)).map(|(&ty, tags)| {
                let (ty, tags) = (self.get(ty), tags.iter().map(|&tag| number(tag)));
                code!(#(#tags)|* => unsafe { __pg::drop_as::<#ty, _>(__value) },)
            });
        code! {
            #[inline]
            unsafe fn drop_value(__tag: __pg::u32, __value: *mut Self::Value) {
                match __tag { #(#arms)* _ => {} }
            }
        }
    }

    fn write(&self, ty: &Type) -> TokenStream {
        let Context { text, error, .. } = self.context;
        match ty {
            Type::Unit => code!(()),
            Type::Text => code!(&'input #text),
            Type::Span => code!(__rt::Span),
            Type::Error => code!(__rt::ParseError<#error>),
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
                code!(__pg::Option<#inner>)
            }
            Type::Vec(inner) => {
                let inner = self.get(*inner);
                code!(__pg::Vec<#inner>)
            }
            Type::Tuple(fields) => {
                let fields = fields.iter().map(|&field| self.get(field));
                code!((#(#fields,)*))
            }
        }
    }
}
