//! Parses the patterns. This needs no rule, so its errors are reported together with those of the rules.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics, Place};
use parsegen_core::util::Map;
use parsegen_core::written::{self, Case, Input, Literal, Matcher};
use regex_syntax::ParserBuilder;
use regex_syntax::ast::ErrorKind;
use regex_syntax::hir::{Hir, Look};

use super::modes;
use super::named::NamedPatterns;

/// All of a grammar's patterns, parsed, under their text.
#[derive(Debug, Default)]
pub struct Patterns(Map<String, Hir>);

impl Patterns {
    /// It checks the names of modes too. Returns `None` if it reported an error.
    pub fn parse(written: &written::Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        let errors = diagnostics.error_count();
        modes::check(written, diagnostics);
        let mut named = NamedPatterns::new(written, diagnostics)?;
        let mut patterns = Self::default();
        let tokens = written.tokens.iter().map(|token| (token.matcher.as_ref(), &token.lexing));
        let skips = written.skips.iter().map(|skip| (Some(&skip.matcher), &skip.lexing));
        let matchers =
            tokens.chain(skips).flat_map(|(it, lexing)| [it, lexing.not_before.as_ref()]);
        for matcher in matchers.flatten() {
            if let Matcher::Pattern(text, place) = matcher {
                match named.parse(text, *place).and_then(|hir| check(hir, *place)) {
                    Ok(hir) => drop(patterns.0.insert(text.clone(), hir)),
                    Err(error) => diagnostics.push(*error),
                }
            }
        }
        let is_sound = diagnostics.error_count() == errors;
        diagnostics.extend(named.unused().filter(|_| is_sound));
        is_sound.then_some(patterns)
    }

    pub(super) fn hir(&self, matcher: &Matcher) -> Hir {
        match matcher {
            Matcher::Pattern(text, _) => self.0[text].clone(),
            Matcher::Literal(Literal { text, case: Case::Exact }) => Hir::literal(text.as_bytes()),
            // An ASCII keyword must not match `ſ` or the Kelvin sign, as Unicode's folding has it.
            Matcher::Literal(Literal { text, case: Case::Ignored }) => ParserBuilder::new()
                .case_insensitive(true)
                .unicode(!text.is_ascii())
                .build()
                .parse(&regex_syntax::escape(text))
                .expect("escaped text is a valid pattern"),
        }
    }
}

/// An error quotes `shown`, which has the same lines and columns as `text`.
pub(super) fn parse(
    text: &str,
    shown: &str,
    place: Place,
    input: Input,
) -> Result<Hir, Box<Diagnostic>> {
    let is_str = input == Input::Str;
    ParserBuilder::new().unicode(is_str).utf8(is_str).build().parse(text).map_err(|error| {
        let (cause, span) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
            _ => (error.to_string(), None),
        };
        let mut diagnostic = Diagnostic::error(place, format!("invalid pattern: {cause}"));
        if let Some(span) = span.filter(|span| span.is_one_line()) {
            let line = shown.lines().nth(span.start.line - 1).unwrap_or_default();
            let carets = "^".repeat((span.end.column - span.start.column).max(1));
            let margin = " ".repeat(span.start.column - 1);
            diagnostic = diagnostic.note(format!("    {line}\n    {margin}{carets}"));
        }
        if let regex_syntax::Error::Parse(error) = &error
            && *error.kind() == ErrorKind::UnsupportedLookAround
        {
            let opener = &text[error.span().start.offset..error.span().end.offset];
            diagnostic = diagnostic.help(help_for_look_around(opener));
        }
        if !is_str && cause.contains("Unicode") {
            let help =
                "with `#[input(bytes)]`, patterns match bytes; `(?u)` makes them match UTF-8";
            diagnostic = diagnostic.help(help);
        }
        diagnostic.into()
    })
}

fn help_for_look_around(opener: &str) -> &'static str {
    match opener {
        "(?!" => {
            "to refuse a match that some text follows, put `#[not_before(r\"…\")]` before the token"
        }
        "(?=" => {
            "put `#[not_before(r\"…\")]` before the token, with what must not follow it: `a(?=b)` is `a`, not before `[^b]`"
        }
        _ => {
            "to look at the text before a token, use a guard: `token NAME = OTHER if |before, text, after| …;`"
        }
    }
}

/// Refuses what a lexeme cannot be.
fn check(hir: Hir, place: Place) -> Result<Hir, Box<Diagnostic>> {
    let looks = hir.properties().look_set();
    let has_any = |kinds: [Look; 3]| kinds.into_iter().any(|kind| looks.contains(kind));
    let (title, help) = match hir.properties().minimum_len() {
        _ if has_any([Look::Start, Look::StartLF, Look::StartCRLF]) => (
            "a pattern cannot hold `^`",
            "leave it out, since a match starts where the last one ended; for the first column, put `#[line_start]` before the token",
        ),
        _ if has_any([Look::End, Look::EndLF, Look::EndCRLF]) => (
            "a pattern cannot hold `$`",
            "for the end of a line, put `#[not_before(r\"[^\\r\\n]\")]` before the token; for the character, write `\\$`",
        ),
        _ if !looks.is_empty() => (
            "a pattern cannot hold `\\b`",
            "a match is as long as it can be, so keywords need none; otherwise put `#[not_before(r\"\\w\")]` before the token",
        ),
        Some(0) => (
            "this pattern matches the empty text",
            "make it match at least one character: `+` for `*`, say",
        ),
        None => (
            "this pattern, or a part of it, can never match",
            "look for a class that has no characters",
        ),
        Some(_) => return Ok(hir),
    };
    Err(Diagnostic::error(place, title).help(help).into())
}
