//! The `grammar!` macro of [parsegen].
//!
//! Most programs use it through `parsegen-grammar`. To use it directly, depend on
//! `parsegen-runtime` too, at the same version and under that name.
//!
//! [parsegen]: https://docs.rs/parsegen-grammar

#![forbid(unsafe_code)]

use parsegen_codegen::Form;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// Turns a grammar into a module with a parser for each `pub rule`.
///
/// The [reference](https://docs.rs/parsegen-grammar/latest/parsegen/macro.grammar.html) describes
/// the language.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(&quote!(::parsegen_runtime), input.into(), Form::CodeIfSmall).into()
}

/// `grammar!`, after the path of the runtime in parentheses.
#[doc(hidden)]
#[proc_macro]
pub fn __grammar_in(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_in(input.into(), Form::CodeIfSmall).into()
}

/// The same, with a parser that runs on tables however small it is. It is for our own tests.
#[doc(hidden)]
#[proc_macro]
pub fn __grammar_on_tables_in(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_in(input.into(), Form::Tables).into()
}

fn expand_in(input: TokenStream, form: Form) -> TokenStream {
    let mut tokens = input.into_iter();
    match tokens.next() {
        Some(TokenTree::Group(runtime)) => expand(&runtime.stream(), tokens.collect(), form),
        _ => quote!(::core::compile_error! { "use `grammar!`" }),
    }
}

fn expand(runtime: &TokenStream, input: TokenStream, form: Form) -> TokenStream {
    let module = parsegen_syntax::read(input);
    let mut diagnostics = module.diagnostics.clone();
    // After a syntax error, the parts that were left out would only cause more errors.
    let compiled = if diagnostics.has_errors() {
        None
    } else {
        parsegen_compile::compile(&module.grammar, &mut diagnostics)
    };
    if let Some(compiled) = &compiled {
        let is_allowed = |place| module.source.allows_unused(place);
        diagnostics.extend(parsegen_compile::check::warnings(
            &module.grammar,
            compiled,
            &is_allowed,
        ));
        let lines = |place| module.source.line(place);
        diagnostics.extend(parsegen_explain::diagnostics(
            &module.grammar,
            &compiled.analysis,
            &lines,
        ));
    }
    let compiled = compiled.filter(|_| !diagnostics.has_errors());
    parsegen_codegen::module(runtime, &module, compiled.as_ref(), diagnostics, form)
}

#[cfg(test)]
mod tests {
    use super::Form;

    fn expand(source: &str, form: Form) -> String {
        super::expand(&quote::quote!(::runtime), source.parse().unwrap(), form).to_string()
    }

    /// The API tests rely on this to run both ways.
    #[test]
    fn a_small_grammar_is_code_unless_tables_are_asked_for() {
        let is_code = |form| expand(r#"mod g { pub rule s { "a" } }"#, form).contains("fn step");
        assert_eq!([Form::CodeIfSmall, Form::Tables].map(is_code), [true, false]);
    }

    /// Every hash map in a process has its own random keys, so one whose order reached the output
    /// would show here as it would between processes.
    #[test]
    fn a_grammar_always_expands_to_the_same_code() {
        let source = r#"pub mod g {
            skip r"\s+";
            token ID = r"\p{XID_Start}\p{XID_Continue}*";
            left "+" "-";
            pub rule s: usize { "let"i? all:trailing<(ID "=" e), ","> => all.len() }
            rule e: u8 { a:e ("+" | "-") b:e => a + b, "one" => 1, "two" => 2 }
        }"#;
        let expand = || expand(source, Form::CodeIfSmall);
        let first = expand();
        assert!(first.contains("SParser") && !first.contains("compile_error"));
        (0..20).for_each(|_| assert_eq!(expand(), first));
    }
}
