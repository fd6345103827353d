//! Says more where "expected this, found that" alone would puzzle.

use super::report::mismatch;
use super::{Culprit, Found};
use crate::drivers::{Config, Probe, Ways};
use crate::lexer::Gap;
use crate::tables::Tables;
use crate::tables::format::{BuiltIn, END, hints, traits};
use crate::text::{TokenKind, Words};

#[derive(Clone, Copy)]
pub enum Hint {
    /// The text is white space, and the grammar skips nothing.
    NoSkip,
    /// The text looks like a token that is expected.
    Lookalike,
    /// The token would fit if it stood closer to the last. This is what lies between.
    Apart(&'static str),
    /// It is an `indent`. What else could have come is beside the point.
    Indented,
}

impl Hint {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(
        probe: &mut Probe,
        config: Config,
        culprit: &Culprit,
        expected: &[TokenKind],
    ) -> Option<Self> {
        let tables = probe.tables;
        let is_blank = || culprit.text.and_then(<[u8]>::first).is_some_and(u8::is_ascii_whitespace);
        if tables.has_hint(hints::NO_SKIP) && culprit.token == tables.invalid && is_blank() {
            return Some(Self::NoSkip);
        }
        if let Some((gap, context)) = culprit.gap.zip(tables.context) {
            if context.is(culprit.token, BuiltIn::Indent) {
                return Some(Self::Indented);
            }
            if let Some(between) = apart(probe, config, gap, culprit.token) {
                return Some(Self::Apart(between));
            }
        }
        let has_lookalike =
            || expected.iter().any(|kind| looks_like(tables, culprit.token, culprit.text, kind));
        (tables.has_hint(hints::LOOKALIKES) && has_lookalike()).then_some(Self::Lookalike)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(self, out: &mut Words, choices: &[TokenKind], found: &Found) {
        match self {
            Self::NoSkip => {
                mismatch(out, choices, found);
                out.text("; the grammar has no `skip`, so white space is not allowed");
            }
            Self::Lookalike => {
                found.describe(out);
                out.text(
                    " looks right, but the lexer does not read it as the token that fits here",
                );
            }
            Self::Indented => _ = out.text("unexpected indentation"),
            Self::Apart(between) => {
                found.describe(out.text("unexpected ").text(between).text(" before "))
            }
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn looks_like(tables: &Tables, token: u32, text: Option<&[u8]>, expected: &TokenKind) -> bool {
    let is_named_alike = token < tables.invalid && {
        let found = tables.kind(token);
        // The text tells two patterns of one name apart.
        (found.display, found.literal()) == (expected.display, expected.literal())
            && (found.literal().is_some() || text.is_none())
    };
    let is_spelled_alike = expected.literal().zip(text).is_some_and(|(literal, text)| {
        let is_caseless = tables.has_trait(expected.id, traits::CASELESS);
        literal.as_bytes() == text || is_caseless && literal.as_bytes().eq_ignore_ascii_case(text)
    });
    is_named_alike || is_spelled_alike
}

#[inline]
fn apart(probe: &mut Probe, config: Config, gap: Gap, token: u32) -> Option<&'static str> {
    let context = probe.tables.context.filter(|_| token != END)?;
    let mut ways = Ways::new(context, config, gap.unforced().or_empty());
    while let Some(way) = ways.next(probe) {
        let is_missed =
            |built_in| way.first == context.token(built_in) && gap.due(context, built_in).is_none();
        if way.is_tight && probe.read_softly(way.config, token).is_some() {
            return match () {
                () if is_missed(BuiltIn::Adjacent) && !gap.has_break() => Some("space"),
                () if is_missed(BuiltIn::Adjacent) || is_missed(BuiltIn::SameLine) => {
                    Some("line break")
                }
                () => continue,
            };
        }
    }
    None
}
