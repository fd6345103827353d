//! `parsegen classify`.

use crate::failure::{Outcome, Status};
use crate::output::Output;
use crate::subject::{FileArgs, flag_value, lowered};
use crate::verdict::{self, Verdict};
use crate::view::{Cell, Grid, Ink, Rules};

/// Say which methods accept a grammar, and why the others do not
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen classify expr.bnf
  echo 'S -> a S b | ε' | parsegen classify - --json")]
pub struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub file: FileArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let document = args.file.read()?;
    lowered(&document)?;
    let verdicts = verdict::all(&document.grammar);
    if args.json {
        let entry = |it: &Verdict| (flag_value(it.method).replace('-', "_"), it.accepts);
        out.json(&verdicts.iter().map(entry).collect())?;
        return Ok(Status::Fine);
    }
    let mut grid = Grid::new([""; 0], Rules::None);
    for Verdict { method, accepts, summary, example } in verdicts {
        let answer = if accepts { Cell::new(Ink::Good, "yes") } else { Cell::new(Ink::Bad, "no") };
        grid.rows.push(vec![Cell::new(Ink::Heading, method.title()), answer, Cell::plain(summary)]);
        let below = |text| vec![Cell::default(), Cell::default(), Cell::new(Ink::Faint, text)];
        grid.rows.extend(example.map(below));
    }
    grid.write(out)?;
    Ok(Status::Fine)
}
