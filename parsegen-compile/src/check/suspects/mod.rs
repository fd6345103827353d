//! The ways in which a lexer loses texts.
//!
//! | File | The text is lost because |
//! |---|---|
//! | `modes` | A token is not in the mode in which it is needed |
//! | `swallowed` | A longer match takes a token together with what follows |
//! | `cut_off` | A keyword or a contextual token takes a name's text where both fit |
//! | `spellings` | Something else takes one text of a token, wherever that stands |
//! | `lines` | A textless token is needed where none is given |

mod cut_off;
mod lines;
mod modes;
mod spellings;
mod swallowed;

pub use cut_off::ambiguities;
use parsegen_core::util::Map;

use super::checker::Checker;
use super::loss::{Cause, Loss};
use super::search::{Catch, Sentence, Trap, TrapState};

/// More would bury the first, which often causes the others.
const MAX_LOSSES: usize = 10;

/// How many sentences are tried for one suspect.
const MAX_TRIES: usize = 4;

pub fn losses(checker: &Checker) -> Vec<Loss> {
    let mut losses = Vec::new();
    if checker.has_parser() {
        for find in [spellings::find, modes::find, lines::find, swallowed::find, cut_off::find] {
            find(checker, &mut losses);
        }
    }
    losses
}

/// A trap that can tell whether what it has caught is a lost text.
trait Suspects: Trap {
    /// Whether the search can stop before it has been through all sentences.
    fn is_over(&self, _: Progress) -> bool {
        false
    }

    fn judge(&mut self, catch: &Catch, steps: &mut usize) -> Option<(Vec<u8>, Cause)>;
}

/// Counts of the states that catch.
#[derive(Clone, Copy)]
struct Progress {
    /// Those that have caught a sentence.
    caught: usize,
    /// Those that have led to a loss, or have had all their tries.
    closed: usize,
}

/// Searches the sentences that go on from `start`, or else all. Returns whether it found a loss.
fn pursue(
    checker: &Checker,
    suspects: &mut dyn Suspects,
    start: Option<&Sentence>,
    steps: &mut usize,
    losses: &mut Vec<Loss>,
) -> bool {
    let (mut search, known) = (checker.search(start), losses.len());
    let (mut tries, mut closed) = (Map::<TrapState, usize>::default(), 0);
    while losses.len() < MAX_LOSSES
        && !suspects.is_over(Progress { caught: tries.len(), closed })
        && let Some(catch) = search.next(suspects, steps)
    {
        let tries = tries.entry(catch.state).or_default();
        if *tries == MAX_TRIES {
            continue;
        }
        *tries += 1;
        if let Some((text, cause)) = suspects.judge(&catch, steps) {
            *tries = MAX_TRIES;
            if losses.iter().all(|it| !it.cause.is_like(&cause)) {
                losses.push(Loss { sentence: catch.sentence, text, cause });
            }
        }
        closed += usize::from(*tries == MAX_TRIES);
    }
    losses.len() > known
}
