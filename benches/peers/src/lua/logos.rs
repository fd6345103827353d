//! The tokens of Lua 5.4 by logos, on bytes. Long strings and comments end by callback.
//!
//! It is laxer than Lua in two ways: `3x` is a number and a name, and the values of escapes such
//! as `\999` are not checked.

use logos::{Lexer, Logos, Skip};
use model::Tally;

/// A lexer at the start of a file, past a first line that begins with `#`.
pub fn lexer(text: &[u8]) -> Lexer<'_, Token> {
    let mut lexer = Token::lexer(text);
    if text.starts_with(b"#") {
        lexer.bump(memchr::memchr(b'\n', text).unwrap_or(text.len()));
    }
    lexer
}

pub fn tally(text: &[u8]) -> Option<Tally> {
    crate::tally(lexer(text))
}

#[rustfmt::skip]
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(subpattern hex = "[0-9a-fA-F]")]
#[logos(subpattern escape = r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[ \t-\r]*|x(?&hex){2}|u\{(?&hex)+\})"#)]
#[logos(skip r"[ \t-\r]+")]
#[logos(skip(br"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?", allow_greedy = true))]
#[logos(skip(r"--\[=*\[", long_comment))]
pub enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX]((?&hex)+\.?(?&hex)*|\.(?&hex)+)([pP][+-]?[0-9]+)?")]
    Number,
    #[regex(br#""([^"\\\r\n]|(?&escape))*""#)]
    #[regex(br"'([^'\\\r\n]|(?&escape))*'")]
    #[regex(r"\[=*\[", long_string)]
    String,

    #[token("and")] And,
    #[token("break")] Break,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("elseif")] Elseif,
    #[token("end")] End,
    #[token("false")] False,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("in")] In,
    #[token("local")] Local,
    #[token("nil")] Nil,
    #[token("not")] Not,
    #[token("or")] Or,
    #[token("repeat")] Repeat,
    #[token("return")] Return,
    #[token("then")] Then,
    #[token("true")] True,
    #[token("until")] Until,
    #[token("while")] While,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("//")] DoubleSlash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[token("#")] Hash,
    #[token("&")] Ampersand,
    #[token("~")] Tilde,
    #[token("|")] Bar,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("==")] Equal,
    #[token("~=")] NotEqual,
    #[token("<=")] LessOrEqual,
    #[token(">=")] GreaterOrEqual,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("=")] Assign,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("::")] DoubleColon,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("..")] Concat,
    #[token("...")] Ellipsis,
}

fn long_string(lexer: &mut Lexer<Token>) -> Result<(), ()> {
    close_long_bracket(lexer, lexer.slice().len() - "[[".len())
}

fn long_comment(lexer: &mut Lexer<Token>) -> Result<Skip, ()> {
    close_long_bracket(lexer, lexer.slice().len() - "--[[".len()).map(|()| Skip)
}

/// Moves past the first `]`, `level` times `=`, `]`.
fn close_long_bracket(lexer: &mut Lexer<Token>, level: usize) -> Result<(), ()> {
    let rest = lexer.remainder();
    let closes = |&at: &usize| {
        rest.get(at + level + 1) == Some(&b']')
            && rest[at + 1..][..level].iter().all(|&b| b == b'=')
    };
    let at = memchr::memchr_iter(b']', rest).find(closes).ok_or(())?;
    lexer.bump(at + level + 2);
    Ok(())
}
