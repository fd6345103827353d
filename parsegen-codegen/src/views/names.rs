//! Rust's names for the grammar's.

use proc_macro2::{Ident, Span};

const PUNCTUATION: [(char, &str); 36] = [
    ('!', "BANG"),
    ('"', "QUOTE"),
    ('#', "HASH"),
    ('$', "DOLLAR"),
    ('%', "PERCENT"),
    ('&', "AMP"),
    ('\'', "APOSTROPHE"),
    ('(', "L_PAREN"),
    (')', "R_PAREN"),
    ('*', "STAR"),
    ('+', "PLUS"),
    (',', "COMMA"),
    ('-', "MINUS"),
    ('.', "DOT"),
    ('/', "SLASH"),
    (':', "COLON"),
    (';', "SEMICOLON"),
    ('<', "LT"),
    ('=', "EQ"),
    ('>', "GT"),
    ('?', "QUESTION"),
    ('@', "AT"),
    ('[', "L_BRACKET"),
    ('\\', "BACKSLASH"),
    (']', "R_BRACKET"),
    ('^', "CARET"),
    ('_', "UNDERSCORE"),
    ('`', "BACKTICK"),
    ('{', "L_BRACE"),
    ('|', "PIPE"),
    ('}', "R_BRACE"),
    ('~', "TILDE"),
    (' ', "SPACE"),
    ('\t', "TAB"),
    ('\n', "LF"),
    ('\r', "CR"),
];

pub fn identifier(name: &str) -> Ident {
    let with_suffix = || Ident::new(&format!("{name}_"), Span::mixed_site());
    parsegen_syntax::as_ident(name, Span::mixed_site()).unwrap_or_else(with_suffix)
}

/// `IF_KW` for `if`, and `LT_EQ` for `<=`.
pub fn of_literal(text: &str) -> String {
    let is_word = |c: char| c.is_ascii_alphanumeric();
    if text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| is_word(c) || c == '_')
    {
        return text.to_ascii_uppercase() + "_KW";
    }
    let (mut name, mut is_in_word) = (String::from("LIT"), false);
    for c in text.chars() {
        name += &match PUNCTUATION.iter().find(|it| it.0 == c) {
            Some((_, word)) => format!("_{word}"),
            None if !is_word(c) => format!("_U{:04X}", u32::from(c)),
            None => format!("{}{}", if is_in_word { "" } else { "_" }, c.to_ascii_uppercase()),
        };
        is_in_word = is_word(c);
    }
    if text.starts_with(|c: char| c.is_ascii_digit()) { name } else { name.split_off("LIT_".len()) }
}

/// `IfElse` for `if_else` and `IF_ELSE`.
pub fn camel_case(name: &str) -> String {
    let name =
        if name.contains(char::is_lowercase) { name.to_owned() } else { name.to_lowercase() };
    parsegen_syntax::stem(&name)
}

/// `if_else` for `IfElse` and `IF_ELSE`.
pub fn snake_case(name: &str) -> String {
    let (mut snake, mut follows_lower) = (String::new(), false);
    for c in name.chars() {
        snake.extend((follows_lower && c.is_uppercase()).then_some('_'));
        snake.extend(c.to_lowercase());
        follows_lower = c.is_lowercase();
    }
    snake
}

/// The name with the first of the numbers from `first` on that makes it free.
pub fn numbered(name: &str, first: usize, is_taken: impl Fn(&str) -> bool) -> String {
    (first..).map(|number| format!("{name}{number}")).find(|it| !is_taken(it)).unwrap_or_default()
}
