//! Views of the packed bytes. In generated code they are constants, so that the width of each
//! array is known when it is compiled.

use super::format::CHUNK;

/// Walks the bytes. Each array is a width, a count in four bytes, and the little-endian numbers.
pub struct Reader(pub &'static [u8]);

impl Reader {
    pub const fn array(&mut self) -> Array {
        let [width, a, b, c, d, rest @ ..] = self.0 else { panic!("the tables are cut short") };
        let count = u32::from_le_bytes([*a, *b, *c, *d]) as usize;
        let (bytes, rest) = rest.split_at(count * *width as usize);
        self.0 = rest;
        Array { bytes, width: *width }
    }

    pub const fn number(&mut self) -> u32 {
        self.array().get(0)
    }

    pub const fn matrix(&mut self) -> Matrix {
        let (defaults, rows) = (self.array(), self.array());
        Matrix { defaults, rows, chunks: self.array(), cells: self.array() }
    }

    pub const fn lists(&mut self) -> Lists {
        Lists { starts: self.array(), items: self.array() }
    }
}

/// Numbers of one, two or four bytes each.
#[derive(Clone, Copy)]
pub struct Array {
    pub bytes: &'static [u8],
    width: u8,
}

impl Array {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get(&self, index: u32) -> u32 {
        let index = index as usize;
        match self.width {
            1 => self.bytes[index] as u32,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as u32,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }

    #[inline]
    pub const fn len(&self) -> u32 {
        (self.bytes.len() / self.width as usize) as u32
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = u32> + Clone + use<> {
        let array = *self;
        (0..array.len()).map(move |index| array.get(index))
    }
}

/// A sparse table. Rows are cut into chunks, and equal chunks and equal rows are stored once.
///
/// Unlike yacc's interleaved rows this takes no search to build, which matters in an unoptimised
/// macro, and it comes out about as small.
#[derive(Clone, Copy)]
pub struct Matrix {
    /// For each row, what a cell of zero stands for.
    defaults: Array,
    /// For each row, where its chunk numbers start. Rows of nothing but zeros start at zero.
    rows: Array,
    chunks: Array,
    cells: Array,
}

impl Matrix {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, row: u32, column: u32) -> u32 {
        let chunk = self.chunks.get(self.rows.get(row) + column / CHUNK);
        let (cell, default) =
            (self.cells.get(chunk * CHUNK + column % CHUNK), self.defaults.get(row));
        core::hint::select_unpredictable(cell == 0, default, cell)
    }

    /// Whether the row says the same for every column.
    #[inline]
    pub fn is_uniform(&self, row: u32) -> bool {
        self.rows.get(row) == 0
    }
}

/// A list of lists of numbers, or of texts.
#[derive(Clone, Copy)]
pub struct Lists {
    starts: Array,
    items: Array,
}

impl Lists {
    pub fn len(&self) -> u32 {
        self.starts.len() - 1
    }

    pub fn get(&self, index: u32) -> Array {
        let offset = |index| self.starts.get(index) as usize * usize::from(self.items.width);
        Array { bytes: &self.items.bytes[offset(index)..offset(index + 1)], ..self.items }
    }

    pub fn text(&self, index: u32) -> &'static str {
        core::str::from_utf8(self.get(index).bytes).unwrap_or_default()
    }
}
