//! `parsegen table`.

use std::io::{self, Write};

use parsegen_core::analysis::Analysis;
use parsegen_core::method::Table;
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::output::Output;
use crate::subject::MethodArgs;
use crate::view::tables::{self, Predictive};
use crate::view::{self, Ink};

/// Print the parsing table: ACTION and GOTO, the LL(1) table, or the precedence relations
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen table expr.bnf --algorithm slr
  parsegen table expr.bnf --algorithm ll1
  parsegen table expr.bnf --algorithm operator --json")]
pub struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub grammar: MethodArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let subject = args.grammar.analyze()?;
    if args.json { json(&subject.analysis, out) } else { text(&subject.analysis, out) }?;
    Ok(subject.status())
}

fn text(analysis: &Analysis, out: &mut Output) -> io::Result<()> {
    let grammar = &analysis.grammar;
    if let Table::Lr(_) = analysis.table {
        let width = view::productions(grammar).count().to_string().len();
        for production in view::productions(grammar) {
            let number = out.paint(Ink::Faint, &format!("{:width$}", view::number(production)));
            writeln!(out, "{number}  {}", grammar.show(production))?;
        }
        writeln!(out)?;
    }
    tables::grid(analysis).write(out)?;
    if let Table::Operator(table) = &analysis.table {
        writeln!(out)?;
        match tables::functions_grid(grammar, table) {
            Some(grid) => grid.write(out)?,
            None => writeln!(out, "These relations have no precedence functions.")?,
        }
    }
    if !analysis.table.is_usable(<_>::default()) {
        writeln!(out, "\n{}", out.paint(Ink::Bad, &crate::verdict::summary(analysis)))?;
    }
    Ok(())
}

fn json(Analysis { grammar, table, .. }: &Analysis, out: &mut Output) -> io::Result<()> {
    match table {
        Table::Lr(table) => {
            // Row by row, since a large table would take gigabytes as one value.
            let productions: Value =
                view::productions(grammar).map(|id| grammar.show(id)).collect();
            write!(out, r#"{{"productions":{productions},"states":"#)?;
            out.json_array(
                table.automaton.state_ids().map(|it| tables::lr_row_json(grammar, table, it)),
            )?;
            writeln!(out, "}}")
        }
        Table::Ll(table) => out.json(&json!({"rules": Predictive::new(grammar, table).json()})),
        Table::Operator(table) => out.json(&tables::operator_json(grammar, table)),
    }
}
