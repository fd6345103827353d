//! Warns of what is read as EBNF has it, and may have been meant otherwise.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::util::Set;
use parsegen_core::util::text::nearest;
use parsegen_core::written::Token;

use super::outline::{Definition, word};
use super::scan::{Kind, Piece};
use super::style::Style;
use crate::read::Source;

/// Looks at how one rule is punctuated, against the habits of its file.
pub fn layout(definition: &Definition, style: &Style, source: &mut Source, out: &mut Diagnostics) {
    let &Definition { body, indent, terminator, .. } = definition;
    let mut warn = |piece: Option<&Piece>, title: &str, help: &str| {
        out.extend(piece.map(|piece| source.warning(piece.range.clone(), title).help(help)));
    };
    // Where nothing ends a rule, a heading or a sentence after it would become tokens.
    let starts_anew = |pair: &&[Piece]| {
        word(&pair[1]).is_some()
            && pair[1].indent.is_some_and(|own| own <= indent)
            && !matches!(pair[0].kind, Kind::Mark('|' | ',' | '(' | '[' | '{'))
    };
    let prose = body.windows(2).find(starts_anew).filter(|_| terminator.is_none());
    warn(
        prose.map(|pair| &pair[1]),
        "this line is read as more of the rule above",
        "indent it if it is, and else put it between `/*` and `*/`",
    );
    if !style.has_terminators {
        let is_odd = |piece: &&Piece| piece.kind == Kind::Mark('.') || !style.has_quotes;
        warn(
            terminator.filter(is_odd),
            "this is read as the end of the rule",
            "quote it if it is a token",
        );
        let comma = body.iter().find(|piece| piece.kind == Kind::Mark(',') && style.has_commas);
        warn(
            comma,
            "this comma only parts two symbols",
            "quote it if it is a token, and else end each rule with `;`",
        );
    }
}

/// A misspelled rule would quietly become a token.
pub fn slip(token: &Token, defined: &Set<&str>) -> Option<Diagnostic> {
    let name = token.name.as_deref().filter(|name| !defined.contains(name))?;
    let warning =
        Diagnostic::warning(token.place, format!("`{name}` has no rule, so it is a token"));
    if name.contains('-') && name.split('-').all(|part| defined.contains(part)) {
        return Some(warning.help("an exception has spaces around its `-`"));
    }
    // Short names are all near each other, and capitals say that a token is meant.
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '<');
    let is_open = is_name && (4..40).contains(&name.len()) && name.contains(char::is_lowercase);
    let is_slip = |rule: &&str| {
        let strange = name.chars().filter(|&c| !rule.contains(c)).count();
        // The rule `digits` is made of the token `digit`.
        is_open
            && strange < 2
            && rule.len().abs_diff(name.len()) < 2
            && rule.strip_suffix('s') != Some(name)
    };
    let near = nearest(name, defined.iter().copied().take(1_000).filter(is_slip))?;
    Some(warning.help(format!("did you mean `{near}`?")))
}
