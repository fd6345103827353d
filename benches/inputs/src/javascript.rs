//! The published builds of three well-known programs.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::Input;

const BUILDS: [(&str, &str); 3] = [
    ("jquery@3.7.1", "jquery/dist/jquery.js"),
    ("three@0.160.0", "three/build/three.js"),
    ("typescript@5.3.3", "typescript/lib/typescript.js"),
];

/// npm fetches them the first time.
pub fn builds() -> Result<Vec<Input>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/npm");
    let read = |(package, file): (&str, &str)| {
        let path = folder.join("node_modules").join(file);
        if !path.exists() {
            let mut npm = Command::new("npm");
            npm.args(["install", "--silent", "--ignore-scripts", package, "--prefix"]).arg(&folder);
            ensure!(npm.status().context("cannot run npm")?.success(), "npm cannot get {package}");
        }
        Ok(Input::new(package, std::fs::read_to_string(path)?))
    };
    BUILDS.into_iter().map(read).collect()
}
