//! A file's text and what its places stand for; and diagnostics drawn against that text.
//!
//! The files of a grammar's pieces follow its own in the text, each from a new line on.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use parsegen_core::diagnostic::{Diagnostic, Place, Severity};
use parsegen_core::util::{Id, Map};

/// No more diagnostics than this are drawn at once.
const MAX_SHOWN: usize = 200;

#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    text: String,
    line_starts: Vec<usize>,
    /// The name of each other file, and the index of its first line.
    other_files: Vec<(String, usize)>,
    places: Vec<Range<usize>>,
    /// The places under an `#[allow(unused)]`, in order.
    pub(super) allowed: Vec<Place>,
    /// The places in pieces, in order.
    pub(super) in_pieces: Vec<Place>,
    /// The action in another language that follows the alternative at each place.
    pub(super) foreign_actions: Map<Place, Range<usize>>,
    pub(crate) glr: super::yacc::Glr,
    /// For a LALRPOP file.
    pub port: Option<super::lalrpop::Port>,
    pub(crate) grmtools: super::grmtools::Rust,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Off,
    On,
}

impl Source {
    /// The default place is the start of the file.
    pub(crate) fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            text: String::new(),
            line_starts: vec![0],
            places: vec![Range::default()],
            other_files: Vec::new(),
            allowed: Vec::new(),
            in_pieces: Vec::new(),
            foreign_actions: Map::default(),
            glr: <_>::default(),
            port: None,
            grmtools: <_>::default(),
        }
    }

    pub(crate) fn set_text(&mut self, text: String) {
        self.line_starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        self.text = text;
    }

    /// Returns the offset at which it starts.
    pub(super) fn add_file(&mut self, name: &str, text: &str) -> usize {
        let start = self.text.len() + 1;
        self.other_files.push((name.to_owned(), self.line_starts.len()));
        self.line_starts.push(start);
        self.line_starts.extend(text.match_indices('\n').map(|(at, _)| start + at + 1));
        self.text.extend(["\n", text]);
        start
    }

    pub(super) fn own_text(&self) -> &str {
        let end = self.other_files.first().map_or(self.text.len(), |it| self.line_starts[it.1] - 1);
        &self.text[..end]
    }

    pub(crate) fn place(&mut self, range: Range<usize>) -> Place {
        self.places.push(range);
        Place::new(self.places.len() - 1)
    }

    pub(super) fn place_count(&self) -> usize {
        self.places.len()
    }

    pub(super) fn error(
        &mut self,
        range: Range<usize>,
        title: impl Into<String>,
    ) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.place(range), title))
    }

    pub(super) fn warning(&mut self, range: Range<usize>, title: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(self.place(range), title)
    }

    /// The name of the file that `place` is in.
    pub fn file(&self, place: Place) -> &str {
        self.file_at(self.places[place].start).0
    }

    /// The line of that file on which `place` starts, from 1.
    pub fn line(&self, place: Place) -> usize {
        let start = self.places[place].start;
        self.line_at(start) - self.file_at(start).1
    }

    /// The column at which `place` starts, in characters from 1.
    pub fn column(&self, place: Place) -> usize {
        let line_start = self.line_starts[self.line_at(self.places[place].start) - 1];
        self.text[line_start..self.places[place].start].chars().count() + 1
    }

    /// The code of the yacc action that ends the alternative at `place`.
    pub fn foreign_action(&self, place: Place) -> Option<&str> {
        self.foreign_actions.get(&place).map(|range| &self.text[range.clone()])
    }

    /// Whether this is a warning that the user turned off, or that a piece does not get.
    pub fn is_allowed(&self, Diagnostic { severity, place, .. }: &Diagnostic) -> bool {
        match severity {
            Severity::Error => false,
            Severity::Warning => self.allows_unused(*place),
            Severity::Unused => {
                self.allows_unused(*place) || self.in_pieces.binary_search(place).is_ok()
            }
        }
    }

    pub fn allows_unused(&self, place: Place) -> bool {
        self.allowed.binary_search(&place).is_ok()
    }

    /// Draws each diagnostic as the compiler would, with a blank line after it.
    pub fn render_all(&self, diagnostics: &[Diagnostic], colour: Colour) -> String {
        let renderer = if colour == Colour::On { Renderer::styled() } else { Renderer::plain() };
        let mut text = String::new();
        for diagnostic in diagnostics.iter().take(MAX_SHOWN) {
            text += &renderer.render(&[self.group(diagnostic)]);
            text += &body(diagnostic);
        }
        if diagnostics.len() > MAX_SHOWN {
            text += &format!("… and {} more\n\n", diagnostics.len() - MAX_SHOWN);
        }
        text
    }

    fn group<'a>(&'a self, diagnostic: &'a Diagnostic) -> Group<'a> {
        let range = &self.places[diagnostic.place];
        let (first, last) = (self.line_at(range.start), self.line_at(range.end));
        let start = self.line_starts[first - 1];
        let end = self.line_starts.get(last).copied().unwrap_or(self.text.len());
        let snippet = Snippet::source(&self.text[start..end])
            .path(self.file(diagnostic.place))
            .line_start(self.line(diagnostic.place))
            .annotation(AnnotationKind::Primary.span(range.start - start..range.end - start));
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        level.primary_title(&diagnostic.title).element(snippet)
    }

    /// Its name, and how many lines come before it.
    fn file_at(&self, offset: usize) -> (&str, usize) {
        let other = self.other_files.iter().rfind(|it| self.line_starts[it.1] <= offset);
        other.map_or((&self.name, 0), |(name, lines)| (name, *lines))
    }

    fn line_at(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }
}

/// The notes and helps, indented under the snippet.
fn body(diagnostic: &Diagnostic) -> String {
    let message = diagnostic.message();
    let mut body = String::from("\n");
    for line in message[diagnostic.title.len()..].lines().skip(1) {
        body += if line.is_empty() { "" } else { "  " };
        body.extend(line.chars().map(|c| if c.is_control() { ' ' } else { c }));
        body.push('\n');
    }
    body + "\n"
}
