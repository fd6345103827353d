//! Arithmetic straight on the bytes, with no lexer. Only parentheses recurse, and the position is
//! passed by value so that it stays in a register. Like the parser over logos, it has no limit on
//! nesting.

use model::arithmetic::{add, div, mul, neg, sub};

pub fn parse(text: &str) -> Option<i64> {
    let (value, end) = sum(text.as_bytes(), 0);
    (end == text.len()).then_some(value)
}

/// The position that an error gives. A pair comes back in registers, and an `Option` of one would not.
const FAILED: usize = usize::MAX;

/// The value, and the position of the first byte after it that is not a space.
fn sum(text: &[u8], mut at: usize) -> (i64, usize) {
    let (mut total, mut sign) = (0, b'+');
    loop {
        let (mut product, mut next);
        (product, at) = factor(text, at);
        loop {
            next = peek_past_spaces(text, &mut at);
            let right;
            product = match next {
                b'*' => {
                    (right, at) = factor(text, at + 1);
                    mul(product, right)
                }
                b'/' => {
                    (right, at) = factor(text, at + 1);
                    div(product, right)
                }
                _ => break,
            };
        }
        total = if sign == b'+' { add(total, product) } else { sub(total, product) };
        if !matches!(next, b'+' | b'-') {
            return (total, at);
        }
        (sign, at) = (next, at + 1);
    }
}

#[inline(always)]
fn factor(text: &[u8], mut at: usize) -> (i64, usize) {
    let mut is_negative = false;
    let value = loop {
        match peek_past_spaces(text, &mut at) {
            first @ b'0'..=b'9' => {
                let mut value = i64::from(first - b'0');
                at += 1;
                while let Some(digit @ b'0'..=b'9') = text.get(at) {
                    value = add(mul(value, 10), i64::from(digit - b'0'));
                    at += 1;
                }
                break value;
            }
            b'(' => {
                let (value, end) = sum(text, at + 1);
                if text.get(end) != Some(&b')') {
                    return (0, FAILED);
                }
                at = end + 1;
                break value;
            }
            b'-' => (is_negative, at) = (!is_negative, at + 1),
            _ => return (0, FAILED),
        }
    };
    (if is_negative { neg(value) } else { value }, at)
}

/// Zero past the end, and so after an error too: no rule takes a zero.
#[inline(always)]
fn peek_past_spaces(text: &[u8], at: &mut usize) -> u8 {
    loop {
        match text.get(*at) {
            Some(b' ') => *at += 1,
            byte => return byte.copied().unwrap_or(0),
        }
    }
}
