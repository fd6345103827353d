//! Turns diagnostics into what stable Rust lets a macro emit.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_syntax::Source;
use proc_macro2::TokenStream;
use quote::quote_spanned;

/// They go inside the module, where its `#[cfg]` and `#[allow]` reach them.
pub struct Reports {
    pub errors: TokenStream,
    pub warnings: TokenStream,
}

pub fn reports(diagnostics: Diagnostics, source: &Source) -> Reports {
    let mut all = diagnostics.into_sorted();
    all.retain(|diagnostic| !source.is_allowed(diagnostic));
    let (errors, warnings): (Vec<_>, Vec<_>) =
        all.iter().partition(|diagnostic| diagnostic.is_error());
    Reports {
        errors: errors.into_iter().map(|it| error(it, source)).collect(),
        warnings: warnings.into_iter().map(|it| warning(it, source)).collect(),
    }
}

/// The compiler underlines from the first token of the call to the last.
fn error(diagnostic: &Diagnostic, source: &Source) -> TokenStream {
    let ((first, last), message) = (source.spans(diagnostic.place), diagnostic.message());
    let arguments = quote_spanned!(last=> { #message });
    quote_spanned!(first=> ::core::compile_error! #arguments)
}

/// The only warning that a macro can cause is that of using something deprecated.
fn warning(diagnostic: &Diagnostic, source: &Source) -> TokenStream {
    let message = diagnostic.message();
    let name = quote_spanned!(source.spans(diagnostic.place).0=> GrammarWarning);
    code! {
        const _: () = {
            #[deprecated(note = #message)]
            struct GrammarWarning;
            let _ = #name;
        };
    }
}
