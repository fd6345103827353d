//! Constants, numbers and strings.

use std::borrow::Cow;
use std::num::{ParseFloatError, ParseIntError};

use parsegen::Span;
use ruff_python_ast::str::{Quote, TripleQuotes};
use ruff_python_ast::str_prefix::{
    AnyStringPrefix, ByteStringPrefix, FStringPrefix, StringLiteralPrefix,
};
use ruff_python_ast::{
    AnyStringFlags, BytesLiteralValue, ConversionFlag, DebugText, FStringValue, Int,
    InterpolatedStringElement, InterpolatedStringElements, Number, StringLiteralValue,
};
use ruff_text_size::Ranged;

use super::exact;
use crate::ast::*;
use crate::literals::{Quoted, Template};
use crate::parts::{Checked, Field};

pub fn none(at: Span) -> Expr {
    node!(ExprNoneLiteral, at).into()
}

pub fn truth(at: Span, value: bool) -> Expr {
    node!(ExprBooleanLiteral, at, value).into()
}

pub fn ellipsis(at: Span) -> Expr {
    node!(ExprEllipsisLiteral, at).into()
}

fn digits(text: &str) -> Cow<'_, str> {
    if text.bytes().any(|it| it == b'_') { text.replace('_', "").into() } else { text.into() }
}

#[inline(always)]
pub fn integer(at: Span, text: &str) -> Result<Expr, ParseIntError> {
    let digits = digits(text);
    let value = match text.as_bytes() {
        [_, b'b' | b'B', ..] => Int::from_str_radix(&digits[2..], 2, text),
        [_, b'o' | b'O', ..] => Int::from_str_radix(&digits[2..], 8, text),
        [_, b'x' | b'X', ..] => Int::from_str_radix(&digits[2..], 16, text),
        _ => digits.parse(),
    };
    Ok(node!(ExprNumberLiteral, at, value: Number::Int(value?)).into())
}

pub fn float(at: Span, text: &str) -> Result<Expr, ParseFloatError> {
    Ok(node!(ExprNumberLiteral, at, value: Number::Float(digits(text).parse()?)).into())
}

pub fn imaginary(at: Span, text: &str) -> Result<Expr, ParseFloatError> {
    let imag = digits(text.trim_end_matches(['j', 'J'])).parse()?;
    Ok(node!(ExprNumberLiteral, at, value: Number::Complex { real: 0.0, imag }).into())
}

#[inline(always)]
fn flags(quoted @ Quoted { prefix, quotes, .. }: Quoted) -> AnyStringFlags {
    let has = |letter| quoted.has_prefix(letter);
    let uppercase_r = prefix.bytes().any(|it| it == b'R');
    let prefix = match has(b'r') {
        _ if prefix.is_empty() => AnyStringPrefix::Regular(StringLiteralPrefix::Empty),
        true if has(b'b') => AnyStringPrefix::Bytes(ByteStringPrefix::Raw { uppercase_r }),
        true if has(b'f') => AnyStringPrefix::Format(FStringPrefix::Raw { uppercase_r }),
        true => AnyStringPrefix::Regular(StringLiteralPrefix::Raw { uppercase: uppercase_r }),
        false if has(b'b') => AnyStringPrefix::Bytes(ByteStringPrefix::Regular),
        false if has(b'f') => AnyStringPrefix::Format(FStringPrefix::Regular),
        false => AnyStringPrefix::Regular(StringLiteralPrefix::Unicode),
    };
    let quote = if quotes.starts_with('"') { Quote::Double } else { Quote::Single };
    let triple = if quotes.len() == 3 { TripleQuotes::Yes } else { TripleQuotes::No };
    AnyStringFlags::new(prefix, quote, triple)
}

#[inline(always)]
pub fn string(at: Span, literal: &str) -> Checked<Str> {
    let quoted = Quoted::new(literal);
    let value = quoted.text(unicode_names2::character)?.into();
    Ok(Str::Literal(node!(StringLiteral, at, value, flags: flags(quoted).into())))
}

pub fn bytes(at: Span, literal: &str) -> Checked<Bytes> {
    let quoted = Quoted::new(literal);
    Ok(node!(BytesLiteral, at, value: quoted.bytes()?, flags: flags(quoted).into()))
}

#[inline(always)]
pub fn strings(at: Span, first: Str, mut rest: Vec<Str>) -> Expr {
    if rest.is_empty() {
        return match first {
            Str::Literal(literal) => literal.into(),
            Str::FString(f_string) => f_string.into(),
        };
    }
    rest.insert(0, first);
    if rest.iter().any(Str::is_f_string) {
        return node!(ExprFString, at, value: FStringValue::concatenated(rest)).into();
    }
    let literals = rest.into_iter().filter_map(Str::literal).collect();
    node!(ExprStringLiteral, at, value: StringLiteralValue::concatenated(literals)).into()
}

pub fn byte_strings(at: Span, first: Bytes, mut rest: Vec<Bytes>) -> Expr {
    if rest.is_empty() {
        return first.into();
    }
    rest.insert(0, first);
    node!(ExprBytesLiteral, at, value: BytesLiteralValue::concatenated(rest)).into()
}

pub fn f_string(at: Span, fields: Vec<Field>, source: &str) -> Checked<Str> {
    let template = Template::new(at, source);
    let elements = elements(template, fields, source)?;
    Ok(Str::FString(node!(FString, at, elements, flags: flags(template.quoted).into())))
}

fn elements(
    template: Template,
    fields: Vec<Field>,
    source: &str,
) -> Checked<InterpolatedStringElements> {
    let texts = template.texts(&fields, unicode_names2::character)?;
    let (mut elements, mut fields) = (Vec::new(), fields.into_iter());
    for (at, text) in texts {
        if !at.is_empty() {
            elements.push(node!(InterpolatedStringLiteralElement, at, value: text.into()).into());
        }
        elements.extend(fields.next().map(|it| field(template, it, source)).transpose()?);
    }
    Ok(exact(elements).into())
}

fn field(template: Template, field: Field, source: &str) -> Checked<InterpolatedStringElement> {
    let Field { at, value, is_shown, conversion, format } = field;
    let debug_text = is_shown.then(|| {
        let rest = conversion.or(format.as_ref().map(|it| it.at));
        let after = value.end().to_usize()..rest.map_or(at.end - 1, |it| it.start);
        let before = at.start + 1..value.start().to_usize();
        DebugText::new(&source[before], &source[value.range()], &source[after])
    });
    let conversion = match conversion.map(|at| &source[at]) {
        Some("!r") => ConversionFlag::Repr,
        Some("!s") => ConversionFlag::Str,
        Some(_) => ConversionFlag::Ascii,
        None => ConversionFlag::None,
    };
    let format_spec = match format {
        Some(format) => {
            let template = template.format(format.at);
            let elements = elements(template, format.fields, source)?;
            Some(Box::new(node!(InterpolatedStringFormatSpec, template.inside, elements)))
        }
        None => None,
    };
    Ok(node!(InterpolatedElement, at, expression: value.into(), debug_text, conversion, format_spec).into())
}
