//! A TOML 1.0 parser: `cargo run --release --example toml -- [--short] FILE...`.

#[path = "../files/mod.rs"]
mod files;
mod grammar;
mod scalars;
#[allow(dead_code, reason = "only the tests look at the values")]
mod tables;
#[cfg(test)]
mod tests;

use files::Problems;
use grammar::toml;
use tables::Document;

/// Values are dropped by recursion, so their depth needs a bound.
const MAX_DEPTH: usize = 500;

fn main() -> std::process::ExitCode {
    let parser = toml::FileParser::new().max_depth(MAX_DEPTH);
    let errors = |text: &str| parser.recover(text, &mut Document::default()).errors;
    files::check_all("toml", |bytes| Problems::of_utf8(bytes, errors))
}
