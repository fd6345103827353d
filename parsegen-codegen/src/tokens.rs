//! The code that concerns single tokens: conversions, stand-ins, guards, scan hooks, and the
//! patterns of `extern` tokens.

use parsegen_compile::Compiled;
use parsegen_compile::lexer::Lexer;
use parsegen_core::grammar::{Grammar, Token, TokenId};
use parsegen_core::recipe::TypeId;
use parsegen_core::util::{Id, Map};
use parsegen_core::written::{self, Closure, CodeId, Hook};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

use super::context::Context;
use super::types::Types;
use super::{inline_when_optimised, number, numbered};

pub struct Code {
    /// Methods of `Grammar`.
    pub shifting: TokenStream,
    /// Methods of `Lexicon` or of `Classify`.
    pub lexing: TokenStream,
    /// Inherent methods. Each piece of the user's code has its own, for `return` to leave.
    pub helpers: TokenStream,
}

pub fn code(context: &Context, compiled: &Compiled, types: &Types) -> Code {
    let mut writer =
        Writer { context, grammar: &compiled.analysis.grammar, types, helpers: TokenStream::new() };
    let shifting =
        [writer.shift(), writer.stand_in(), writer.guard()].into_iter().flatten().collect();
    let lexing =
        compiled.lexer.as_ref().map_or_else(|| writer.classify(), |lexer| writer.hook(lexer));
    Code { shifting, lexing, helpers: writer.helpers }
}

struct Writer<'c> {
    context: &'c Context<'c>,
    grammar: &'c Grammar,
    types: &'c Types<'c>,
    helpers: TokenStream,
}

impl<'c> Writer<'c> {
    /// The tokens that leave a value on the stack, and their first declarations.
    fn valued(&self) -> Vec<(TokenId, Option<&'c written::Token>)> {
        let (grammar, written) = (self.grammar, &self.context.module.grammar);
        let valued = grammar
            .token_ids()
            .filter(|&id| id > TokenId::ERROR && grammar.tokens[id].ty != TypeId::UNIT);
        valued
            .map(|id| {
                (id, grammar.tokens[id].declarations.first().map(|&index| &written.tokens[index]))
            })
            .collect()
    }

    fn shift(&mut self) -> Option<TokenStream> {
        let (mut arms, mut plain) = (Vec::new(), Vec::new());
        for (id, declared) in self.valued() {
            let (token, ty) = (number(id.index()), self.types.get(self.grammar.tokens[id].ty));
            let here = self.context.module.source.spans(self.grammar.tokens[id].place).0;
            let name = self.types.name(self.grammar.tokens[id].ty);
            let value = match declared {
                Some(written::Token { conversion: Some(conversion), .. }) => {
                    self.conversion(id, ty, *conversion)
                }
                Some(written::Token { variant: Some(variant), .. }) => {
                    let mut count = 0;
                    let mut pattern = bind_blanks(self.context.code(*variant).clone(), &mut count);
                    if count == 0 {
                        let whole = field(0, Span::mixed_site());
                        (pattern, count) = (code!(#whole), 1);
                    }
                    let (here, fields) = (Span::mixed_site().located_at(here), 0..count);
                    let fields = fields.map(|index| field(index, here));
                    let value = match count {
                        1 => code!(#(#fields)*),
                        _ => quote::quote_spanned!(here=> (#(#fields,)*)),
                    };
                    let keywords = self.soft_values(id, *variant);
                    code!(match __payload.take() { self::__pg::Some(#pattern) => #value, #keywords #[allow(unreachable_patterns)] _ => self::__pg::unreachable() })
                }
                Some(written::Token { ty: Some(_), .. }) => {
                    quote::quote_spanned!(Span::mixed_site().located_at(here)=> *__payload)
                }
                _ => {
                    plain.push(token);
                    continue;
                }
            };
            arms.push(
                code!(#token => { let __value: #ty = #value; unsafe { __out.put::<#name>(__value) } }),
            );
        }
        if !plain.is_empty() {
            let name = self.types.name(TypeId::TEXT);
            arms.push(code!(#(#plain)|* => unsafe { __out.put::<#name>(*__payload) },));
        }
        let inline = inline_when_optimised();
        (!arms.is_empty()).then(|| code! {
            #inline
            fn shift(&mut self, __out: self::__pg::Output<'_, Self>, __payload: &mut Self::Payload) -> self::__pg::Result<(), Self::Error> {
                match self::__pg::Output::token(&__out) { #(#arms)* _ => {} }
                self::__pg::Ok(())
            }
        })
    }

    /// Arms for the `extern` soft keywords that fall back to `id`, and may not match its pattern. Their
    /// value is made from their text.
    fn soft_values(&self, id: TokenId, variant: CodeId) -> TokenStream {
        let module = self.context.module;
        // A guard may pick from the fallback.
        let fallback = self.grammar.tokens[id].base.unwrap_or(id);
        let keywords = self.grammar.tokens.iter().filter(|it| it.fallback == Some(fallback));
        let arm = |keyword: &Token| {
            let pattern =
                self.context.code(module.grammar.tokens[*keyword.declarations.first()?].variant?);
            let (text, here) =
                (&keyword.literal.as_ref()?.text, module.source.spans(keyword.place).0);
            let value = quote::quote_spanned!(Span::mixed_site().located_at(here)=> self::__pg::Into::into(#text));
            (!is_case_of(pattern.clone(), self.context.code(variant).clone())).then(
                || code!(#[allow(unreachable_patterns)] self::__pg::Some(#pattern) => #value,),
            )
        };
        keywords.filter_map(arm).collect()
    }

    fn conversion(&mut self, id: TokenId, ty: &TokenStream, conversion: Closure) -> TokenStream {
        let Context { bindings, text, error, .. } = self.context;
        let (name, inline) = (numbered("convert", id.index()), inline_when_optimised());
        let (parameter, body) =
            (self.context.code(conversion.parameter), self.context.code(conversion.body));
        self.helpers.extend(code! {
            #inline
            fn #name(&mut self, __text: &'input #text) -> self::__pg::Result<#ty, #error> {
                #bindings
                let #parameter = __text;
                let __value: #ty = #body;
                self::__pg::Ok(__value)
            }
        });
        code!(self.#name(*__payload)?)
    }

    fn stand_in(&mut self) -> Option<TokenStream> {
        let Context { bindings, error, .. } = self.context;
        let mut arms = Vec::new();
        for (id, declared) in self.valued() {
            let Some(value) = declared.and_then(|token| token.stand_in) else { continue };
            let (name, token) = (numbered("stand_in", id.index()), number(id.index()));
            let (ty, value) =
                (self.types.get(self.grammar.tokens[id].ty), self.context.code(value));
            self.helpers.extend(code! {
                #[inline]
                fn #name(&mut self) -> self::__pg::Result<#ty, #error> {
                    #bindings
                    let __value: #ty = #value;
                    self::__pg::Ok(__value)
                }
            });
            let ty = self.types.name(self.grammar.tokens[id].ty);
            arms.push(
                code!(#token => { let __value = self.#name()?; unsafe { __out.put::<#ty>(__value) } }),
            );
        }
        (!arms.is_empty()).then(|| code! {
            const HAS_STAND_INS: self::__pg::bool = true;

            #[inline]
            fn stand_in(&mut self, __out: self::__pg::Output<'_, Self>) -> self::__pg::Result<self::__pg::bool, Self::Error> {
                match self::__pg::Output::token(&__out) { #(#arms)* _ => return self::__pg::Ok(false) }
                self::__pg::Ok(true)
            }
        })
    }

    fn guard(&mut self) -> Option<TokenStream> {
        let Context { module, bindings, text, .. } = self.context;
        let (subject, unpack) = match &module.token_type {
            None => (code!(&'input #text), code!(let __subject = *__payload;)),
            Some(token) => (
                code!(&#token),
                code!(let self::__pg::Some(__subject) = __payload else { return __token };),
            ),
        };
        let mut arms = Vec::new();
        for (index, token) in self.grammar.tokens.iter().enumerate() {
            let Some(base) = token.base else { continue };
            let written::Guard { test, surroundings, .. } =
                module.grammar.tokens[token.declarations[0]].guard.as_ref()?;
            let surroundings = surroundings.map(|(before, after)| {
                let (before, after) = (self.context.code(before), self.context.code(after));
                code! {
                    let __around = self::__pg::around(self.__whole, __subject);
                    let #before = __around.0;
                    let #after = __around.1;
                }
            });
            let (parameter, body) =
                (self.context.code(test.parameter), self.context.code(test.body));
            let (name, base, token) =
                (numbered("guard", index), number(base.index()), number(index));
            self.helpers.extend(code! {
                #[inline]
                fn #name(&mut self, __subject: #subject) -> self::__pg::bool {
                    #bindings
                    #surroundings
                    let #parameter = __subject;
                    let __passes: self::__pg::bool = #body;
                    __passes
                }
            });
            arms.push(code!(#base if self.#name(__subject) => #token,));
        }
        (!arms.is_empty()).then(|| {
            code! {
                #[inline]
                fn guard(&mut self, __token: self::__pg::u32, __payload: &Self::Payload) -> self::__pg::u32 {
                    #unpack
                    match __token { #(#arms)* _ => __token }
                }
            }
        })
    }

    fn hook(&self, lexer: &Lexer) -> TokenStream {
        let hooked = lexer.lexemes.iter().filter_map(|lexeme| {
            let (call, hook) = match lexeme.hook? {
                Hook::Ahead(hook) => (code!(hook), self.context.code(hook)),
                Hook::Around(hook) => (code!(hook_around), self.context.code(hook)),
            };
            let lexeme = number(lexeme.outcome as usize - self.grammar.tokens.len());
            Some(code!(#lexeme => self::__pg::#call(__parts, #hook),))
        });
        let (arms, Context { bindings, text, .. }) =
            (hooked.collect::<TokenStream>(), self.context);
        if arms.is_empty() {
            return arms;
        }
        code! {
            #[inline]
            fn hook(&mut self, __lexeme: self::__pg::u32, __parts: [&'input #text; 3]) -> self::__pg::Option<self::__pg::usize> {
                #bindings
                match __lexeme { #arms _ => self::__pg::unreachable() }
            }
        }
    }

    /// A pattern that no rule uses still comes first if it was written first.
    fn classify(&self) -> TokenStream {
        let tokens = self.grammar.tokens.iter().enumerate();
        let used: Map<usize, usize> =
            tokens.filter_map(|(id, token)| Some((*token.declarations.first()?, id))).collect();
        let invalid = self.grammar.tokens.len();
        let declared = self.context.module.grammar.tokens.iter().enumerate();
        let arms =
            declared.filter(|(_, token)| token.guard.is_none()).filter_map(|(index, token)| {
                let (pattern, id) = (
                    self.context.code(token.variant?),
                    number(*used.get(&index).unwrap_or(&invalid)),
                );
                Some(code!(#pattern => #id,))
            });
        let invalid = number(invalid);
        code! {
            #[inline]
            fn classify(__token: &Self::Token) -> self::__pg::u32 {
                match *__token { #(#arms)* #[allow(unreachable_patterns)] _ => #invalid }
            }
        }
    }
}

fn field(index: usize, span: Span) -> Ident {
    Ident::new(&format!("__field{index}"), span)
}

/// Gives each `_` a name, and counts them. Each side of a `|` has the same names.
fn bind_blanks(pattern: TokenStream, count: &mut usize) -> TokenStream {
    let mut before_this_field = *count;
    let bind = |token| match token {
        TokenTree::Ident(blank) if blank == "_" => {
            *count += 1;
            field(*count - 1, Span::mixed_site().located_at(blank.span())).into()
        }
        TokenTree::Group(group) => {
            let mut bound = Group::new(group.delimiter(), bind_blanks(group.stream(), count));
            bound.set_span(group.span());
            bound.into()
        }
        TokenTree::Punct(ref punct) => {
            match punct.as_char() {
                '|' => *count = before_this_field,
                ',' => before_this_field = *count,
                _ => {}
            }
            token
        }
        other => other,
    };
    pattern.into_iter().map(bind).collect()
}

/// Whether a pattern is another with something in the place of each `_`.
fn is_case_of(specific: TokenStream, general: TokenStream) -> bool {
    let mut specific = specific.into_iter().peekable();
    let agrees = |token| match (token, specific.next()) {
        (TokenTree::Ident(blank), Some(_)) if blank == "_" => {
            while specific
                .next_if(|it| !matches!(it, TokenTree::Punct(it) if it.as_char() == ','))
                .is_some()
            {}
            true
        }
        (TokenTree::Group(general), Some(TokenTree::Group(own))) => {
            is_case_of(own.stream(), general.stream())
        }
        (general, own) => own.is_some_and(|own| own.to_string() == general.to_string()),
    };
    general.into_iter().all(agrees) && specific.next().is_none()
}
