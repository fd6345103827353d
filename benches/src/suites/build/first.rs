//! A first build, with all dependencies. Cargo orders the crates differently from one build to the
//! next, and the best time would show only its luckiest order. So the median and the range count.

use anyhow::Result;

use super::package::{LALRPOP, LALRPOP_SCRIPT, PARSEGEN, Package};
use super::source;
use crate::report::Table;
use crate::timing::quantile;

const PAIRS: usize = 11;

pub fn calculator() -> Result<()> {
    let main = source("examples/calculator.rs")?;
    let ours = Package::new("calculator_parsegen", PARSEGEN, &[("src/main.rs", &main)])?;
    let theirs = lalrpop_calculator()?;
    let pairs = (0..PAIRS)
        .map(|_| Ok((ours.first_build()?, theirs.first_build()?)))
        .collect::<Result<Vec<_>>>()?;

    let mut table = Table::new("Building a calculator from nothing, debug");
    let mut add_row = |row: &str, figure: fn(&(f64, f64)) -> f64| {
        let mut figures: Vec<f64> = pairs.iter().map(figure).collect();
        for (column, fraction) in [("median", 0.5), ("least", 0.0), ("most", 1.0)] {
            table.set(row, column, format_args!("{:.2}", quantile(&mut figures, fraction)));
        }
    };
    add_row("parsegen, s", |pair| pair.0);
    add_row("LALRPOP, s", |pair| pair.1);
    add_row("parsegen / LALRPOP, within a pair", |pair| pair.0 / pair.1);
    print!("{table}");
    Ok(())
}

/// The actions are a module, so that LALRPOP is charged for no crate but its own.
fn lalrpop_calculator() -> Result<Package> {
    let main = r#"mod arithmetic; lalrpop_util::lalrpop_mod!(g);
        fn main() { println!("{:?}", g::SumParser::new().parse("1")) }"#;
    let grammar = source("benches/peers/grammars/arithmetic_own.lalrpop")?;
    let files = [
        ("src/g.lalrpop", &*grammar.replace("use model::", "use crate::")),
        ("src/arithmetic.rs", &source("benches/model/src/arithmetic.rs")?),
        ("src/main.rs", main),
        ("build.rs", LALRPOP_SCRIPT),
    ];
    let dependencies = LALRPOP
        .replace("util = '0.23'", "util = { version = '0.23', features = ['lexer', 'unicode'] }");
    Package::new("calculator_lalrpop", &dependencies, &files)
}
