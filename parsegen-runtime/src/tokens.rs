//! The tokens of a text, for a program to look at or to feed to a push parser.

use core::fmt;

use crate::drivers::{Options, ParsesText, Start};
use crate::error::{ParseError, Report, up_to_range_end};
use crate::lexer::{Gap, Lexer, Lexicon, Lookahead, Pending, Source};
use crate::session::Walk;
use crate::tables::Tables;
use crate::tables::format::END;
use crate::text::{Locator, Span, Text, TokenKind, offset_in};

/// A token from the built-in lexer. `T` is `str`, or `[u8]` under `#[input(bytes)]`.
pub struct Token<'input, T: ?Sized = str> {
    pub(crate) tables: &'static Tables,
    pub(crate) id: u32,
    pub(crate) gap: Gap,
    pub(crate) text: &'input T,
    /// The text that it is a part of.
    pub(crate) whole: &'input T,
}

impl<'input, T: ?Sized> Token<'input, T> {
    /// What the lexer took it for. Soft keywords and guards are settled later, by the parser.
    #[must_use]
    pub fn kind(&self) -> TokenKind {
        self.tables.kind(self.id)
    }

    /// Where it is in the text that it came from.
    #[must_use]
    pub fn span(&self) -> Span {
        let start = offset_in(self.whole, self.text);
        Span { start, end: start + size_of_val(self.text) }
    }

    /// The text that it matched.
    #[must_use]
    pub fn text(&self) -> &'input T {
        self.text
    }
}

impl<T: ?Sized> Clone for Token<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Token<'_, T> {}

impl<T: ?Sized + fmt::Debug> fmt::Debug for Token<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} {:?}", self.kind(), self.span(), self.text)
    }
}

/// The tokens of a text. It goes on after an invalid one.
#[inline]
pub fn tokens<'i, G: Lexicon<'i>>(
    mut grammar: G,
    text: &'i G::Text,
    options: Options,
) -> impl Iterator<Item = Result<Token<'i, G::Text>, ParseError<G::Error>>> + use<'i, G> {
    let (text, options, mut refusal) = or_nothing(text, options);
    let mut lexer = Lexer::new(&grammar, text).starting_at(options.start);
    let mut after = lexer.start();
    let mut locator = Locator::default();
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let tables = grammar.tables();
            let Lookahead { kind, span, payload } = lexer.next(&mut grammar, after);
            after = span.end;
            if kind == tables.invalid {
                let mut report = Report::lexical(span, Some(payload.bytes()), &lexer.fault().0);
                report.locate(text.bytes(), &mut locator);
                return Some(Err(report.into()));
            }
            let token = Token { tables, id: kind, gap: Gap::default(), text: payload, whole: text };
            if kind == END { refusal.take().map(|it| Err(it.into())) } else { Some(Ok(token)) }
        },
    )
}

/// The same, for a grammar with a context. A token carries its gap, in place of the textless tokens.
#[inline]
pub fn tokens_in_context<'i, const N: u32, G: ParsesText<'i> + Start<N>>(
    grammar: G,
    text: &'i G::Text,
    options: Options,
) -> impl Iterator<Item = Result<Token<'i, G::Text>, ParseError<G::Error>>> + use<'i, N, G> {
    let (tables, mut locator) = (grammar.tables(), Locator::default());
    let (text, options, mut refusal) = or_nothing(text, options);
    let mut walk = Walk::new(grammar, N, text, options);
    core::iter::from_fn(move || {
        if let Some(report) = refusal.take() {
            return Some(Err(report.into()));
        }
        let mut first_gap = None;
        let mut report = loop {
            let Pending { token: Lookahead { kind, span, payload }, fault, gap, .. } =
                match walk.next()? {
                    Ok(pending) => pending,
                    Err(error) => return Some(Err(error.locate(text.bytes()))),
                };
            if kind == tables.invalid {
                break Report::lexical(span, Some(payload.bytes()), &fault);
            }
            let gap = *first_gap.get_or_insert(gap);
            if !tables.is_textless(kind) {
                return Some(Ok(Token { tables, id: kind, gap, text: payload, whole: text }));
            }
        };
        report.locate(text.bytes(), &mut locator);
        Some(Err(report.into()))
    })
}

/// The text to lex. In place of a range that is no part of it, there is none, and an error.
#[inline(always)]
fn or_nothing<T: Text + ?Sized>(text: &T, options: Options) -> (&T, Options, Option<Report>) {
    match up_to_range_end::<T, ()>(text, options) {
        Ok(text) => (text, options, None),
        Err(error) => (T::EMPTY, options.with_range(..), Some(error.report().clone())),
    }
}
