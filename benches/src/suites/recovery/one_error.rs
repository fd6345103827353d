//! Recovery from one wrong token in a real Lua file, beside lrpar's CPCT+.
//!
//! The time of a repair is that of the broken file, less that of the whole one by the same call.

use std::time::Instant;

use anyhow::{Context, Result};
use ours::lua::BlockParser;
use peers::lua::lrpar::{self, Outcome};

use crate::report::Table;
use crate::timing::quantile;

const MUTANTS: usize = 2_400;

pub fn run() -> Result<()> {
    let files = inputs::lua::files()?;
    let mutants = inputs::lua::mutants(&files, MUTANTS, 1)?;
    let lrpar = lrpar::parser();
    type Parser<'p> = &'p dyn Fn(&str) -> Outcome;
    let parsers: [(&str, Parser); 2] = [("parsegen", &recover), ("lrpar", &lrpar)];

    let mut table = Table::new(format!("Recovery in {MUTANTS} Lua files with one wrong token"));
    for (name, parse) in parsers {
        let timed = |text: &str| {
            let start = Instant::now();
            (parse(text), start.elapsed().as_secs_f64() * 1e3)
        };
        let (mut values, mut singles, mut wholes, mut repairs) = (0, 0, Vec::new(), Vec::new());
        for mutant in &mutants {
            let original =
                files.iter().find(|file| file.name == mutant.source).context("a mutant's file")?;
            let valid = timed(original.text).1.min(timed(original.text).1);
            let (outcome, broken) = timed(&mutant.text);
            values += usize::from(outcome.has_value);
            singles += usize::from(outcome.errors == 1);
            wholes.push(broken);
            repairs.push((broken - valid).max(0.0));
        }
        let percent = |count: usize| format!("{:.2}%", 100.0 * count as f64 / MUTANTS as f64);
        table.set(name, "a value", percent(values));
        table.set(name, "one error", percent(singles));
        table.set(name, "median repair, ms", format_args!("{:.3}", quantile(&mut repairs, 0.5)));
        table.set(name, "slowest repair, ms", format_args!("{:.1}", quantile(&mut repairs, 1.0)));
        table.set(name, "median file, ms", format_args!("{:.3}", quantile(&mut wholes, 0.5)));
    }
    print!("{table}");
    Ok(())
}

fn recover(text: &str) -> Outcome {
    let text = ours::lua::literals::without_shebang(text.as_bytes());
    let recovered = BlockParser::new().max_errors(usize::MAX).recover(&text);
    Outcome { has_value: recovered.value.is_some(), errors: recovered.errors.len() }
}
