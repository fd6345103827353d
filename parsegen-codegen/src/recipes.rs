//! The code of reductions: take the values from the stack, run the actions, put the result.
//!
//! An action is written into the `match` arm of its production, in a function that returns the
//! action's type, so that `return` and `?` work and no action stands in an `unsafe` block. Only an
//! action that several productions share gets a function to itself, since the compiler takes much
//! longer over thousands of functions than over thousands of arms. [`dispatch`](crate::dispatch) says
//! which productions are arms of one function.
//!
//! An arm assigns to `__value`, which is declared outside it. Were the value the arm's result, Rust
//! would leak it if one of the arm's locals panicked when it is dropped.

use parsegen_core::grammar::{Grammar, Production, ProductionId};
use parsegen_core::recipe::{Action, ActionId, Call, Type, TypeId, Value};
use parsegen_core::util::{Id, ids};
use parsegen_core::written::{Input, Side};
use proc_macro2::{Ident, Literal, Span, TokenStream};

use super::context::Context;
use super::dispatch::{Copies, pattern};
use super::types::Types;
use super::{number, numbered};

/// Where an action's code stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Home {
    /// No production that is left runs it.
    Nowhere,
    /// It is all that one production does.
    Arm,
    Function,
}

fn homes(grammar: &Grammar, productions: impl Iterator<Item = ProductionId>) -> Vec<Home> {
    let mut homes = vec![Home::Nowhere; grammar.actions.len()];
    for Production { symbols, recipe, .. } in productions.map(|id| &grammar.productions[id]) {
        let is_whole = recipe.value == Value::Call(0)
            && matches!(&recipe.calls[..], [only] if only.symbols == (0..symbols.len()));
        for call in &recipe.calls {
            let is_first = homes[call.action] == Home::Nowhere;
            homes[call.action] = if is_first && is_whole { Home::Arm } else { Home::Function };
        }
    }
    homes
}

pub struct Writer<'c> {
    context: &'c Context<'c>,
    grammar: &'c Grammar,
    types: &'c Types<'c>,
    /// For each action.
    homes: Vec<Home>,
}

impl<'c> Writer<'c> {
    /// For these productions, which are all that have code.
    pub fn new(
        context: &'c Context,
        grammar: &'c Grammar,
        types: &'c Types,
        productions: &[ProductionId],
    ) -> Self {
        Self { context, grammar, types, homes: homes(grammar, productions.iter().copied()) }
    }

    /// The methods for actions that do not stand in an arm.
    pub fn shared_actions(&self) -> TokenStream {
        let shared =
            ids(self.homes.len()).filter(|&id: &ActionId| self.homes[id] == Home::Function);
        shared.map(|id| self.shared_action(id)).collect()
    }

    /// Statements that do all the work of a production, if it is one that needs no function: it adds
    /// to a list, or has nothing to take, run or make.
    pub fn in_place(&self, id: ProductionId) -> Option<TokenStream> {
        let production = &self.grammar.productions[id];
        if let Some(item) = self.appended_item(production) {
            return Some(self.append(production, item));
        }
        let Production { symbols, recipe, .. } = production;
        let needs_drop = |&symbol| self.types.may_need_drop(self.grammar.type_of(symbol));
        let is_idle = self.grammar.rules[production.rule].ty == TypeId::UNIT
            && recipe.value == Value::Unit
            && recipe.calls.is_empty()
            && !symbols.iter().any(needs_drop);
        is_idle.then(|| {
            let (tag, ty) = (self.types.tag(TypeId::UNIT), self.types.name(TypeId::UNIT));
            code!(unsafe { __handle.put::<#ty>(#tag, ()) })
        })
    }

    /// A function that makes the value of any of these productions.
    pub fn group(
        &self,
        name: &Ident,
        ty: TypeId,
        productions: &[ProductionId],
        copies: &Copies,
    ) -> TokenStream {
        let (Context { bindings, error, .. }, ty) = (self.context, self.types.get(ty));
        let body = match productions {
            [only] => self.production(&self.grammar.productions[*only]),
            _ => self.arms(productions, copies),
        };
        code! {
            fn #name(&mut self, __handle: self::__pg::Handle<'_, Self>) -> self::__pg::Result<#ty, #error> {
                #bindings
                let __value: #ty;
                { #body }
                self::__pg::Ok(__value)
            }
        }
    }

    fn arms(&self, productions: &[ProductionId], copies: &Copies) -> TokenStream {
        let mut arms = TokenStream::new();
        for (index, &id) in productions.iter().enumerate() {
            let (label, body) =
                (pattern(copies, id), self.production(&self.grammar.productions[id]));
            arms.extend(if index + 1 == productions.len() {
                code!(_ => { #body })
            } else {
                code!(#label => { #body })
            });
        }
        code!(match __handle.production() { #arms })
    }

    /// Moves the values from the symbol `first` on into locals. Every value leaves the stack before
    /// anything can fail, so that each is dropped once.
    fn take(&self, Production { symbols, recipe, .. }: &Production, first: usize) -> TokenStream {
        let mut is_read = vec![false; symbols.len()];
        recipe.visit(&mut |value| {
            if let Value::Symbol(index) | Value::Field(index, _) = *value {
                is_read[index] = true;
            }
        });
        let mut out = TokenStream::new();
        for (index, &symbol) in symbols.iter().enumerate().skip(first) {
            let ty = self.grammar.type_of(symbol);
            if is_read[index] || self.types.may_need_drop(ty) {
                let (name, ty, index) = (numbered("", index), self.types.name(ty), number(index));
                out.extend(code!(let #name = unsafe { __handle.take::<#ty>(#index) };));
            }
        }
        out
    }

    /// The item, if the production only adds one to a list and drops nothing. While a list grows in
    /// place it is not the stack's, so a drop that panics would leak it.
    fn appended_item<'p>(&self, production: &'p Production) -> Option<&'p Value> {
        let Production { symbols, recipe, .. } = production;
        let Value::Push(list, item) = &recipe.value else { return None };
        let mut is_moved = vec![false; symbols.len()];
        recipe.visit(&mut |value| {
            if let Value::Symbol(index) = *value {
                is_moved[index] = true;
            }
        });
        let is_dropped = |(&symbol, is_moved): (_, bool)| {
            !is_moved && self.types.may_need_drop(self.grammar.type_of(symbol))
        };
        let is_append = **list == Value::Symbol(0) && recipe.calls.is_empty();
        (is_append && !symbols.iter().zip(is_moved).any(is_dropped)).then_some(item)
    }

    /// A list grows where it lies, which saves moving it off the stack and back.
    fn append(&self, production: &Production, item: &Value) -> TokenStream {
        let list = self.grammar.rules[production.rule].ty;
        let Type::Vec(ty) = self.grammar.types[list] else { unreachable!("a list is a vector") };
        let (take, item) = (self.take(production, 1), self.value(item, Span::mixed_site()));
        let (list, ty) = (self.types.name(list), self.types.get(ty));
        code! {
            unsafe { __handle.make_room::<#list, _>() };
            #take
            let __item: #ty = #item;
            unsafe { __handle.append::<#list, _>(__item) }
        }
    }

    fn production(&self, production: &Production) -> TokenStream {
        let Production { symbols, recipe, .. } = production;
        let take = self.take(production, 0);
        if let Value::Push(list, item) = &recipe.value
            && **list == Value::EmptyVec
            && recipe.calls.is_empty()
        {
            // Allocated first, so that the item need not be kept over that call.
            let item = self.value(item, Span::mixed_site());
            return code!(let __list = self::__pg::list(); #take __value = self::__pg::push(__list, #item););
        }
        if let Some(call) = recipe.calls.first().filter(|call| self.homes[call.action] == Home::Arm)
        {
            let action = self.action(&self.grammar.actions[call.action], &call.arguments);
            return code!(#take #action);
        }
        let calls = recipe.calls.iter().enumerate();
        let calls = calls.map(|(index, call)| self.call(index, call, symbols.len()));
        let value = self.value(&recipe.value, Span::mixed_site());
        code!(#take #(#calls)* __value = #value;)
    }

    /// Binds the arguments, and assigns the user's expression. That has a block to itself, since a
    /// macro in it may declare items, which the whole of their block sees.
    fn action(&self, action: &Action, arguments: &[Value]) -> TokenStream {
        let mut out = TokenStream::new();
        for (&(pattern, ty), argument) in action.bindings.iter().zip(arguments) {
            let (pattern, rust) = (self.context.code(pattern), self.types.get(ty));
            let value = self.value(argument, Span::mixed_site());
            out.extend(match argument {
                _ if ty == TypeId::ERROR => code!(let #pattern = &#value;),
                Value::Symbol(_) => code!(let #pattern = #value;),
                _ => code!(let #pattern: #rust = #value;),
            });
        }
        let body = self.context.code(action.body);
        out.extend(code!(__value = { #body };));
        match self.context.module.source.lints(action.body) {
            [] => out,
            lints => code!(#(#lints)* { #out }),
        }
    }

    fn shared_action(&self, id: ActionId) -> TokenStream {
        let (Context { bindings, error, .. }, action) = (self.context, &self.grammar.actions[id]);
        let (name, ty) = (numbered("action", id.index()), self.types.get(action.ty));
        let indices = 0..action.bindings.len();
        let names: Vec<Ident> = indices.clone().map(|index| numbered("", index)).collect();
        let types = action.bindings.iter().map(|binding| self.types.get(binding.1));
        let body = self.action(action, &indices.map(Value::Symbol).collect::<Vec<_>>());
        code! {
            #[inline]
            #[allow(clippy::too_many_arguments)]
            fn #name(&mut self, #(#names: #types),*) -> self::__pg::Result<#ty, #error> {
                #bindings
                let __value: #ty;
                { #(let #names = #names;)* #body }
                self::__pg::Ok(__value)
            }
        }
    }

    fn call(&self, index: usize, call: &Call, length: usize) -> TokenStream {
        let (result, action) = (numbered("result", index), numbered("action", call.action.index()));
        let arguments =
            call.arguments.iter().map(|argument| self.value(argument, Span::mixed_site()));
        if call.symbols == (0..length) {
            return code!(let #result = self.#action(#(#arguments),*)?;);
        }
        let (from, to, length) =
            (number(call.symbols.start), number(call.symbols.end), number(length));
        code!(let #result = self.#action(#(#arguments),*).inspect_err(|_| unsafe { __handle.blame(#from, #to, #length) })?;)
    }

    /// A type error in the value is reported at `span`.
    fn value(&self, value: &Value, span: Span) -> TokenStream {
        let inner = |value| self.value(value, span);
        let local = |stem, index| Ident::new(&numbered(stem, index).to_string(), span);
        match value {
            Value::Unit => quote::quote_spanned!(span=> ()),
            Value::Symbol(index) => quote::ToTokens::into_token_stream(local("", *index)),
            Value::Call(index) => quote::ToTokens::into_token_stream(local("result", *index)),
            Value::Field(index, field) => {
                let (tuple, field) = (local("", *index), number(*field));
                quote::quote_spanned!(span=> #tuple.#field)
            }
            Value::Literal(token) => {
                let text = self.grammar.tokens[*token].literal.as_ref().map_or("", |it| &it.text);
                let is_bytes = self.context.module.grammar.input == Input::Bytes;
                let mut literal = if is_bytes {
                    Literal::byte_string(text.as_bytes())
                } else {
                    Literal::string(text)
                };
                literal.set_span(span);
                if is_bytes {
                    quote::quote_spanned!(span=> #literal.as_slice())
                } else {
                    code!(#literal)
                }
            }
            Value::Span(symbols) => {
                let (from, to) = (number(symbols.start), number(symbols.end));
                code!(unsafe { __handle.span(#from, #to) })
            }
            Value::Location(side, at, within) => {
                let within = within.as_ref().expect("lowering has found them");
                let (from, at, to) = (number(within.start), number(*at), number(within.end));
                self.context.location_at(&match side {
                    Side::LastEnd => code!(unsafe { __handle.last_end(#from, #at) }),
                    Side::NextStart => code!(unsafe { __handle.next_start(#from, #at, #to) }),
                })
            }
            Value::None => quote::quote_spanned!(span=> self::__pg::None),
            Value::EmptyVec => quote::quote_spanned!(span=> self::__pg::Vec::new()),
            Value::Some(value) => {
                let value = inner(value);
                quote::quote_spanned!(span=> self::__pg::Some(#value))
            }
            Value::Push(list, item) => {
                let (list, item) = (inner(list), inner(item));
                code!(self::__pg::push(#list, #item))
            }
            Value::Tuple(fields) => {
                let fields = fields.iter().map(inner);
                quote::quote_spanned!(span=> (#(#fields,)*))
            }
            Value::Checked(value, ty, place) => {
                let here =
                    Span::mixed_site().located_at(self.context.module.source.spans(*place).0);
                let (value, ty) = (self.value(value, here), self.types.get(*ty));
                code!({ let __checked: #ty = #value; __checked })
            }
        }
    }
}
