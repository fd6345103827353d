//! Errors and warnings about a grammar, as data. The macro and the command each render them.

use crate::util::{define_id, text};

define_id! {
    /// A stretch of the grammar's source. The reader that made it knows where that is.
    ///
    /// Readers number the places of alternatives in source order, since the earlier alternative
    /// wins a reduce/reduce conflict.
    Place
}

/// Gives the line on which a place starts, from 1.
pub type Lines<'a> = &'a dyn Fn(Place) -> usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    /// A warning that something has no effect. A piece gets none, since it may offer more than one
    /// grammar needs.
    Unused,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub place: Place,
    /// One line.
    pub title: String,
    /// Paragraphs that follow the title. Their line breaks and indentation are kept.
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

impl Diagnostic {
    pub fn error(place: Place, title: impl Into<String>) -> Self {
        let title = title.into();
        Self { severity: Severity::Error, place, title, notes: Vec::new(), helps: Vec::new() }
    }

    pub fn warning(place: Place, title: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, title) }
    }

    pub fn unused(place: Place, title: impl Into<String>) -> Self {
        Self { severity: Severity::Unused, ..Self::error(place, title) }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.helps.push(help.into());
        self
    }

    /// Offers the candidate that `name` may be a slip for, if there is one.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match text::nearest(name, candidates) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The title, the notes and the helps as one text.
    pub fn message(&self) -> String {
        let mut message = self.title.clone();
        for note in &self.notes {
            message += &format!("\n\n{note}");
        }
        if !self.notes.is_empty() && !self.helps.is_empty() {
            message.push('\n');
        }
        for help in &self.helps {
            message += &format!("\nhelp: {}", help.replace('\n', "\n      "));
        }
        message
    }
}

/// Gathers what the passes find, so that independent mistakes are reported together.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    pub fn error_count(&self) -> usize {
        self.0.iter().filter(|diagnostic| diagnostic.is_error()).count()
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Diagnostic::is_error)
    }

    /// In source order, without repeats.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.0.sort_by_key(|diagnostic| diagnostic.place);
        self.0.dedup();
        self.0
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<T: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: T) {
        self.0.extend(diagnostics);
    }
}
