//! `parsegen generate`.

use std::io::Write;

use parsegen_core::diagnostic::Diagnostic;
use serde_json::Value;

use crate::console;
use crate::failure::{Failure, Outcome, Status};
use crate::generate::Generator;
use crate::output::Output;
use crate::parse::Parser;
use crate::subject::{MethodArgs, failure, warn};

/// Print sentences that the grammar's parser accepts
///
/// For a grammar! with its own lexer they are real text, and otherwise the names of tokens. Each
/// ends in a line break. The same seed gives the same sentences.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen generate src/json.rs --count 100 --size 50 --seed 7
  parsegen generate src/lua.rs --cover --json")]
pub struct Args {
    /// How many sentences
    #[arg(short = 'n', long, value_name = "N", default_value = "10")]
    count: usize,
    /// About how many tokens each has
    #[arg(long, value_name = "N", default_value = "20")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=100_000))]
    size: u32,
    /// Where the random numbers start
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// A small set that uses every production, in place of random sentences
    #[arg(long, conflicts_with = "count")]
    cover: bool,
    /// The rule to start from [default: the first entry]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Print a JSON array, which keeps sentences of several lines apart
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub grammar: MethodArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let subject = args.grammar.analyze()?;
    let parser = Parser::new(&subject)?;
    let refusal =
        |error: Box<Diagnostic>| failure(Status::Refused, &subject.document, vec![*error]);
    let entry = subject.entry(args.start.as_deref())?;
    let mut generator = Generator::new(&subject, &parser, entry, args.seed).map_err(refusal)?;
    warn(&subject.document, generator.doubts());
    let mut collected = Vec::new();
    let mut emit = |sentence: Vec<u8>| -> Outcome<()> {
        if !args.json {
            return Ok(out.write_all(&[&sentence[..], b"\n"].concat())?);
        }
        let text = String::from_utf8(sentence);
        collected.push(
            text.map_err(|_| Failure::wrong("a sentence is not UTF-8, so JSON cannot hold it"))?,
        );
        Ok(())
    };
    if args.cover {
        let (sentences, misses) =
            console::working("covering", || generator.cover(args.size as usize));
        warn(&subject.document, misses);
        sentences.into_iter().try_for_each(emit)?;
    } else {
        (0..args.count)
            .try_for_each(|_| emit(generator.random(args.size as usize).map_err(refusal)?))?;
    }
    if args.json {
        out.json(&Value::from(collected))?;
    }
    Ok(Status::Fine)
}
