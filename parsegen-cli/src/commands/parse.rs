//! `parsegen parse`.

use std::io::{self, Write};

use parsegen_core::grammar::Grammar;
use serde_json::{Value, json};

use super::input::{Absent, InputArgs};
use crate::failure::{Failure, Outcome, Status};
use crate::output::Output;
use crate::parse::derivation::{self, Form, Order};
use crate::parse::{Mistake, Outline, Parse, Parser, Problem, Recovery, Step, Trace};
use crate::subject::{MethodArgs, Subject};
use crate::view::{Cell, Grid, Ink, Rules};

/// A trace shows about this many characters of the stack, and of the input.
const SHOWN: usize = 56;

/// Parse an input, and print its tree, its derivation or the parser's moves
///
/// A grammar! with its own lexer takes text. Any other grammar takes the names of tokens. No
/// actions run.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen parse expr.bnf --input 'id + id * id'
  parsegen parse expr.bnf --input 'id + id' --trace --algorithm slr
  parsegen parse expr.bnf --input 'id + id' --derivation rightmost
  parsegen parse src/json.rs --input '[1 2, {\"a\": ]' --recover
  parsegen parse src/json.rs --input-file data.json --dot | dot -Tsvg > tree.svg")]
pub struct Args {
    #[command(flatten)]
    pub input: InputArgs,
    /// Print the stack, the input and the action at each move
    #[arg(long)]
    trace: bool,
    /// Print a derivation
    #[arg(long, value_name = "ORDER")]
    derivation: Option<Order>,
    /// Go on after errors, and print each with its repair, and the tree of the repaired input
    #[arg(long, conflicts_with_all = ["trace", "derivation"])]
    recover: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print the tree as Graphviz DOT
    #[arg(long, conflicts_with_all = ["json", "trace", "derivation"])]
    dot: bool,
    #[command(flatten)]
    pub grammar: MethodArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let (subject, path) = (args.grammar.analyze()?, &args.grammar.file.path);
    let no_input =
        || Failure::wrong("there is nothing to parse; pass `--input TEXT` or `--input-file FILE`");
    if args.recover {
        let recovery = args.input.parse(&subject, path, Absent::WhatIsPiped, Parser::recover)?;
        return recover(args, recovery.ok_or_else(no_input)?, out);
    }
    let parse = args
        .input
        .parse(&subject, path, Absent::WhatIsPiped, Parser::parse)?
        .ok_or_else(no_input)?;
    if args.json {
        json(args, &subject, &parse, out)?;
    } else {
        text(args, &subject, &parse, out)?;
    }
    parse.rejection.map_or(Ok(Status::Fine), |rejection| reject(rejection.rendered, out))
}

fn recover(args: &Args, recovery: Recovery, out: &mut Output) -> Outcome {
    match &recovery.outline {
        _ if args.json => recovery_json(&recovery, out)?,
        Some(outline) => write_tree(args, outline, out)?,
        None => {}
    }
    if recovery.mistakes.is_empty() { Ok(Status::Fine) } else { reject(recovery.rendered, out) }
}

/// What was printed goes before the errors, and a file stays as it was.
fn reject(errors: String, out: &mut Output) -> Outcome {
    _ = out.flush();
    Err(Failure::Rejected(errors))
}

fn write_tree(args: &Args, outline: &Outline, out: &mut Output) -> io::Result<()> {
    if args.dot { outline.write_dot(out) } else { outline.write_text(out) }
}

fn text(args: &Args, subject: &Subject, parse: &Parse, out: &mut Output) -> io::Result<()> {
    let grammar = &subject.analysis.grammar;
    if args.trace {
        trace_grid(&Trace::new(&subject.analysis, parse), parse).write(out)?;
    }
    match args.derivation {
        _ if parse.rejection.is_some() => Ok(()),
        Some(order) => {
            write!(out, "{}", if args.trace { "\n" } else { "" })?;
            write_derivation(grammar, derivation::forms(grammar, &parse.tree, order), out)
        }
        None if args.trace => Ok(()),
        None => write_tree(args, &parse.tree.outline(grammar), out),
    }
}

fn write_derivation(
    grammar: &Grammar,
    forms: impl Iterator<Item = Form>,
    out: &mut Output,
) -> io::Result<()> {
    for (index, Form { symbols, new }) in forms.enumerate() {
        let ink = |at| if new.contains(&at) { Ink::Notice } else { Ink::Plain };
        let words =
            symbols.iter().enumerate().map(|(at, &it)| out.paint(ink(at), grammar.name(it)));
        let form =
            if symbols.is_empty() { "ε".to_owned() } else { words.collect::<Vec<_>>().join(" ") };
        writeln!(out, "{} {form}", if index == 0 { " " } else { "⇒" })?;
    }
    Ok(())
}

/// Gives each step with its whole stack.
fn with_stacks<T>(
    trace: &Trace,
    mut each: impl FnMut(&Step, &[&str]) -> T,
) -> impl Iterator<Item = T> {
    let mut stack: Vec<&str> = Vec::new();
    trace.steps.iter().map(move |step| {
        stack.truncate(step.kept);
        stack.extend(step.pushed.iter().map(|cell| cell.text.as_str()));
        each(step, &stack)
    })
}

fn trace_grid(trace: &Trace, parse: &Parse) -> Grid {
    let mut grid = Grid::new(["Stack", "Input", "Action"], Rules::Everywhere);
    grid.rows.extend(with_stacks(trace, |step, stack| {
        let (below, handle) = stack.split_at(stack.len() - step.handle.unwrap_or(0));
        let marked = step.handle.map(|_| format!("⟦{}⟧", handle.join(" ")));
        let mut shown = clipped(marked.as_deref().into_iter().chain(below.iter().rev().copied()));
        shown.reverse();
        let input = clipped(parse.words[step.position..].iter().map(String::as_str));
        let ink = match step.action.as_str() {
            "accept" => Ink::Good,
            action if action.starts_with("error") => Ink::Bad,
            _ if marked.is_some() => Ink::Rule,
            _ => Ink::Plain,
        };
        vec![
            Cell::plain(shown.join(" ")),
            Cell::plain(input.join(" ")),
            Cell::new(ink, &step.action),
        ]
    }));
    grid
}

/// The first few words, and `…` if there are more.
fn clipped<'w>(words: impl Iterator<Item = &'w str>) -> Vec<&'w str> {
    let (mut shown, mut length) = (Vec::new(), 0);
    for word in words {
        length += word.chars().count() + 1;
        if length > SHOWN && !shown.is_empty() {
            shown.push("…");
            break;
        }
        shown.push(word);
    }
    shown
}

fn json(args: &Args, subject: &Subject, parse: &Parse, out: &mut Output) -> io::Result<()> {
    let grammar = &subject.analysis.grammar;
    write!(out, r#"{{"accepted":{}"#, parse.rejection.is_none())?;
    if args.trace {
        write!(out, r#","trace":"#)?;
        out.json_array(with_stacks(&Trace::new(&subject.analysis, parse), |step, stack| {
            json!({"stack": stack, "handle": step.handle, "position": step.position, "action": step.action})
        }))?;
    }
    if let Some(rejection) = &parse.rejection {
        return writeln!(out, r#","error":{}}}"#, problem_json(&rejection.problem));
    }
    if let Some(order) = args.derivation {
        write!(out, r#","derivation":"#)?;
        let names = |form: Form| form.symbols.iter().map(|&symbol| grammar.name(symbol)).collect();
        out.json_array(derivation::forms(grammar, &parse.tree, order).map(names))?;
    }
    write!(out, r#","tree":"#)?;
    parse.tree.outline(grammar).write_json(out)?;
    writeln!(out, "}}")
}

fn recovery_json(
    Recovery { mistakes, outline, .. }: &Recovery,
    out: &mut Output,
) -> io::Result<()> {
    write!(out, r#"{{"accepted":{},"errors":"#, mistakes.is_empty())?;
    out.json_array(mistakes.iter().map(|Mistake { problem, repairs }| {
        let repairs = repairs.iter().map(|it| {
            json!({"message": it.message, "start": it.range.start, "end": it.range.end, "inserted": it.inserted})
        });
        let mut error = problem_json(problem);
        error["repairs"] = repairs.collect();
        error
    }))?;
    write!(out, r#","tree":"#)?;
    match outline {
        Some(outline) => outline.write_json(out)?,
        None => write!(out, "null")?,
    }
    writeln!(out, "}}")
}

fn problem_json(Problem { diagnostic, range, expected }: &Problem) -> Value {
    json!({"message": diagnostic.title, "start": range.start, "end": range.end, "expected": expected})
}
