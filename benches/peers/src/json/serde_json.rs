//! JSON by serde_json, through a visitor that builds the shared value.
//!
//! Its work differs from the other contenders' in these ways:
//!
//! - It decodes a string with escapes into a buffer that it reuses. The value wants the raw text,
//!   which serde_json does not hand out, so the visitor drops the decoded text and searches for the
//!   two quotes. A string without escapes is borrowed, at the cost of noting where it ends.
//! - It converts numbers with its own code as it reads them, integers by way of `u64` or `i64`.
//!   The results are the same, since `float_roundtrip` is on; that is slower than its default.
//! - It refuses a number too large for `f64`, an escape of half a surrogate pair, and nesting of
//!   128 levels. The others accept these.

use std::cell::Cell;
use std::fmt;

use memchr::memchr;
use model::json::Value;
use serde_core::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let source = Source { text, past_strings: Cell::new(0) };
    let value = ValueSeed(&source).deserialize(&mut deserializer).ok()?;
    deserializer.end().ok().map(|()| value)
}

struct Source<'a> {
    text: &'a str,
    /// The offset after the last string so far. The next quote from there opens the next string.
    past_strings: Cell<usize>,
}

impl<'a> Source<'a> {
    #[inline]
    fn borrowed(&self, raw: &'a str) -> &'a str {
        self.past_strings.set(raw.as_ptr().addr() - self.text.as_ptr().addr() + raw.len() + 1);
        raw
    }

    /// The raw text of the string that was just decoded.
    fn raw(&self, decoded: &str) -> &'a str {
        let bytes = self.text.as_bytes();
        let quote_from = |at| at + memchr(b'"', &bytes[at..]).expect("serde_json saw both quotes");
        let is_escaped =
            |at| bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
        let start = quote_from(self.past_strings.get()) + 1;
        // Decoding never makes a string longer.
        let mut end = quote_from(start + decoded.len());
        while is_escaped(end) {
            end = quote_from(end + 1);
        }
        self.borrowed(&self.text[start..end])
    }
}

#[derive(Clone, Copy)]
struct ValueSeed<'s, 'a>(&'s Source<'a>);

impl<'a> DeserializeSeed<'a> for ValueSeed<'_, 'a> {
    type Value = Value<'a>;

    #[inline]
    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<Value<'a>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for ValueSeed<'_, 'a> {
    type Value = Value<'a>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Value<'a>, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value<'a>, E> {
        Ok(Value::Bool(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value<'a>, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value<'a>, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value<'a>, E> {
        Ok(Value::Number(value))
    }

    fn visit_borrowed_str<E>(self, raw: &'a str) -> Result<Value<'a>, E> {
        Ok(Value::String(self.0.borrowed(raw)))
    }

    fn visit_str<E>(self, decoded: &str) -> Result<Value<'a>, E> {
        Ok(Value::String(self.0.raw(decoded)))
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'a>>(self, mut array: A) -> Result<Value<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = array.next_element_seed(self)? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    #[inline]
    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Value<'a>, A::Error> {
        let mut members = Vec::new();
        while let Some(key) = object.next_key_seed(KeySeed(self.0))? {
            members.push((key, object.next_value_seed(self)?));
        }
        Ok(Value::Object(members))
    }
}

struct KeySeed<'s, 'a>(&'s Source<'a>);

impl<'a> DeserializeSeed<'a> for KeySeed<'_, 'a> {
    type Value = &'a str;

    #[inline]
    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<&'a str, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'a> Visitor<'a> for KeySeed<'_, 'a> {
    type Value = &'a str;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_borrowed_str<E>(self, raw: &'a str) -> Result<&'a str, E> {
        Ok(self.0.borrowed(raw))
    }

    fn visit_str<E>(self, decoded: &str) -> Result<&'a str, E> {
        Ok(self.0.raw(decoded))
    }
}
