//! What a parser allocates beside its value.
//!
//! Its own blocks are those that it frees before it returns. Its own bytes are the peak less what
//! the value holds: exact for arithmetic, whose value holds nothing, and a lower bound for JSON.

use anyhow::Result;
use inputs::{Input, arithmetic, json};
use model::Contender;

use super::INPUT_BYTES;
use crate::report::Table;
use crate::{Options, allocator, check, contenders};

pub fn run(options: &Options) -> Result<()> {
    let sizes = [INPUT_BYTES / 10, INPUT_BYTES];

    let [short, long] = sizes.map(json::generated);
    print_table("JSON", contenders::json(), [json::ten_bytes(), short, long], options)?;

    let [short, long] = sizes.map(arithmetic::random);
    let mut calculators = contenders::arithmetic();
    // The counting allocator cannot see into C.
    calculators.retain(|contender| !contender.name.starts_with("Bison"));
    print_table("arithmetic", calculators, [arithmetic::ten_bytes(), short, long], options)
}

fn print_table<T: PartialEq>(
    language: &str,
    contenders: Vec<Contender<T>>,
    inputs: [Input; 3],
    options: &Options,
) -> Result<()> {
    let contenders = options.select(contenders);
    let mut table = Table::new(format!("The parser's own memory, {language}"));
    for input in inputs {
        // This also fills the caches that a contender keeps between calls.
        check::agree(&contenders, &input)?;
        let size = match input.text.len() {
            bytes @ ..1000 => format!("{bytes} B"),
            bytes => format!("{} kB", bytes / 1000),
        };
        for contender in &contenders {
            let (_, usage) = allocator::measure(|| contender.run(input.text));
            table.set(contender.name, &format!("{size}: blocks"), usage.frees);
            table.set(
                contender.name,
                &format!("{size}: bytes"),
                usage.peak_bytes - usage.held_bytes,
            );
        }
    }
    print!("{table}");
    Ok(())
}
