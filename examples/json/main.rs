//! A strict JSON parser (RFC 8259) that reports all the errors in a file:
//! `cargo run --release --example json -- [--short] FILE...`.

#[path = "../files/mod.rs"]
mod files;
mod grammar;

use files::Problems;
use grammar::json;

fn main() -> std::process::ExitCode {
    files::check_all("json", |bytes| match str::from_utf8(bytes) {
        // `recover` alone would do, but `parse` is faster on a valid text.
        Ok(text) if json::value(text).is_ok() => Problems::Syntax(Vec::new()),
        Ok(text) => Problems::Syntax(json::ValueParser::new().recover(text).errors),
        Err(error) => {
            let valid = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
            let last_line = valid.rsplit('\n').next().unwrap_or_default();
            let (line, column) = (valid.split('\n').count(), last_line.chars().count() + 1);
            Problems::Encoding(format!("{line}:{column}: the text is not valid UTF-8"))
        }
    })
}
