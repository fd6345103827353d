//! Arithmetic on wrapping `i64`, evaluated while parsing. No operation can fail.
//!
//! Unary minus binds tightest, then `*` and `/`, then `+` and `-`; binary operators group to the
//! left. Spaces, and no other white space, may stand around any token.

/// The value of a run of ASCII digits.
#[inline]
pub fn integer(token: &str) -> i64 {
    integer_from_bytes(token.as_bytes())
}

#[inline]
pub fn integer_from_bytes(token: &[u8]) -> i64 {
    token.iter().fold(0, |n, digit| add(mul(n, 10), i64::from(digit - b'0')))
}

#[inline]
pub fn add(a: i64, b: i64) -> i64 {
    a.wrapping_add(b)
}

#[inline]
pub fn sub(a: i64, b: i64) -> i64 {
    a.wrapping_sub(b)
}

#[inline]
pub fn mul(a: i64, b: i64) -> i64 {
    a.wrapping_mul(b)
}

/// Division by zero gives zero.
#[inline]
pub fn div(a: i64, b: i64) -> i64 {
    if b == 0 { 0 } else { a.wrapping_div(b) }
}

#[inline]
pub fn neg(a: i64) -> i64 {
    a.wrapping_neg()
}
