//! The value that strict RFC 8259 JSON is parsed into.

/// Strings and keys are the raw text between the quotes: escapes are checked, but not decoded.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<Member<'a>>),
}

pub type Member<'a> = (&'a str, Value<'a>);

/// The value of a number token.
#[inline]
pub fn number(token: &str) -> f64 {
    token.parse().expect("every JSON number is a Rust float")
}

/// The contents of a string token.
#[inline]
pub fn string(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// Starts a list. Unlike `vec![first]`, this grows as the list of a parser that loops does, so
/// that every contender asks the same of the allocator.
#[inline]
#[allow(clippy::vec_init_then_push)]
pub fn list<T>(first: T) -> Vec<T> {
    let mut list = Vec::new();
    list.push(first);
    list
}
