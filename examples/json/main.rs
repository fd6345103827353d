//! A strict JSON parser (RFC 8259) that reports all the errors in a file:
//! `cargo run --release --example json -- [--short] FILE...`.

#[path = "../files/mod.rs"]
mod files;
mod grammar;

use files::Problems;
use grammar::json;

fn main() -> std::process::ExitCode {
    // `recover` alone would do, but `parse` is faster on a valid text.
    let errors = |text: &str| match json::value(text) {
        Ok(_) => Vec::new(),
        Err(_) => json::ValueParser::new().recover(text).errors,
    };
    files::check_all("json", |bytes| Problems::of_utf8(bytes, errors))
}
