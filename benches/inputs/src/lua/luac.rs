//! Asks `luac5.4 -p` whether a text is Lua.

use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    /// A token stands where the grammar allows none such.
    SyntaxError,
    /// Refused for a reason outside the grammar: a bad token, `break` outside a loop, and so on.
    OtherError,
}

pub fn verdict(text: &str) -> Result<Verdict> {
    let mut luac = Command::new("luac5.4")
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .context("cannot run luac5.4; is Debian's `lua5.4` installed?")?;
    match luac.stdin.take().expect("it is piped").write_all(text.as_bytes()) {
        // luac stops reading at the first error.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
        written => written.context("cannot write to luac5.4")?,
    }
    let output = luac.wait_with_output()?;
    Ok(if output.status.success() {
        Verdict::Valid
    } else if is_about_syntax(&String::from_utf8_lossy(&output.stderr)) {
        Verdict::SyntaxError
    } else {
        Verdict::OtherError
    })
}

/// Such a message reads `luac5.4: stdin:7: 'end' expected (to close 'if' at line 2) near <eof>`.
fn is_about_syntax(message: &str) -> bool {
    let Some((cause, _)) = message.split_once(" near ") else {
        return false;
    };
    let cause = cause.split_once(" (to close ").map_or(cause, |(cause, _)| cause);
    [" expected", "unexpected symbol", "syntax error"].iter().any(|end| cause.ends_with(end))
}
