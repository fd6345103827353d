//! From bytes to text, whichever way an editor saved them.

/// Decodes UTF-8, UTF-16 or UTF-32, and drops the byte-order mark. Bytes that are not UTF-8 are
/// taken as Latin-1, which is what the comments of old grammars are in.
pub fn decode(bytes: &[u8]) -> String {
    // Without a mark, the zero bytes of an ASCII first character tell the wide encodings apart.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8_or_latin1(bytes),
    };
    // DOS editors end a file with Ctrl-Z.
    text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').to_owned()
}

/// Whether bytes are UTF-16 or UTF-32.
#[derive(Clone, Copy)]
pub enum Width {
    Narrow,
    /// They have the zeros of wide ASCII, but no byte-order mark.
    Likely,
    Marked,
}

impl Width {
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            _ if bytes.len() % 2 == 1 => Self::Narrow,
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF, ..] => Self::Marked,
            [1..=0x7F, 0, ..] | [0, 1..=0x7F, ..] => Self::Likely,
            _ => Self::Narrow,
        }
    }
}

/// Whether [`decode`] takes some of the bytes as Latin-1. Wide encodings have zero bytes.
pub fn is_guessed(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_err() && !bytes.contains(&0)
}

fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
