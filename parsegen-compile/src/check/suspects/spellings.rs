//! A text that should be a token, and that something else takes wherever it stands.

use parsegen_core::grammar::TokenId;
use parsegen_core::util::Id;
use parsegen_core::written::LineEnd;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::{Progress, Suspects, pursue};
use crate::check::checker::Checker;
use crate::check::loss::{Cause, Loss};
use crate::check::remedy::{Remedy, literal_of};
use crate::check::search::{Catch, Outcome, Trap, TrapState};
use crate::check::{quoted, unread};
use crate::lexer::{LexemeId, Precision};

pub fn find(checker: &Checker, losses: &mut Vec<Loss>) {
    let kinds = [outranked, skipped, exact_literals, unraw_patterns];
    let mut all: Vec<Spelling> = kinds.into_iter().flat_map(|kind| kind(checker)).collect();
    all.retain(|it| !(checker.is_allowed)(it.cause.place));
    if !all.is_empty() {
        pursue(checker, &mut Spellings { checker, all }, None, &mut checker.steps(), losses);
    }
}

struct Spelling {
    /// `None` if the text should be skipped.
    token: Option<TokenId>,
    text: Vec<u8>,
    cause: Cause,
}

/// Catches each use of a token, in the state that is the index of its spelling.
struct Spellings<'a> {
    checker: &'a Checker<'a>,
    all: Vec<Spelling>,
}

impl Trap for Spellings<'_> {
    fn step(&mut self, state: TrapState, token: TokenId) -> Vec<Outcome> {
        let mut outcomes = vec![Outcome::GoesOn(state)];
        let has_text = !self.checker.writer.lexemes[token].is_empty();
        for (index, spelling) in self.all.iter().enumerate() {
            if spelling.token.map_or(has_text, |own| own == token) {
                outcomes.push(Outcome::Caught(TrapState::new(index)));
            }
        }
        outcomes
    }
}

impl Suspects for Spellings<'_> {
    fn is_over(&self, progress: Progress) -> bool {
        progress.closed == self.all.len()
    }

    fn judge(&mut self, catch: &Catch, steps: &mut usize) -> Option<(Vec<u8>, Cause)> {
        let Spelling { token, text, cause } = &self.all[catch.state.index()];
        let mut draft = self.checker.writer.write(&catch.sentence.tokens);
        let word = draft.words.iter_mut().find(|word| word.index == catch.index)?;
        if token.is_none() || text.first().is_some_and(u8::is_ascii_whitespace) {
            word.gap.clear();
        }
        word.text = [&text[..], if token.is_none() { &word.text[..] } else { &[] }].concat();
        let misread = self.checker.confirm(&catch.sentence, &draft, steps)?;
        (misread == catch.index).then(|| (draft.text(), cause.clone()))
    }
}

/// Tokens that win on no text.
fn outranked(checker @ Checker { lexer, writer, .. }: &Checker) -> Vec<Spelling> {
    let spelling = |id: LexemeId| {
        let (lexeme, text) = (&lexer.lexemes[id], writer.samples[id].clone());
        let winner = lexer.dfa.states[lexer.dfa.walk(lexer.start_of(id), &text)].accepts?;
        let choices = [lexeme.token, lexer.lexemes[winner].token].into_iter().flatten();
        let cause = Cause {
            place: lexeme.place,
            title: unread::outranked_title(lexeme),
            reason: format!("{} is read as {}", quoted(&text), lexer.lexemes[winner].name),
            remedies: choices.map(|token| Remedy::Contextual(vec![token])).collect(),
            advice: "give it a higher `#[priority]` than the others, or remove it",
        };
        Some(Spelling { token: lexeme.token, text, cause })
    };
    unread::outranked(checker).into_iter().filter_map(spelling).collect()
}

/// Tokens of white space that a skip takes, together with a blank or a comment beside them.
fn skipped(checker: &Checker) -> Vec<Spelling> {
    let (Checker { lexer, writer, .. }, mut found) = (checker, Vec::new());
    for &id in writer.lexemes.iter().flatten() {
        let (lexeme, own) = (&lexer.lexemes[id], &writer.samples[id][..]);
        if !own.iter().all(u8::is_ascii_whitespace) {
            continue;
        }
        let blanks = [&b" "[..], b"\t", b"\r", b"\n"].into_iter();
        let blanks = blanks.filter(|it| lexer.skip_of(lexeme.mode, it).is_some());
        let beside = blanks.flat_map(|blank| [[blank, own].concat(), [own, blank].concat()]);
        // A continuation is meant to take its line break, and has no room for a remark.
        let skips = lexer.lexeme_ids().filter(|&it| {
            lexer.lexemes[it].token.is_none() && lexer.lexemes[it].line_end != LineEnd::Never
        });
        let openers = skips.filter_map(|skip| writer.samples[skip].strip_suffix(own));
        let comments =
            openers.filter(|it| !it.trim_ascii().is_empty()).map(|it| [it, b"x", own].concat());
        for text in beside.chain(comments) {
            let Some(skip) = lexer.skip_of(lexeme.mode, &text) else { continue };
            let cause = Cause {
                place: lexer.lexemes[skip].place,
                title: format!("{} can swallow {}", lexer.lexemes[skip].name, lexeme.name),
                reason: format!("the skip takes all of {}", quoted(&text)),
                remedies: vec![Remedy::Narrow(skip, narrower(&text, own))],
                advice: "make the skip stop before that token, or use the built-in `newline` in its place",
            };
            found.push(Spelling { token: lexeme.token, text, cause });
            break;
        }
    }
    found
}

/// A pattern for a skip that took `text`, and should leave `token` in it alone.
fn narrower(text: &[u8], token: &[u8]) -> String {
    match text.trim_ascii().strip_suffix(b"x") {
        Some(opener) => format!(
            r"{}[^\n]*",
            String::from_utf8_lossy(opener).chars().map(escaped).collect::<String>()
        ),
        None => {
            let kept = b" \t\r\n".iter().filter(|blank| !token.contains(blank));
            format!("[{}]+", kept.map(|blank| blank.escape_ascii().to_string()).collect::<String>())
        }
    }
}

/// `regex_syntax::escape` would also escape `#` and `-`, which no one does by hand.
fn escaped(c: char) -> String {
    if r"\.+*?()|[]{}^$".contains(c) { format!(r"\{c}") } else { c.into() }
}

/// Exact literals that take one spelling from a literal with `i`.
fn exact_literals(Checker { lexer, .. }: &Checker) -> Vec<Spelling> {
    let with = |precision| lexer.lexemes.iter().filter(move |it| it.precision == precision);
    let mut found = Vec::new();
    for caseless in with(Precision::AnyCase) {
        for exact in
            with(Precision::Exact).filter(|it| it.mode == caseless.mode && !it.is_contextual)
        {
            let (Some(own), Some(other), Some(token)) =
                (&exact.literal, &caseless.literal, exact.token)
            else {
                continue;
            };
            if own.text.len() == other.text.len()
                && own.text.to_lowercase() == other.text.to_lowercase()
            {
                let cause = Cause {
                    place: exact.place,
                    title: format!("{} takes a spelling from {}", exact.name, caseless.name),
                    reason: format!(
                        "{} is always read as the exact literal",
                        quoted(own.text.as_bytes())
                    ),
                    remedies: vec![Remedy::IgnoreCase(token), Remedy::Contextual(vec![token])],
                    advice: "write both with `i`, or both without",
                };
                found.push(Spelling {
                    token: caseless.token,
                    text: own.text.clone().into_bytes(),
                    cause,
                });
            }
        }
    }
    found
}

/// Literals that were meant as patterns.
fn unraw_patterns(Checker { written, lexer, .. }: &Checker) -> Vec<Spelling> {
    let spelling = |id: LexemeId| {
        let lexeme = &lexer.lexemes[id];
        let source = literal_of(written, lexeme);
        let is_pattern =
            looks_like_pattern(source) || lexeme.token.is_none() && looks_like_skip(source);
        let mut text = String::new();
        add_example(&is_pattern.then(|| regex_syntax::parse(source).ok())??, &mut text);
        let cause = Cause {
            place: lexeme.place,
            title: format!("{source:?} looks like a pattern, but without `r` it is a literal"),
            reason: format!(
                "a literal matches only its own text, and so not {}",
                quoted(text.as_bytes())
            ),
            remedies: vec![Remedy::Raw(id)],
            advice: "a pattern is a raw string, with an `r` before its quotes",
        };
        Some(Spelling { token: lexeme.token, text: text.into_bytes(), cause })
    };
    lexer.lexeme_ids().filter_map(spelling).collect()
}

/// A language may well have `[]`, `.*` or `\d` as a token, but hardly a range or a repeated class.
fn looks_like_pattern(text: &str) -> bool {
    // `[build-system]` has a range too, but does not start with it.
    let has_range = |members: &str| {
        let members = members.trim_start_matches(|c: char| !c.is_ascii_alphanumeric()).as_bytes();
        matches!(
            members,
            [b'a' | b'A', b'-', b'f' | b'z' | b'F' | b'Z', ..]
                | [b'0'..=b'8', b'-', b'1'..=b'9', ..]
        )
    };
    let is_repeated_escape = |it: &[u8]| {
        it[0] == b'\\' && b"dws".contains(&it[1].to_ascii_lowercase()) && b"+*".contains(&it[2])
    };
    let class = text.split_once('[').and_then(|it| it.1.split_once(']'));
    text.as_bytes().windows(3).any(is_repeated_escape)
        || class.is_some_and(|(members, after)| {
            has_range(members) || !members.is_empty() && after.starts_with(['+', '*'])
        })
}

/// Hardly anyone skips such a text as it stands.
fn looks_like_skip(text: &str) -> bool {
    text.contains(".*")
        || text.contains(r"\s")
        || text.len() > 2 && text.starts_with('[') && text.ends_with(']')
        || text.strip_suffix(['+', '*']).is_some_and(|it| !it.is_empty() && it.trim().is_empty())
}

/// Adds a short text that the pattern matches.
fn add_example(hir: &Hir, text: &mut String) {
    match hir.kind() {
        HirKind::Literal(literal) => text.push_str(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) => {
            let has =
                |c: &char| class.iter().any(|range| (range.start()..=range.end()).contains(c));
            text.extend("x1 ".chars().find(has).or(class.iter().next().map(|range| range.start())));
        }
        HirKind::Repetition(repetition) => {
            for _ in 0..repetition.min.clamp(1, 64) {
                // Counts multiply where they are nested.
                if text.len() < 256 {
                    add_example(&repetition.sub, text);
                }
            }
        }
        HirKind::Alternation(branches) => add_example(&branches[0], text),
        other => other.subs().iter().for_each(|part| add_example(part, text)),
    }
}
