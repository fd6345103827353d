//! Tests that build a crate of their own, as a user would.

mod contexts;
mod editor;
mod forks;
mod ladders;
mod lexers;
mod operators;
mod parsers;
mod pieces;
mod setups;
mod trees;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// How many times the usual number of grammars to try.
fn effort() -> usize {
    std::env::var("PARSEGEN_EFFORT").map_or(1, |it| it.parse().unwrap())
}

/// A package outside the workspace. All of them share a target folder, so the macro is built once.
struct Crate(PathBuf);

impl Crate {
    /// `dependencies` may say `ROOT` for the checkout.
    fn new(name: &str, edition: u32, dependencies: &str) -> Self {
        let this = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("fresh").join(name));
        std::fs::create_dir_all(this.0.join("src")).unwrap();
        let dependencies = dependencies.replace("ROOT", ROOT);
        let package =
            format!("[package]\nname = '{name}'\nversion = '0.0.0'\nedition = '{edition}'\n");
        this.write(
            "Cargo.toml",
            &format!("{package}[dependencies]\n{dependencies}\n[workspace]\n"),
        );
        // With the workspace's versions, all that it needs is already downloaded.
        std::fs::copy(Path::new(ROOT).join("Cargo.lock"), this.0.join("Cargo.lock")).unwrap();
        this
    }

    fn with_parsegen(name: &str, edition: u32) -> Self {
        Self::new(name, edition, "parsegen-grammar = { path = 'ROOT' }")
    }

    fn write(&self, path: &str, text: &str) -> &Self {
        std::fs::write(self.0.join(path), text).unwrap();
        self
    }

    /// Returns what the command printed. It must succeed without a warning.
    fn cargo(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// What the compiler says of a crate that must not build.
    fn errors(&self) -> String {
        let output = self.run("build");
        assert!(!output.status.success());
        String::from_utf8(output.stderr).unwrap()
    }

    fn run(&self, arguments: &str) -> Output {
        Command::new(env!("CARGO"))
            .args(arguments.split(' '))
            .args(["--offline", "--quiet"])
            .current_dir(&self.0)
            .envs([("CARGO_INCREMENTAL", "0"), ("CARGO_PROFILE_DEV_DEBUG", "false")])
            .env("CARGO_TARGET_DIR", self.0.with_file_name("target"))
            .output()
            .unwrap()
    }
}
