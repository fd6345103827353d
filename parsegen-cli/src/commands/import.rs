//! `parsegen import`.

use std::io::Write;

use parsegen_core::method::Method;
use parsegen_core::written::Dialect;

use crate::failure::{Failure, Outcome, Status};
use crate::import::{Actions, import};
use crate::output::Output;
use crate::subject::{MethodArgs, failure, warn};

/// Turn a yacc, grmtools, BNF or EBNF file into Rust source with a grammar! in it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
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
    if document.grammar.dialect == Dialect::Macro {
        return Err(Failure::wrong(format!("{} holds a `grammar!` already", document.source.name)));
    }
    let imported = crate::console::working("importing", || import(&document, Actions::Comments))
        .map_err(|errors| failure(Status::Wrong, &document, errors))?;
    warn(&document, imported.warnings);
    out.write_all(imported.rust.as_bytes())?;
    Ok(Status::Fine)
}
