//! The part of an error that is the same for every grammar, and its wording.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::hint::Hint;
use super::opener::{Opener, opener};
use super::{ErrorKind, Repair, expected};
use crate::drivers::{Config, Probe};
use crate::lexer::{Fault, Gap};
use crate::tables::Tables;
use crate::tables::format::{BuiltIn, END};
use crate::text::{Locator, Position, Span, TokenKind, Words};

/// More choices or repairs than this are counted, not named.
const MAX_NAMED: usize = 12;
const MAX_REPAIRS_NAMED: usize = 4;
/// The most characters of the input that a message quotes.
const MAX_QUOTED: usize = 32;

#[derive(Clone, PartialEq, Eq)]
pub struct Report {
    pub kind: ErrorKind,
    pub span: Span,
    pub position: Position,
    pub message: Words,
    pub expected: Vec<TokenKind>,
    pub found: Option<TokenKind>,
    pub is_incomplete: bool,
    pub opener: Option<Opener>,
    pub repairs: Vec<Repair>,
}

/// A token that the parser cannot take.
pub struct Culprit<'a> {
    pub token: u32,
    pub span: Span,
    pub text: Option<&'a [u8]>,
    pub fault: &'a Fault,
    /// `None` in a grammar without a context, which then has none of the code for one.
    pub gap: Option<Gap>,
}

impl Report {
    #[inline]
    pub fn new(kind: ErrorKind, span: Span) -> Self {
        let (message, expected, repairs) = Default::default();
        Self {
            kind,
            span,
            position: Position::UNKNOWN,
            message,
            expected,
            found: None,
            is_incomplete: false,
            opener: None,
            repairs,
        }
    }

    pub fn abandoned(span: Span, message: String) -> Self {
        Self { message: Words(message), ..Self::new(ErrorKind::Abandoned, span) }
    }

    pub fn too_deep(span: Span, limit: usize) -> Self {
        let mut report = Self::new(ErrorKind::TooDeep, span);
        report.blame_depth(limit);
        report
    }

    pub fn blame_depth(&mut self, limit: usize) {
        self.kind = ErrorKind::TooDeep;
        self.message
            .text("the input is nested too deeply: the parser's stack is limited to ")
            .decimal(limit)
            .text(" entries; `max_depth` on the parser raises that");
    }

    /// [`Self::blame_token`], compiled once for all that is not `parse`.
    #[inline(never)]
    pub fn syntax<const HAS_CONTEXT: bool>(
        probe: &mut Probe,
        config: Config,
        culprit: &Culprit,
        symbols: &mut dyn Iterator<Item = (u32, Span)>,
    ) -> Self {
        let mut report = Self::new(ErrorKind::UnexpectedToken, culprit.span);
        let culprit = &Culprit { gap: culprit.gap.filter(|_| HAS_CONTEXT), ..*culprit };
        report.blame_token(probe, config, culprit, symbols);
        report
    }

    /// Says that the parser cannot take this token. `symbols` are the tags and spans of what it has
    /// read, last first. Inlined, so that `parse` gets a copy for its own tables.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn blame_token(
        &mut self,
        probe: &mut Probe,
        config: Config,
        culprit @ &Culprit { token, text, fault, gap, .. }: &Culprit,
        symbols: &mut dyn Iterator<Item = (u32, Span)>,
    ) {
        let tables = probe.tables;
        let gap = gap.map(|gap| if tables.is_textless(token) { Gap::default() } else { gap });
        let folded = expected(probe, config, gap, &mut self.expected);
        if gap.and(tables.context).is_some_and(|context| context.is(token, BuiltIn::Newline)) {
            self.span = Span::at(probe.stack.last_end());
        }
        self.kind = match token {
            END => ErrorKind::UnexpectedEnd,
            _ if token == tables.invalid => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        self.is_incomplete = token == END;
        if !self.describe_fault(fault, text) {
            self.opener = opener(tables, symbols, token, &self.expected);
            let choices = folded.as_deref().unwrap_or(&self.expected);
            let found = Found::new(tables, token, text);
            self.found = found.kind;
            match Hint::find(probe, config, culprit, &self.expected) {
                None => mismatch(&mut self.message, choices, &found),
                Some(hint) => hint.write(&mut self.message, choices, &found),
            }
        }
    }

    /// Some text is no token, and there is no parser to say what was expected.
    pub fn lexical(span: Span, text: Option<&[u8]>, fault: &Fault) -> Self {
        let mut report = Self::new(ErrorKind::InvalidToken, span);
        if !report.describe_fault(fault, text) {
            mismatch(&mut report.message, &[], &Found { kind: None, text });
        }
        report
    }

    /// Returns whether the fault has words of its own.
    fn describe_fault(&mut self, fault: &Fault, text: Option<&[u8]>) -> bool {
        match *fault {
            Fault::Unknown => return false,
            Fault::Described(ref description) => {
                self.message.text("invalid token: ").text(description)
            }
            Fault::Indentation(fault) => self.message.text(fault),
            Fault::Unterminated { name, at_end, .. } => {
                (self.kind, self.is_incomplete) = (ErrorKind::UnterminatedToken, at_end);
                self.message.text("unterminated ").noun(name)
            }
            Fault::OpenMode { name, start } => {
                (self.kind, self.is_incomplete) = (ErrorKind::UnterminatedToken, true);
                self.span.start = start;
                self.message.text("unterminated ").noun(name)
            }
            Fault::Flawed { name, flaw, .. } => {
                let start = core::mem::replace(&mut self.span, flaw).start;
                let flawed = text.and_then(|text| text.get(flaw.start - start..flaw.end - start));
                self.message
                    .text("unexpected ")
                    .quoted(flawed.unwrap_or_default(), MAX_QUOTED)
                    .text(" in ")
                    .noun(name)
            }
        };
        true
    }

    pub fn locate(&mut self, text: &[u8], locator: &mut Locator) {
        self.position = locator.position(text, self.span.start);
    }

    pub fn write_position(&self, out: &mut dyn Write) -> fmt::Result {
        match self.position {
            Position { line: 0, .. } => write!(out, "offset {}: ", self.span.start),
            Position { line, column } => write!(out, "{line}:{column}: "),
        }
    }

    /// Whether the repairs go without saying: bad text was dropped, or taken for what it was meant to be.
    fn are_repairs_plain(&self) -> bool {
        match (self.kind, &self.repairs[..]) {
            (ErrorKind::UnterminatedToken, _) => true,
            (ErrorKind::InvalidToken, [only]) => only.inserted.is_none() || only.span != self.span,
            _ => false,
        }
    }

    pub fn mention_repairs(&mut self) {
        if self.are_repairs_plain() {
            return;
        }
        for (index, repair) in self.repairs.iter().enumerate().take(MAX_REPAIRS_NAMED) {
            self.message.text(if index == 0 { "; " } else { ", " }).text(&repair.wording);
        }
        if self.repairs.len() > MAX_REPAIRS_NAMED {
            self.message
                .text(" and ")
                .decimal(self.repairs.len() - MAX_REPAIRS_NAMED)
                .text(" more");
        }
    }

    pub fn write_message(
        &self,
        out: &mut dyn Write,
        cause: Option<&dyn fmt::Display>,
    ) -> fmt::Result {
        if let Some(cause) = cause {
            write!(OneLine(out), "{cause}")?;
        }
        out.write_str(&self.message.0)
    }
}

/// Keeps an action's message on one line.
struct OneLine<'a>(&'a mut dyn Write);

impl Write for OneLine<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| self.write_char(c))
    }

    fn write_char(&mut self, c: char) -> fmt::Result {
        self.0.write_char(if matches!(c, '\n' | '\r') { ' ' } else { c })
    }
}

/// ``expected `a` or `b`, found `c` ``.
pub(super) fn mismatch(out: &mut Words, choices: &[TokenKind], found: &Found) {
    for (index, choice) in choices.iter().enumerate() {
        if choices.len() > MAX_NAMED && index == MAX_NAMED - 2 {
            out.text(" or ").decimal(choices.len() - index).text(" others");
            break;
        }
        out.text(match index {
            0 => "expected ",
            _ if index + 1 == choices.len() => " or ",
            _ => ", ",
        });
        out.token(choice);
    }
    found.describe(out.text(if choices.is_empty() { "unexpected " } else { ", found " }));
}

/// What a message calls a token that stands in the input.
pub struct Found<'a> {
    /// `None` if it is invalid.
    kind: Option<TokenKind>,
    text: Option<&'a [u8]>,
}

impl<'a> Found<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(tables: &Tables, token: u32, text: Option<&'a [u8]>) -> Self {
        let kind = if token < tables.invalid { Some(tables.kind(token)) } else { None };
        Self { kind, text }
    }

    pub(super) fn describe(&self, out: &mut Words) {
        match (&self.kind, self.text.filter(|text| !text.is_empty())) {
            (None, None) => out.text("an invalid token"),
            (Some(kind), None) => out.token(kind),
            // The name says all if it is the text.
            (Some(kind), Some(text))
                if kind.literal().is_none()
                    && !matches!(kind.name().as_bytes(), [b'`', name @ .., b'`'] if name == text) =>
            {
                out.noun(kind.name()).text(" ").quoted(text, MAX_QUOTED)
            }
            (_, Some(text)) => out.quoted(text, MAX_QUOTED),
        };
    }
}

impl fmt::Display for Found<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = Words::default();
        self.describe(&mut words);
        f.write_str(&words.0)
    }
}
