//! Builds messages. Every parser holds this code, and it is much smaller than the same with `format!`.

use alloc::string::String;

use super::{Characters, TokenKind};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Words(pub String);

impl Words {
    #[inline(never)]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.0.push_str(text);
        self
    }

    #[inline(never)]
    fn character(&mut self, c: char) -> &mut Self {
        self.text(c.encode_utf8(&mut [0; 4]))
    }

    pub fn decimal(&mut self, number: usize) -> &mut Self {
        self.number(number, 10)
    }

    #[inline(never)]
    fn number(&mut self, number: usize, radix: usize) -> &mut Self {
        if number >= radix {
            self.number(number / radix, radix);
        }
        self.character(b"0123456789abcdef"[number % radix.max(1) % 16].into())
    }

    /// Up to `limit` characters of a text, in backticks, on one line, and with nothing in it that a
    /// terminal would act on.
    #[inline(never)]
    pub fn quoted(&mut self, text: &[u8], limit: usize) -> &mut Self {
        self.text("`");
        for (count, (_, c)) in Characters::new(text).enumerate() {
            match c {
                _ if count == limit => return self.text("…`"),
                Ok('\n') => self.text("\\n"),
                Ok('\r') => self.text("\\r"),
                Ok('\t') => self.text("\\t"),
                Ok(c) if is_invisible(c) => self.text("\\u{").number(c as usize, 16).text("}"),
                Ok(c) => self.character(c),
                Err(byte) => self.text("\\x").number(byte.into(), 16),
            };
        }
        self.text("`")
    }

    #[inline(never)]
    pub fn token(&mut self, kind: &TokenKind) -> &mut Self {
        match kind.literal() {
            Some(text) => self.quoted(text.as_bytes(), usize::MAX),
            None => self.text(kind.name()),
        }
    }

    /// A display name, without its article.
    #[inline(never)]
    pub fn noun(&mut self, name: &str) -> &mut Self {
        self.text(name.strip_prefix("a ").or(name.strip_prefix("an ")).unwrap_or(name))
    }
}

/// Whether a terminal would act on the character or hide it, rather than show it.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\0'..='\x1f' | '\x7f'..='\u{a0}' | '\u{200b}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}
