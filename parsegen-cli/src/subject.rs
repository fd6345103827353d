//! The grammar that a command works on: the arguments that name it, and its analysis.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use parsegen_compile::lexer::Lexer;
use parsegen_compile::{Compiled, check, compile};
use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::grammar::Grammar;
use parsegen_core::lower::{Sugar, lower};
use parsegen_core::method::{Counts, Method};
use parsegen_core::util::text::listing;
use parsegen_core::written::{self, Dialect};
use parsegen_explain::{self as explain, Explanation, Fork};

use crate::console;
use crate::failure::{Failure, Outcome, Status};
use crate::read::{self, Document, Unreadable};

/// The largest grammar or input, in bytes.
const MAX_FILE_SIZE: u64 = 256 << 20;

#[derive(clap::Args)]
pub struct FileArgs {
    /// A .rs file with a grammar! in it, a .lalrpop file, a yacc or grmtools file (.y, .yy), BNF
    /// (.bnf, .txt), EBNF (.ebnf), or - for standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
    #[command(flatten)]
    options: read::Options,
}

/// A file, and the method to analyse it by.
#[derive(clap::Args)]
pub struct MethodArgs {
    /// The parsing method [default: the grammar's own, else lalr]
    #[arg(short, long, value_name = "A", value_parser = method_parser(), ignore_case = true)]
    algorithm: Option<Method>,
    #[command(flatten)]
    pub file: FileArgs,
}

/// A grammar with its table.
pub struct Subject {
    pub document: Document,
    pub analysis: Analysis,
    pub lexer: Option<Lexer>,
}

impl FileArgs {
    /// Reads the file, and prints the reader's warnings.
    pub fn read(&self) -> Outcome<Document> {
        let name =
            if is_stdin(&self.path) { "<stdin>".into() } else { self.path.to_string_lossy() };
        let document = read::read(&name, &read_bytes(&self.path)?, &self.options)?;
        console::diagnostics(&document.source, &document.warnings);
        Ok(document)
    }
}

impl MethodArgs {
    pub fn read(&self) -> Outcome<Document> {
        self.read_with(|document| document.grammar.method)
    }

    /// `default` gives the method if the arguments name none.
    pub fn read_with(&self, default: fn(&Document) -> Method) -> Outcome<Document> {
        let mut document = self.file.read()?;
        document.grammar.method = self.algorithm.unwrap_or_else(|| default(&document));
        if document.grammar.dialect == Dialect::Yacc {
            console::diagnostics(
                &document.source,
                &document.source.glr.apply(&mut document.grammar),
            );
        }
        Ok(document)
    }

    pub fn analyze(&self) -> Outcome<Subject> {
        Subject::new(self.read()?)
    }
}

impl Subject {
    pub fn new(document: Document) -> Outcome<Self> {
        let mut found = Diagnostics::default();
        let label = format!("building the {} table", document.grammar.method.title());
        let Some(compiled) = console::working(&label, || compile(&document.grammar, &mut found))
        else {
            // If the default method can be used, it is this method that refuses the grammar.
            let default =
                written::Grammar { method: Method::default(), ..document.grammar.clone() };
            let is_sound = compile(&default, &mut Diagnostics::default()).is_some();
            let status = if is_sound { Status::Refused } else { Status::Wrong };
            return Err(failure(status, &document, found.into_sorted()));
        };
        let is_allowed = |place| document.source.allows_unused(place);
        found.extend(check::warnings(&document.grammar, &compiled, &is_allowed));
        warn(&document, found.into_sorted());
        let Compiled { analysis, lexer, .. } = compiled;
        Ok(Self { document, analysis, lexer })
    }

    pub fn method(&self) -> Method {
        self.document.grammar.method
    }

    /// The number of the entry with this name, or else of the first.
    pub fn entry(&self, name: Option<&str>) -> Outcome<usize> {
        let (Some(name), grammar) = (name, &self.analysis.grammar) else { return Ok(0) };
        let names: Vec<&str> =
            grammar.entries.iter().map(|it| &*grammar.rules[it.rule].name).collect();
        names.iter().position(|&it| it == name).ok_or_else(|| {
            Failure::wrong(format!(
                "`{name}` is no entry; a parse starts from {}",
                listing(&names, "or")
            ))
        })
    }

    pub fn allowed_conflicts(&self) -> Counts {
        self.document.grammar.allowed_conflicts.map(|(counts, _)| counts).unwrap_or_default()
    }

    /// Whether the table has just the conflicts that the grammar allows.
    pub fn status(&self) -> Status {
        let is_usable = self.analysis.table.is_usable(self.allowed_conflicts());
        if is_usable { Status::Fine } else { Status::Refused }
    }

    pub fn forks(&self) -> Vec<Fork> {
        let Document { grammar, source, .. } = &self.document;
        explain::forks(grammar, &self.analysis, &|place| source.line(place))
    }

    pub fn explain(&self) -> Vec<Explanation> {
        let Document { grammar, source, .. } = &self.document;
        let search = || explain::explain(grammar, &self.analysis, &|place| source.line(place));
        console::working("looking for examples of the conflicts", search)
    }
}

/// Lowers the grammar, and prints the warnings.
pub fn lowered(document: &Document) -> Outcome<Grammar> {
    let mut diagnostics = Diagnostics::default();
    match lower(&document.grammar, Sugar::SpelledOut, &mut diagnostics) {
        Some(grammar) => {
            warn(document, diagnostics.into_sorted());
            Ok(grammar)
        }
        None => Err(failure(Status::Wrong, document, diagnostics.into_sorted())),
    }
}

pub fn warn(document: &Document, mut warnings: Vec<Diagnostic>) {
    warnings.retain(|warning| !document.source.is_allowed(warning));
    console::diagnostics(&document.source, &warnings);
}

pub fn failure(status: Status, document: &Document, mut diagnostics: Vec<Diagnostic>) -> Failure {
    diagnostics.retain(|diagnostic| !document.source.is_allowed(diagnostic));
    Failure::Diagnostics(status, Unreadable { source: document.source.clone().into(), diagnostics })
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn read_bytes(path: &Path) -> Outcome<Vec<u8>> {
    let read = || {
        let reader: Box<dyn Read> =
            if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut bytes = Vec::new();
        if reader.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_SIZE {
            return Err(io::Error::other(format!("it is over {} MiB", MAX_FILE_SIZE >> 20)));
        }
        Ok(bytes)
    };
    read().map_err(|error| Failure::wrong(format!("cannot read {}: {error}", path.display())))
}

/// A method's name on the command line: `lalr`, `ll1-rewrite`.
pub fn flag_value(method: Method) -> String {
    method.keyword().replace(", ", "-")
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::all().map(flag_value)).try_map(move |name| {
        Method::all()
            .find(|&it| flag_value(it).eq_ignore_ascii_case(&name))
            .ok_or("unknown algorithm")
    })
}
