//! How much longer ten times the input takes. Both sizes are timed in the same rounds.

use anyhow::Result;
use inputs::{Input, arithmetic, json};
use model::Contender;

use crate::report::Table;
use crate::{Options, check, contenders, timing};

const SIZES: [usize; 2] = [500_000, 5_000_000];

pub fn run(options: &Options) -> Result<()> {
    let mut table = Table::new("Ten times the input, times as long");
    column(&mut table, contenders::json(), json::generated, options)?;
    column(&mut table, contenders::arithmetic(), arithmetic::random, options)?;
    print!("{table}");
    Ok(())
}

fn column<T: PartialEq>(
    table: &mut Table,
    contenders: Vec<Contender<T>>,
    generate: fn(usize) -> Input,
    options: &Options,
) -> Result<()> {
    let contenders = options.select(contenders);
    let inputs = SIZES.map(generate);
    for input in &inputs {
        check::agree(&contenders, input)?;
    }
    let best = timing::best_of(options, contenders.len() * 2, |index| {
        timing::seconds(&contenders[index / 2], inputs[index % 2].text)
    });
    for (contender, seconds) in contenders.iter().zip(best.chunks(2)) {
        table.set(contender.name, &inputs[0].name, format_args!("{:.1}", seconds[1] / seconds[0]));
    }
    Ok(())
}
