//! The lines and columns of errors, found without an index.

use super::{Position, decode_wide, text_start};

/// Goes on from the last offset that it was asked for, so that a text's errors, in order, take one
/// pass over it.
pub struct Locator {
    offset: usize,
    /// Its line is 0 before the first use.
    position: Position,
}

impl Default for Locator {
    #[inline]
    fn default() -> Self {
        Self { offset: 0, position: Position::UNKNOWN }
    }
}

impl Locator {
    pub fn position(&mut self, text: &[u8], offset: usize) -> Position {
        if offset < self.offset || self.position.line == 0 {
            *self = Self { offset: text_start(text), position: Position { line: 1, column: 1 } };
        }
        let offset = offset.min(text.len()).max(self.offset);
        let mut passed = text.get(self.offset..offset).unwrap_or_default();
        let lines = line_breaks(passed);
        if lines > 0 {
            self.position = Position { line: self.position.line + lines, column: 1 };
            passed = passed.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        }
        self.position.column +=
            if passed.is_ascii() { passed.len() } else { Characters::new(passed).count() };
        self.offset = offset;
        self.position
    }
}

#[inline(never)]
pub fn line_breaks(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\n').count()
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
