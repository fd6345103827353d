//! Writes arrays, lists and matrices, each number in as few bytes as its array allows.

use parsegen_core::util::Map;
use parsegen_runtime::__private::format::CHUNK;

#[derive(Default)]
pub struct Writer(Vec<u8>);

impl Writer {
    pub fn finish(mut self) -> Vec<u8> {
        // The runtime reads four bytes for each number.
        self.0.extend([0; 4]);
        self.0
    }

    pub fn array(&mut self, numbers: &[u32]) {
        let mut bits = 0;
        for &number in numbers {
            bits |= number;
        }
        let width = [0, 1, 2].into_iter().find(|width| bits >> (8 * width) == 0).unwrap_or(4);
        self.0.push(width as u8);
        self.0.extend((numbers.len() as u32).to_le_bytes());
        let start = self.0.len();
        self.0.resize(start + numbers.len() * width, 0);
        let (bytes, mut index) = (&mut self.0[start..], 0);
        while index < bytes.len() {
            bytes[index] = (numbers[index / width] >> (8 * (index % width))) as u8;
            index += 1;
        }
    }

    /// An array that can be read as a slice of bytes.
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.0.push(1);
        self.0.extend((bytes.len() as u32).to_le_bytes());
        self.0.extend(bytes);
    }

    pub fn number(&mut self, number: u32) {
        self.array(&[number]);
    }

    /// An array with one number for each item.
    pub fn each<T>(&mut self, items: impl IntoIterator<Item = T>, number: impl FnMut(T) -> u32) {
        self.array(&items.into_iter().map(number).collect::<Vec<_>>());
    }

    pub fn lists(&mut self, lists: impl IntoIterator<Item = impl IntoIterator<Item = u32>>) {
        let (mut starts, mut items) = (vec![0], Vec::new());
        for list in lists {
            items.extend(list);
            starts.push(items.len() as u32);
        }
        self.array(&starts);
        self.array(&items);
    }

    pub fn texts(&mut self, texts: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        let (mut starts, mut bytes) = (vec![0], Vec::new());
        for text in texts {
            bytes.extend(text.as_ref());
            starts.push(bytes.len() as u32);
        }
        self.array(&starts);
        self.bytes(&bytes);
    }

    pub fn matrix(&mut self, matrix: &Matrix) {
        [&matrix.defaults, &matrix.rows, &matrix.chunks, &matrix.cells]
            .into_iter()
            .for_each(|it| self.array(it));
    }
}

const WIDTH: usize = CHUNK as usize;

/// Builds the runtime's sparse table, row by row.
#[derive(Default)]
pub struct Matrix {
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
    pub fn new(columns: usize) -> Self {
        let length = columns.div_ceil(WIDTH);
        Self {
            chunks: vec![0; length],
            cells: vec![0; WIDTH],
            recent: vec![0; length],
            ..Self::default()
        }
    }

    /// A row to fill in. Cells that are left at zero get its default.
    pub fn blank_row(&self) -> Vec<u32> {
        vec![0; self.recent.len() * WIDTH]
    }

    pub fn push_uniform(&mut self, default: u32) {
        self.defaults.push(default);
        self.rows.push(0);
    }

    pub fn push(&mut self, default: u32, row: &[u32]) {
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
        self.rows.push(*self.known_rows.entry(numbers).or_insert_with_key(|numbers| {
            self.chunks.extend(numbers);
            (self.chunks.len() - numbers.len()) as u32
        }));
    }
}
