//! Markdown tables of results.

use std::fmt;

use indexmap::{IndexMap, IndexSet};
use model::{BY_HAND, Family, LALRPOP_LOGOS, ON_BYTES, SERDE_JSON};

use crate::timing::{Race, Time};

/// A table whose rows and columns stand in the order in which they were first named.
pub struct Table {
    title: String,
    columns: IndexSet<String>,
    rows: IndexMap<String, IndexMap<String, String>>,
}

impl Table {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), columns: IndexSet::new(), rows: IndexMap::new() }
    }

    pub fn set(&mut self, row: &str, column: &str, cell: impl fmt::Display) {
        self.columns.insert(column.into());
        self.rows.entry(row.into()).or_default().insert(column.into(), cell.to_string());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.rows.is_empty() {
            return Ok(());
        }
        let escape = |text: &str| text.replace('|', r"\|");
        let names = self.rows.keys().map(|name| name.len()).max().unwrap_or(0);
        let line = |f: &mut fmt::Formatter, name: &str, cell: &dyn Fn(&String) -> String| {
            write!(f, "| {:names$} |", escape(name))?;
            for column in &self.columns {
                write!(f, " {:>1$} |", escape(&cell(column)), column.len().max(8))?;
            }
            writeln!(f)
        };
        writeln!(f, "## {}\n", self.title)?;
        line(f, "", &String::clone)?;
        line(f, &"-".repeat(names), &|column| "-".repeat(column.len().max(8) - 1) + ":")?;
        for (name, cells) in &self.rows {
            line(f, name, &|column| cells.get(column).cloned().unwrap_or_default())?;
        }
        writeln!(f)
    }
}

/// Prints the speeds in MB/s, then the ratios.
pub fn speeds(title: &str, races: &[Race]) {
    let speed = |race: &Race, time: &Time| race.input.text.len() as f64 / time.seconds / 1e6;
    print_races(&format!("{title}, MB/s"), races, speed);
}

/// Prints the time of a call in nanoseconds, then the ratios.
pub fn latencies(title: &str, races: &[Race]) {
    print_races(&format!("{title}, ns"), races, |_, time| time.seconds * 1e9);
}

fn print_races(title: &str, races: &[Race], figure: impl Fn(&Race, &Time) -> f64) {
    let mut table = Table::new(title);
    let mut ours = IndexSet::new();
    for race in races {
        for time in &race.times {
            table.set(time.name, &race.input.name, format_args!("{:.0}", figure(race, time)));
            if time.is_parsegen {
                ours.insert(time.name);
            }
        }
    }
    print!("{table}");
    for name in ours {
        print!("{}", ratios(name, races));
    }
}

/// A name for some of the peers, and the test for them. The fastest on each input counts.
type Baseline = (&'static str, fn(&Time) -> bool);

const BASELINES: [Baseline; 6] = [
    (BY_HAND, |peer| peer.name == BY_HAND),
    (ON_BYTES, |peer| peer.name == ON_BYTES),
    (SERDE_JSON, |peer| peer.name == SERDE_JSON),
    (LALRPOP_LOGOS, |peer| peer.name == LALRPOP_LOGOS),
    ("Best other generator", |peer| peer.family == Family::Generator),
    ("Best peer", |_| true),
];

/// How many times as fast as each baseline the named contender is.
pub fn ratios(name: &str, races: &[Race]) -> Table {
    let mut table = Table::new(format!("{name}, times as fast as"));
    let mut means = Vec::new();
    for (baseline, counts) in BASELINES {
        let mut logarithms = Vec::new();
        for race in races {
            let ours = race.times.iter().find(|time| time.name == name);
            let peers = race.times.iter().filter(|time| !time.is_parsegen && counts(time));
            if let (Some(ours), Some(best)) =
                (ours, peers.map(|peer| peer.seconds).reduce(f64::min))
            {
                let ratio = best / ours.seconds;
                table.set(baseline, &race.input.name, format_args!("{ratio:.2}"));
                logarithms.push(ratio.ln());
            }
        }
        if logarithms.len() > 1 {
            means
                .push((baseline, (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()));
        }
    }
    for (baseline, mean) in means {
        table.set(baseline, "geometric mean", format_args!("{mean:.2}"));
    }
    table
}
