//! A file's text and what its places stand for; and diagnostics drawn against that text.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::util::{Id, Map};

/// No more diagnostics than this are drawn at once.
const MAX_SHOWN: usize = 200;

#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    text: String,
    line_starts: Vec<usize>,
    places: Vec<Range<usize>>,
    /// The places under an `#[allow(unused)]`, in order.
    pub(super) allowed: Vec<Place>,
    /// The action in another language that follows the alternative at each place.
    pub(super) foreign_actions: Map<Place, Range<usize>>,
    pub(crate) glr: super::yacc::Glr,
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
            allowed: Vec::new(),
            foreign_actions: Map::default(),
            glr: <_>::default(),
        }
    }

    pub(crate) fn set_text(&mut self, text: String) {
        self.line_starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        self.text = text;
    }

    pub(crate) fn place(&mut self, range: Range<usize>) -> Place {
        self.places.push(range);
        Place::new(self.places.len() - 1)
    }

    pub(super) fn error(
        &mut self,
        range: Range<usize>,
        title: impl Into<String>,
    ) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.place(range), title))
    }

    /// The line on which `place` starts, from 1.
    pub fn line(&self, place: Place) -> usize {
        self.line_at(self.places[place].start)
    }

    /// The column at which `place` starts, in characters from 1.
    pub fn column(&self, place: Place) -> usize {
        let line_start = self.line_starts[self.line(place) - 1];
        self.text[line_start..self.places[place].start].chars().count() + 1
    }

    /// The code of the yacc action that ends the alternative at `place`.
    pub fn foreign_action(&self, place: Place) -> Option<&str> {
        self.foreign_actions.get(&place).map(|range| &self.text[range.clone()])
    }

    /// Whether this is a warning that the user turned off.
    pub fn is_allowed(&self, diagnostic: &Diagnostic) -> bool {
        !diagnostic.is_error() && self.allows_unused(diagnostic.place)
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
            .path(&self.name)
            .line_start(first)
            .annotation(AnnotationKind::Primary.span(range.start - start..range.end - start));
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        level.primary_title(&diagnostic.title).element(snippet)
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
