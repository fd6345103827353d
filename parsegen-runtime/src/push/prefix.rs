//! Parses the start of a text.
//!
//! A token that a push parser refuses changes nothing, so the input can be ended in its place.

use super::Push;
use crate::drivers::{Options, Start};
use crate::error::{ParseError, up_to_range_end};
use crate::lexer::{Lexicon, Vocabulary};
use crate::text::Text;

type Prefix<'i, T, G> =
    Result<(T, &'i <G as Lexicon<'i>>::Text), ParseError<<G as Vocabulary>::Error>>;

/// Returns the value, and the text after its last token.
pub fn parse_prefix<'i, const N: u32, G: Start<N> + Lexicon<'i>>(
    grammar: G,
    text: &'i G::Text,
    options: Options,
) -> Prefix<'i, G::Output, G> {
    let text = up_to_range_end(text, options)?;
    let mut push = Push::<G, N>::new(grammar, options);
    let refusal = match push.feed_text_from(text, options.start) {
        Err(error) if !error.kind().is_of_syntax() => {
            // Before the error is on its way out, since a value may panic when it is dropped.
            drop(push);
            return Err(error.locate(text.bytes()));
        }
        outcome => outcome.err(),
    };
    let mut last_end = 0;
    match push.finish_noting(&mut last_end) {
        Ok(value) => Ok((value, text.part(last_end, text.bytes().len()))),
        // If the input cannot end here either, the token that stands here is at fault.
        Err(error) => Err(refusal
            .filter(|_| error.kind().is_of_syntax())
            .unwrap_or(error)
            .locate(text.bytes())),
    }
}
