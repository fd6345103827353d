//! The values of tokens. The patterns have checked their form.

use parsegen::BoxError;

/// A long string loses a line break at its start too.
pub fn without_quotes(text: &str, count: usize) -> &str {
    let inside = &text[count..text.len() - count];
    inside.strip_prefix("\r\n").or(inside.strip_prefix('\n')).unwrap_or(inside)
}

/// Only a string in double quotes has escapes.
pub fn unescape(token: &str, mut inside: &str) -> Result<String, BoxError> {
    let mut text = String::new();
    while let Some((plain, escape)) = inside.split_once('\\').filter(|_| token.starts_with('"')) {
        text += plain;
        let (meaning, length) = match escape.as_bytes()[0] {
            b'u' => (Some(code_point(&escape[1..5])?), 5),
            b'U' => (Some(code_point(&escape[1..9])?), 9),
            letter => match br#"btnfr"\"#.iter().position(|&known| known == letter) {
                Some(index) => (Some(char::from(b"\x08\t\n\x0c\r\"\\"[index])), 1),
                None => (None, escape.len() - escape.trim_ascii_start().len()),
            },
        };
        text.extend(meaning);
        inside = &escape[length..];
    }
    Ok(text + inside)
}

fn code_point(digits: &str) -> Result<char, BoxError> {
    Ok(char::from_u32(u32::from_str_radix(digits, 16)?)
        .ok_or(format!("U+{digits} is no character"))?)
}

pub fn integer(text: &str) -> Result<i64, BoxError> {
    let digits = text.replace('_', "");
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, &*digits),
    };
    Ok(i64::from_str_radix(digits, radix)?)
}

/// Refuses a day that its month does not have.
pub fn check_day(date: &str) -> Result<&str, BoxError> {
    let (year, month, day): (u32, u32, u32) =
        (date[..4].parse()?, date[5..7].parse()?, date[8..10].parse()?);
    let days = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    if day <= days { Ok(date) } else { Err(format!("that month has only {days} days").into()) }
}
