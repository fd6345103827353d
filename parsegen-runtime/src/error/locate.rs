//! From byte offsets to lines and columns.

use crate::lexer::text_start;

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
        let offset = offset.clamp(self.offset, text.len());
        for (_, c) in characters(&text[self.offset..offset]) {
            let Position { line, column } = self.position;
            self.position = if c == Ok('\n') {
                Position { line: line + 1, column: 1 }
            } else {
                Position { line, column: column + 1 }
            };
        }
        self.offset = offset;
        self.position
    }
}

/// The characters with their offsets. A byte that is not UTF-8 counts as one.
pub fn characters(text: &[u8]) -> impl Iterator<Item = (usize, Result<char, u8>)> {
    let mut next = 0;
    core::iter::from_fn(move || {
        let offset = next;
        let c = crate::lexer::decode(text, offset).ok_or(*text.get(offset)?);
        next += c.map_or(1, char::len_utf8);
        Some((offset, c))
    })
}
