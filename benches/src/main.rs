//! Times parsegen beside other parsers, and prints the results as Markdown.
//!
//! ```text
//! cargo run --release --manifest-path benches/Cargo.toml -- [FILE.json...]
//! ```
//!
//! A new contender is a line in [`contenders`], and a new suite is a module of [`suites`]. The
//! shared values, the peers and the texts are in the crates `model`, `peers` and `inputs`, so that
//! a change to parsegen rebuilds only `ours` and `python`.

mod allocator;
mod chart;
mod check;
mod contenders;
mod report;
mod suites;
#[cfg(test)]
mod tests;
mod timing;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use inputs::Input;
use model::Contender;

use suites::Suite;

/// Times parsegen beside other parsers, and prints the results as Markdown.
#[derive(Parser)]
struct Options {
    /// JSON files to parse [default: generated text]
    files: Vec<PathBuf>,
    /// Run these suites [default: parse, lex, context, tiny, scaling, memory]
    #[arg(long, value_name = "SUITE,...", value_delimiter = ',')]
    only: Vec<Suite>,
    /// Run only the contenders whose names contain one of these, in any case
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    contenders: Vec<String>,
    /// Draw the results of the `parse` suite into this file
    #[arg(long, value_name = "FILE.svg")]
    chart: Option<PathBuf>,
    /// How often to time each contender; its best time counts
    #[arg(long, default_value = "15")]
    rounds: NonZeroUsize,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let json = options.json_inputs()?;
    if cfg!(debug_assertions) {
        eprintln!("note: this is a debug build; use --release for times that mean anything");
    }
    if !peers::arithmetic::HAS_BISON {
        eprintln!("note: Bison + re2c is left out: `bison` or `re2c` was missing at build time");
    }
    let suites = if options.only.is_empty() { Suite::DEFAULT } else { &options.only };
    suites.iter().try_for_each(|suite| suite.run(&options, &json))
}

impl Options {
    fn json_inputs(&self) -> Result<Vec<Input>> {
        if self.files.is_empty() {
            return Ok(vec![inputs::json::generated(suites::INPUT_BYTES)]);
        }
        self.files.iter().map(|path| inputs::json::read(path)).collect()
    }

    /// Keeps the contenders that were asked for.
    fn select<T>(&self, mut contenders: Vec<Contender<T>>) -> Vec<Contender<T>> {
        if !self.contenders.is_empty() {
            contenders.retain(|contender| {
                let name = contender.name.to_lowercase();
                self.contenders.iter().any(|part| name.contains(&part.to_lowercase()))
            });
        }
        contenders
    }
}
