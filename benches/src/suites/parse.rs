//! JSON and arithmetic to a value: the headline figures.

use anyhow::{Context, Result};
use inputs::{Input, arithmetic};
use model::Contender;
use model::json::Value;

use super::INPUT_BYTES;
use crate::timing::race;
use crate::{Options, chart, check, contenders, report};

pub fn run(options: &Options, json: &[Input]) -> Result<()> {
    let calculators = options.select(contenders::arithmetic());
    check::edges(&options.select(contenders::json()), &inputs::json::EDGES)?;
    check::edges(&calculators, &arithmetic::EDGES)?;

    let mut races = Vec::new();
    for input in json {
        races.push(race(&json_parsers(input, options), input, options)?);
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

/// serde_json sits out a file that is past its limits, so that the others can still be timed.
fn json_parsers(input: &Input, options: &Options) -> Vec<Contender<Value<'static>>> {
    let mut parsers = options.select(contenders::json());
    for serde_json in options.select(vec![contenders::serde_json()]) {
        match serde_json.run(input.text) {
            Some(_) => parsers.push(serde_json),
            None => eprintln!("note: serde_json refuses {}, and is left out", input.name),
        }
    }
    parsers
}
