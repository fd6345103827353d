//! Reads a LALRPOP file as the `grammar!` that it translates to, with its places in the file itself.

use parsegen_core::analysis::analyze;
use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::method::{Counts, Method};
use parsegen_core::util::ids;
use parsegen_core::written;

use super::rust::{on_large_stack, read_here};
use super::{Outcome, Source};
use crate::lalrpop::{Problem, Translation, translate};

/// What `import` needs beside the grammar.
#[derive(Clone, Debug)]
pub struct Port {
    pub translation: Translation,
    /// What is left for the person who ports it.
    pub tasks: Vec<Diagnostic>,
}

pub fn read(
    text: &str,
    features: &[String],
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<written::Grammar> {
    on_large_stack(source, |source| {
        let translation = translate(text, &crate::import::module_name(&source.name), features);
        let translation =
            translation.map_err(|it| Box::new(placed(&it, Diagnostic::error, source)))?;
        let mut grammar = read_translation(&translation, source, out)?;
        grammar.method = translation.method.unwrap_or_else(|| lightest_method(&grammar));
        out.extend(translation.doubts.iter().map(|it| placed(it, Diagnostic::warning, source)));
        let tasks =
            translation.tasks.iter().map(|it| placed(it, Diagnostic::warning, source)).collect();
        source.port = Some(Port { translation, tasks });
        Ok(grammar)
    })
}

/// Whether it has LALRPOP's header at the start of a line.
pub fn is_one(text: &str) -> bool {
    let after_keyword = text.lines().filter_map(|line| line.strip_prefix("grammar"));
    after_keyword
        .map(str::trim_start)
        .any(|rest| rest.starts_with(';') || rest.starts_with(['(', '<']) && text.contains("=>"))
}

fn read_translation(
    translation: &Translation,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<written::Grammar> {
    let (rust, mut own) = (translation.rust(Method::default()), Source::new(&source.name));
    own.set_text(rust.clone());
    let outcome = read_here(&rust, None, &mut own, out);
    // Both tables start with the default place, so the others keep their numbers.
    for place in ids(own.place_count()).skip(1) {
        source.place(translation.origin(own.line(place)));
    }
    source.allowed = own.allowed;
    outcome
}

/// LALRPOP takes any LR(1) grammar, and most are LALR(1).
fn lightest_method(grammar: &written::Grammar) -> Method {
    let analysis = analyze(grammar, &mut Diagnostics::default());
    let has_conflicts = analysis.is_some_and(|it| it.table.counts() != Counts::default());
    Method::from_keyword("ielr").filter(|_| has_conflicts).unwrap_or_default()
}

fn placed(
    Problem { range, title, help }: &Problem,
    severity: fn(parsegen_core::diagnostic::Place, String) -> Diagnostic,
    source: &mut Source,
) -> Diagnostic {
    help.iter().fold(severity(source.place(range.clone()), title.clone()), Diagnostic::help)
}
