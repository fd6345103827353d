//! Real Lua files, to a tree and with no actions.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use model::Contender;

use crate::report::Table;
use crate::{Options, timing};

/// luac gets this many copies of the text, so that starting it hardly counts.
const COPIES: usize = 10;

pub fn run(options: &Options) -> Result<()> {
    let text = inputs::lua::as_one_text()?.text;
    let (ours, bare) =
        (Contender::generator("", ours::lua::parse), Contender::generator("", ours::lua::check));
    let full_moon = Contender::written("", peers::lua::full_moon::parse);
    ensure!(
        ours.run(text).is_some() && bare.run(text).is_some() && full_moon.run(text).is_some(),
        "a parser refused the Lua files"
    );

    let (long, empty) = (tempfile::NamedTempFile::new()?, tempfile::NamedTempFile::new()?);
    std::fs::write(long.path(), text.repeat(COPIES))?;
    let luac = |file: &tempfile::NamedTempFile| -> Result<f64> {
        let start = Instant::now();
        let status = Command::new("luac5.4")
            .arg("-p")
            .arg(file.path())
            .status()
            .context("cannot run luac5.4")?;
        ensure!(status.success(), "luac5.4 refused the Lua files");
        Ok(start.elapsed().as_secs_f64())
    };
    luac(&long)?;
    let best = timing::best_of(options, 5, |index| match index {
        0 => timing::seconds(&ours, text),
        1 => timing::seconds(&full_moon, text),
        2 => timing::seconds(&bare, text),
        _ => luac(if index == 3 { &long } else { &empty }).unwrap_or(f64::INFINITY),
    });

    let mut table = Table::new(format!("Lua, {} kB", text.len() / 1000));
    let rows = [
        ("To a tree", best[0], "full_moon", best[1]),
        ("No actions", best[2], "luac5.4 -p", (best[3] - best[4]) / COPIES as f64),
    ];
    for (row, ours, peer, theirs) in rows {
        let speed = |seconds: f64| format!("{:.0}", text.len() as f64 / seconds / 1e6);
        table.set(row, "parsegen, MB/s", speed(ours));
        table.set(row, "peer", peer);
        table.set(row, "peer, MB/s", speed(theirs));
        table.set(row, "times as fast", format_args!("{:.2}", theirs / ours));
    }
    print!("{table}");
    Ok(())
}
