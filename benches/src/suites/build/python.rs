//! Rebuilds of two whole parsers of Python, each with its lexer and actions, after an edit to the grammar.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::package::{Package, Profile, ROOT};
use super::{best, source};
use crate::report::Table;

const RUSTPYTHON: &str = "[dependencies]
rustpython-parser = { path = 'rustpython', default-features = false, features = ['lalrpop', 'num-bigint'] }";

pub fn run() -> Result<()> {
    let packages = [("parsegen", ours()?), ("LALRPOP", theirs()?)];
    let mut table = Table::new("Rebuilding a parser of Python");
    for (name, profile) in [("debug", Profile::Debug), ("release", Profile::Release)] {
        let best = best(packages.len(), |index| packages[index].1.rebuild(profile))?;
        for ((row, _), seconds) in packages.iter().zip(&best) {
            table.set(row, &format!("{name}, s"), format_args!("{seconds:.1}"));
        }
    }
    print!("{table}");
    Ok(())
}

fn ours() -> Result<Package> {
    let manifest = source("benches/python/Cargo.toml")?.replace("../..", "ROOT");
    let dependencies = &manifest[manifest.find("[dependencies]").context("no dependencies")?..];
    let manifest = format!("[lib]\npath = 'benches/python/src/lib.rs'\n{dependencies}");
    let mut package =
        Package::new("python_ours", &manifest, &[("examples/python/grammar.rs", "")])?;
    for folder in ["examples/python", "benches/python/src"] {
        package = package.with_copy(&Path::new(ROOT).join(folder), folder)?;
    }
    Ok(package)
}

/// With the feature `lalrpop`, its build script generates the parser again when the grammar has changed.
pub fn theirs() -> Result<Package> {
    let files = [("rustpython/src/python.lalrpop", ""), ("src/lib.rs", "")];
    let package = Package::new("python_lalrpop", RUSTPYTHON, &files)?;
    package.with_copy(&published("rustpython-parser")?, "rustpython")?.fetched()
}

/// Where Cargo has unpacked one of our dependencies.
pub fn published(name: &str) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--format-version=1"]).current_dir(env!("CARGO_MANIFEST_DIR"));
    let metadata: serde_json::Value = serde_json::from_slice(&cargo.output()?.stdout)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let manifest =
        packages.find(|it| it["name"] == name).and_then(|it| it["manifest_path"].as_str());
    Ok(Path::new(manifest.with_context(|| format!("Cargo does not know {name}"))?)
        .with_file_name(""))
}
