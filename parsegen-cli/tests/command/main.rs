//! The `parsegen` command, run as users run it, and its readers.

mod behaviour;
mod bnf;
mod corpus;
mod ebnf;
mod generate;
mod grmtools;
mod import;
mod lalrpop;
mod lexer;
mod mutations;
mod oracles;
mod outputs;
mod pasted;
mod report;
mod rust;
mod yacc;

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use parsegen_cli::read::Document;
use serde_json::Value;

/// What a call printed, and its exit status.
#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

/// Runs the command among the grammars of these tests.
fn run(arguments: &[&str]) -> Run {
    piped(arguments, "")
}

fn piped(arguments: &[&str], stdin: impl Into<Vec<u8>>) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_parsegen"));
    command.current_dir(grammar("")).env_remove("CLICOLOR_FORCE");
    let output = command.args(arguments).write_stdin(stdin).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

impl Run {
    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    fn fine(self) -> Self {
        assert_eq!(self.status, 0, "{self:?}");
        self
    }

    #[track_caller]
    fn fails(&self, status: i32, message: &str) {
        assert!(self.status == status && self.err.contains(message), "{self:?}");
    }
}

fn grammar(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/grammars").join(name)
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn corpus(name: &str) -> PathBuf {
    Path::new(&std::env::var_os("PARSEGEN_CORPUS").expect("PARSEGEN_CORPUS is set")).join(name)
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

/// The rules on one line, with a space between symbols.
fn rules(document: &Document) -> String {
    let rules = document.grammar.rules.iter().map(|rule| {
        let alternatives: Vec<_> = rule.alternatives.iter().map(ToString::to_string).collect();
        format!("{}: {}", rule.name.text, alternatives.join(" | "))
    });
    rules.collect::<Vec<_>>().join("; ")
}

/// Builds and runs a crate of these files that depends on parsegen, with warnings denied.
fn run_fresh_crate(name: &str, files: &[(String, String)]) {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fresh");
    let folder = root.join(name);
    std::fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[lints.rust]\nwarnings = 'deny'\n\
         [dependencies]\nparsegen-grammar = {{ path = '{}' }}\n",
        workspace().display()
    );
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(workspace().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    for (file, contents) in files {
        std::fs::write(folder.join("src").join(file), contents).unwrap();
    }
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(&folder).env("CARGO_TARGET_DIR", root.join("target"));
    cargo.args(["run", "--quiet", "--offline"]).assert().success();
}
