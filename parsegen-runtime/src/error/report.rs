//! The part of an error that is the same for every grammar, and its wording.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::locate::{Locator, Position};
use super::{ErrorKind, Repair, expected};
use crate::probe::{Config, Probe};
use crate::tables::Tables;
use crate::tables::format::{END, traits};
use crate::token::Quoted;
use crate::{Span, TokenKind};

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
    pub message: String,
    pub expected: Vec<TokenKind>,
    pub is_incomplete: bool,
    pub opener: Option<(Span, TokenKind)>,
    pub repairs: Vec<Repair>,
}

/// Why some text is no token.
#[derive(Clone, Default)]
pub enum Fault {
    #[default]
    Unknown,
    /// The user's lexer said so.
    Described(String),
    /// A lexeme with this name began, and a line or the input ended first.
    Unterminated { name: &'static str, token: Option<u32>, at_end: bool },
    /// A lexeme with this name would have matched, but for one character.
    Flawed { name: &'static str, token: Option<u32>, flaw: Span },
}

impl Fault {
    /// The token that the text was meant to be.
    pub fn intended(&self) -> Option<u32> {
        match *self {
            Self::Unterminated { token, .. } | Self::Flawed { token, .. } => token,
            _ => None,
        }
    }
}

impl Report {
    pub fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        let (position, expected, repairs) = (Position::default(), Vec::new(), Vec::new());
        Self {
            kind,
            span,
            position,
            message,
            expected,
            is_incomplete: false,
            opener: None,
            repairs,
        }
    }

    pub fn too_deep(span: Span, limit: usize) -> Self {
        let message = format!(
            "the input is nested too deeply: the parser's stack is limited to {limit} entries; \
             `max_depth` on the parser raises that"
        );
        Self::new(ErrorKind::TooDeep, span, message)
    }

    /// The parser cannot take this token.
    pub fn syntax(
        probe: &mut Probe,
        config: Config,
        token: u32,
        span: Span,
        text: Option<&[u8]>,
        fault: Fault,
    ) -> Self {
        let tables = probe.tables;
        let choices = expected(probe, config);
        let kind = match token {
            END => ErrorKind::UnexpectedEnd,
            _ if token == tables.invalid => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let mut report = Self::new(kind, span, String::new());
        report.is_incomplete = token == END;
        if !report.describe_fault(fault, text) {
            let mut symbols = (0..probe.stack.depth).rev().map(|index| probe.stack.symbol(index));
            report.opener = opener(tables, &mut symbols, token, &choices.tokens);
            report.message =
                format!("{}", Mismatch(&choices.folded, Found { tables, token, text }));
        }
        report.expected = choices.tokens;
        report
    }

    /// Some text is no token, and there is no parser to say what was expected.
    pub fn lexical(tables: &Tables, span: Span, text: Option<&[u8]>, fault: Fault) -> Self {
        let mut report = Self::new(ErrorKind::InvalidToken, span, String::new());
        if !report.describe_fault(fault, text) {
            report.message =
                format!("{}", Mismatch(&[], Found { tables, token: tables.invalid, text }));
        }
        report
    }

    /// Returns whether the fault has words of its own.
    fn describe_fault(&mut self, fault: Fault, text: Option<&[u8]>) -> bool {
        self.message = match fault {
            Fault::Unknown => return false,
            Fault::Described(description) => format!("invalid token: {description}"),
            Fault::Unterminated { name, at_end, .. } => {
                (self.kind, self.is_incomplete) = (ErrorKind::UnterminatedToken, at_end);
                format!("unterminated {}", without_article(name))
            }
            Fault::Flawed { name, flaw, .. } => {
                let flawed =
                    &text.unwrap_or_default()[flaw.start - self.span.start..][..flaw.len()];
                self.span = flaw;
                format!("unexpected {} in {}", Quoted(flawed, MAX_QUOTED), without_article(name))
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

    pub fn write_message(
        &self,
        out: &mut dyn Write,
        cause: Option<&dyn fmt::Display>,
    ) -> fmt::Result {
        match cause {
            Some(cause) => write!(OneLine(out), "{cause}")?,
            None => out.write_str(&self.message)?,
        }
        if self.are_repairs_plain() {
            return Ok(());
        }
        for (index, repair) in self.repairs.iter().enumerate().take(MAX_REPAIRS_NAMED) {
            out.write_str(if index == 0 { "; " } else { ", " })?;
            out.write_str(&repair.wording)?;
        }
        match self.repairs.len().saturating_sub(MAX_REPAIRS_NAMED) {
            0 => Ok(()),
            more => write!(out, " and {more} more"),
        }
    }
}

/// Keeps an action's message on one line.
struct OneLine<'a>(&'a mut dyn Write);

impl Write for OneLine<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars()
            .try_for_each(|c| self.0.write_char(if matches!(c, '\n' | '\r') { ' ' } else { c }))
    }
}

/// ``expected `a` or `b`, found `c` ``.
struct Mismatch<'a>(&'a [TokenKind], Found<'a>);

impl fmt::Display for Mismatch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(choices, found) = self;
        for (index, choice) in choices.iter().enumerate() {
            if choices.len() > MAX_NAMED && index == MAX_NAMED - 2 {
                write!(f, " or {} others", choices.len() - index)?;
                break;
            }
            let before = if index == 0 {
                "expected "
            } else if index + 1 == choices.len() {
                " or "
            } else {
                ", "
            };
            write!(f, "{before}{choice}")?;
        }
        write!(f, "{}{found}", if choices.is_empty() { "unexpected " } else { ", found " })
    }
}

/// What a message calls a token that stands in the input.
pub struct Found<'a> {
    pub tables: &'a Tables,
    pub token: u32,
    pub text: Option<&'a [u8]>,
}

impl fmt::Display for Found<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind =
            (self.token != self.tables.invalid).then(|| TokenKind::new(self.tables, self.token));
        let text = self.text.filter(|text| !text.is_empty()).map(|text| Quoted(text, MAX_QUOTED));
        match (kind, text) {
            (None, None) => f.write_str("an invalid token"),
            (Some(kind), None) => kind.fmt(f),
            (Some(kind), Some(text)) if kind.literal().is_none() => {
                write!(f, "{} {text}", without_article(kind.name()))
            }
            (_, Some(text)) => text.fmt(f),
        }
    }
}

fn without_article(name: &str) -> &str {
    name.strip_prefix("a ").or(name.strip_prefix("an ")).unwrap_or(name)
}

/// The innermost open bracket, if the error looks like its fault: the input or some other bracket
/// ends here, or this one could be closed here.
/// `symbols` are the tags and spans of what has been read, last first.
pub fn opener(
    tables: &Tables,
    symbols: &mut dyn Iterator<Item = (u32, Span)>,
    token: u32,
    expected: &[TokenKind],
) -> Option<(Span, TokenKind)> {
    let traits_of = |token: u32| if token < tables.invalid { tables.traits.get(token) } else { 0 };
    let closes = |token: u32| traits_of(token) & traits::CLOSES != 0;
    let bracket = |token: u32| traits_of(token) >> traits::BRACKET_SHIFT;
    let mut closed = [0_usize; 4];
    for (tag, span) in symbols {
        let count = &mut closed[bracket(tag) as usize % 4];
        if closes(tag) {
            *count += 1;
        } else if *count > 0 {
            *count -= 1;
        } else if bracket(tag) != 0 {
            let is_closer = |id: u32| closes(id) && bracket(id) == bracket(tag);
            let could_close = expected.iter().any(|kind| is_closer(kind.id));
            let is_suspect = token == END
                || could_close && token != tables.invalid
                || closes(token) && !is_closer(token);
            return is_suspect.then(|| (span, TokenKind::new(tables, tag)));
        }
    }
    None
}
