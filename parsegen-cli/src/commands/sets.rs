//! `parsegen sets`.

use parsegen_core::grammar::{RuleId, TokenSet};
use parsegen_core::sets::Sets;
use serde_json::json;

use crate::failure::{Outcome, Status};
use crate::output::Output;
use crate::subject::{FileArgs, lowered};
use crate::view::{Cell, Grid, Ink, Rules, is_named_by_user, token_names};

/// Print which rules are nullable, and their FIRST and FOLLOW sets
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen sets expr.bnf
  parsegen sets src/parser.rs --json")]
pub struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub file: FileArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let grammar = lowered(&args.file.read()?)?;
    let sets = Sets::new(&grammar);
    let rules = grammar.rule_ids().filter(|&rule| is_named_by_user(&grammar.rules[rule]));
    if args.json {
        let sorted = |tokens: &TokenSet| {
            let mut names = token_names(&grammar, tokens);
            names.sort_unstable();
            names
        };
        let entry = |rule: RuleId| {
            let (first, follow) = (sorted(&sets.first[rule]), sorted(&sets.follow[rule]));
            let value = json!({"nullable": sets.nullable[rule], "first": first, "follow": follow});
            (&grammar.rules[rule].name, value)
        };
        out.json(&rules.map(entry).collect())?;
        return Ok(Status::Fine);
    }
    let mut grid = Grid::new(["Rule", "Nullable", "FIRST", "FOLLOW"], Rules::Everywhere);
    let listed = |tokens| Cell::new(Ink::Token, token_names(&grammar, tokens).join(" "));
    for rule in rules {
        grid.rows.push(vec![
            Cell::new(Ink::Rule, &grammar.rules[rule].name),
            Cell::plain(if sets.nullable[rule] { "yes" } else { "no" }),
            listed(&sets.first[rule]),
            listed(&sets.follow[rule]),
        ]);
    }
    grid.write(out)?;
    Ok(Status::Fine)
}
