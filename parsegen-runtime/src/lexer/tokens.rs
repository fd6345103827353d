//! Lexing with no parser.

use super::{Lexer, Lexicon, Text};
use crate::Token;
use crate::error::{Locator, ParseError, Report};
use crate::grammar::{Lookahead, Source};
use crate::tables::format::END;

/// The tokens of a text. It goes on after an invalid one.
#[inline]
pub fn tokens<'i, G: Lexicon<'i>>(
    mut grammar: G,
    text: &'i G::Text,
) -> impl Iterator<Item = Result<Token<'i, G::Text>, ParseError<G::Error>>> + use<'i, G> {
    let mut lexer = Lexer::new(&grammar, text);
    let mut after = lexer.start();
    let mut locator = Locator::default();
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let tables = grammar.tables();
            let Lookahead { kind, span, payload } = lexer.next(&mut grammar, after);
            after = span.end;
            if kind == tables.invalid {
                let mut report = Report::lexical(span, Some(payload.bytes()), &lexer.fault);
                report.locate(text.bytes(), &mut locator);
                return Some(Err(report.into()));
            }
            (kind != END).then_some(Ok(Token { tables, id: kind, span, text: payload }))
        },
    )
}
