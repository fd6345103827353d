//! From the bytes of a file to a grammar as written.
//!
//! ```
//! let document = parsegen_cli::read::bnf("E -> E + id | id").unwrap();
//! assert_eq!(document.grammar.rules[0].alternatives.len(), 2);
//! ```

mod bnf;
mod code;
mod cursor;
mod decode;
mod ebnf;
mod foreign;
mod grmtools;
mod lalrpop;
mod rust;
mod source;
mod yacc;

use std::fmt;
use std::path::Path;

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::written;

pub use bnf::Symbols;
pub(crate) use bnf::spelling as bnf_spelling;
pub(crate) use decode::Width;
pub use decode::decode;
pub(crate) use rust::too_long_to_parse;
pub use source::{Colour, Source};

/// Reads a grammar. `name` is what messages call the file, and its extension gives the format.
pub fn read(name: &str, bytes: &[u8], options: &Options) -> Result<Document, Unreadable> {
    let text = unify_line_ends(decode(bytes));
    let format = options.format.unwrap_or_else(|| match Format::of_name(name) {
        Some(Format::Bnf) if lalrpop::is_one(&text) => Format::Lalrpop,
        named => named.unwrap_or_else(|| Format::of_text(&text)),
    });
    let mut source = Source::new(name);
    source.set_text(text.clone());
    let mut diagnostics = Diagnostics::default();
    let (source_ref, out) = (&mut source, &mut diagnostics);
    let is_plain_text = matches!(format, Format::Bnf | Format::Ebnf);
    let mut grammar = match format {
        _ if text.contains('\0') && is_plain_text => {
            Err(source_ref.error(0..0, "this is not a text file"))
        }
        Format::Rust => rust::read(&text, options.module.as_deref(), source_ref, out),
        Format::Lalrpop => lalrpop::read(&text, &options.features, source_ref, out),
        Format::Yacc if !grmtools::is_meant(&text) => yacc::read(&text, source_ref, out),
        Format::Yacc | Format::Grmtools => grmtools::read(&text, source_ref, out),
        Format::Bnf => bnf::read(&text, options.symbols, source_ref, out),
        Format::Ebnf => ebnf::read(&text, source_ref, out),
    };
    // BNF and EBNF make something of nearly any text, so there a reading proves nothing.
    let is_read = grammar.is_ok() && !diagnostics.has_errors();
    if !matches!(format, Format::Rust | Format::Lalrpop)
        && (!is_read || is_plain_text && options.format.is_none())
    {
        match foreign::notice(&text, is_read, &mut source) {
            Some(error) if error.is_error() && options.format.is_none() => {
                (grammar, diagnostics) = (Err(error.into()), Diagnostics::default());
            }
            notice => diagnostics.extend(notice),
        }
    }
    if is_plain_text && decode::is_guessed(bytes) {
        diagnostics.extend(encoding_doubt(&grammar));
    }
    match grammar.map_err(|error| diagnostics.push(*error)) {
        Ok(grammar) if !diagnostics.has_errors() => {
            Ok(Document { grammar, source, warnings: diagnostics.into_sorted() })
        }
        _ => Err(Unreadable { source: source.into(), diagnostics: diagnostics.into_sorted() }),
    }
}

/// Reads the file at `path` with the default options.
pub fn load(path: impl AsRef<Path>) -> Result<Document, Box<dyn std::error::Error>> {
    let name = path.as_ref().display().to_string();
    let bytes = std::fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    Ok(read(&name, &bytes, &Options::default())?)
}

pub fn yacc(text: &str) -> Result<Document, Unreadable> {
    read("grammar.y", text.as_bytes(), &Options::default())
}

pub fn bnf(text: &str) -> Result<Document, Unreadable> {
    read("grammar.bnf", text.as_bytes(), &Options::default())
}

pub fn rust(text: &str) -> Result<Document, Unreadable> {
    read("grammar.rs", text.as_bytes(), &Options::default())
}

/// A grammar, and the file that it came from.
#[derive(Clone, Debug)]
pub struct Document {
    pub grammar: written::Grammar,
    pub source: Source,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default, clap::Args)]
pub struct Options {
    /// The grammar's notation [default: by the file's extension, else by its contents]
    #[arg(long, help_heading = "Reading the grammar")]
    pub format: Option<Format>,
    /// Which grammar! to read, in a Rust file that has several
    #[arg(long, value_name = "NAME", help_heading = "Reading the grammar")]
    pub module: Option<String>,
    /// The features that are on, for #[cfg] in a LALRPOP file
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Reading the grammar")]
    pub features: Vec<String>,
    /// Where the symbols of a BNF grammar end [default: detected]
    #[arg(long, help_heading = "Reading the grammar")]
    pub symbols: Option<Symbols>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[value(alias = "rs")]
    Rust,
    Lalrpop,
    #[value(alias = "y", alias = "bison")]
    Yacc,
    Grmtools,
    Bnf,
    Ebnf,
}

impl Format {
    fn of_name(name: &str) -> Option<Self> {
        match Path::new(name).extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "rs" => Some(Self::Rust),
            "lalrpop" => Some(Self::Lalrpop),
            "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" => Some(Self::Yacc),
            "bnf" | "txt" => Some(Self::Bnf),
            "ebnf" => Some(Self::Ebnf),
            _ => None,
        }
    }

    fn of_text(text: &str) -> Self {
        let is_divider = |word: &str| word.starts_with("%%");
        if lalrpop::is_one(text) {
            Self::Lalrpop
        } else if text.contains("grammar!") {
            Self::Rust
        } else if text.split_whitespace().any(is_divider) {
            Self::Yacc
        } else {
            Self::Bnf
        }
    }
}

/// A file with at least one error in it.
pub struct Unreadable {
    pub source: Box<Source>,
    pub diagnostics: Vec<Diagnostic>,
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source.render_all(&self.diagnostics, Colour::Off))
    }
}

impl fmt::Debug for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Unreadable {}

/// A reader stops at an error that leaves the rest of the file in doubt.
type Outcome<T> = Result<T, Box<Diagnostic>>;

/// In a comment a wrong guess does no harm, but a BNF file has its `ε` and `→` outside ASCII.
fn encoding_doubt(outcome: &Outcome<written::Grammar>) -> Option<Diagnostic> {
    let place = match outcome {
        Ok(grammar) => {
            let rules = grammar.rules.iter().map(|rule| (&rule.name.text, rule.name.place));
            let tokens = grammar.tokens.iter().filter_map(|it| Some((it.name.as_ref()?, it.place)));
            tokens.chain(rules).find(|(name, _)| !name.is_ascii())?.1
        }
        Err(error) => error.place,
    };
    let warning = Diagnostic::warning(place, "this file is not UTF-8, so it is read as Latin-1");
    Some(warning.help("if this looks wrong, save the file as UTF-8"))
}

fn unify_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}
