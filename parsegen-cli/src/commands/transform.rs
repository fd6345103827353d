//! `parsegen transform`.

use std::io::Write;

use parsegen_core::grammar::{Grammar, Symbol};
use parsegen_core::transform::{self, Plain, PlainRule, Row};
use parsegen_core::util::Set;
use parsegen_core::written::Dialect;
use serde_json::Value;

use crate::console;
use crate::failure::{Failure, Outcome, Status};
use crate::output::Output;
use crate::read::bnf_spelling;
use crate::subject::{FileArgs, lowered};
use crate::view::Ink;

/// A longer rule has one alternative a line.
const LINE_WIDTH: usize = 100;

/// Print the grammar as BNF, after the textbook transformations
///
/// Each keeps the language. Several are made in the order listed here. With none, the grammar is
/// printed as it is, with its sugar written out.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen transform expr.bnf --left-recursion --left-factor
  parsegen transform calc.y --levels
  parsegen transform expr.bnf --left-recursion | parsegen table - --algorithm ll1")]
pub struct Args {
    /// Turn precedence declarations into one rule for each level
    #[arg(long)]
    levels: bool,
    /// Remove direct and indirect left recursion
    #[arg(long)]
    left_recursion: bool,
    /// Factor out what alternatives start with
    #[arg(long)]
    left_factor: bool,
    /// Make an operator grammar: no empty alternatives, and no two rules side by side
    #[arg(long)]
    operator: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub file: FileArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let document = args.file.read()?;
    let grammar = lowered(&document)?;
    let mut plain = console::working("transforming", || transformed(args, &grammar))
        .map_err(|error| Failure::refused(error.to_string()))?;
    if !args.levels && !grammar.levels.is_empty() {
        console::warning(
            "the result has no precedence declarations; `--levels` keeps their effect",
        );
    }
    // The first rule of a BNF file is its start.
    let start = plain.entries[0];
    let order: Vec<_> =
        [start].into_iter().chain(plain.rule_ids().filter(|&it| it != start)).collect();
    if args.json {
        let row = |row: &Row| row.iter().map(|&symbol| plain.name(symbol)).collect::<Value>();
        let entry =
            |rule: &PlainRule| (rule.name.clone(), rule.rows.iter().map(row).collect::<Value>());
        out.json(&order.iter().map(|&id| entry(&plain.rules[id])).collect())?;
        return Ok(Status::Fine);
    }
    respell(&mut plain, document.grammar.dialect);
    for id in order {
        let PlainRule { name, rows, .. } = &plain.rules[id];
        let spell = |row: &Row, paint: &dyn Fn(Symbol) -> String| match &row[..] {
            [] => "ε".to_owned(),
            _ => row.iter().map(|&symbol| paint(symbol)).collect::<Vec<_>>().join(" "),
        };
        let width: usize =
            rows.iter().map(|it| spell(it, &|it| plain.name(it).into()).len() + 3).sum();
        let bar = if name.len() + width < LINE_WIDTH { " | " } else { "\n    | " };
        let paint = |it: Symbol| {
            out.paint(if it.rule().is_some() { Ink::Rule } else { Ink::Token }, plain.name(it))
        };
        let rows: Vec<String> = rows.iter().map(|row| spell(row, &paint)).collect();
        writeln!(out, "{} -> {}", out.paint(Ink::Rule, name), rows.join(bar))?;
    }
    Ok(Status::Fine)
}

fn transformed(args: &Args, grammar: &Grammar) -> Result<Plain, transform::Error> {
    let mut plain =
        if args.levels { transform::with_levels(grammar)? } else { Plain::new(grammar) };
    if args.left_recursion {
        plain = transform::without_left_recursion(&plain)?;
    }
    if args.left_factor {
        plain = transform::left_factored(&plain);
    }
    if args.operator {
        plain = transform::as_operator_grammar(&plain)?;
    }
    Ok(plain)
}

/// Spells the names so that the result can be read back as BNF.
fn respell(plain: &mut Plain, dialect: Dialect) {
    plain.tokens.iter_mut().for_each(|name| *name = bnf_spelling::token(name, dialect));
    let mut taken: Set<String> = plain.rules.iter().map(|rule| rule.name.clone()).collect();
    taken.extend(plain.tokens.iter().cloned());
    for rule in &mut plain.rules {
        let mut name = bnf_spelling::rule(&rule.name);
        while name != rule.name && !taken.insert(name.clone()) {
            name = bnf_spelling::rule(&(name + "'"));
        }
        rule.name = name;
    }
}
