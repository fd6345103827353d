//! Times contenders side by side.
//!
//! They take turns within each round, so that a slow spell of the machine hits all alike, and
//! each keeps its best time. The order is shuffled, because a contender inherits the heap that the
//! one before it left.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use inputs::Input;
use model::{Contender, Family};

use crate::{Options, check};

/// A shorter text is run repeatedly, up to this many bytes, so that reading the clock costs nothing.
const BATCH_BYTES: usize = 10_000;

/// The times of all contenders on one input.
pub struct Race {
    pub input: Input,
    pub times: Vec<Time>,
}

pub struct Time {
    pub name: &'static str,
    pub family: Family,
    pub is_parsegen: bool,
    pub seconds: f64,
}

/// Checks that the contenders agree on the input, then times them.
pub fn race<T: PartialEq>(
    contenders: &[Contender<T>],
    input: &Input,
    options: &Options,
) -> Result<Race> {
    check::agree(contenders, input)?;
    let best = best_of(options, contenders.len(), |index| seconds(&contenders[index], input.text));
    let times = contenders.iter().zip(best).map(|(contender, seconds)| Time {
        name: contender.name,
        family: contender.family,
        is_parsegen: contender.is_parsegen(),
        seconds,
    });
    Ok(Race { input: input.clone(), times: times.collect() })
}

/// The least that `measure` gives for each index below `count`, over the rounds.
pub fn best_of(options: &Options, count: usize, mut measure: impl FnMut(usize) -> f64) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; count];
    turns(options, count).for_each(|index| best[index] = best[index].min(measure(index)));
    best
}

/// Each index below `count`, once in each round.
pub fn turns(options: &Options, count: usize) -> impl Iterator<Item = usize> + use<> {
    let (mut order, mut rng) = (Vec::from_iter(0..count), fastrand::Rng::with_seed(1));
    (0..options.rounds.get()).flat_map(move |_| {
        rng.shuffle(&mut order);
        order.clone()
    })
}

/// The time of one run. Values are dropped after the clock stops.
pub fn seconds<T>(contender: &Contender<T>, text: &'static str) -> f64 {
    let runs = BATCH_BYTES.div_ceil(text.len().max(1));
    let mut values = Vec::with_capacity(runs);
    let start = Instant::now();
    for _ in 0..runs {
        values.push(contender.run(black_box(text)));
    }
    black_box(&values);
    start.elapsed().as_secs_f64() / runs as f64
}

/// The figure that lies `fraction` of the way from the least to the most, by rank.
pub fn quantile(figures: &mut [f64], fraction: f64) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[((figures.len() - 1) as f64 * fraction) as usize]
}
