//! Cuts Lua into tokens, one at a time. A token is a kind and a span: the parser decodes literals
//! straight into the tree.
//!
//! Most of a lexer's time goes on mispredicted branches, such as the one that ends a loop over a
//! name. So names, strings and indentation are read a word of eight bytes at a time.

use memchr::memchr2;

use super::{Span, literals};
use crate::words::{below, equal_to, first_marked, padded, padded_word_at, splat, word_at};

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Name, Number, String, LongString,

    And, Break, Do, Else, Elseif, End, False, For, Function, Goto, If, In, Local, Nil, Not, Or,
    Repeat, Return, Then, True, Until, While,

    Plus, Minus, Star, Slash, SlashSlash, Percent, Caret, Hash, Ampersand, Tilde, Bar, ShiftLeft,
    ShiftRight, Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Assign, OpenParen,
    CloseParen, OpenBrace, CloseBrace, OpenBracket, CloseBracket, Colon, ColonColon, Semicolon,
    Comma, Dot, DotDot, Ellipsis,

    EndOfText,
    /// No rule takes this, so the parser needs no other check for the lexer's errors.
    Invalid,
}

pub struct Lexer<'a> {
    text: &'a [u8],
    /// The token that the parser has yet to take.
    pub token: Token,
    pub span: Span,
    /// Where the token before it ends.
    pub last_end: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let span = Span { start: 0, end: 0 };
        let mut lexer = Self { text, token: Token::Invalid, span, last_end: 0 };
        lexer.advance();
        lexer
    }

    #[inline]
    pub fn slice(&self) -> &'a [u8] {
        &self.text[self.span.start..self.span.end]
    }

    /// Finds the next token. What is rare or long is left to a call in tail position, so that the
    /// common tokens need not save registers.
    #[inline(never)]
    pub fn advance(&mut self) {
        self.last_end = self.span.end;
        self.scan(self.span.end);
    }

    #[inline(always)]
    fn scan(&mut self, mut at: usize) {
        let text = self.text;
        loop {
            let Some(&byte) = text.get(at) else {
                return self.found(Token::EndOfText, at, 0);
            };
            let class = CLASSES[usize::from(byte)];
            // Tests predict better than a jump table, so the commonest classes come first.
            if class == Class::Letter {
                return self.name(at);
            }
            if class == Class::Space {
                at += 1;
                continue;
            }
            if class == Class::Single {
                return self.found(SINGLES[usize::from(byte)], at, 1);
            }
            if class != Class::LineBreak {
                return self.other(at);
            }
            at += 1;
            while let Some(word) = word_at(text, at) {
                let indent = first_marked(word ^ splat(b' '));
                at += indent;
                if indent < 8 {
                    break;
                }
            }
        }
    }

    #[inline(always)]
    fn name(&mut self, start: usize) {
        let Some(word) = word_at(self.text, start) else {
            return self.long_name(start);
        };
        let length = first_marked(outside_name(word));
        if length == 8 {
            return self.long_name(start);
        }
        self.found(keyword_or_name(word & ((1 << (8 * length)) - 1)), start, length);
    }

    /// A name that fills a word, or starts in the last word of the text.
    #[inline(never)]
    fn long_name(&mut self, start: usize) {
        let mut end = start;
        loop {
            let length = first_marked(outside_name(padded_word_at(self.text, end)));
            end += length;
            if length < 8 {
                break;
            }
        }
        let length = end - start;
        let token = match length {
            ..=8 => keyword_or_name(padded_word_at(self.text, start) & (!0 >> (64 - 8 * length))),
            _ => Token::Name,
        };
        self.found(token, start, length);
    }

    /// A token that its first byte does not settle, or a comment.
    #[inline(never)]
    fn other(&mut self, at: usize) {
        let (token, length) = match self.text[at..] {
            [b'=', b'=', ..] => (Token::Equal, 2),
            [b'=', ..] => (Token::Assign, 1),
            [b'.', b'.', b'.', ..] => (Token::Ellipsis, 3),
            [b'.', b'.', ..] => (Token::DotDot, 2),
            [b'.', b'0'..=b'9', ..] | [b'0'..=b'9', ..] => return self.number(at),
            [b'.', ..] => (Token::Dot, 1),
            [quote @ (b'"' | b'\''), ..] => return self.string(at, quote),
            [b'-', b'-', ..] => return self.comment(at),
            [b'-', ..] => (Token::Minus, 1),
            [b'[', b'[' | b'=', ..] => return self.long_string(at),
            [b'[', ..] => (Token::OpenBracket, 1),
            [b':', b':', ..] => (Token::ColonColon, 2),
            [b':', ..] => (Token::Colon, 1),
            [b'~', b'=', ..] => (Token::NotEqual, 2),
            [b'~', ..] => (Token::Tilde, 1),
            [b'<', b'<', ..] => (Token::ShiftLeft, 2),
            [b'<', b'=', ..] => (Token::LessEqual, 2),
            [b'<', ..] => (Token::Less, 1),
            [b'>', b'>', ..] => (Token::ShiftRight, 2),
            [b'>', b'=', ..] => (Token::GreaterEqual, 2),
            [b'>', ..] => (Token::Greater, 1),
            [b'/', b'/', ..] => (Token::SlashSlash, 2),
            [b'/', ..] => (Token::Slash, 1),
            _ => (Token::Invalid, 0),
        };
        self.found(token, at, length);
    }

    /// Skips every comment from here on before it scans again, so that this recurses only once.
    #[inline(never)]
    fn comment(&mut self, mut at: usize) {
        let text = self.text;
        while let [b'-', b'-', rest @ ..] = &text[at..] {
            at += match rest {
                [b'[', rest @ ..] => match literals::rest_of_comment(rest) {
                    Some(length) => 3 + length,
                    None => return self.found(Token::Invalid, at, 0),
                },
                _ => 2 + memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            };
            while matches!(text.get(at), Some(b' ' | b'\t'..=b'\r')) {
                at += 1;
            }
        }
        self.scan(at);
    }

    /// Like Lua, this takes all that looks like a number, so that `3x` is one bad token.
    #[inline(never)]
    fn number(&mut self, start: usize) {
        let text = &self.text[start..];
        let is_hex = matches!(text, [b'0', b'x' | b'X', ..]);
        let mut length = if is_hex { 2 } else { 1 };
        length += loop {
            length += match text[length..] {
                [b'0'..=b'9' | b'.', ..] => 1,
                [b'e' | b'E', b'+' | b'-', ..] if !is_hex => 2,
                [b'p' | b'P', b'+' | b'-', ..] if is_hex => 2,
                [b'p' | b'P', ..] if is_hex => 1,
                [b'a'..=b'f' | b'A'..=b'F', ..] => 1,
                [b'g'..=b'z' | b'G'..=b'Z' | b'_', ..] => break 1,
                _ => break 0,
            };
        };
        self.found(Token::Number, start, length);
    }

    /// Only finds the end. Escapes are checked when they are decoded.
    #[inline(never)]
    fn string(&mut self, start: usize, quote: u8) {
        let (text, mut at) = (self.text, start + 1);
        loop {
            let word = padded_word_at(text, at);
            let stops = equal_to(word, quote) | equal_to(word, b'\\') | below(word, b'\r' + 1);
            if stops == 0 {
                at += 8;
                continue;
            }
            at += first_marked(stops);
            at += match &text[at..] {
                [byte, ..] if *byte == quote => {
                    return self.found(Token::String, start, at + 1 - start);
                }
                [] | [b'\n' | b'\r', ..] | [b'\\'] => return self.found(Token::Invalid, start, 0),
                [b'\\', b'z', rest @ ..] => {
                    2 + rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count()
                }
                [b'\\', b'\r', b'\n', ..] | [b'\\', b'\n', b'\r', ..] => 3,
                [b'\\', ..] => 2,
                _ => 1,
            };
        }
    }

    #[cold]
    fn long_string(&mut self, start: usize) {
        let rest = &self.text[start + 1..];
        let level = rest.iter().take_while(|&&byte| byte == b'=').count();
        let inside = rest[level..].strip_prefix(b"[");
        match inside.and_then(|inside| literals::rest_of_long_bracket(level, inside)) {
            Some(length) => self.found(Token::LongString, start, level + 2 + length),
            None => self.found(Token::Invalid, start, 0),
        }
    }

    #[inline(always)]
    fn found(&mut self, token: Token, start: usize, length: usize) {
        self.token = token;
        self.span = Span { start, end: start + length };
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Letter,
    Space,
    LineBreak,
    /// A whole token, whatever follows.
    Single,
    Other,
}

static CLASSES: [Class; 256] = {
    let mut classes = [Class::Other; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => Class::Letter,
            b'\n' => Class::LineBreak,
            b' ' | b'\t'..=b'\r' => Class::Space,
            _ if matches!(SINGLES[byte], Token::Invalid) => Class::Other,
            _ => Class::Single,
        };
        byte += 1;
    }
    classes
};

static SINGLES: [Token; 256] = {
    let mut singles = [Token::Invalid; 256];
    let mut byte = 0;
    while byte < 256 {
        singles[byte] = match byte as u8 {
            b'+' => Token::Plus,
            b'*' => Token::Star,
            b'%' => Token::Percent,
            b'^' => Token::Caret,
            b'#' => Token::Hash,
            b'&' => Token::Ampersand,
            b'|' => Token::Bar,
            b'(' => Token::OpenParen,
            b')' => Token::CloseParen,
            b'{' => Token::OpenBrace,
            b'}' => Token::CloseBrace,
            b']' => Token::CloseBracket,
            b';' => Token::Semicolon,
            b',' => Token::Comma,
            _ => Token::Invalid,
        };
        byte += 1;
    }
    singles
};

/// Every keyword fits in a word, so one comparison tells it from a name. `word` is padded with zeros.
#[inline(always)]
fn keyword_or_name(word: u64) -> Token {
    let (keyword, token) = KEYWORDS[slot(word)];
    std::hint::select_unpredictable(keyword == word, token, Token::Name)
}

/// A perfect hash of the keywords. The factor was found by trying random ones.
const fn slot(word: u64) -> usize {
    (word.wrapping_mul(0xd037_cdff_7c24_0d49) >> 58) as usize
}

static KEYWORDS: [(u64, Token); 64] = {
    use Token::*;
    #[rustfmt::skip]
    let keywords = [
        ("and", And), ("break", Break), ("do", Do), ("else", Else), ("elseif", Elseif), ("end", End),
        ("false", False), ("for", For), ("function", Function), ("goto", Goto), ("if", If), ("in", In),
        ("local", Local), ("nil", Nil), ("not", Not), ("or", Or), ("repeat", Repeat),
        ("return", Return), ("then", Then), ("true", True), ("until", Until), ("while", While),
    ];
    let mut table = [(0, Name); 64];
    let mut index = 0;
    while index < keywords.len() {
        let word = padded(keywords[index].0.as_bytes());
        assert!(table[slot(word)].0 == 0, "two keywords share a slot");
        table[slot(word)] = (word, keywords[index].1);
        index += 1;
    }
    table
};

/// Marks the bytes that are not letters, digits or `_`.
#[inline(always)]
fn outside_name(word: u64) -> u64 {
    // With the top bits clear, no sum carries into the next byte.
    let ascii = word & splat(0x7f);
    let within =
        |word: u64, low: u8, high: u8| (word + splat(0x80 - low)) & !(word + splat(0x7f - high));
    let letters = within(ascii | splat(0x20), b'a', b'z');
    let inside = letters | within(ascii, b'0', b'9') | within(ascii, b'_', b'_');
    (!inside | word) & splat(0x80)
}
