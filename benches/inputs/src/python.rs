//! The standard library of the `python3` on the path, with its tests.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::Input;

const LIST: &str = "
import pathlib, sysconfig
for path in sorted(pathlib.Path(sysconfig.get_path('stdlib')).rglob('*.py')):
    if 'site-packages' not in path.parts: print(path)";

/// The files that are UTF-8.
pub fn library() -> Result<Vec<Input>> {
    let output =
        Command::new("python3").args(["-c", LIST]).output().context("cannot run python3")?;
    ensure!(output.status.success(), "python3 cannot list its library");
    let mut inputs = Vec::new();
    for path in String::from_utf8(output.stdout)?.lines() {
        let bytes = std::fs::read(path).with_context(|| format!("cannot read {path}"))?;
        inputs.extend(String::from_utf8(bytes).map(|text| Input::new(path, text)));
    }
    Ok(inputs)
}
