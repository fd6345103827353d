//! Checks the range of the text that a parser is to read.
//!
//! The lexer gets the text up to the end of the range, and starts at its start. So offsets and lines
//! are those of the whole text, and nothing has to be moved afterwards.

use super::{ErrorKind, ParseError, Report};
use crate::drivers::Options;
use crate::lexer::{Lexer, Lexicon};
use crate::text::{Span, Text};

#[inline(always)]
pub fn up_to_range_end<T: Text + ?Sized, E>(
    text: &T,
    options: Options,
) -> Result<&T, ParseError<E>> {
    let Options { start, end, .. } = options;
    if (start, end) == (0, None) {
        return Ok(text);
    }
    let length = text.bytes().len();
    let range = Span { start, end: end.unwrap_or(length.max(start)) };
    let fault = match () {
        () if range.start > range.end => "ends before it starts",
        () if range.end > length => "reaches past the end of the text",
        () if !text.splits_at(range.start) || !text.splits_at(range.end) => "cuts a character",
        () => return Ok(text.part(0, range.end)),
    };
    Err(invalid(range, fault, text.bytes()).into())
}

/// A lexer for `parse` and `trace`.
#[inline(always)]
pub fn lexer_for_range<'i, G: Lexicon<'i>>(
    grammar: &G,
    text: &'i G::Text,
    options: Options,
) -> Result<Lexer<'i, G>, ParseError<G::Error>> {
    Ok(Lexer::new(grammar, up_to_range_end(text, options)?).starting_at(options.start))
}

/// Its span is one that the text can be indexed with.
#[cold]
#[inline]
fn invalid(range: Span, fault: &str, text: &[u8]) -> Report {
    let mut report = Report::new(ErrorKind::InvalidRange, Span::at(0));
    let message = report.message.text("the range ").decimal(range.start).text("..");
    message.decimal(range.end).text(" ").text(fault);
    report.locate(text, &mut <_>::default());
    report
}
