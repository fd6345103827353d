//! What goes wrong in a parse, and how it is worded.

mod expected;
mod hint;
mod opener;
pub mod race;
mod range;
mod render;
mod report;

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

pub use expected::expected;
pub use opener::Opener;
pub use range::{lexer_for_range, up_to_range_end};
pub use report::{Culprit, Found, Report};

use crate::lexer::{BoxError, Source, Vocabulary};
use crate::text::{Locator, Span, TokenKind};

/// Why a text was not accepted. `E` is the grammar's `type Error`.
///
/// It displays as one line, such as ``3:7: expected `)` or `+`, found `]` ``.
/// [`render`](Self::render) adds the line of the text.
#[derive(Clone, PartialEq, Eq)]
pub struct ParseError<E = BoxError>(Box<(Report, Option<E>)>);

/// The broad cause of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot stand where it does.
    UnexpectedToken,
    /// The input ended early.
    UnexpectedEnd,
    /// Text that is no token, or an error from the user's own lexer.
    InvalidToken,
    /// A string, a comment or the like that is never closed.
    UnterminatedToken,
    /// An action or a token's conversion failed. [`ParseError::action_error`] has its error.
    Action,
    /// The input is nested more deeply than `max_depth` allows.
    TooDeep,
    /// Recovery stopped at `max_errors`, or a push parser was used after it had failed for good.
    Abandoned,
    /// Two readings of a fork fit the same text, and `#[prefer]` does not choose. The message names both.
    Ambiguous,
    /// A fork has more readings side by side than the parser follows.
    TooManyReadings,
    /// The `range` that the parser was given is no part of the text.
    InvalidRange,
}

impl ErrorKind {
    /// Whether it is the text that does not fit the grammar.
    #[inline]
    pub(crate) fn is_of_syntax(self) -> bool {
        use ErrorKind::{InvalidToken, UnexpectedEnd, UnexpectedToken, UnterminatedToken};
        matches!(self, UnexpectedToken | UnexpectedEnd | InvalidToken | UnterminatedToken)
    }
}

/// One change that recovery made to the input. It displays as, say, ``missing `)` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub(crate) span: Span,
    pub(crate) inserted: Option<TokenKind>,
    pub(crate) wording: String,
}

impl Repair {
    /// The text that was dropped. It is empty if a token was only inserted.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The token that was put there, if any.
    #[must_use]
    pub fn inserted(&self) -> Option<TokenKind> {
        self.inserted
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.wording)
    }
}

impl<E> ParseError<E> {
    /// The broad cause.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.report().kind
    }

    /// The token at fault, or the alternative whose action failed.
    #[must_use]
    pub fn span(&self) -> Span {
        self.report().span
    }

    /// The line on which the span starts, from 1. It is 0 if the parser had no text; see
    /// [`locate`](Self::locate).
    #[must_use]
    pub fn line(&self) -> usize {
        self.report().position.line
    }

    /// The column at which the span starts, from 1, in characters. It is 0 if the line is.
    #[must_use]
    pub fn column(&self) -> usize {
        self.report().position.column
    }

    /// Exactly the tokens with which the parse could have gone on: literals, then named tokens, then
    /// the end of the input. There are none if the error is not one of syntax.
    ///
    /// A textless token whose condition holds is left out, and what can follow it is listed instead.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = TokenKind> + Clone + '_ {
        self.report().expected.iter().copied()
    }

    /// The kind of the token that did not fit, which may be the end of the input. There is none if
    /// the text at fault is no token of the grammar, or if the error is not one of syntax.
    #[must_use]
    pub fn found(&self) -> Option<TokenKind> {
        self.report().found
    }

    /// Whether more input could make the text valid: a REPL should then ask for another line.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.report().is_incomplete
    }

    /// The opening bracket that is still unclosed here, if that may be what is wrong.
    #[must_use]
    pub fn opener(&self) -> Option<Span> {
        self.report().opener.map(|opener| opener.span)
    }

    /// How `recover` changed the input to get past this error.
    #[must_use]
    pub fn repairs(&self) -> &[Repair] {
        &self.report().repairs
    }

    /// The error of the action or conversion that failed, or that of the user's own lexer if it was
    /// converted to the grammar's `type Error`.
    #[must_use]
    pub fn action_error(&self) -> Option<&E> {
        self.0.1.as_ref()
    }

    /// Takes back what [`action_error`](Self::action_error) borrows.
    #[must_use]
    pub fn into_action_error(self) -> Option<E> {
        self.0.1
    }

    /// Works out the line and column. A parser with the built-in lexer has done that already.
    #[must_use]
    pub fn locate(self, text: impl AsRef<[u8]>) -> Self {
        self.located_in(Some(text.as_ref()))
    }

    pub(crate) fn new(report: Report, cause: Option<E>) -> Self {
        let mut error = Self(Box::new((report, None)));
        error.set_cause(cause);
        error
    }

    /// A cause speaks for itself, in place of our own words.
    pub(crate) fn set_cause(&mut self, cause: Option<E>) {
        if cause.is_some() {
            self.report_mut().message.0.clear();
            self.0.1 = cause;
        }
    }

    pub(crate) fn of_action(cause: E, span: Span) -> Self {
        Self::new(Report::new(ErrorKind::Action, span), Some(cause))
    }

    /// Makes a syntax error incomplete if the text ends inside a lexeme that would do away with it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn heed_end<G: Vocabulary>(&mut self, grammar: &G, source: &impl Source<G>) {
        let report = self.report_mut();
        if matches!(report.kind, ErrorKind::UnexpectedToken | ErrorKind::InvalidToken)
            && !report.span.is_empty()
            && let Some(lexeme) = source.unfinished(grammar, report.span.start, &report.expected)
        {
            report.is_incomplete = true;
            if let Some(name) = lexeme.name {
                report.message.text("; is there an unterminated ").noun(name).text("?");
            }
        }
    }

    pub(crate) fn located_in(mut self, text: Option<&[u8]>) -> Self {
        if let Some(text) = text {
            self.report_mut().locate(text, &mut Locator::default());
        }
        self
    }

    pub(crate) fn report(&self) -> &Report {
        &self.0.0
    }

    pub(crate) fn report_mut(&mut self) -> &mut Report {
        &mut self.0.0
    }
}

impl<E: fmt::Display> ParseError<E> {
    /// What is wrong, without the position: the title to hand to a diagnostics library.
    #[must_use]
    pub fn message(&self) -> String {
        let mut message = String::new();
        // Writing to a string fails only if the user's `Display` does; what it wrote is kept.
        let _ = self.report().write_message(&mut message, self.cause());
        message
    }

    /// The error with its line of `text`, and a caret under the place. There is no final newline.
    ///
    /// ```text
    /// 1:7: expected `)` or `+`, found `]`
    ///   |
    /// 1 | (1 + 2]
    ///   | -     ^
    ///   | `(` is still open
    /// ```
    #[must_use]
    pub fn render(&self, text: impl AsRef<[u8]>) -> String {
        render::render(self.report(), &self.message(), text.as_ref())
    }

    fn cause(&self) -> Option<&dyn fmt::Display> {
        self.action_error().map(|cause| cause as _)
    }
}

impl<E: fmt::Display> fmt::Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report().write_position(f)?;
        self.report().write_message(f, self.cause())
    }
}

/// `unwrap` and `main` show this, so it leads with the same words as `Display`.
impl<E: fmt::Debug> fmt::Debug for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ParseError(")?;
        self.report().write_position(f)?;
        match self.action_error() {
            Some(cause) => self.report().write_message(f, Some(&format_args!("{cause:?}")))?,
            None => self.report().write_message(f, None)?,
        }
        f.write_str(")")
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for ParseError<E> {}

impl Report {
    pub fn into<E>(self) -> ParseError<E> {
        ParseError::new(self, None)
    }
}
