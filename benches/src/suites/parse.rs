//! JSON and arithmetic to a value: the headline figures.

use anyhow::{Context, Result};
use inputs::{Input, arithmetic};

use super::INPUT_BYTES;
use crate::timing::race;
use crate::{Options, chart, check, contenders, report};

pub fn run(options: &Options, json: &[Input]) -> Result<()> {
    let json_parsers = options.select(contenders::json());
    let calculators = options.select(contenders::arithmetic());
    check::edges(&json_parsers, &inputs::json::EDGES)?;
    check::edges(&calculators, &arithmetic::EDGES)?;

    let mut races = Vec::new();
    for input in json {
        races.push(race(&json_parsers, input, options)?);
    }
    for input in [arithmetic::random(INPUT_BYTES), arithmetic::regular(INPUT_BYTES)] {
        races.push(race(&calculators, &input, options)?);
    }
    report::speeds("Parsing", &races);
    if let Some(path) = &options.chart {
        std::fs::write(path, chart::svg(&races))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}
