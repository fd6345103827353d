//! `parsegen report`.

use std::io::Write;

use super::input::{Absent, InputArgs};
use crate::failure::{Failure, Outcome, Status};
use crate::output::Output;
use crate::parse::Parser;
use crate::subject::MethodArgs;
use crate::{console, report, verdict};

/// A page cannot draw a much larger tree.
const MAX_TOKENS: usize = 5_000;

/// Write one HTML page about a grammar: diagrams, methods, conflicts, states and table
///
/// The page needs no network. With an input, it also steps through the parse.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen report src/parser.rs -o report.html
  parsegen report expr.bnf --input 'id + id * id' -o report.html")]
pub struct Args {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub grammar: MethodArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    if out.is_terminal {
        return Err(Failure::wrong(
            "the report is an HTML page; name a file with `-o report.html`",
        ));
    }
    let subject = args.grammar.analyze()?;
    let parse =
        args.input.parse(&subject, &args.grammar.file.path, Absent::Nothing, Parser::parse)?;
    if parse.as_ref().is_some_and(|parse| parse.tokens.len() > MAX_TOKENS + 1) {
        return Err(Failure::wrong(format!("a report steps through at most {MAX_TOKENS} tokens")));
    }
    out.write_all(report::page(&subject, parse.as_ref()).as_bytes())?;
    if let Some(rejection) = parse.and_then(|parse| parse.rejection) {
        console::print(&rejection.rendered);
        return Ok(Status::Refused);
    }
    if subject.status() != Status::Fine {
        console::warning(&format!("the report shows {}", verdict::summary(&subject.analysis)));
    }
    Ok(subject.status())
}
