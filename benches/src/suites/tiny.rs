//! Inputs of ten bytes, which show what it costs a parser to start and stop.

use anyhow::Result;
use inputs::{arithmetic, json};

use crate::timing::race;
use crate::{Options, contenders, report};

pub fn run(options: &Options) -> Result<()> {
    let races = [
        race(&options.select(contenders::json()), &json::ten_bytes(), options)?,
        race(&options.select(contenders::arithmetic()), &arithmetic::ten_bytes(), options)?,
    ];
    report::latencies("Ten bytes", &races);
    Ok(())
}
