//! JSON by recursive descent straight on the bytes, with no lexer. Like the parser over logos, it
//! has no limit on nesting.

use model::json::{self, Value};

use crate::words::{below, equal_to, first_marked, padded_word_at, splat, word_at};

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser { text, at: 0 };
    let value = parser.value()?;
    parser.peek_past_space();
    (parser.at == text.len()).then_some(value)
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    /// Inlined into the lists, so that only an array or an object costs a call.
    #[inline(always)]
    fn value(&mut self) -> Option<Value<'a>> {
        match self.peek_past_space() {
            b'"' => self.string().map(Value::String),
            b'-' | b'0'..=b'9' => self.number().map(Value::Number),
            b'[' => self.array(),
            b'{' => self.object(),
            b't' => self.literal(b"true").map(|()| Value::Bool(true)),
            b'f' => self.literal(b"false").map(|()| Value::Bool(false)),
            b'n' => self.literal(b"null").map(|()| Value::Null),
            _ => None,
        }
    }

    #[inline(never)]
    fn array(&mut self) -> Option<Value<'a>> {
        self.list(b']', Self::value).map(Value::Array)
    }

    #[inline(never)]
    fn object(&mut self) -> Option<Value<'a>> {
        self.list(b'}', Self::member).map(Value::Object)
    }

    #[inline(always)]
    fn member(&mut self) -> Option<json::Member<'a>> {
        if self.peek_past_space() != b'"' {
            return None;
        }
        let key = self.string()?;
        if self.peek_past_space() != b':' {
            return None;
        }
        self.at += 1;
        Some((key, self.value()?))
    }

    #[inline(always)]
    fn list<T>(&mut self, closer: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.at += 1;
        if self.peek_past_space() == closer {
            self.at += 1;
            return Some(Vec::new());
        }
        // What `push` would allocate, without its general code for growing.
        let mut items = Vec::with_capacity(4);
        loop {
            items.push(item(self)?);
            let next = self.peek_past_space();
            self.at += 1;
            if next != b',' {
                return (next == closer).then_some(items);
            }
        }
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'a str> {
        let (bytes, start) = (self.text.as_bytes(), self.at + 1);
        let mut at = start;
        loop {
            let word = padded_word_at(bytes, at);
            let stops = equal_to(word, b'"') | equal_to(word, b'\\') | below(word, b' ');
            if stops == 0 {
                at += 8;
                continue;
            }
            at += first_marked(stops);
            if *bytes.get(at)? == b'"' {
                self.at = at + 1;
                return self.text.get(start..at);
            }
            at += match &bytes[at..] {
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'\\', b'u', rest @ ..] if rest.get(..4)?.iter().all(u8::is_ascii_hexdigit) => 6,
                _ => return None,
            };
        }
    }

    /// Converts with the function that every contender uses, so that only parsing is compared.
    #[inline(always)]
    fn number(&mut self) -> Option<f64> {
        let start = self.at;
        let mut at = start + usize::from(self.byte(start) == b'-');
        at = if self.byte(at) == b'0' { at + 1 } else { self.past_digits(at)? };
        if self.byte(at) == b'.' {
            at = self.past_digits(at + 1)?;
        }
        if matches!(self.byte(at), b'e' | b'E') {
            let has_sign = matches!(self.byte(at + 1), b'+' | b'-');
            at = self.past_digits(at + 1 + usize::from(has_sign))?;
        }
        self.at = at;
        self.text.get(start..at).map(json::number)
    }

    /// The end of a run of one digit or more.
    #[inline(always)]
    fn past_digits(&self, start: usize) -> Option<usize> {
        let mut at = start;
        while let Some(word) = word_at(self.text.as_bytes(), at) {
            // This leaves 0 to 9 in a digit, and more in any other byte.
            let values = word ^ splat(b'0');
            let others = (values.wrapping_add(splat(0x80 - 10)) | values) & splat(0x80);
            if others != 0 {
                at += first_marked(others);
                return (at > start).then_some(at);
            }
            at += 8;
        }
        while self.byte(at).is_ascii_digit() {
            at += 1;
        }
        (at > start).then_some(at)
    }

    #[inline(always)]
    fn literal(&mut self, literal: &[u8]) -> Option<()> {
        self.text.as_bytes()[self.at..].starts_with(literal).then(|| self.at += literal.len())
    }

    #[inline(always)]
    fn peek_past_space(&mut self) -> u8 {
        loop {
            match self.byte(self.at) {
                byte @ b'!'.. => return byte,
                b' ' | b'\t' | b'\r' => self.at += 1,
                b'\n' => {
                    self.at += 1;
                    self.skip_indent();
                }
                byte => return byte,
            }
        }
    }

    #[inline(always)]
    fn skip_indent(&mut self) {
        while let Some(word) = word_at(self.text.as_bytes(), self.at) {
            if word != splat(b' ') {
                self.at += first_marked(word ^ splat(b' '));
                return;
            }
            self.at += 8;
        }
    }

    /// Zero past the end. No rule takes a zero, so the end needs no test of its own.
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }
}
