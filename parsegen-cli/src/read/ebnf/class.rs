//! Classes of characters, such as `[a-z_]`, and how to tell one from the option `[a]`.

use std::ops::RangeInclusive;

use parsegen_core::util::Set;

/// The most characters that are written out as alternatives.
pub const MAX_CHARACTERS: usize = 128;

#[derive(Clone, PartialEq)]
pub enum Class {
    /// Never empty.
    Listed(Vec<char>),
    /// It has too many characters, or an escape such as `\d` that stands for many.
    Unlisted,
}

impl Class {
    /// From the text between its brackets.
    pub fn new(inside: &str) -> Self {
        ranges(inside).map_or(Self::Unlisted, Self::of)
    }

    pub fn of(ranges: Vec<RangeInclusive<char>>) -> Self {
        let each = ranges.into_iter().flat_map(|range| range.take(MAX_CHARACTERS + 1));
        match each.collect::<Set<char>>() {
            all if (1..=MAX_CHARACTERS).contains(&all.len()) => Self::Listed(Vec::from_iter(all)),
            _ => Self::Unlisted,
        }
    }
}

fn ranges(mut rest: &str) -> Option<Vec<RangeInclusive<char>>> {
    if rest.starts_with('^') {
        return None;
    }
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let first = character(&mut rest)?;
        let mut last = first;
        if let Some(after) = rest.strip_prefix('-').filter(|it| !it.is_empty()) {
            rest = after;
            last = character(&mut rest).filter(|&last| first <= last)?;
        }
        ranges.push(first..=last);
    }
    Some(ranges)
}

/// Takes one character off the front.
fn character(rest: &mut &str) -> Option<char> {
    let escaped = || match rest.strip_prefix('\\')?.chars().next()? {
        'n' => Some(Some(('\n', 2))),
        'r' => Some(Some(('\r', 2))),
        't' => Some(Some(('\t', 2))),
        mark @ ('\\' | '-' | '.') => Some(Some((mark, 2))),
        letter if letter.is_alphabetic() => Some(None),
        _ => None,
    };
    let plain = || rest.chars().next().map(|c| (c, c.len_utf8()));
    let (character, length) = numbered(rest).or_else(|| escaped().unwrap_or_else(plain))?;
    *rest = &rest[length..];
    Some(character)
}

/// The character of the `#x20` that `text` starts with, and the length of that.
pub fn numbered(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("#x")?;
    let length = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 2))
}

/// Whether brackets with this `inside`, which is not one word, are a class. `after` follows them.
pub fn is_class(inside: &str, after: &str) -> bool {
    if inside.starts_with('^') || inside.starts_with("#x") && !inside.contains(' ') {
        return true;
    }
    if inside.contains(['"', '\'', '`', '“', '‘']) {
        // `['"]` has a quote that is never closed. So has `["]"]`, up to its first `]`.
        let track = |open: Option<char>, c: char| match open {
            None => Some(c).filter(|c| "\"'".contains(*c)),
            Some(quote) => open.filter(|_| c != quote),
        };
        let open = inside.chars().fold(None, track);
        return open.is_some_and(|quote| !after.trim_start_matches([']', '>']).starts_with(quote));
    }
    let is_signs = !inside.contains(|c: char| c.is_alphanumeric() || is_space_or_bar(c));
    is_signs && !inside.is_empty()
        || inside.contains('\\')
        || inside.contains("#x") && !inside.contains(' ')
        || has_only_ranges(inside)
}

/// `[-]` is as likely an option as a class.
pub fn is_one_sign(inside: &str) -> bool {
    matches!(inside.as_bytes(), [sign] if sign.is_ascii_punctuation() && !b"\"'`_".contains(sign))
}

fn is_space_or_bar(c: char) -> bool {
    c.is_whitespace() || c == '|'
}

/// Whether it has a range, and no letters outside ranges: `a-zA-Z_`, but not `if-stmt`.
pub fn has_only_ranges(inside: &str) -> bool {
    let is_range = |range: &RangeInclusive<char>| {
        range.start() < range.end() && range.start().is_alphanumeric()
    };
    let is_letter = |range: &RangeInclusive<char>| {
        range.start() == range.end() && range.start().is_alphabetic()
    };
    ranges(inside).is_some_and(|all| all.iter().any(is_range) && !all.iter().any(is_letter))
}
