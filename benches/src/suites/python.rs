//! Python's standard library, to a tree.

use std::any::Any;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use inputs::Input;
use model::Contender;
use peers::python::{keep_tokens, ruff, rustpython};

use crate::report::Table;
use crate::{Options, allocator, timing};

type Parser = Contender<Box<dyn Any>>;

fn parsers(options: &Options) -> Vec<Parser> {
    fn boxed(tree: Option<impl Any>) -> Option<Box<dyn Any>> {
        Some(Box::new(tree?))
    }
    options.select(vec![
        Contender::generator("parsegen", |text| boxed(python::parse(text).ok())),
        Contender::written("Ruff", |text| boxed(ruff(text))),
        Contender::generator("RustPython", |text| boxed(rustpython(text))),
    ])
}

/// The files that parsegen and Ruff accept. It is an error if they differ on any, or in any tree.
fn checked_files() -> Result<Vec<Input>> {
    let mut accepted = Vec::new();
    for input @ Input { text, .. } in inputs::python::library()? {
        match (python::parse(text), ruff(text)) {
            (Ok(ours), Some(theirs)) if ours == theirs.syntax().body => accepted.push(input),
            (Ok(_), Some(_)) => bail!("the trees of {} differ", input.name),
            (Ok(_), None) => bail!("only Ruff refuses {}", input.name),
            (Err(error), Some(_)) => bail!("only parsegen refuses {}:{error}", input.name),
            (Err(_), None) => {}
        }
    }
    Ok(accepted)
}

pub fn run(options: &Options) -> Result<()> {
    let (files, parsers) = (checked_files()?, parsers(options));
    let bytes = files.iter().map(|it| it.text.len()).sum::<usize>() as f64;
    println!(
        "parsegen and Ruff accept the same {} files ({:.1} MB), with equal trees.\n",
        files.len(),
        bytes / 1e6
    );

    // The last row is only the keeping of Ruff's tokens.
    let mut rows = vec![vec![Times::UNKNOWN; files.len()]; parsers.len() + 1];
    for index in timing::turns(options, rows.len()) {
        for (&Input { text, .. }, best) in files.iter().zip(&mut rows[index]) {
            best.lower_to(match parsers.get(index) {
                Some(parser) => Times::of(|| parser.run(text)),
                None => {
                    let parsed = ruff(text).context("Ruff has changed its mind")?;
                    Times::of(|| keep_tokens(parsed.tokens(), text.len()))
                }
            });
        }
    }
    let sums = |time: fn(&Times) -> f64| {
        Vec::from_iter(rows.iter().map(|row| row.iter().map(time).sum::<f64>()))
    };
    let (best, best_with_drop) = (sums(|it| it.to_make), sums(|it| it.with_drop));
    let mut table = Table::new("Python's standard library");
    for (index, parser) in parsers.iter().enumerate() {
        let mut set = |column, figure: String| table.set(parser.name, column, figure);
        set("MB/s", format!("{:.1}", bytes / best[index] / 1e6));
        set("times as long as the first", format!("{:.2}", best[index] / best[0]));
        set("the same, with the drop", format!("{:.2}", best_with_drop[index] / best_with_drop[0]));
        let results = files.iter().map(|it| allocator::measure(|| parser.run(it.text)));
        let (refused, held) = results.fold((0, 0), |(refused, held), (tree, usage)| {
            (refused + usize::from(tree.is_none()), held + usage.held_bytes)
        });
        set("bytes held for each byte", format!("{:.1}", held as f64 / bytes));
        set("files refused", refused.to_string());
    }
    print!("{table}");
    if let Some(index) = parsers.iter().position(|it| it.name == "Ruff") {
        println!(
            "Keeping its tokens is {:.1}% of Ruff's time.\n",
            100.0 * best[parsers.len()] / best[index]
        );
    }
    Ok(())
}

/// In seconds. A pass over all files is long enough to meet a slow spell, so each file keeps its own best.
#[derive(Clone, Copy)]
struct Times {
    to_make: f64,
    with_drop: f64,
}

impl Times {
    const UNKNOWN: Self = Self { to_make: f64::INFINITY, with_drop: f64::INFINITY };

    fn of<T>(make: impl FnOnce() -> T) -> Self {
        let start = Instant::now();
        let value = black_box(make());
        let to_make = start.elapsed().as_secs_f64();
        drop(value);
        // glibc merges small freed blocks only when it next deals with a large one. That is part of the drop,
        // and would else count towards the next parse.
        drop(black_box(Vec::<u8>::with_capacity(100_000)));
        Self { to_make, with_drop: start.elapsed().as_secs_f64() }
    }

    fn lower_to(&mut self, other: Self) {
        self.to_make = self.to_make.min(other.to_make);
        self.with_drop = self.with_drop.min(other.with_drop);
    }
}

/// Comments, and line breaks that do not count, are no tokens here. `newline`, `indent` and `dedent` are.
pub fn count_instructions(options: &Options) -> Result<()> {
    let parsed = inputs::python::library()?.into_iter().filter_map(|it| ruff(it.text));
    let tokens: usize =
        parsed.map(|it| it.tokens().iter().filter(|it| !it.kind().is_trivia()).count()).sum();
    let mut table = Table::new("Python's standard library, by callgrind");
    for Contender { name, .. } in parsers(options) {
        let mut valgrind = Command::new("valgrind");
        valgrind.args([
            "--tool=callgrind",
            "--callgrind-out-file=/dev/null",
            "--toggle-collect=*watched_parse*",
        ]);
        valgrind.arg(std::env::current_exe()?).args([
            "--only",
            "python-once",
            "--contenders",
            name,
        ]);
        let output = valgrind.output().context("cannot run valgrind")?;
        let report = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "valgrind failed:\n{report}");
        let count = report.split("Collected :").nth(1).and_then(|it| it.split_whitespace().next());
        let count: usize = count.context("valgrind gave no count")?.parse()?;
        table.set(name, "instructions a token", count / tokens);
    }
    print!("{table}");
    Ok(())
}

pub fn run_once(options: &Options) -> Result<()> {
    #[inline(never)]
    fn watched_parse(parser: &Parser, text: &'static str) -> Option<Box<dyn Any>> {
        black_box(parser.run(text))
    }
    let files = inputs::python::library()?;
    for parser in parsers(options) {
        files.iter().for_each(|it| _ = Times::of(|| watched_parse(&parser, it.text)));
    }
    Ok(())
}
