//! From byte offsets to lines and columns.

use crate::lexer::{decode_wide, text_start};

/// From 1. Zero means unknown.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Goes on from the last offset that it was asked for, so that a text's errors, in order, take one
/// pass over it.
#[derive(Default)]
pub struct Locator {
    offset: usize,
    position: Position,
}

impl Locator {
    pub fn position(&mut self, text: &[u8], offset: usize) -> Position {
        if offset < self.offset || self.position.line == 0 {
            *self = Self { offset: text_start(text), position: Position { line: 1, column: 1 } };
        }
        let offset = offset.min(text.len()).max(self.offset);
        let mut lines = text.get(self.offset..offset).unwrap_or_default();
        while let Some(end) = lines.iter().position(|&byte| byte == b'\n') {
            self.position = Position { line: self.position.line + 1, column: 1 };
            lines = &lines[end + 1..];
        }
        self.position.column += Characters::new(lines).count();
        self.offset = offset;
        self.position
    }
}

/// The characters with their offsets. A byte that is not UTF-8 counts as one.
pub struct Characters<'t> {
    text: &'t [u8],
    offset: usize,
}

impl<'t> Characters<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Self { text, offset: 0 }
    }
}

impl Iterator for Characters<'_> {
    type Item = (usize, Result<char, u8>);

    #[inline(never)]
    fn next(&mut self) -> Option<Self::Item> {
        let (offset, byte) = (self.offset, *self.text.get(self.offset)?);
        let (c, length) = match byte.is_ascii() {
            true => (Ok(byte.into()), 1),
            false => {
                decode_wide(self.text, offset).map_or((Err(byte), 1), |(c, length)| (Ok(c), length))
            }
        };
        self.offset += length;
        Some((offset, c))
    }
}
