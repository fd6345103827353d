//! Writes arrays and lists, each number in as few bytes as its array allows.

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
        let bytes = &mut self.0[start..];
        for place in 0..width {
            let mut index = 0;
            while index < numbers.len() {
                bytes[index * width + place] = (numbers[index] >> (8 * place)) as u8;
                index += 1;
            }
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
}
