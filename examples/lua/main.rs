//! All of Lua 5.4's syntax, from bytes to a typed tree with spans:
//! `cargo run --release --example lua -- [--short] FILE...`.
//!
//! It checks syntax alone: not labels, `break`, attribute names, or where `...` may stand.

mod ast;
#[path = "../files/mod.rs"]
mod files;
mod grammar;
mod literals;

use files::Problems;
use grammar::lua;

fn main() -> std::process::ExitCode {
    files::check_all("lua", |bytes| {
        let text = literals::without_shebang(bytes);
        Problems::Syntax(match lua::block(&text) {
            Ok(_) => Vec::new(),
            Err(_) => lua::BlockParser::new().recover(&text).errors,
        })
    })
}
