//! Builds the runtime's `Matrix`, in either of its layouts.

use parsegen_core::util::Map;
use parsegen_runtime::__private::format::CHUNK;

use super::writer::Writer;

/// A dense table of this many cells takes half a megabyte. The cells that a parse uses still fit the
/// cache, but a larger one would slow the build and weigh on the program.
const MAX_DENSE_CELLS: usize = 1 << 18;
/// A sparse table with no more chunk numbers than this gives each row its own, which saves a load.
const MAX_UNSHARED_CHUNKS: usize = 1 << 16;
const WIDTH: usize = CHUNK as usize;

/// It is filled row by row.
#[derive(Default)]
pub struct Matrix {
    /// The numbers of rows and columns, if it is dense.
    dense: Option<(usize, usize)>,
    /// Whether each row has chunk numbers of its own.
    is_unshared: bool,
    defaults: Vec<u32>,
    rows: Vec<u32>,
    chunks: Vec<u32>,
    cells: Vec<u32>,
    known_rows: Map<Vec<u32>, u32>,
    known_chunks: Map<[u32; WIDTH], u32>,
    /// For each position in a row, the last chunk there. Neighbouring rows often agree, and comparing
    /// is much cheaper than hashing.
    recent: Vec<usize>,
}

impl Matrix {
    pub fn sparse(columns: usize) -> Self {
        let length = columns.div_ceil(WIDTH);
        Self {
            chunks: vec![0; length],
            cells: vec![0; WIDTH],
            recent: vec![0; length],
            ..Self::default()
        }
    }

    /// Dense, unless that is too large.
    pub fn fast(rows: usize, columns: usize) -> Self {
        match rows * columns {
            size @ ..=MAX_DENSE_CELLS => {
                Self { dense: Some((rows, columns)), cells: vec![0; size], ..Self::sparse(columns) }
            }
            _ if rows * columns.div_ceil(WIDTH) <= MAX_UNSHARED_CHUNKS => {
                Self { is_unshared: true, chunks: Vec::new(), ..Self::sparse(columns) }
            }
            _ => Self::sparse(columns),
        }
    }

    pub fn write(&self, out: &mut Writer) {
        out.number(self.dense.map_or(0, |(rows, _)| rows as u32));
        out.number(if self.is_unshared { self.recent.len() as u32 } else { 0 });
        for array in [&self.defaults, &self.rows, &self.chunks] {
            out.array(if self.dense.is_some() { &[] } else { array });
        }
        out.array(&self.cells);
    }

    /// A row to fill in. Cells that are left at zero get its default.
    pub fn blank_row(&self) -> Vec<u32> {
        vec![0; self.recent.len() * WIDTH]
    }

    pub fn push_uniform(&mut self, default: u32) {
        if self.dense.is_some() {
            return self.push(default, &self.blank_row());
        }
        self.defaults.push(default);
        match self.is_unshared {
            true => self.chunks.resize(self.chunks.len() + self.recent.len(), 0),
            false => self.rows.push(0),
        }
    }

    pub fn push(&mut self, default: u32, row: &[u32]) {
        if let Some((rows, columns)) = self.dense {
            let (cells, index) = (&mut self.cells[..], self.defaults.len());
            for column in 0..columns {
                cells[column * rows + index] = if row[column] == 0 { default } else { row[column] };
            }
            return self.defaults.push(default);
        }
        let mut numbers = vec![0; self.recent.len()];
        let mut is_uniform = true;
        for (position, chunk) in row.as_chunks::<WIDTH>().0.iter().enumerate() {
            if *chunk == [0; WIDTH] {
                continue;
            }
            is_uniform = false;
            if self.cells[self.recent[position] * WIDTH..][..WIDTH] != *chunk {
                self.recent[position] = *self.known_chunks.entry(*chunk).or_insert_with(|| {
                    self.cells.extend(chunk);
                    (self.cells.len() / WIDTH - 1) as u32
                }) as usize;
            }
            numbers[position] = self.recent[position] as u32;
        }
        if is_uniform {
            return self.push_uniform(default);
        }
        self.defaults.push(default);
        if self.is_unshared {
            return self.chunks.extend(numbers);
        }
        self.rows.push(*self.known_rows.entry(numbers).or_insert_with_key(|numbers| {
            self.chunks.extend(numbers);
            (self.chunks.len() - numbers.len()) as u32
        }));
    }
}
