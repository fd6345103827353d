//! The `grammar!` macro of [parsegen].
//!
//! Most programs use it through `parsegen-grammar`. To use it directly, depend on
//! `parsegen-runtime` too, at the same version and under that name.
//!
//! [parsegen]: https://docs.rs/parsegen-grammar

#![forbid(unsafe_code)]

use parsegen_codegen::Form;
use parsegen_codegen::piece::{self, Call};
use parsegen_compile::Compiled;
use parsegen_core::diagnostic::Diagnostics;
use parsegen_syntax::{Module, Unit};
use proc_macro2::TokenStream;
use quote::quote;

/// Turns a grammar into a module with a parser for each `pub rule`.
///
/// The [reference](https://docs.rs/parsegen-grammar/latest/parsegen/macro.grammar.html) describes
/// the language.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let (runtime, callback) = (quote!(::parsegen_runtime), quote!(::parsegen_macros::__grammar_in));
    expand(&Call { runtime, callback, pieces: Vec::new(), text: input.into() }, Form::CodeIfSmall)
        .into()
}

/// `grammar!`, after the paths of the runtime and of this macro, and the pieces that it has asked for.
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
    match Call::read(input) {
        Some(call) => expand(&call, form),
        None => quote!(::core::compile_error! { "use `grammar!`" }),
    }
}

fn expand(call: &Call, form: Form) -> TokenStream {
    let module = parsegen_syntax::read_with(call.text.clone(), &call.pieces);
    if let Some(path) = &module.wanted {
        return call.ask_for(path);
    }
    if let Some(header) = module.header.as_ref().filter(|header| header.unit == Unit::Piece) {
        return piece::module(call, &module, header);
    }
    let (mut diagnostics, mut findings) = (module.diagnostics.clone(), Diagnostics::default());
    // After a syntax error, the parts that were left out would only cause more errors.
    let compiled = if diagnostics.has_errors() { None } else { compile(&module, &mut findings) };
    diagnostics.extend(findings.into_sorted().into_iter().filter_map(|it| module.reported(it)));
    parsegen_codegen::module(&call.runtime, &module, compiled.as_ref(), diagnostics, form)
}

/// Returns `None` if it reported an error.
fn compile(Module { grammar, source, .. }: &Module, out: &mut Diagnostics) -> Option<Compiled> {
    let compiled = parsegen_compile::compile(grammar, out)?;
    out.extend(parsegen_compile::check::warnings(grammar, &compiled, &|it| {
        source.allows_unused(it)
    }));
    out.extend(parsegen_explain::diagnostics(grammar, &compiled.analysis, &|it| source.line(it)));
    (!out.has_errors()).then_some(compiled)
}

#[cfg(test)]
mod tests {
    use super::Form;

    fn expand(source: &str, form: Form) -> String {
        super::expand_in(format!("(::runtime) () [] {source}").parse().unwrap(), form).to_string()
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
