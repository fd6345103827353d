//! The arguments that give an input to parse, for `parse` and `report`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use crate::console;
use crate::failure::{Failure, Outcome, Status};
use crate::parse::Parser;
use crate::subject::{Subject, is_stdin, read_bytes};
use crate::verdict;

#[derive(clap::Args)]
pub struct InputArgs {
    /// What to parse: text, or the names of tokens if the grammar has no lexer
    #[arg(short, long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,
    /// Read the input from this file, or from standard input for -
    #[arg(long, value_name = "FILE", conflicts_with = "input")]
    pub input_file: Option<PathBuf>,
    /// The rule to start from [default: the first entry]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

/// What to parse if no argument gives an input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Absent {
    Nothing,
    WhatIsPiped,
}

impl InputArgs {
    /// Parses in the given way, such as [`Parser::parse`]. It gives `None` if there is no input.
    pub fn parse<'s, T>(
        &self,
        subject: &'s Subject,
        grammar: &Path,
        default: Absent,
        parse: fn(&Parser<'s>, usize, &str, &[u8]) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let input = match (&self.input, &self.input_file) {
            (Some(text), _) => text.clone().into_bytes(),
            (_, Some(path)) if is_stdin(path) && is_stdin(grammar) => {
                return Err(Failure::wrong(
                    "standard input cannot hold both the grammar and the input",
                ));
            }
            (_, Some(path)) => read_bytes(path)?,
            _ if default == Absent::Nothing || is_stdin(grammar) || io::stdin().is_terminal() => {
                return Ok(None);
            }
            _ => match read_bytes(Path::new("-"))? {
                piped if piped.is_empty() => return Ok(None),
                piped => piped,
            },
        };
        let name = self.input_file.as_deref().filter(|path| !is_stdin(path));
        let name = name.map_or("<input>".into(), Path::to_string_lossy);
        let entry = subject.entry(self.start.as_deref())?;
        let parser = Parser::new(subject)?;
        if subject.status() != Status::Fine {
            let (title, summary) = (subject.method().title(), verdict::summary(&subject.analysis));
            console::warning(&format!(
                "{title}: {summary}; reading on wins, or else the earlier alternative"
            ));
        }
        let mut lexemes = subject.lexer.iter().flat_map(|lexer| &lexer.lexemes);
        let is_guarded = subject.analysis.grammar.has_guards();
        if subject.lexer.is_some() && is_guarded || lexemes.any(|lexeme| lexeme.hook.is_some()) {
            console::warning(
                "`#[scan]` hooks and guards do not run here, so some tokens may differ",
            );
        }
        console::working("parsing", || parse(&parser, entry, &name, &input)).map(Some)
    }
}
