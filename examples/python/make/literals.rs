//! Constants, numbers and strings. A string is decoded only to check its escapes.

use parsegen::Span;

use super::expr;
use crate::ast::*;
use crate::literals::{CharacterNames, Quoted, Template};
use crate::parts::{Checked, Field};

/// The example has no table of the names of characters.
const ANY_NAME: CharacterNames = |_| Some(char::REPLACEMENT_CHARACTER);

pub fn none(at: Span) -> Expr {
    expr(at, ExprKind::None)
}

pub fn truth(at: Span, value: bool) -> Expr {
    expr(at, ExprKind::Truth(value))
}

pub fn ellipsis(at: Span) -> Expr {
    expr(at, ExprKind::Ellipsis)
}

pub fn integer(at: Span, text: &str) -> Checked<Expr> {
    Ok(expr(at, ExprKind::Number(text.into())))
}

pub use {integer as float, integer as imaginary};

pub fn string(at: Span, literal: &str) -> Checked<Str> {
    Quoted::new(literal).text(ANY_NAME)?;
    Ok(Node { at, kind: (literal.into(), Vec::new()) })
}

pub fn bytes(at: Span, literal: &str) -> Checked<Bytes> {
    Quoted::new(literal).bytes()?;
    Ok(Node { at, kind: literal.into() })
}

pub fn f_string(at: Span, fields: Vec<Field>, source: &str) -> Checked<Str> {
    check_text(Template::new(at, source), &fields)?;
    Ok(Node { at, kind: (source[at].into(), fields) })
}

fn check_text(template: Template, fields: &[Field]) -> Checked<()> {
    template.texts(fields, ANY_NAME)?;
    let mut formats = fields.iter().filter_map(|field| field.format.as_ref());
    formats.try_for_each(|format| check_text(template.format(format.at), &format.fields))
}

pub fn strings(at: Span, first: Str, rest: Vec<Str>) -> Expr {
    expr(at, ExprKind::Strings([first].into_iter().chain(rest).collect()))
}

pub fn byte_strings(at: Span, first: Bytes, rest: Vec<Bytes>) -> Expr {
    expr(at, ExprKind::Bytes([first].into_iter().chain(rest).collect()))
}
