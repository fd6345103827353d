//! The command line, and one module for each command.

mod check;
mod classify;
mod generate;
mod import;
mod input;
mod parse;
mod report;
mod sets;
mod states;
mod table;
mod transform;

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anstream::ColorChoice;
use clap::{CommandFactory, Parser};

use crate::console;
use crate::failure::{Failure, Outcome, Status};
use crate::output::Output;
use crate::subject::is_stdin;

/// Checks, explains, draws and imports grammars
#[derive(Parser)]
#[command(
    name = "parsegen",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  parsegen check src/parser.rs
  parsegen table expr.bnf --algorithm slr
  parsegen parse expr.bnf --input 'id + id' --trace
  parsegen report gram.y -o report.html
  echo 'S -> ( S ) | a' | parsegen classify -

Exit status: 0 fine, 1 conflicts or input rejected, 2 wrong call or unreadable grammar."
)]
struct Call {
    #[command(subcommand)]
    command: Command,
    /// Write to this file, which is replaced only once the result is complete
    #[arg(short, long, global = true, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", alias = "colour")]
    #[arg(help_heading = "Output")]
    color: clap::ColorChoice,
}

#[derive(clap::Subcommand)]
enum Command {
    Check(check::Args),
    Classify(classify::Args),
    Sets(sets::Args),
    States(states::Args),
    Table(table::Args),
    Parse(parse::Args),
    Transform(transform::Args),
    Import(import::Args),
    Report(report::Args),
    Generate(generate::Args),
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  parsegen completions bash > ~/.local/share/bash-completion/completions/parsegen
  parsegen completions fish > ~/.config/fish/completions/parsegen.fish")]
    Completions {
        shell: clap_complete::Shell,
    },
}

pub fn main() -> ExitCode {
    let call = Call::parse();
    match call.color {
        clap::ColorChoice::Auto => {}
        clap::ColorChoice::Always => ColorChoice::Always.write_global(),
        clap::ColorChoice::Never => ColorChoice::Never.write_global(),
    }
    let path = call.output.as_deref().filter(|path| !is_stdin(path));
    let status = run(&call.command, path).unwrap_or_else(|failure| match failure {
        Failure::Message(status, message) => {
            console::error(&message);
            status
        }
        Failure::Diagnostics(status, found) => {
            console::diagnostics(&found.source, &found.diagnostics);
            status
        }
        Failure::Rejected(text) => {
            console::print(&text);
            Status::Refused
        }
        Failure::Output(error) if error.kind() == ErrorKind::BrokenPipe => Status::Fine,
        Failure::Output(error) => {
            let target = path.map_or("the output".into(), Path::to_string_lossy);
            console::error(&format!("cannot write {target}: {error}"));
            Status::Wrong
        }
    });
    ExitCode::from(status as u8)
}

fn run(command: &Command, path: Option<&Path>) -> Outcome {
    let same_file = |read: &&Path| {
        let written = path.and_then(|path| path.canonicalize().ok());
        written.is_some() && read.canonicalize().ok() == written
    };
    if let Some(read) = command.files().into_iter().find(same_file) {
        return Err(Failure::wrong(format!("the output would replace {}", read.display())));
    }
    let mut out = path.map_or_else(|| Ok(Output::stdout()), Output::file)?;
    let status = match command {
        Command::Check(args) => check::run(args, &mut out),
        Command::Classify(args) => classify::run(args, &mut out),
        Command::Sets(args) => sets::run(args, &mut out),
        Command::States(args) => states::run(args, &mut out),
        Command::Table(args) => table::run(args, &mut out),
        Command::Transform(args) => transform::run(args, &mut out),
        Command::Parse(args) => parse::run(args, &mut out),
        Command::Report(args) => report::run(args, &mut out),
        Command::Generate(args) => generate::run(args, &mut out),
        Command::Import(args) => import::run(args, &mut out),
        Command::Completions { shell } => completions(*shell, &mut out),
    }?;
    match out.finish() {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(status),
    }
}

impl Command {
    /// The files that it reads.
    fn files(&self) -> Vec<&Path> {
        match self {
            Self::Check(check::Args { grammar, .. })
            | Self::States(states::Args { grammar, .. })
            | Self::Table(table::Args { grammar, .. })
            | Self::Generate(generate::Args { grammar, .. })
            | Self::Import(import::Args { grammar }) => vec![&grammar.file.path],
            Self::Classify(classify::Args { file, .. })
            | Self::Sets(sets::Args { file, .. })
            | Self::Transform(transform::Args { file, .. }) => {
                vec![&file.path]
            }
            Self::Parse(parse::Args { grammar, input, .. })
            | Self::Report(report::Args { grammar, input }) => {
                [&*grammar.file.path].into_iter().chain(input.input_file.as_deref()).collect()
            }
            Self::Completions { .. } => Vec::new(),
        }
    }
}

fn completions(shell: clap_complete::Shell, out: &mut Output) -> Outcome {
    // The library panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Call::command(), "parsegen", &mut script);
    out.write_all(&script)?;
    Ok(Status::Fine)
}
