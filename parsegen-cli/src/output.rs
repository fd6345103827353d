//! Where a command's result goes: standard output, or a file that is replaced only at the end.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use serde_json::Value;
use tempfile::TempPath;

use crate::read::Colour;
use crate::view::Ink;

pub struct Output {
    pub colour: Colour,
    pub is_terminal: bool,
    writer: BufWriter<Box<dyn Write>>,
    /// The file being written, and the one that it will replace.
    draft: Option<(TempPath, PathBuf)>,
}

impl Output {
    pub fn stdout() -> Self {
        // The stream must not strip escapes: they may be part of a generated sentence.
        let (colour, choice) = match AutoStream::choice(&io::stdout()) {
            ColorChoice::Never => (Colour::Off, ColorChoice::AlwaysAnsi),
            choice => (Colour::On, choice),
        };
        Self {
            colour,
            is_terminal: io::stdout().is_terminal(),
            ..Self::plain(AutoStream::new(io::stdout(), choice))
        }
    }

    pub fn file(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|it| !it.is_file()) {
            return Ok(Self::plain(File::create(path)?));
        }
        if existing.as_ref().is_some_and(|it| it.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        // Through a link, the file that it points to is the one to replace.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        let draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        let (file, draft) = draft.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { draft: Some((draft, target)), ..Self::plain(file) })
    }

    fn plain(writer: impl Write + 'static) -> Self {
        Self {
            colour: Colour::Off,
            is_terminal: false,
            writer: BufWriter::new(Box::new(writer)),
            draft: None,
        }
    }

    pub fn paint(&self, ink: Ink, text: &str) -> String {
        ink.paint(text, self.colour)
    }

    pub fn json(&mut self, value: &Value) -> io::Result<()> {
        writeln!(self, "{value}")
    }

    /// Writes an array one value at a time, with no line end.
    pub fn json_array(&mut self, values: impl Iterator<Item = Value>) -> io::Result<()> {
        write!(self, "[")?;
        for (index, value) in values.enumerate() {
            write!(self, "{}{value}", if index == 0 { "" } else { "," })?;
        }
        write!(self, "]")
    }

    /// Without this, an existing file stays as it was.
    pub fn finish(mut self) -> io::Result<()> {
        self.writer.flush()?;
        drop(self.writer);
        self.draft.map_or(Ok(()), |(draft, target)| Ok(draft.persist(target)?))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
