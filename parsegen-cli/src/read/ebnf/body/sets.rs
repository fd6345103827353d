//! The parts of a rule that speak of sets: classes, ranges and exceptions.
//!
//! A short list of characters is written out as a choice among tokens, which keeps its meaning.
//! The rest cannot be said with tokens, and gets a warning.

use std::ops::Range;

use parsegen_core::util::Set;
use parsegen_core::written::{Expr, ExprKind, Repeat};

use super::{Reader, Row, is_number};
use crate::read::Outcome;
use crate::read::ebnf::class::{self, Class, MAX_CHARACTERS};
use crate::read::ebnf::literal_name;
use crate::read::ebnf::scan::{Kind, Piece};

impl Reader<'_> {
    /// A factor, perhaps with an exception.
    pub(super) fn term(&mut self, depth: usize) -> Outcome<Row> {
        let row = self.factor(depth)?;
        if let [Piece { kind: Kind::Mark('-'), range, .. }, ..] = self.pieces
            && !self.style.has_quotes
        {
            let warning = self
                .source
                .warning(range.clone(), "this `-` is read as a token, and not as an exception");
            self.warnings.push(warning.help("quote the tokens, to tell the two apart"));
            return Ok(row);
        } else if !self.eat('-') {
            return Ok(row);
        }
        // ISO's `{a}-` is a repetition without the empty text.
        if let [Expr { place, kind: ExprKind::Repeat(inner, Repeat::Star) }] = &row[..]
            && (self.is_at_end_of_row() || self.peek() == Some(&Kind::Mark(',')))
        {
            return Ok(vec![Expr {
                place: *place,
                kind: ExprKind::Repeat(inner.clone(), Repeat::Plus),
            }]);
        }
        let (start, before) = (self.last.start, (self.opaque.len(), self.warnings.len()));
        let excepted = self.factor(depth)?;
        self.opaque.truncate(before.0);
        self.warnings.truncate(before.1);
        if let (Some(mut kept), Some(dropped)) = (literals(&row), literals(&excepted)) {
            kept.retain(|name| !dropped.contains(name));
            if !kept.is_empty() {
                return Ok(self.choice(kept.into_iter().map(str::to_owned).collect(), start));
            }
        }
        let title = "this exception is left out, so the grammar accepts what it forbids";
        let warning = self.source.warning(start..self.last.end, title);
        self.warnings.push(
            warning.help("write out what is allowed, or leave the check to the lexer or an action"),
        );
        Ok(row)
    }

    /// `[sign]` is an option, and `[eE]` a class.
    pub(super) fn bracketed(&mut self, word: &str) -> Outcome<Row> {
        self.skip(1);
        let range = self.last.clone();
        let is_name = self.style.names.contains(word) || self.style.words.contains(word);
        let has_case_pair = word.len() == 2 && word.chars().rev().eq(word.chars().map(other_case));
        let is_sure =
            class::has_only_ranges(word) || has_case_pair || is_number(word) && word.len() > 1;
        if !is_name && (is_sure || self.style.has_classes) {
            if !is_sure {
                let title = format!("`[{word}]` is read as a class: any one of its characters");
                let help =
                    "write `?` after a symbol for an option, or `|` between quoted characters";
                self.warnings.push(self.source.warning(range.clone(), title).help(help));
            }
            return self.class(&Class::new(word), range.start);
        }
        self.has_names = true;
        let is_text = !is_name && (is_number(word) || class::is_one_sign(word));
        let name = if is_text { literal_name(word) } else { word.to_owned() };
        let name = Expr::name(self.source.place(range.start + 1..range.end - 1), name);
        Ok(self.repeated(vec![name], Repeat::Optional, range.start))
    }

    /// Reads `"a" … "z"`, `"a" - "z"` or `"a" | … | "z"`, if one comes next.
    pub(super) fn range(&mut self) -> Outcome<Option<Class>> {
        let kinds: Vec<&Kind> = self.pieces.iter().take(5).map(|piece| &piece.kind).collect();
        let (first, last, length) = match kinds[..] {
            [first, Kind::Ellipsis, last, ..] => (first, last, 3),
            [first @ Kind::Literal(_), Kind::Mark('-'), last @ Kind::Literal(_), ..] => {
                (first, last, 3)
            }
            [first, Kind::Mark('|'), Kind::Ellipsis, Kind::Mark('|'), last] => (first, last, 5),
            _ => return Ok(None),
        };
        let range = self.pieces[0].range.start..self.pieces[length - 1].range.end;
        let character = |kind: &Kind| match kind {
            Kind::Literal(text) => text.parse::<char>().ok(),
            Kind::Word(text) => text.parse().ok().filter(char::is_ascii_digit),
            _ => None,
        };
        let Some((first, last)) =
            character(first).zip(character(last)).filter(|ends| ends.0 < ends.1)
        else {
            let title =
                "a range goes from one quoted character up to another, as in `\"a\" … \"z\"`";
            return Err(self.source.error(range, title));
        };
        self.skip(length);
        Ok(Some(Class::of(vec![first..=last])))
    }

    /// For the class that was just read.
    pub(super) fn class(&mut self, class: &Class, start: usize) -> Outcome<Row> {
        let names = match class {
            Class::Listed(characters) => {
                characters.iter().map(|c| literal_name(&c.to_string())).collect()
            }
            Class::Unlisted => {
                self.opaque.push(start..self.last.end);
                vec![opaque_name(&self.text[start..self.last.end])]
            }
        };
        self.write_out(names.len(), start)?;
        Ok(self.choice(names, start))
    }

    pub(super) fn warn_of_opaque(&mut self, range: Range<usize>) {
        let name = opaque_name(&self.text[range.clone()]);
        if self.reported.insert(name) {
            let warning = self
                .source
                .warning(range, "this is read as one token, which no other token matches");
            let note = format!(
                "only a class or a range of up to {MAX_CHARACTERS} characters is written out"
            );
            self.out.push(warning.note(note).help("write the name of a token in its place"));
        }
    }
}

fn other_case(c: char) -> char {
    if c.is_ascii_lowercase() { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() }
}

/// The text on one line. A range gets brackets, so that its name is not that of a quoted text.
fn opaque_name(text: &str) -> String {
    let words =
        text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|it| !it.is_empty());
    let name = words.collect::<Vec<_>>().join(" ");
    if name.starts_with(['[', '?']) { name } else { format!("[{name}]") }
}

/// The names of the quoted texts, if the row is a choice among such.
fn literals(row: &Row) -> Option<Set<&str>> {
    fn literal(row: &Row) -> Option<&str> {
        let [Expr { kind: ExprKind::Name(name, _), .. }] = &row[..] else { return None };
        name.starts_with(['"', '\'', '#']).then_some(name)
    }
    match &row[..] {
        [Expr { kind: ExprKind::Group(rows), .. }] => rows.iter().map(literal).collect(),
        _ => Some(Set::from_iter([literal(row)?])),
    }
}
