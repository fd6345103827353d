//! Checks the lexer against the grammar.
//!
//! Lexemes that tie are an error. A *lost text* is a warning: the rules allow its tokens, but the lexer
//! cuts it differently and the parser refuses it.
//!
//! ```text
//! suspects --search--> sentences --write--> texts --confirm--> losses --try remedies--> warnings
//! ```
//!
//! The suspects come from the lexer alone, and most grammars have none. Nothing is reported that the
//! runtime's own lexer and parser have not confirmed, so the searches are free to guess.
//!
//! | File | Job |
//! |---|---|
//! | `ties` | Lexemes that match one text and rank alike |
//! | `unread` | Modes and tokens that are never used |
//! | `suspects/` | One file for each way to lose a text |
//! | `search` | The shortest sentences that a trap catches |
//! | `meetings` | The places where the parser can take either of two tokens |
//! | `writer` | From a sentence to a text |
//! | `checker` | What the suspects share, and the confirming |
//! | `loss`, `remedy` | The warnings, and the edits that they offer |
//! | `spaces` | Tokens that need a space between them, for the command |

mod checker;
mod loss;
mod meetings;
mod remedy;
mod search;
#[cfg(feature = "tools")]
mod spaces;
mod suspects;
mod ties;
mod unread;
mod writer;

use checker::Checker;
pub use loss::Loss;
use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::util::text::visible;
use parsegen_core::written;
use remedy::Trials;
#[cfg(feature = "tools")]
pub use spaces::{Crowded, Relief, crowded_pairs};

use crate::Compiled;

/// Whether warnings are turned off at a place.
pub type IsAllowed<'a> = &'a dyn Fn(Place) -> bool;

pub(crate) fn errors(written: &written::Grammar, compiled: &Compiled) -> Vec<Diagnostic> {
    Checker::new(written, compiled, &|_| false).map_or_else(Vec::new, |checker| {
        let (ties, mut trials) = (ties::find(&checker), Trials::new(&checker));
        if ties.is_empty() {
            return suspects::ambiguities(&checker);
        }
        ties.iter().map(|tie| tie.error(&checker, &ties, &mut trials)).collect()
    })
}

pub fn warnings(
    written: &written::Grammar,
    compiled: &Compiled,
    is_allowed: IsAllowed,
) -> Vec<Diagnostic> {
    Checker::new(written, compiled, is_allowed).map_or_else(Vec::new, |checker| {
        let (losses, mut trials) = (suspects::losses(&checker), Trials::new(&checker));
        let mut warnings: Vec<_> =
            losses.iter().map(|it| it.warning(&checker, &mut trials)).collect();
        let is_new = |new: &Diagnostic| warnings.iter().all(|it| it.title != new.title);
        let unread: Vec<_> = unread::warnings(&checker).into_iter().filter(is_new).collect();
        warnings.extend(unread);
        warnings
    })
}

/// What [`warnings`] tells of, for tests.
#[cfg(feature = "tools")]
pub fn losses(written: &written::Grammar, compiled: &Compiled) -> Vec<Loss> {
    Checker::new(written, compiled, &|_| false).map_or_else(Vec::new, |it| suspects::losses(&it))
}

/// A text as a message quotes it.
fn quoted(text: &[u8]) -> String {
    match str::from_utf8(text) {
        Ok(text) => format!("`{}`", visible(text.chars())),
        Err(_) => format!("`{}`", text.escape_ascii()),
    }
}
