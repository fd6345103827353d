//! `parsegen check`.

use std::io::{self, Write};

use parsegen_compile::check::{Crowded, Relief, crowded_pairs};
use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::method::Table;
use parsegen_explain::{self as explain, Conflict, Explanation, Fork, Standing};
use serde_json::{Value, json};

use crate::failure::{Outcome, Status};
use crate::output::Output;
use crate::subject::{MethodArgs, Subject, flag_value, warn};
use crate::verdict;
use crate::view::{Ink, conflict_counts};

/// Find a grammar's mistakes and conflicts, with examples and fixes
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen check src/parser.rs
  parsegen check gram.y --algorithm ielr
  parsegen check gram.y --brief --json")]
pub struct Args {
    /// Only count states and conflicts, with no search for examples
    #[arg(long)]
    brief: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub grammar: MethodArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let subject = args.grammar.analyze()?;
    let Subject { document, analysis, .. } = &subject;
    let (mut explanations, mut errors) = (Vec::new(), Vec::new());
    if !args.brief {
        // Conflicts that the grammar allows are explained only to a program that asks.
        let (grammar, lines) = (&document.grammar, &|place| document.source.line(place));
        let diagnostics = if args.json || subject.status() != Status::Fine {
            explanations = subject.explain();
            explain::report(grammar, analysis, &explanations, lines)
        } else {
            explain::diagnostics(grammar, analysis, lines)
        };
        let warnings;
        (errors, warnings) = diagnostics.into_iter().partition(Diagnostic::is_error);
        warn(document, warnings);
    }
    let status = if errors.is_empty() { subject.status() } else { Status::Refused };
    if args.json {
        let counts = analysis.table.counts();
        let states = if let Table::Lr(table) = &analysis.table { table.rows.len() } else { 0 };
        let mut json = json!({
            "states": states,
            "shift_reduce": counts.shift_reduce,
            "reduce_reduce": counts.reduce_reduce,
        });
        if !args.brief {
            let each = |it: &Explanation| -> Vec<Value> {
                it.conflicts.iter().map(|conflict| conflict_json(&subject, it, conflict)).collect()
            };
            json["conflicts"] = explanations.iter().flat_map(each).collect();
            json["forks"] = subject.forks().iter().map(|it| fork_json(&subject, it)).collect();
            json["algorithm"] = flag_value(subject.method()).into();
        }
        out.json(&json)?;
    } else {
        write!(out, "{}", document.source.render_all(&errors, out.colour))?;
        if !args.brief {
            write_forks(&subject, out)?;
            write_spaces(&subject, out)?;
        }
        writeln!(out, "{}", summary(&subject, status, out))?;
    }
    Ok(status)
}

fn write_forks(subject: &Subject, out: &mut Output) -> io::Result<()> {
    let label = out.paint(Ink::Faint, "fork:");
    subject.forks().iter().try_for_each(|fork| writeln!(out, "{label} {}", fork.text))
}

/// Notes the tokens that need a space between them.
fn write_spaces(
    Subject { document, analysis, lexer }: &Subject,
    out: &mut Output,
) -> io::Result<()> {
    for Crowded { first, second, taker, relief } in
        lexer.iter().flat_map(|it| crowded_pairs(&document.grammar, analysis, it))
    {
        let label = out.paint(Ink::Faint, "note:");
        let rest = match relief {
            Relief::Possible => format!(
                ", or the lexer finds {taker}; with `#[contextual]` it does so only where that fits"
            ),
            Relief::Had => format!(" only where {taker} fits too"),
            Relief::None => format!(", or the lexer finds {taker}"),
        };
        writeln!(out, "{label} {first} {second} need a space between them{rest}")?;
    }
    Ok(())
}

/// `expr.bnf: LALR(1), 12 states, no conflicts`.
fn summary(subject: &Subject, status: Status, out: &Output) -> String {
    let allowed = subject.allowed_conflicts();
    let remark = match status {
        _ if status != subject.status() => ", but they leave an ambiguity".to_owned(),
        _ if allowed == <_>::default() => String::new(),
        Status::Fine => ", as declared".to_owned(),
        _ => format!(", but the grammar declares {}", conflict_counts(allowed)),
    };
    let result = verdict::summary(&subject.analysis) + &remark;
    let result = out.paint(if status == Status::Fine { Ink::Good } else { Ink::Bad }, &result);
    format!("{}: {}, {result}", subject.document.source.name, subject.method().title())
}

fn conflict_json(subject: &Subject, explanation: &Explanation, conflict: &Conflict) -> Value {
    let (grammar, source) = (&subject.analysis.grammar, &subject.document.source);
    let parses = conflict.example.iter().flat_map(|example| example.parses());
    let mut sentences: Vec<String> = parses.map(|parse| parse.text(grammar)).collect();
    sentences.dedup();
    let place = conflict.places.first().copied().unwrap_or(explanation.diagnostic.place);
    json!({
        "ambiguous": conflict.is_ambiguous().then_some(true),
        "example": sentences.first(),
        "other_example": sentences.get(1),
        "fixes": explanation.fixes.iter().map(|fix| &*fix.text).collect::<Value>(),
        "kind": conflict.kind.title(),
        "cause": explanation.cause.title(),
        "fork": explanation.standing == Standing::Tied,
        "token": conflict.token.map(|token| &grammar.tokens[token].name),
        "state": conflict.state.map(|state| state.0),
        "file": source.file(place),
        "line": source.line(place),
        "column": source.column(place),
    })
}

fn fork_json(subject: &Subject, Fork { places, tokens, states, text }: &Fork) -> Value {
    let (grammar, source) = (&subject.analysis.grammar, &subject.document.source);
    json!({
        "choice": text,
        "tokens": tokens.iter().map(|&token| &*grammar.tokens[token].name).collect::<Value>(),
        "states": states.iter().map(|state| state.0).collect::<Value>(),
        "file": source.file(places[0]),
        "line": source.line(places[0]),
        "column": source.column(places[0]),
    })
}
