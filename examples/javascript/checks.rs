//! What the actions check, because rules would say it badly.

use super::ast::{Expr, Pattern};

type Checked<T> = Result<T, &'static str>;

/// The operand of `++` or `--`.
pub fn updatable(expr: Expr) -> Checked<Expr> {
    match expr {
        Expr::Name(_) => Ok(expr),
        Expr::Property((object, _)) if !is_optional(object) => Ok(expr),
        _ => Err("only a name or a property can be incremented or decremented"),
    }
}

fn is_optional(mut expr: &Expr) -> bool {
    while let Expr::Property((inner, _)) | &Expr::Call(inner, _) = expr {
        expr = inner;
    }
    matches!(expr, Expr::Postfix("?.", _))
}

/// Outside the head of a `for … in` or `for … of`, constants and patterns need a value.
pub fn initialized<'a>(keyword: &str, patterns: Vec<Pattern<'a>>) -> Checked<Vec<Pattern<'a>>> {
    let is_fine = |pattern: &Pattern| match pattern {
        Pattern::Initialized(_) => true,
        Pattern::Name(_) => keyword != "const",
        _ => false,
    };
    if patterns.iter().all(is_fine) { Ok(patterns) } else { Err("this declaration needs a value") }
}

/// The `...` of an object takes no further pattern.
pub fn plain_rest(rest: Pattern) -> Checked<Pattern> {
    match rest {
        Pattern::Rest(Pattern::Array(_) | Pattern::Object(_)) => {
            Err("the rest of an object cannot be destructured")
        }
        _ => Ok(rest),
    }
}

/// A name with `\u` escapes. Past ASCII, any character that is no white space passes.
pub fn escaped_name(text: &str) -> Checked<&str> {
    let is_fine = |(index, _): (usize, &str)| {
        code_point(&text[index + 2..]).and_then(char::from_u32).is_some_and(|c| match c {
            '0'..='9' => index > 0,
            _ => {
                c.is_ascii_alphabetic()
                    || matches!(c, '$' | '_')
                    || !c.is_ascii() && !c.is_whitespace()
            }
        })
    };
    if text.match_indices("\\u").all(is_fine) {
        Ok(text)
    } else {
        Err("this escape cannot stand in a name")
    }
}

/// Only a tagged template may have escapes that mean nothing.
pub fn cooked<'a>(parts: &'a [Expr<'a>]) -> Checked<&'a [Expr<'a>]> {
    for part in parts.iter().step_by(2) {
        let &Expr::Literal(mut text) = part else { continue };
        while let Some((_, escape)) = text.split_once('\\') {
            let mut rest = escape.chars();
            let is_fine = match rest.next() {
                Some('u') => code_point(rest.as_str()).is_some(),
                Some('x') => rest.as_str().get(..2).and_then(hexadecimal).is_some(),
                Some('0') => !rest.as_str().starts_with(|c: char| c.is_ascii_digit()),
                other => other.is_some_and(|c| !c.is_ascii_digit()),
            };
            text = Some(rest.as_str()).filter(|_| is_fine).ok_or("invalid escape in a template")?;
        }
    }
    Ok(parts)
}

/// What follows `\u`.
fn code_point(text: &str) -> Option<u32> {
    let digits = match text.strip_prefix('{') {
        Some(rest) => rest.split_once('}')?.0,
        None => text.get(..4)?,
    };
    hexadecimal(digits).filter(|&code| code <= 0x10_ffff)
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}
