//! Breaks Lua files by one token, to give error recovery work whose right answer is known: one
//! error.

use anyhow::{Result, bail};
use fastrand::Rng;
use peers::lua::logos::lexer;

use super::luac::{self, Verdict};
use crate::{Input, pick};

/// How many edits in a row may leave the syntax whole before the search gives up.
const MAX_TRIES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Delete,
    Insert,
    Replace,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mutant {
    /// The name of the file that it was made from.
    pub source: String,
    pub text: String,
    pub edit: Edit,
    /// The byte offset of the edit.
    pub at: usize,
}

/// Makes `count` texts that luac refuses for their syntax, by each kind of edit in turn.
pub fn mutants(files: &[Input], count: usize, seed: u64) -> Result<Vec<Mutant>> {
    let mut rng = Rng::with_seed(seed);
    let edits = [Edit::Delete, Edit::Insert, Edit::Replace].into_iter().cycle();
    edits.take(count).map(|edit| refused_mutant(files, edit, &mut rng)).collect()
}

fn refused_mutant(files: &[Input], edit: Edit, rng: &mut Rng) -> Result<Mutant> {
    for _ in 0..MAX_TRIES {
        if let Some(mutant) = rng.choice(files).and_then(|file| mutate(file, edit, rng))
            && luac::verdict(&mutant.text)? == Verdict::SyntaxError
        {
            return Ok(mutant);
        }
    }
    bail!("{MAX_TRIES} edits in a row ({edit:?}) gave no syntax error")
}

/// A new token is drawn from the same file, so that each is as likely as it is in real code.
fn mutate(file: &Input, edit: Edit, rng: &mut Rng) -> Option<Mutant> {
    let tokens = lexer(file.text.as_bytes()).spanned();
    let spans: Vec<_> = tokens.map(|(_, span)| (span.start, span.end)).collect();
    let &(start, end) = rng.choice(&spans)?;
    let (new_start, new_end) = pick(&spans, rng);
    let new = &file.text[new_start..new_end];
    let (new, resume) = match edit {
        Edit::Delete => ("", end),
        Edit::Insert => (new, start),
        Edit::Replace => (new, end),
    };
    // The spaces keep neighbours from running together into another token.
    let text = format!("{} {new} {}", &file.text[..start], &file.text[resume..]);
    Some(Mutant { source: file.name.clone(), text, edit, at: start })
}
