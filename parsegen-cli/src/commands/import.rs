//! `parsegen import`.

use std::io::Write;

use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::method::Method;
use parsegen_core::written::Dialect;

use crate::failure::{Failure, Outcome, Status};
use crate::import::{Actions, import};
use crate::lalrpop::locations;
use crate::output::Output;
use crate::read::Document;
use crate::subject::{MethodArgs, Subject, failure, warn};
use crate::verdict;

/// Turn a LALRPOP, yacc, grmtools, BNF or EBNF file into Rust source with a grammar! in it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen import src/calc.lalrpop -o src/calc.rs
  parsegen import gram.y -o src/parser.rs
  parsegen import expr.bnf --algorithm ll1")]
pub struct Args {
    #[command(flatten)]
    pub grammar: MethodArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let document = args.grammar.read_with(|document| match document.source.glr.directive {
        Some(_) => Method::Glr,
        None => document.grammar.method,
    })?;
    if let Some(port) = document.source.port.clone() {
        let rust = port.translation.rust(document.grammar.method);
        review(document, port.tasks)?;
        out.write_all(rust.as_bytes())?;
        return Ok(Status::Fine);
    }
    if document.grammar.dialect == Dialect::Macro {
        return Err(Failure::wrong(format!("{} holds a `grammar!` already", document.source.name)));
    }
    let imported = crate::console::working("importing", || import(&document, Actions::Comments))
        .map_err(|errors| failure(Status::Wrong, &document, errors))?;
    warn(&document, imported.warnings);
    out.write_all(imported.rust.as_bytes())?;
    Ok(Status::Fine)
}

/// Warns of all that the translation of a LALRPOP file leaves to a person.
fn review(document: Document, mut tasks: Vec<Diagnostic>) -> Result<(), Failure> {
    let subject = Subject::new(document)?;
    let Subject { document, analysis, .. } = &subject;
    tasks.extend(locations::after_empty_rules(&analysis.grammar, &analysis.sets.nullable));
    if subject.status() != Status::Fine {
        let title = format!("the result does not build yet: {}", verdict::summary(analysis));
        tasks.push(
            Diagnostic::warning(document.grammar.place, title)
                .help("`parsegen check` explains each"),
        );
    }
    tasks.sort_by_key(|task| document.source.line(task.place));
    warn(document, tasks);
    Ok(())
}
