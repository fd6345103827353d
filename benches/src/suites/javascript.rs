//! Real JavaScript files, to a tree.

use std::any::Any;

use anyhow::{Result, ensure};
use model::Contender;

use crate::report::Table;
use crate::{Options, timing};

/// The number of statements, and the tree.
type Parsed = (usize, Box<dyn Any>);

fn boxed<T: 'static>(parsed: Option<(usize, T)>) -> Option<Parsed> {
    parsed.map(|(count, tree)| (count, Box::new(tree) as _))
}

pub fn run(options: &Options) -> Result<()> {
    let parsers = options.select(vec![
        Contender::generator("parsegen", |text| boxed(ours::javascript::parse(text))),
        Contender::generator("tree-sitter", |text| boxed(peers::javascript::tree_sitter(text))),
        Contender::written("oxc", |text| boxed(peers::javascript::oxc(text))),
    ]);
    let mut speeds = Table::new("JavaScript, MB/s");
    let mut ratios = Table::new("JavaScript, times as long as the first");
    for input in inputs::javascript::builds()? {
        let counts: Vec<_> = parsers.iter().map(|it| Some(it.run(input.text)?.0)).collect();
        let do_agree = counts.iter().all(|count| count.is_some() && *count == counts[0]);
        ensure!(do_agree, "the parsers find {counts:?} statements in {}", input.name);
        let seconds = |index: usize| timing::seconds(&parsers[index], input.text);
        let best = timing::best_of(options, parsers.len(), seconds);
        for (parser, seconds) in parsers.iter().zip(&best) {
            let speed = input.text.len() as f64 / seconds / 1e6;
            speeds.set(parser.name, &input.name, format_args!("{speed:.0}"));
            ratios.set(parser.name, &input.name, format_args!("{:.2}", seconds / best[0]));
        }
    }
    print!("{speeds}{ratios}");
    Ok(())
}
