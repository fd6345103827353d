//! The `grammar!` macro of [parsegen].
//!
//! Most programs use it through `parsegen-grammar`. To use it directly, depend on
//! `parsegen-runtime` too, at the same version and under that name.
//!
//! [parsegen]: https://docs.rs/parsegen-grammar

#![forbid(unsafe_code)]

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// Turns a grammar into a module with a parser for each `pub rule`.
///
/// The [reference](https://docs.rs/parsegen-grammar/latest/parsegen/macro.grammar.html) describes
/// the language.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(&quote!(::parsegen_runtime), input.into()).into()
}

/// `grammar!`, after the path of the runtime in parentheses.
#[doc(hidden)]
#[proc_macro]
pub fn __grammar_in(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    match tokens.next() {
        Some(TokenTree::Group(runtime)) => expand(&runtime.stream(), tokens.collect()).into(),
        _ => quote!(::core::compile_error! { "use `grammar!`" }).into(),
    }
}

fn expand(runtime: &TokenStream, input: TokenStream) -> TokenStream {
    let module = parsegen_syntax::read(input);
    let mut diagnostics = module.diagnostics.clone();
    // After a syntax error, the parts that were left out would only cause more errors.
    let compiled = if diagnostics.has_errors() {
        None
    } else {
        parsegen_compile::compile(&module.grammar, &mut diagnostics)
    };
    if let Some(compiled) = &compiled {
        let lines = |place| module.source.line(place);
        diagnostics.extend(parsegen_explain::diagnostics(
            &module.grammar,
            &compiled.analysis,
            &lines,
        ));
    }
    let compiled = compiled.filter(|_| !diagnostics.has_errors());
    parsegen_codegen::module(runtime, &module, compiled.as_ref(), diagnostics)
}

#[cfg(test)]
mod tests {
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
        let expand =
            || super::expand(&quote::quote!(::runtime), source.parse().unwrap()).to_string();
        let first = expand();
        assert!(first.contains("SParser") && !first.contains("compile_error"));
        (0..20).for_each(|_| assert_eq!(expand(), first));
    }
}
