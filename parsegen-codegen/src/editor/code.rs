//! All the Rust of a grammar, each piece of it among the variables that it can use.
//!
//! It is all in one function, so that a parameter is one variable to find or to rename.

use parsegen_core::diagnostic::Place;
use parsegen_core::written::{Alternative, Closure, CodeId, Hook, Rule, Token};
use parsegen_syntax::Unit;
use proc_macro2::TokenStream;

use super::types::Types;
use crate::context::Context;

pub fn function(context: &Context, types: &Types) -> TokenStream {
    let Context { module, generics, bounds, parameters, .. } = context;
    let (written, writer) = (&module.grammar, Writer { context, types });
    let is_own = |place: Place| written.piece_at(place).is_none();
    let mut body = TokenStream::new();
    for token in written.tokens.iter().filter(|token| is_own(token.place)) {
        body.extend(writer.token(token));
    }
    for skip in written.skips.iter().filter(|skip| is_own(skip.place)) {
        body.extend(skip.lexing.hook.map(|hook| writer.hook(hook)));
    }
    for rule in written.rules.iter().filter(|rule| is_own(rule.name.place)) {
        body.extend(rule.alternatives.iter().filter_map(|it| writer.action(rule, it)));
    }
    let parameters = parameters.iter().map(|(name, ty)| code!(#name: #ty));
    code!(fn __code #generics(#(#parameters),*) #bounds { #body })
}

struct Writer<'w> {
    context: &'w Context<'w>,
    types: &'w Types<'w>,
}

impl Writer<'_> {
    fn action(&self, rule: &Rule, alternative: &Alternative) -> Option<TokenStream> {
        let bound = alternative.parts.iter().filter_map(|part| Some((part.binding?, &part.expr)));
        let bindings = bound.map(|(pattern, expr)| self.bind(pattern, &self.types.of(expr, rule)));
        Some(self.fallible(&bindings.collect(), alternative.action?, &self.types.of_rule(rule)))
    }

    fn token(&self, token: &Token) -> TokenStream {
        let Context { module, text, .. } = self.context;
        let (ty, text, mut out) = (self.types.of_token(token), code!(&'input #text), code!());
        if let Some(Closure { parameter, body }) = token.conversion {
            out.extend(self.fallible(&self.bind(parameter, &text), body, &ty));
        }
        out.extend(token.stand_in.map(|body| self.fallible(&code!(), body, &ty)));
        out.extend(token.lexing.hook.map(|hook| self.hook(hook)));
        if let Some(guard) = &token.guard {
            let subject = module.token_type.as_ref().map_or(text.clone(), |token| code!(&#token));
            let around = guard.surroundings.into_iter().flat_map(<[CodeId; 2]>::from);
            let around = around.map(|pattern| self.bind(pattern, &text));
            let subject = self.bind(guard.test.parameter, &subject);
            let body = self.context.code(guard.test.body);
            out.extend(code!(|| -> self::__pg::bool { #subject #(#around)* { #body } };));
        } else if let Some((variant, ty)) = token.variant.zip(module.token_type.as_ref()) {
            let pattern = self.context.code(variant);
            out.extend(code!(|__token: #ty| if let #pattern = __token {};));
        }
        out
    }

    fn hook(&self, hook: Hook) -> TokenStream {
        let (text, (call, hook)) = (
            &self.context.text,
            match hook {
                Hook::Ahead(hook) => (code!(hook), self.context.code(hook)),
                Hook::Around(hook) => (code!(hook_around), self.context.code(hook)),
            },
        );
        code!(|__parts: [&'input #text; 3]| self::__pg::#call(__parts, #hook);)
    }

    /// The pattern may have a type of its own.
    fn bind(&self, pattern: CodeId, ty: &TokenStream) -> TokenStream {
        let pattern = self.context.code(pattern);
        code!(let #pattern = self::__pg::any::<#ty>();)
    }

    fn fallible(&self, bindings: &TokenStream, body: CodeId, ty: &TokenStream) -> TokenStream {
        let Context { module, unit, error, .. } = self.context;
        // A piece does not know that of the grammars that include it.
        let is_known = *unit == Unit::Grammar || module.error_type.is_some();
        let (error, body) = (if is_known { error } else { &code!(_) }, self.context.code(body));
        code! {
            || -> self::__pg::Result<_, #error> {
                #bindings
                let __value: #ty = { #body };
                self::__pg::Ok(__value)
            };
        }
    }
}
