//! Real Lua files, to a tree and with no actions.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use indexmap::IndexMap;
use inputs::lua;
use model::Contender;
use tempfile::NamedTempFile;

use crate::report::Table;
use crate::{Options, check, contenders, timing};

/// luac gets this many copies of the text, so that starting it hardly counts.
const COPIES: usize = 10;

const EXAMPLE: &str = "parsegen, the example";
const LADDER: &str = "parsegen, ladder";
const BY_HAND: &str = "By hand";
const FULL_MOON: &str = "full_moon";
const BARE: &str = "parsegen, no actions";
const LUAC: &str = "luac5.4 -p";
/// luac on an empty file. It has no row: its time is taken off luac's.
const START_UP: &str = "luac's start-up";

const RATIOS: [(&str, &str, &str); 4] = [
    ("Example against by hand", EXAMPLE, BY_HAND),
    ("Ladder against example", LADDER, EXAMPLE),
    ("Example against full_moon", EXAMPLE, FULL_MOON),
    ("No actions against luac5.4 -p", BARE, LUAC),
];

pub fn run(options: &Options) -> Result<()> {
    let input = lua::as_one_text()?;
    let printers = contenders::lua_printers();
    check::edges(&printers, &lua::EDGES)?;
    for file in lua::files()? {
        check::agree(&printers, &lua::as_chunk(&file))?;
    }
    check::agree(&printers, &input)?;

    let times = times(input.text, options)?;
    let mut table = Table::new(format!("Lua, {} kB", input.text.len() / 1000));
    for (name, seconds) in &times {
        table.set(name, "MB/s", format_args!("{:.0}", input.text.len() as f64 / seconds / 1e6));
    }
    print!("{table}");

    let mut table = Table::new("Lua, within this run");
    for (row, one, other) in RATIOS {
        table.set(row, "times as fast", format_args!("{:.2}", times[other] / times[one]));
    }
    print!("{table}");
    Ok(())
}

/// The best seconds of each parser for one copy of the text.
fn times(text: &'static str, options: &Options) -> Result<IndexMap<&'static str, f64>> {
    let (long, empty) = (NamedTempFile::new()?, NamedTempFile::new()?);
    std::fs::write(long.path(), text.repeat(COPIES))?;
    luac(long.path())?;
    let luac_timer = |file: NamedTempFile| -> Timer {
        Box::new(move || luac(file.path()).map_or(f64::INFINITY, |all| all / COPIES as f64))
    };
    let timers = [
        timer(Contender::generator(EXAMPLE, ours::lua::parse), text)?,
        timer(Contender::generator(LADDER, ours::lua_ladder::parse), text)?,
        timer(Contender::written(BY_HAND, peers::lua::by_hand::parse), text)?,
        timer(Contender::written(FULL_MOON, peers::lua::full_moon::parse), text)?,
        timer(Contender::generator(BARE, ours::lua::check), text)?,
        (LUAC, luac_timer(long)),
        (START_UP, luac_timer(empty)),
    ];
    let best = timing::best_of(options, timers.len(), |index| timers[index].1());
    let mut times: IndexMap<_, _> = timers.iter().map(|(name, _)| *name).zip(best).collect();
    let start_up = times.shift_remove(START_UP).unwrap_or_default();
    times[LUAC] -= start_up;
    Ok(times)
}

/// Gives the seconds of one run. It hides the type of the value, which differs between parsers.
type Timer = Box<dyn Fn() -> f64>;

fn timer<T: 'static>(parser: Contender<T>, text: &'static str) -> Result<(&'static str, Timer)> {
    ensure!(parser.run(text).is_some(), "{} refuses the Lua files", parser.name);
    let name = parser.name;
    let timer = move || {
        // glibc leaves the small blocks of the last tree unmerged until a large one is asked for.
        // Otherwise this parser would pay for that, and its time would vary by half.
        drop(black_box(Vec::<u8>::with_capacity(100_000)));
        timing::seconds(&parser, text)
    };
    Ok((name, Box::new(timer)))
}

fn luac(file: &Path) -> Result<f64> {
    let start = Instant::now();
    let status =
        Command::new("luac5.4").arg("-p").arg(file).status().context("cannot run luac5.4")?;
    ensure!(status.success(), "luac5.4 refuses the Lua files");
    Ok(start.elapsed().as_secs_f64())
}
