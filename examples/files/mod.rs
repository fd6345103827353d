//! The command line that the examples of whole languages share: `[--short] FILE...`.

use std::io::{Read, Write};
use std::path::Path;
use std::process::ExitCode;

use parsegen::ParseError;

/// What is wrong with a file.
pub enum Problems {
    Syntax(Vec<ParseError>),
    /// As `LINE:COLUMN: message`.
    Encoding(String),
}

impl Problems {
    /// Those that `check` finds, unless the bytes are no text.
    #[allow(dead_code, reason = "Lua takes any bytes")]
    pub fn of_utf8(bytes: &[u8], check: impl Fn(&str) -> Vec<ParseError>) -> Self {
        match str::from_utf8(bytes) {
            Ok(text) => Self::Syntax(check(text)),
            Err(error) => {
                let valid = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
                let last_line = valid.rsplit('\n').next().unwrap_or_default();
                let (line, column) = (valid.split('\n').count(), last_line.chars().count() + 1);
                Self::Encoding(format!("{line}:{column}: the text is not valid UTF-8"))
            }
        }
    }
}

/// Checks each file, and prints all that is wrong with it. Succeeds if nothing is.
#[allow(dead_code, reason = "JavaScript has two kinds of file")]
pub fn check_all(name: &str, check: impl Fn(&[u8]) -> Problems) -> ExitCode {
    check_all_as(name, &[], |_, text| check(text))
}

/// The same, with flags of which one may be given, to say what the files are. Each comes with its help.
pub fn check_all_as(
    name: &str,
    kinds: &[(&str, &str)],
    check: impl Fn(Option<&str>, &[u8]) -> Problems,
) -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args_os()
        .skip(1)
        .partition(|argument| argument.as_encoded_bytes().starts_with(b"--"));
    let (short, others): (Vec<_>, Vec<_>) = flags.iter().partition(|&flag| flag == "--short");
    let kind = kinds.iter().map(|kind| kind.0).find(|&kind| others.contains(&&kind.into()));
    if paths.is_empty() || others.len() > usize::from(kind.is_some()) {
        let choice = Vec::from_iter(kinds.iter().map(|kind| kind.0)).join(" | ");
        let choice = if kinds.is_empty() { choice } else { format!("[{choice}] ") };
        eprintln!("usage: {name} {choice}[--short] FILE...\n");
        for (flag, help) in
            kinds.iter().chain(&[("--short", "one line for each error"), ("-", "standard input")])
        {
            eprintln!("  {flag:8}  {help}");
        }
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    let mut stderr = std::io::BufWriter::new(std::io::stderr());
    for path in paths.iter().map(Path::new) {
        let messages = match read(path).map(|text| (check(kind, &text), text)) {
            Err(error) => vec![format!(" {error}")],
            Ok((Problems::Encoding(message), _)) => vec![message],
            Ok((Problems::Syntax(errors), text)) if short.is_empty() => {
                errors.iter().map(|error| error.render(&text) + "\n").collect()
            }
            Ok((Problems::Syntax(errors), text)) => {
                errors.iter().map(|error| one_line(error, &text)).collect()
            }
        };
        for message in messages {
            status = ExitCode::FAILURE;
            // If nobody is reading, the exit status still tells.
            let _ = writeln!(stderr, "{}:{message}", path.display());
        }
    }
    status
}

fn read(path: &Path) -> std::io::Result<Vec<u8>> {
    if path.as_os_str() != "-" {
        return std::fs::read(path);
    }
    let mut text = Vec::new();
    std::io::stdin().read_to_end(&mut text)?;
    Ok(text)
}

fn one_line(error: &ParseError, text: &[u8]) -> String {
    let Some(opener) = error.opener().filter(|_| error.is_incomplete()) else {
        return error.to_string();
    };
    let line = 1 + text[..opener.start].iter().filter(|&&byte| byte == b'\n').count();
    format!("{error} (to close the `{}` on line {line})", text[opener].escape_ascii())
}
