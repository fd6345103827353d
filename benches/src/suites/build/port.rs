//! RustPython's parser, with its LALRPOP grammar replaced by what `parsegen import` makes of it.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use parsegen_cli::read;

use super::package::{Package, Profile, ROOT};
use super::python::{published, theirs};
use super::{best, source};
use crate::report::Table;

const FEATURES: &str = "default-features = false, features = ['num-bigint']";

pub fn run() -> Result<()> {
    let original = published("rustpython-parser")?;
    let tests = ported("python_port_tests", &original, "", "")?.test("rustpython-parser")?;
    let passed =
        tests.lines().filter_map(|it| it.strip_prefix("test result: ok. ")?.split(' ').next());
    let passed: usize = passed.map(str::parse::<usize>).sum::<Result<_, _>>()?;
    println!("After the port, all {passed} of RustPython's own tests pass.");

    let mut table = Table::new("RustPython's parser, before and after `parsegen import`");
    compare(&original, &mut table)?;
    let packages =
        [("LALRPOP", theirs()?), ("parsegen", ported("python_port", &original, "", "")?)];
    for (name, profile) in [("debug", Profile::Debug), ("release", Profile::Release)] {
        let best = best(packages.len(), |index| packages[index].1.rebuild(profile))?;
        for ((row, _), seconds) in packages.iter().zip(&best) {
            table.set(row, &format!("{name} rebuild, s"), format_args!("{seconds:.1}"));
        }
    }
    print!("{table}");
    Ok(())
}

fn compare(original: &Path, table: &mut Table) -> Result<()> {
    let other =
        format!("published = {{ package = 'rustpython-parser', version = '=0.4.0', {FEATURES} }}");
    let package = ported("python_both", original, &other, &source("benches/port/compare.rs")?)?;
    let output = package.run(inputs::python::library()?.into_iter().map(|it| it.name))?;
    let figures: Vec<f64> = output.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let [files, bytes, refused, before, after] = figures[..] else { bail!("it printed {output}") };
    println!(
        "{files} files ({:.1} MB) and their first halves give equal trees, or for {refused} texts equal errors.\n",
        bytes / 1e6
    );
    for (row, seconds) in [("LALRPOP", before), ("parsegen", after)] {
        table.set(row, "MB/s", format_args!("{:.1}", bytes / seconds / 1e6));
    }
    Ok(())
}

/// A package that depends on a copy of RustPython's parser, with all that a person has to change.
fn ported(name: &str, original: &Path, dependency: &str, main: &str) -> Result<Package> {
    let dependencies = format!(
        "[dependencies]\nported = {{ package = 'rustpython-parser', path = 'rustpython', {FEATURES} }}\n{dependency}"
    );
    let document = read::load(original.join("src/python.lalrpop")).map_err(|it| anyhow!("{it}"))?;
    let port = document.source.port.context("it was not read as LALRPOP's")?;
    let rust = port.translation.rust(document.grammar.method);
    let root = if main.is_empty() { "src/lib.rs" } else { "src/main.rs" };
    let package =
        Package::new(name, &dependencies, &[("rustpython/src/python.rs", ""), (root, main)])?
            .with_copy(original, "rustpython")?;
    let glue = source("benches/port/glue.rs")?;
    let parsegen = format!("[dependencies.parsegen-grammar]\npath = '{ROOT}'\n");
    // In a file, what stands from the first text up to the second makes way for the third.
    let edits = [
        ("Cargo.toml", "[dependencies.lalrpop-util]", "[dependencies.log]", parsegen.as_str()),
        ("build.rs", "const SOURCE", "fn gen_phf", "Ok(())\n}\n"),
        ("src/lib.rs", "#[rustfmt::skip]\nmod python", "", "mod python;"),
        ("src/python.rs", "", "", &rust),
        ("src/parser.rs", "pub(super) use lalrpop_util", "\n", ""),
        (
            "src/parser.rs",
            "python::TopParser",
            "\n            lexer",
            "python::TopParser::new().parse_keeping_token(",
        ),
        ("src/parser.rs", "parse_error_from_lalrpop(e", ",", "parse_error(e"),
        ("src/parser.rs", "// Convert `lalrpop_util", "impl std::fmt::Display", &glue),
        ("src/string.rs", "LalrpopError, ", "Parse,", ""),
        ("src/string.rs", "impl From<FStringError> for LalrpopError", "#[cfg(test)]", ""),
    ];
    for (file, from, up_to, new) in edits {
        package.edit(&format!("rustpython/{file}"), |text| {
            let start = text.find(from).with_context(|| format!("{file} has no `{from}`"))?;
            let length =
                if up_to.is_empty() { Some(text.len() - start) } else { text[start..].find(up_to) };
            text.replace_range(
                start..start + length.with_context(|| format!("{file} has no `{up_to}`"))?,
                new,
            );
            Ok(())
        })?;
    }
    package.fetched()
}
