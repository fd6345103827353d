//! The two kinds of text: `str` and `[u8]`.

pub trait Text: 'static {
    const EMPTY: &'static Self;

    fn bytes(&self) -> &[u8];

    /// Whether the text can be cut at this offset.
    fn splits_at(&self, offset: usize) -> bool;

    fn part(&self, start: usize, end: usize) -> &Self;

    /// Unlike [`Text::part`] this cannot panic, so it costs nothing where the text goes unused.
    ///
    /// # Safety
    ///
    /// `start ≤ end`, and the text splits at both.
    unsafe fn part_unchecked(&self, start: usize, end: usize) -> &Self;

    fn from_sample(sample: &[u8]) -> &Self;
}

impl Text for str {
    const EMPTY: &'static Self = "";

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline]
    fn splits_at(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline]
    fn part(&self, start: usize, end: usize) -> &Self {
        &self[start..end]
    }

    #[inline(always)]
    unsafe fn part_unchecked(&self, start: usize, end: usize) -> &Self {
        debug_assert!(self.get(start..end).is_some());
        // SAFETY: as the caller promises.
        unsafe { self.get_unchecked(start..end) }
    }

    fn from_sample(sample: &[u8]) -> &Self {
        core::str::from_utf8(sample).unwrap_or_default()
    }
}

impl Text for [u8] {
    const EMPTY: &'static Self = &[];

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline]
    fn splits_at(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline]
    fn part(&self, start: usize, end: usize) -> &Self {
        &self[start..end]
    }

    #[inline(always)]
    unsafe fn part_unchecked(&self, start: usize, end: usize) -> &Self {
        // SAFETY: as the caller promises.
        unsafe { self.get_unchecked(start..end) }
    }

    fn from_sample(sample: &[u8]) -> &Self {
        sample
    }
}

/// Where a part of a text starts in it.
#[inline(always)]
pub fn offset_in<T: ?Sized>(text: &T, part: &T) -> usize {
    let address = |text: &T| core::ptr::from_ref(text).cast::<u8>().addr();
    address(part).wrapping_sub(address(text))
}

/// The text before a part of it, and after. Both are empty for a part of some other text.
#[inline]
pub fn around<'i, T: Text + ?Sized>(text: &'i T, part: &T) -> (&'i T, &'i T) {
    let start = offset_in(text, part);
    let end = start.saturating_add(part.bytes().len());
    if text.splits_at(start) && text.splits_at(end) {
        (text.part(0, start), text.part(end, text.bytes().len()))
    } else {
        (T::EMPTY, T::EMPTY)
    }
}

/// The offset after the byte-order mark, if there is one.
#[inline(always)]
pub fn text_start(bytes: &[u8]) -> usize {
    if let [0xef, 0xbb, 0xbf, ..] = bytes { 3 } else { 0 }
}

/// The character past ASCII that starts at `offset`, and its length, if there is valid UTF-8 there.
#[inline(never)]
pub fn decode_wide(bytes: &[u8], offset: usize) -> Option<(char, usize)> {
    let length = bytes.get(offset)?.leading_ones() as usize;
    let encoded = bytes.get(offset..offset + length)?;
    Some((core::str::from_utf8(encoded).ok()?.chars().next()?, length))
}
