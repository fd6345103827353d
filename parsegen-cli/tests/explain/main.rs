//! The explanations of conflicts, held against a parser that knows nothing of tables.

mod causes;
mod corpus;
mod counts;
mod manual;
mod operators;
mod oracle;
mod paste;
mod random;
mod verify;

use parsegen_cli::read::{self, Document};
use parsegen_core::analysis::{self, Analysis};
use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::method::Method;
use parsegen_core::written;
use parsegen_explain::{self as explain, Explanation};

/// A grammar, its table, and its explanations.
struct Explained {
    document: Document,
    analysis: Analysis,
    explanations: Vec<Explanation>,
}

impl Explained {
    /// `None` if there is no table.
    fn new(mut document: Document, method: Method) -> Option<Self> {
        document.grammar.method = method;
        let analysis = analyze(&document.grammar)?;
        let lines = |place| document.source.line(place);
        let explanations = explain::explain(&document.grammar, &analysis, &lines);
        Some(Self { document, analysis, explanations })
    }

    /// What the macro would report.
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let lines = |place| self.document.source.line(place);
        explain::diagnostics(&self.document.grammar, &self.analysis, &lines)
    }

    fn conflicts(&self) -> impl Iterator<Item = &explain::Conflict> {
        self.explanations.iter().flat_map(|explanation| &explanation.conflicts)
    }
}

fn analyze(written: &written::Grammar) -> Option<Analysis> {
    analysis::analyze(written, &mut Diagnostics::default())
}

/// The items of a `grammar!`, which start on line 1. `ID` and `N` are tokens.
fn module(attributes: &str, items: &str) -> Explained {
    let tokens = r#"token ID = r"[a-z]+"; token N = r"[0-9]+";"#;
    let text = format!("grammar! {{ {attributes} mod g {{ {tokens} {items} }} }}");
    of(read::rust(&text).unwrap())
}

fn of(document: Document) -> Explained {
    let method = document.grammar.method;
    let explained = Explained::new(document, method).expect("the grammar has a table");
    verify::all(&explained);
    explained
}
