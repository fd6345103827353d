//! Reads the `.y` files of grmtools.
//!
//! They look like yacc, and differ in nearly every detail: a rule has a Rust type, `'INT'`, `"INT"`
//! and `INT` are one token, quotes have no escapes, and some directives end with their line. So
//! they have a reader of their own.

mod resolve;
mod syntax;

use std::ops::Range;

use parsegen_core::diagnostic::{Diagnostics, Place};
use parsegen_core::util::Map;
use parsegen_core::written;

use super::{Outcome, Source};

/// The Rust in a file, apart from its actions.
#[derive(Clone, Debug, Default)]
pub struct Rust {
    /// By the name of the rule.
    pub types: Map<String, String>,
    /// `%parse-param`: `name: Type`.
    pub parameter: Option<String>,
    /// `%parse-generics`, which has no angle brackets.
    pub generics: Option<String>,
    /// What follows the second `%%`.
    pub items: String,
    /// Where `%avoid_insert` is.
    pub avoid_insert: Option<Place>,
}

pub fn read(text: &str, source: &mut Source, out: &mut Diagnostics) -> Outcome<written::Grammar> {
    let mut file = syntax::File::default();
    syntax::read(text, &mut file, source, out)?;
    Ok(resolve::resolve(&file, source, out))
}

/// Whether a `.y` file is one for grmtools, and none for Bison.
pub fn is_meant(text: &str) -> bool {
    let (mut file, mut errors) = (syntax::File::default(), Diagnostics::default());
    let outcome = syntax::read(text, &mut file, &mut Source::new(""), &mut errors);
    // Some other kinds of yacc have `'PLUS'` too, so that counts only if all the rest fits.
    file.has_own_syntax || file.has_long_character && outcome.is_ok() && !errors.has_errors()
}

/// A name, or the text between two quotes.
#[derive(Clone)]
struct Symbol<'t> {
    text: &'t str,
    is_quoted: bool,
    range: Range<usize>,
}
