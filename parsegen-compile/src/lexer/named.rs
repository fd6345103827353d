//! Puts named patterns in the place of each `(?&NAME)`.
//!
//! One is pasted as a group, so it is under the flags around it. Whether some `(?&` starts a
//! use, or stands in a class or a comment, is left to `regex-syntax`: it stops at each use.

use std::ops::Range;

use parsegen_core::diagnostic::{Diagnostic, Diagnostics, Place};
use parsegen_core::util::{Map, graph};
use parsegen_core::written::{self, Case, Literal, Matcher};
use regex_syntax::ast::{ErrorKind, parse::Parser};
use regex_syntax::hir::Hir;

use super::patterns::parse;

/// Of a pattern with the named ones pasted in. Each of those may double the length of the last.
const MAX_LENGTH: usize = 200_000;

type Outcome<T> = Result<T, Box<Diagnostic>>;

pub struct NamedPatterns<'w> {
    written: &'w written::Grammar,
    indices: Map<&'w str, usize>,
    /// For each of them, the group to paste.
    groups: Vec<String>,
    is_used: Vec<bool>,
}

/// Where a `(?&NAME)` stands, and the index of its pattern.
type Use = (Range<usize>, usize);

impl<'w> NamedPatterns<'w> {
    /// Returns `None` if it reported an error.
    pub fn new(written: &'w written::Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        let (count, errors) = (written.patterns.len(), diagnostics.error_count());
        let (groups, is_used) = (vec![String::new(); count], vec![false; count]);
        let mut named = Self { written, indices: Map::default(), groups, is_used };
        for (index, written::NamedPattern { name, .. }) in written.patterns.iter().enumerate() {
            if *named.indices.entry(&name.text).or_insert(index) != index {
                let title = format!("the pattern `{}` is defined twice", name.text);
                diagnostics.push(Diagnostic::error(name.place, title));
            }
        }
        let texts: Vec<_> = written.patterns.iter().map(text).collect();
        let mut uses = vec![Vec::new(); count];
        for (index, (text, place)) in texts.iter().enumerate() {
            match named.uses(text, *place) {
                Ok((found, _)) => uses[index] = found,
                Err(error) => diagnostics.push(*error),
            }
        }
        let edges: Vec<Vec<_>> = uses.iter().map(|it| it.iter().map(|it| it.1).collect()).collect();
        for cycle in graph::cycles(&edges) {
            let name = &written.patterns[cycle[0]].name;
            let error =
                Diagnostic::error(name.place, format!("the pattern `{}` uses itself", name.text));
            diagnostics.push(error.help("what nests takes a rule, a mode or a `#[scan]` hook"));
        }
        if diagnostics.error_count() > errors {
            return None;
        }
        // Those that a pattern uses come before it.
        for index in graph::components(&edges).into_iter().flatten() {
            let pasted = named.paste(&texts[index].0, &uses[index], texts[index].1);
            named.groups[index] = group(&pasted.map_err(|error| diagnostics.push(*error)).ok()?);
        }
        Some(named)
    }

    pub fn parse(&mut self, text: &str, place: Place) -> Outcome<Hir> {
        let (uses, hir) = self.uses(text, place)?;
        if uses.is_empty() {
            return Ok(hir);
        }
        let pasted = self.paste(text, &uses, place)?;
        parse(&pasted, &pasted, place, self.written.input)
    }

    pub fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        let unused = self.written.patterns.iter().zip(&self.is_used).filter(|it| !it.1);
        unused.map(|(written::NamedPattern { name, .. }, _)| {
            Diagnostic::unused(name.place, format!("the pattern `{}` is never used", name.text))
        })
    }

    /// Also parses the pattern with a plain group for each use, so that an error points into the text
    /// as it was written.
    fn uses(&mut self, text: &str, place: Place) -> Outcome<(Vec<Use>, Hir)> {
        let (mut plain, mut uses) = (text.to_owned(), Vec::new());
        while let Some(range) = first_use(&plain) {
            let name = &text[range.start + "(?&".len()..range.end - 1];
            let Some(&index) = self.indices.get(name) else {
                let error = Diagnostic::error(place, format!("unknown pattern `{name}`"));
                let mut error = error.suggest(name, self.indices.keys().copied());
                if error.helps.is_empty() {
                    error = error.help(format!("define it with `pattern {name} = r\"…\";`"));
                }
                return Err(error.into());
            };
            self.is_used[index] = true;
            plain.replace_range(range.clone(), &format!("(?:{})", "x".repeat(name.len())));
            uses.push((range, index));
        }
        Ok((uses, parse(&plain, text, place, self.written.input)?))
    }

    fn paste(&self, text: &str, uses: &[Use], place: Place) -> Outcome<String> {
        let mut pasted = text.to_owned();
        for (range, index) in uses.iter().rev() {
            pasted.replace_range(range.clone(), &self.groups[*index]);
            if pasted.len() > MAX_LENGTH {
                let title = format!(
                    "with the patterns that it uses, this one is over {MAX_LENGTH} bytes long"
                );
                return Err(Diagnostic::error(place, title).into());
            }
        }
        Ok(pasted)
    }
}

fn text(pattern: &written::NamedPattern) -> (String, Place) {
    match &pattern.matcher {
        Matcher::Pattern(text, place) => (text.clone(), *place),
        Matcher::Literal(Literal { text, case }) => {
            let flags = if *case == Case::Ignored { "(?i)" } else { "" };
            (format!("{flags}{}", regex_syntax::escape(text)), pattern.name.place)
        }
    }
}

fn first_use(text: &str) -> Option<Range<usize>> {
    if !text.contains("(?&") {
        return None;
    }
    let error = Parser::new().parse(text).err()?;
    let start = error.span().start.offset.checked_sub("(?".len())?;
    let rest = text.get(start..).filter(|rest| rest.starts_with("(?&"))?;
    let end = start + rest.find(')')? + 1;
    (*error.kind() == ErrorKind::FlagUnrecognized).then_some(start..end)
}

/// A named pattern's spaces count even where it is used under `(?x)`. Under its own, it may end in a comment.
fn group(text: &str) -> String {
    let group = format!("(?-x:{text})");
    let is_open = text.contains('#') && Parser::new().parse(&group).is_err();
    if is_open { format!("(?-x:{text}\n)") } else { group }
}
