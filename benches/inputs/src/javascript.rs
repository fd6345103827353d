//! Three well-known programs, as they are published.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use crate::Input;

const BUILDS: [(&str, &str); 3] = [
    ("jquery@3.7.1", "jquery/dist/jquery.js"),
    ("three@0.160.0", "three/build/three.js"),
    ("typescript@5.3.3", "typescript/lib/typescript.js"),
];

/// npm fetches them the first time.
pub fn builds() -> Result<Vec<Input>> {
    let read = |(package, file): (&str, &str)| {
        Ok(Input::new(package, fs::read_to_string(fetch(package, file)?)?))
    };
    BUILDS.into_iter().map(read).collect()
}

/// The files that jQuery and three.js are written in.
pub fn sources() -> Result<Vec<Input>> {
    let mut files = Vec::new();
    for (package, folder) in [(BUILDS[0].0, "jquery/src"), (BUILDS[1].0, "three/src")] {
        for entry in WalkDir::new(fetch(package, folder)?).sort_by_file_name() {
            let path = entry?.into_path();
            if path.extension().is_some_and(|extension| extension == "js") {
                files.push(Input::new(path.display().to_string(), fs::read_to_string(&path)?));
            }
        }
    }
    Ok(files)
}

fn fetch(package: &str, part: &str) -> Result<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/npm");
    let path = folder.join("node_modules").join(part);
    if !path.exists() {
        let mut npm = Command::new("npm");
        npm.args(["install", "--silent", "--ignore-scripts", package, "--prefix"]).arg(&folder);
        ensure!(npm.status().context("cannot run npm")?.success(), "npm cannot get {package}");
    }
    Ok(path)
}
