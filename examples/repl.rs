//! A calculator that reads lines as they are typed: `cargo run --example repl`.
//!
//! One push parser takes each statement. It is fed a line at a time from a buffer that is used again, and
//! says whether the statement is complete or needs another line.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

type Variables = HashMap<String, f64>;

parsegen::grammar! {
    mod calc(variables: &mut Variables) {
        skip r"\s+";
        token NAME = r"[a-z]+";
        token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?" => |text| text.parse()?;

        left "+" "-";
        left "*" "/";

        pub rule statement: Option<f64> {
            name:NAME "=" value:expr => {
                variables.insert(name.to_owned(), value);
                None
            }
            expr?,
        }

        rule expr: f64 {
            a:expr "+" b:expr => a + b,
            a:expr "-" b:expr => a - b,
            a:expr "*" b:expr => a * b,
            a:expr "/" b:expr => a / b,
            "(" expr ")",
            name:NAME => *variables.get(name).ok_or(format!("`{name}` has no value"))?,
            NUMBER,
        }
    }
}

fn repl(mut input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    let (mut variables, mut line) = (Variables::new(), String::new());
    loop {
        let mut push = calc::StatementParser::new().push_parser(&mut variables);
        let mut prompt = "> ";
        let outcome = loop {
            write!(output, "{prompt}")?;
            output.flush()?;
            line.clear();
            let is_at_end = input.read_line(&mut line)? == 0;
            if is_at_end && prompt == "> " {
                return writeln!(output);
            }
            if let Err(error) = push.feed_copy(&line) {
                break Err(error);
            }
            if is_at_end || push.expected().any(|token| token.is_end()) {
                break push.finish();
            }
            prompt = ". ";
        };
        match outcome {
            Ok(Some(value)) => writeln!(output, "{value}")?,
            Ok(None) => {}
            Err(error) => writeln!(output, "error: {}", error.message())?,
        }
    }
}

fn main() -> io::Result<()> {
    repl(io::stdin().lock(), io::stdout())
}

#[test]
fn a_statement_goes_on_until_it_is_complete() {
    let mut output = Vec::new();
    repl(&b"side = (1 +\n2)\n\nside *\nside\n1 )\nx\n(1"[..], &mut output).unwrap();
    let expected = "> . > > . 9\n\
        > error: expected `*`, `+`, `-`, `/` or end of input, found `)`\n\
        > error: `x` has no value\n\
        > . error: expected `)`, `*`, `+`, `-` or `/`, found end of input\n\
        > \n";
    assert_eq!(String::from_utf8(output).unwrap(), expected);
}
