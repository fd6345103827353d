//! How much longer ten times the input takes. Both sizes are timed in the same rounds.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};
use inputs::{Input, arithmetic, json};
use model::Contender;
use ours::growth::{catching, flat};
use ours::lua::BlockParser;

use crate::report::Table;
use crate::{Options, check, contenders, timing};

const SIZES: [usize; 2] = [500_000, 5_000_000];
const ERRORS: [usize; 2] = [100, 1_000];

pub fn run(options: &Options) -> Result<()> {
    let mut table = Table::new("Ten times the input, times as long");
    column(&mut table, contenders::json(), json::generated, options)?;
    column(&mut table, contenders::arithmetic(), arithmetic::random, options)?;
    print!("{table}");
    errors(options)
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

/// Work that is ready to be timed. It returns how many errors it dealt with.
type Job = Box<dyn Fn() -> usize>;

fn errors(options: &Options) -> Result<()> {
    let mut table = Table::new("Ten times the errors in ten times the text");
    let mut row = |name: &str, job: fn(usize) -> Job| {
        let jobs = ERRORS.map(job);
        ensure!(jobs.iter().map(|job| job()).eq(ERRORS), "{name}: another number of errors");
        let best = timing::best_of(options, jobs.len(), |index| {
            let start = Instant::now();
            black_box(jobs[index]());
            start.elapsed().as_secs_f64()
        });
        table.set(name, "1,000 errors, ms", format_args!("{:.1}", best[1] * 1e3));
        table.set(name, "times as long", format_args!("{:.1}", best[1] / best[0]));
        Ok(())
    };
    row("Lua statements", statements)?;
    row("A Lua chain of `..`", chain)?;
    row("`error` on a deep stack", error_alternatives)?;
    row("Rendering, in one line", rendering)?;
    print!("{table}");
    Ok(())
}

fn recover_lua(text: String) -> Job {
    Box::new(move || BlockParser::new().max_depth(usize::MAX).recover(text.as_bytes()).errors.len())
}

fn statements(errors: usize) -> Job {
    let four =
        "local a = f(1, 2\nif a then b = = 3 end\nfor i = 1, 2 do print(i end\nc = { 1 2 }\n";
    recover_lua(four.repeat(errors / 4))
}

fn chain(errors: usize) -> Job {
    recover_lua(format!("x = {}a", "a .. a .. a .. a .. .. ".repeat(errors)))
}

fn error_alternatives(errors: usize) -> Job {
    let text = ("a = b; ".repeat(8) + "a b; ").repeat(errors) + "end";
    Box::new(move || catching::StatementsParser::new().recover(&text).errors.len())
}

/// The larger text is one line of 10 MB.
fn rendering(errors: usize) -> Job {
    let text = format!("[{}1]", ("123456, ".repeat(1_250) + "1 2,").repeat(errors));
    let found = flat::NumbersParser::new().recover(&text).errors;
    Box::new(move || found.iter().filter(|error| error.render(&text).contains('^')).count())
}
