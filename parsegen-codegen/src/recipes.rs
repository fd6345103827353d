//! The code of reductions: take the values from the stack, run the actions, put the result.
//!
//! An action is written into the `match` arm of its production, in a function that returns the
//! action's type, so that `return` and `?` work and no action stands in an `unsafe` block. Only an
//! action that several productions share gets a function to itself, since the compiler takes much
//! longer over thousands of functions than over thousands of arms.

use parsegen_core::grammar::{Grammar, Production, ProductionId};
use parsegen_core::recipe::{Action, ActionId, Call, Type, TypeId, Value};
use parsegen_core::util::{Id, Map};
use parsegen_core::written::Input;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};

use super::context::Context;
use super::types::Types;
use super::{inline_when_optimised, number, numbered};

/// The compiler's time grows faster than the size of a function.
const ARMS_PER_FUNCTION: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// A function for each production, to be inlined where the table is code.
    Inlined,
    Grouped,
}

pub struct Code {
    /// The method of `Grammar`.
    pub reduce: TokenStream,
    /// Inherent methods.
    pub helpers: TokenStream,
}

pub fn code(context: &Context, grammar: &Grammar, types: &Types, layout: Layout) -> Code {
    let mut by_type: Map<TypeId, Vec<ProductionId>> = Map::default();
    let mut appends = Vec::new();
    let mut is_shared = vec![None; grammar.actions.len()];
    let is_start = |id| grammar.entries.iter().any(|entry| entry.start == id);
    for id in grammar.production_ids().filter(|&id| !grammar.passes_through(id) && !is_start(id)) {
        let Production { rule, symbols, recipe, .. } = &grammar.productions[id];
        match &recipe.value {
            Value::Push(list, item) if **list == Value::Symbol(0) && recipe.calls.is_empty() => {
                appends.push((id, &**item))
            }
            _ => by_type.entry(grammar.rules[*rule].ty).or_default().push(id),
        }
        let is_whole = recipe.value == Value::Call(0)
            && matches!(&recipe.calls[..], [only] if only.symbols == (0..symbols.len()));
        for call in &recipe.calls {
            is_shared[call.action] = Some(is_shared[call.action].is_some() || !is_whole);
        }
    }
    let writer = Writer {
        context,
        grammar,
        types,
        is_shared: is_shared.iter().map(|it| *it == Some(true)).collect(),
    };
    let shared = (0..grammar.actions.len()).filter(|&index| writer.is_shared[index]);
    let mut helpers: TokenStream =
        shared.map(|index| writer.shared_action(ActionId::new(index))).collect();

    let (size, inline) = match layout {
        Layout::Inlined => (1, inline_when_optimised()),
        Layout::Grouped => (ARMS_PER_FUNCTION, TokenStream::new()),
    };
    let groups = by_type
        .iter()
        .flat_map(|(&ty, productions)| productions.chunks(size).map(move |chunk| (ty, chunk)));
    let (mut arms, mut group_of) = (Vec::new(), vec![0; grammar.productions.len()]);
    for (index, (ty, productions)) in groups.enumerate() {
        let name = numbered("reduce", index);
        helpers.extend(inline.clone());
        productions.iter().for_each(|&id| group_of[id] = index);
        let (index, tag) = (number(index), types.tag(ty));
        let put = code!(unsafe { __handle.put(#tag, __value) });
        if layout == Layout::Inlined && !writer.may_return(productions[0]) {
            helpers.extend(writer.group(&name, ty, productions, &code!(()), &put));
            arms.push(code!(#index => self.#name(__handle)?,));
        } else {
            helpers.extend(writer.group(&name, ty, productions, types.get(ty), &code!(__value)));
            arms.push(code!(#index => { let __value = self.#name(__handle)?; #put }));
        }
    }
    for (id, item) in appends {
        group_of[id] = arms.len();
        let (index, body) = (number(arms.len()), writer.append(&grammar.productions[id], item));
        arms.push(code!(#index => { #body }));
    }
    let (group_of, inline) = (group_of.into_iter().map(number), inline_when_optimised());
    let reduce = code! {
        #inline
        fn reduce(&mut self, __handle: __pg::Handle<'_, Self>) -> __pg::Result<(), Self::Error> {
            const __GROUPS: &[__pg::u32] = &[#(#group_of),*];
            match __GROUPS[__handle.production() as __pg::usize] { #(#arms)* _ => ::core::unreachable!() }
            __pg::Ok(())
        }
    };
    Code { reduce, helpers }
}

struct Writer<'c> {
    context: &'c Context<'c>,
    grammar: &'c Grammar,
    types: &'c Types<'c>,
    /// For each action.
    is_shared: Vec<bool>,
}

impl Writer<'_> {
    /// Whether the action might return a value early. If not, its function can put the value on the
    /// stack itself; taking it out of a `Result` first costs copies that stall the processor.
    fn may_return(&self, id: ProductionId) -> bool {
        fn is_suspect(tokens: TokenStream) -> bool {
            tokens.into_iter().any(|token| match token {
                TokenTree::Ident(word) => word == "return" || word == "become",
                // It may call a macro.
                TokenTree::Punct(punct) => punct.as_char() == '!',
                TokenTree::Group(group) => is_suspect(group.stream()),
                TokenTree::Literal(_) => false,
            })
        }
        let is_suspect = |id| is_suspect(self.context.code(id).clone());
        self.grammar.productions[id]
            .recipe
            .calls
            .iter()
            .map(|call| &self.grammar.actions[call.action])
            .any(|action| is_suspect(action.body))
    }

    /// A function that makes `__value`, and then gives `result`.
    fn group(
        &self,
        name: &Ident,
        ty: TypeId,
        productions: &[ProductionId],
        result_type: &TokenStream,
        result: &TokenStream,
    ) -> TokenStream {
        let (Context { bindings, error, .. }, ty) = (self.context, self.types.get(ty));
        let mut arms = TokenStream::new();
        for (index, &id) in productions.iter().enumerate() {
            let (label, body) =
                (number(id.index()), self.production(&self.grammar.productions[id]));
            arms.extend(if index + 1 == productions.len() {
                code!(_ => { #body })
            } else {
                code!(#label => { #body })
            });
        }
        code! {
            fn #name(&mut self, __handle: __pg::Handle<'_, Self>) -> __pg::Result<#result_type, #error> {
                #bindings
                let __value: #ty = match __handle.production() { #arms };
                __pg::Ok(#result)
            }
        }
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
                let (name, ty, index) = (numbered("", index), self.types.get(ty), number(index));
                out.extend(code!(let #name: #ty = unsafe { __handle.take(#index) };));
            }
        }
        out
    }

    /// A list grows where it lies, which saves moving it off the stack and back.
    fn append(&self, production: &Production, item: &Value) -> TokenStream {
        let Type::Vec(ty) = self.grammar.types[self.grammar.rules[production.rule].ty] else {
            unreachable!("a list is a vector")
        };
        let (take, ty, item) =
            (self.take(production, 1), self.types.get(ty), self.value(item, Span::mixed_site()));
        code!(unsafe { __handle.make_room::<#ty>() }; #take let __item: #ty = #item; unsafe { __handle.append(__item) })
    }

    fn production(&self, production: &Production) -> TokenStream {
        let Production { symbols, recipe, .. } = production;
        let own = recipe.calls.first().filter(|call| !self.is_shared[call.action]);
        if let Value::Push(list, item) = &recipe.value
            && **list == Value::EmptyVec
            && recipe.calls.is_empty()
        {
            // Allocated first, so that the item need not be kept over that call.
            let (take, item) = (self.take(production, 0), self.value(item, Span::mixed_site()));
            return code!(let __list = __pg::list(); #take __pg::push(__list, #item));
        }
        let mut out = self.take(production, 0);
        if let Some(call) = own {
            let arguments =
                call.arguments.iter().map(|argument| self.value(argument, Span::mixed_site()));
            out.extend(self.action(&self.grammar.actions[call.action], arguments));
            return out;
        }
        for (index, call) in recipe.calls.iter().enumerate() {
            out.extend(self.call(index, call, symbols.len()));
        }
        out.extend(self.value(&recipe.value, Span::mixed_site()));
        out
    }

    /// Binds the arguments, and ends in the user's expression.
    fn action(&self, action: &Action, arguments: impl Iterator<Item = TokenStream>) -> TokenStream {
        let mut out = TokenStream::new();
        for (&(pattern, ty), argument) in action.bindings.iter().zip(arguments) {
            let (pattern, rust) = (self.context.code(pattern), self.types.get(ty));
            out.extend(match ty {
                TypeId::ERROR => code!(let #pattern = &#argument;),
                _ => code!(let #pattern: #rust = #argument;),
            });
        }
        out.extend(self.context.code(action.body).clone());
        match self.context.module.source.lints(action.body) {
            [] => out,
            lints => code!(#(#lints)* { #out }),
        }
    }

    fn shared_action(&self, id: ActionId) -> TokenStream {
        let (Context { bindings, error, .. }, action) = (self.context, &self.grammar.actions[id]);
        let (name, ty) = (numbered("action", id.index()), self.types.get(action.ty));
        let names: Vec<Ident> =
            (0..action.bindings.len()).map(|index| numbered("", index)).collect();
        let types = action.bindings.iter().map(|binding| self.types.get(binding.1));
        let body = self.action(action, names.iter().map(|name| code!(#name)));
        code! {
            #[inline]
            fn #name(&mut self, #(#names: #types),*) -> __pg::Result<#ty, #error> {
                #bindings
                let __value: #ty = { #body };
                __pg::Ok(__value)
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
                let text =
                    &self.grammar.tokens[*token].literal.as_ref().expect("a literal's token").text;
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
            Value::None => quote::quote_spanned!(span=> __pg::None),
            Value::EmptyVec => quote::quote_spanned!(span=> __pg::Vec::new()),
            Value::Some(value) => {
                let value = inner(value);
                quote::quote_spanned!(span=> __pg::Some(#value))
            }
            Value::Push(list, item) => {
                let (list, item) = (inner(list), inner(item));
                code!(__pg::push(#list, #item))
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
