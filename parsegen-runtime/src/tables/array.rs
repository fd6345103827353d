//! Views of the packed bytes. In generated code they are constants, so that the width of each
//! array is known when it is compiled.

use super::format::CHUNK;

/// Walks the bytes. Each array is a width, a count in four bytes, and the little-endian numbers.
/// Four more bytes follow the last array.
pub struct Reader(pub &'static [u8]);

impl Reader {
    pub const fn array(&mut self) -> Array {
        let [width, a, b, c, d, rest @ ..] = self.0 else { panic!("the tables are cut short") };
        let count = u32::from_le_bytes([*a, *b, *c, *d]) as usize;
        self.0 = rest.split_at(count * *width as usize).1;
        Array { bytes: rest, count: count as u32, width: *width }
    }

    pub const fn number(&mut self) -> u32 {
        self.array().get(0)
    }

    pub const fn matrix(&mut self) -> Matrix {
        let (height, stride) = (self.number(), self.number());
        let (defaults, rows) = (self.array(), self.array());
        Matrix { height, stride, defaults, rows, chunks: self.array(), cells: self.array() }
    }

    pub const fn lists(&mut self) -> Lists {
        Lists { starts: self.array(), items: self.array() }
    }
}

/// Numbers of one, two or four bytes each, or of none if all are zero. The compiler then drops the
/// code for what a grammar does not have.
#[derive(Clone, Copy)]
pub struct Array {
    /// From the first number to the end of the tables.
    bytes: &'static [u8],
    count: u32,
    width: u8,
}

impl Array {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get(&self, index: u32) -> u32 {
        self.at(index as usize)
    }

    /// Reads four bytes whatever the width, and masks them, which takes no branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn at(&self, index: usize) -> u32 {
        debug_assert!(index < self.count as usize);
        let at = index * self.width as usize;
        if at + 4 > self.bytes.len() {
            out_of_bounds();
        }
        let word = [self.bytes[at], self.bytes[at + 1], self.bytes[at + 2], self.bytes[at + 3]];
        u32::from_le_bytes(word) & ((1_u64 << (8 * self.width)) - 1) as u32
    }

    /// # Safety
    ///
    /// The index is within the array.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(
        unsafe_code,
        reason = "the checks would cost the express driver a twentieth of its speed"
    )]
    pub unsafe fn at_unchecked(&self, index: usize) -> u32 {
        debug_assert!(index < self.count as usize);
        // SAFETY: as the caller promises, and four more bytes follow the last array.
        unsafe {
            core::hint::assert_unchecked(index * self.width as usize + 4 <= self.bytes.len())
        };
        self.at(index)
    }

    #[inline]
    pub const fn len(&self) -> u32 {
        self.count
    }

    #[inline(always)]
    pub const fn is_all_zeros(&self) -> bool {
        self.width == 0
    }

    /// The numbers of an array that was written as bytes.
    #[inline]
    pub fn bytes(&self) -> &'static [u8] {
        &self.bytes[..self.count as usize]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = u32> + Clone + use<> {
        let array = *self;
        (0..array.len()).map(move |index| array.get(index))
    }
}

/// A table in one of two layouts.
///
/// A *dense* one has all its cells, column by column. A cell is then one load away from its row, and
/// the column, which is a token, is known earlier than that.
///
/// In a *sparse* one the rows are cut into chunks, and equal chunks and equal rows are stored once.
/// Unlike yacc's interleaved rows this takes no search to build, which matters in an unoptimised
/// macro, and it comes out about as small.
#[derive(Clone, Copy)]
pub struct Matrix {
    /// The number of rows if it is dense, and zero otherwise. A dense one has only `cells`.
    height: u32,
    /// If each row has its own chunk numbers, how many. It then has no `rows`.
    stride: u32,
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
        self.get_by(
            row,
            column,
            #[inline(always)]
            |array, index| array.at(index),
        )
    }

    /// `read` is only given indices within their arrays, if the table has this row and this column.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_by(&self, row: u32, column: u32, read: impl Fn(&Array, usize) -> u32) -> u32 {
        let (row, column, width) = (row as usize, column as usize, CHUNK as usize);
        if self.height != 0 {
            return read(&self.cells, column * self.height as usize + row);
        }
        let first = match self.stride {
            0 => read(&self.rows, row) as usize,
            stride => row * stride as usize,
        };
        let chunk = read(&self.chunks, first + column / width) as usize;
        let (cell, default) =
            (read(&self.cells, chunk * width + column % width), read(&self.defaults, row));
        core::hint::select_unpredictable(cell == 0, default, cell)
    }
}

/// A list of lists of numbers, or of texts.
#[derive(Clone, Copy)]
pub struct Lists {
    starts: Array,
    items: Array,
}

impl Lists {
    #[inline(always)]
    pub fn len(&self) -> u32 {
        self.starts.len() - 1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, index: u32) -> Array {
        let (start, end) = (self.starts.get(index), self.starts.get(index + 1));
        let bytes = self.items.bytes.get(start as usize * usize::from(self.items.width)..);
        Array { bytes: bytes.unwrap_or_default(), count: end - start, ..self.items }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&self, index: u32) -> &'static str {
        text(self.items.bytes, self.starts.get(index), self.starts.get(index + 1))
    }
}

#[inline(never)]
fn text(bytes: &[u8], start: u32, end: u32) -> &str {
    let bytes = bytes.get(start as usize..end as usize).unwrap_or_default();
    core::str::from_utf8(bytes).unwrap_or_default()
}

#[cold]
#[inline(never)]
const fn out_of_bounds() -> ! {
    panic!("an index past the end of the tables")
}
