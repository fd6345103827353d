//! A bar for each parser: its speed against the hand-written one, as a geometric mean over the inputs.

use std::fmt::Write;

use indexmap::IndexMap;
use model::BY_HAND;

use crate::timing::Race;

const ROW: usize = 24;
const LEFT: f64 = 180.0;
/// The length of the hand-written parser's bar.
const UNIT: f64 = 300.0;

/// Parsers that did not run on every input are left out.
pub fn svg(races: &[Race]) -> String {
    let mut logarithms: IndexMap<&str, Vec<f64>> = IndexMap::new();
    for race in races {
        let Some(hand) = race.times.iter().find(|time| time.name == BY_HAND) else { continue };
        for time in &race.times {
            logarithms.entry(time.name).or_default().push((hand.seconds / time.seconds).ln());
        }
    }
    logarithms.retain(|_, all| all.len() == races.len());
    let mean = |all: &Vec<f64>| (all.iter().sum::<f64>() / all.len() as f64).exp();
    let mut bars: Vec<(&str, f64)> =
        logarithms.iter().map(|(name, all)| (*name, mean(all))).collect();
    bars.sort_by(|a, b| b.1.total_cmp(&a.1));

    let width = LEFT + UNIT * bars.first().map_or(1.0, |bar| bar.1) + 60.0;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width:.0}' height='{}' font-family='sans-serif' font-size='13'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='12' y='22' font-weight='bold'>Speed against a hand-written parser, JSON and arithmetic</text>\n",
        (bars.len() + 2) * ROW,
    );
    for (index, (name, speed)) in bars.iter().enumerate() {
        let (top, length) = (36 + index * ROW, UNIT * speed);
        let (colour, baseline) =
            (if name.starts_with("parsegen") { "#1d5bbf" } else { "#a9afb8" }, top + 14);
        // Writing to a string cannot fail.
        let _ = writeln!(
            svg,
            "<text x='{}' y='{baseline}' text-anchor='end'>{name}</text>\
             <rect x='{LEFT}' y='{top}' width='{length:.0}' height='18' fill='{colour}'/>\
             <text x='{:.0}' y='{baseline}'>{speed:.2}</text>",
            LEFT - 8.0,
            LEFT + length + 6.0,
        );
    }
    svg + "</svg>\n"
}
