//! What patterns cannot do: find the end of a long bracket, and decode numbers and strings.

use std::borrow::Cow;

use super::ast::Number;

/// A first line that starts with `#` is not Lua. Blanking it keeps the offsets.
pub fn without_shebang(text: &[u8]) -> Cow<'_, [u8]> {
    let start = if text.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
    let mut text = Cow::Borrowed(text);
    if text.get(start) == Some(&b'#') {
        text.to_mut()[start..]
            .iter_mut()
            .take_while(|byte| **byte != b'\n')
            .for_each(|byte| *byte = b' ');
    }
    text
}

/// How far it is to the end of `]==]`, with `level` equals signs.
pub fn rest_of_long_bracket(level: usize, rest: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += 1 + rest[at..].iter().position(|&byte| byte == b']')?;
        if equals_signs(&rest[at..]) == level && rest.get(at + level) == Some(&b']') {
            return Some(at + level + 1);
        }
    }
}

/// After `--[`: the rest of a long comment, or else of the line.
pub fn rest_of_comment(rest: &[u8]) -> Option<usize> {
    let level = equals_signs(rest);
    match rest.get(level) {
        Some(b'[') => Some(level + 1 + rest_of_long_bracket(level, &rest[level + 1..])?),
        _ => Some(rest.iter().take_while(|byte| !b"\r\n".contains(byte)).count()),
    }
}

fn equals_signs(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte == b'=').count()
}

pub fn long_string(text: &[u8]) -> &[u8] {
    let bracket = equals_signs(&text[1..]) + 2;
    let inside = &text[bracket..text.len() - bracket];
    inside.strip_prefix(b"\r\n").or(inside.strip_prefix(b"\n")).unwrap_or(inside)
}

pub fn number(text: &[u8]) -> Option<Number> {
    let text = str::from_utf8(text).ok()?;
    let Some(hex) = text.strip_prefix("0x").or(text.strip_prefix("0X")) else {
        return text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok();
    };
    let (mantissa, exponent) = hex.split_once(['p', 'P']).unwrap_or((hex, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> =
        whole.chars().chain(fraction.chars()).map(|c| c.to_digit(16)).collect::<Option<_>>()?;
    if digits.is_empty() || exponent.contains(|c: char| !c.is_ascii_digit() && c != '+' && c != '-')
    {
        return None;
    }
    Some(if whole == hex {
        Number::Integer(
            digits.iter().fold(0, |n: i64, &digit| n.wrapping_mul(16).wrapping_add(digit.into())),
        )
    } else {
        let scale = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
        Number::Float(
            digits.iter().fold(0.0, |n, &digit| n * 16.0 + f64::from(digit)) * scale.exp2(),
        )
    })
}

/// The bytes that a quoted string stands for.
pub fn string(text: &[u8]) -> Option<Cow<'_, [u8]>> {
    let mut rest = &text[1..text.len() - 1];
    if !rest.contains(&b'\\') {
        return Some(rest.into());
    }
    let mut bytes = Vec::new();
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        match byte {
            b'\\' => rest = &rest[escape(rest, &mut bytes)?..],
            _ => bytes.push(byte),
        }
    }
    Some(bytes.into())
}

/// Decodes the escape whose backslash stands before `text`, and returns its length.
fn escape(text: &[u8], bytes: &mut Vec<u8>) -> Option<usize> {
    let count =
        |text: &[u8], test: fn(&u8) -> bool| text.iter().take_while(|byte| test(byte)).count();
    let value =
        |digits: &[u8], radix| u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    let (byte, length) = match text {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => (b'\n', 2),
        [b'z', rest @ ..] => {
            return Some(1 + count(rest, |&byte| matches!(byte, b' ' | b'\t'..=b'\r')));
        }
        [b'x', rest @ ..] if count(rest, u8::is_ascii_hexdigit) >= 2 => {
            (value(&rest[..2], 16)? as u8, 3)
        }
        [b'0'..=b'9', ..] => {
            let length = count(text, u8::is_ascii_digit).min(3);
            (value(&text[..length], 10)?.try_into().ok()?, length)
        }
        [b'u', b'{', rest @ ..] => {
            let length = count(rest, u8::is_ascii_hexdigit);
            push_utf8(value(&rest[..length], 16).filter(|code| code >> 31 == 0)?, bytes);
            return (rest.get(length) == Some(&b'}')).then_some(length + 3);
        }
        _ => {
            let index =
                b"abfnrtv\\\"'\n\r".iter().position(|letter| Some(letter) == text.first())?;
            (b"\x07\x08\x0c\n\r\t\x0b\\\"'\n\n"[index], 1)
        }
    };
    bytes.push(byte);
    Some(length)
}

/// Lua's UTF-8 has the old range of 31 bits, surrogates included, which `char` has not.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) {
    let tail = [0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000]
        .iter()
        .filter(|&&limit| code >= limit)
        .count();
    let lead = if tail == 0 { 0 } else { 0xff_u8 << (7 - tail) };
    bytes.push(lead | (code >> (6 * tail)) as u8);
    bytes.extend((0..tail).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3f));
}
