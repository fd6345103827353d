//! Parses the patterns, and checks the names of modes. This needs no rule, so its errors are
//! reported together with those of the rules.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics, Place};
use parsegen_core::util::Map;
use parsegen_core::written::{self, Case, Input, Literal, MAIN_MODE, Matcher, ModeChange};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::Hir;

/// All of a grammar's patterns, parsed, under their text.
#[derive(Debug, Default)]
pub struct Patterns(Map<String, Hir>);

impl Patterns {
    /// Returns `None` if it reported an error.
    pub fn parse(written: &written::Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        let errors = diagnostics.error_count();
        let mut patterns = Self::default();
        let tokens = written.tokens.iter().filter_map(|token| token.matcher.as_ref());
        for matcher in tokens.chain(written.skips.iter().map(|skip| &skip.matcher)) {
            if let Matcher::Pattern(text, place) = matcher {
                match pattern(text, *place, written.input) {
                    Ok(hir) => drop(patterns.0.insert(text.clone(), hir)),
                    Err(error) => diagnostics.push(*error),
                }
            }
        }
        check_modes(written, diagnostics);
        (diagnostics.error_count() == errors).then_some(patterns)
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

fn pattern(text: &str, place: Place, input: Input) -> Result<Hir, Box<Diagnostic>> {
    let is_str = input == Input::Str;
    let hir =
        ParserBuilder::new().unicode(is_str).utf8(is_str).build().parse(text).map_err(|error| {
            let (cause, span) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
                regex_syntax::Error::Translate(error) => {
                    (error.kind().to_string(), Some(error.span()))
                }
                _ => (error.to_string(), None),
            };
            let mut diagnostic = Diagnostic::error(place, format!("invalid pattern: {cause}"));
            if let Some(span) = span.filter(|span| span.is_one_line()) {
                let line = text.lines().nth(span.start.line - 1).unwrap_or_default();
                let carets = "^".repeat((span.end.column - span.start.column).max(1));
                diagnostic = diagnostic.note(format!(
                    "    {line}\n    {:1$}{carets}",
                    "",
                    span.start.column - 1
                ));
            }
            match is_str || !cause.contains("Unicode") {
                true => diagnostic,
                false => diagnostic.help(
                    "with `#[input(bytes)]`, patterns match bytes; `(?u)` makes them match UTF-8",
                ),
            }
        })?;
    let (title, help) = match hir.properties().minimum_len() {
        _ if !hir.properties().look_set().is_empty() => (
            "a pattern cannot hold `^`, `$` or `\\b`",
            "a match starts where the last one ended, and is as long as it can be, so keywords need no `\\b`",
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

fn check_modes(written: &written::Grammar, diagnostics: &mut Diagnostics) {
    let names = || [MAIN_MODE].into_iter().chain(written.modes.iter().map(|mode| &*mode.name.text));
    for (index, mode) in written.modes.iter().enumerate() {
        let (name, earlier) = (&mode.name.text, &written.modes[..index]);
        let mut error = |title| diagnostics.push(Diagnostic::error(mode.name.place, title));
        if earlier.iter().any(|other| other.name.text == *name) {
            error(format!("the mode `{name}` is defined twice"));
        } else if mode.is_start && earlier.iter().any(|other| other.is_start) {
            error("only one mode can be `#[start]`".to_owned());
        }
    }
    let tokens = written.tokens.iter().map(|token| &token.lexing);
    for lexing in tokens.chain(written.skips.iter().map(|skip| &skip.lexing)) {
        if let Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) = &lexing.change
            && !names().any(|name| name == mode.text)
        {
            let error = Diagnostic::error(mode.place, format!("unknown mode `{}`", mode.text));
            diagnostics.push(error.suggest(&mode.text, names()));
        }
    }
}
