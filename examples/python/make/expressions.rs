//! Expressions, but for literals.

use std::borrow::Cow;

use parsegen::Span;

use super::expr;
use crate::ast::*;
use crate::parts::*;

/// A compiler would bring the name to the normal form NFKC here.
pub fn normalized(text: &str) -> Cow<'_, str> {
    text.into()
}

pub fn name(at: Span, text: &str) -> Name {
    Node { at, kind: text.into() }
}

pub fn reference(at: Span, text: &str) -> Expr {
    expr(at, ExprKind::Name(text.into()))
}

pub fn named(at: Span, name: Name, value: Expr) -> Expr {
    expr(at, ExprKind::Named(name, value))
}

pub fn yield_(at: Span, value: Option<Expr>) -> Expr {
    expr(at, ExprKind::Yield(value))
}

pub fn yield_from(at: Span, items: Expr) -> Expr {
    expr(at, ExprKind::YieldFrom(items))
}

pub fn await_(at: Span, value: Expr) -> Expr {
    expr(at, ExprKind::Await(value))
}

pub fn conditional(at: Span, then: Expr, test: Expr, other: Expr) -> Expr {
    expr(at, ExprKind::Conditional { then, test, other })
}

pub fn lambda(at: Span, parameters: Option<Parameters>, body: Expr) -> Expr {
    expr(at, ExprKind::Lambda(parameters, body))
}

pub fn boolean(at: Span, op: BoolOp, all: Vec<Expr>) -> Expr {
    expr(at, ExprKind::Boolean(op, all))
}

pub fn comparison(at: Span, first: Expr, rest: Vec<(CmpOp, Expr)>) -> Expr {
    expr(at, ExprKind::Comparison(first, rest))
}

pub fn binary(at: Span, a: Expr, op: Operator, b: Expr) -> Expr {
    expr(at, ExprKind::Binary(a, op, b))
}

pub fn unary(at: Span, op: UnaryOp, value: Expr) -> Expr {
    expr(at, ExprKind::Unary(op, value))
}

pub fn starred(at: Span, value: Expr) -> Expr {
    expr(at, ExprKind::Starred(value))
}

pub fn attribute(at: Span, object: Expr, name: Name) -> Expr {
    expr(at, ExprKind::Attribute(object, name))
}

pub fn subscript(at: Span, object: Expr, index: Expr) -> Expr {
    expr(at, ExprKind::Subscript(object, index))
}

pub fn slice(at: Span, from: Option<Expr>, to: Option<Expr>, step: Option<Expr>) -> Expr {
    expr(at, ExprKind::Slice([from, to, step]))
}

pub fn call(at: Span, callee: Expr, arguments: Arguments) -> Expr {
    expr(at, ExprKind::Call(callee, arguments))
}

pub fn arguments(at: Span, positional: Vec<Expr>, keywords: Keywords) -> Arguments {
    Node { at, kind: (positional, keywords) }
}

pub fn keyword(at: Span, name: Option<Name>, value: Expr) -> Keyword {
    Node { at, kind: (name, value) }
}

pub fn is_unpacked(keyword: &Keyword) -> bool {
    keyword.kind.0.is_none()
}

pub fn tuple(at: Span, all: Vec<Expr>, _: Parentheses) -> Expr {
    expr(at, ExprKind::Tuple(all))
}

pub fn list(at: Span, all: Vec<Expr>) -> Expr {
    expr(at, ExprKind::List(all))
}

pub fn set(at: Span, all: Vec<Expr>) -> Expr {
    expr(at, ExprKind::Set(all))
}

pub fn dict(at: Span, all: Vec<Entry>) -> Expr {
    expr(at, ExprKind::Dict(all))
}

pub fn generator(at: Span, item: Expr, loops: Vec<Comprehension>, _: Parentheses) -> Expr {
    expr(at, ExprKind::Generator(item, loops))
}

pub fn list_comprehension(at: Span, item: Expr, loops: Vec<Comprehension>) -> Expr {
    expr(at, ExprKind::ListComprehension(item, loops))
}

pub fn set_comprehension(at: Span, item: Expr, loops: Vec<Comprehension>) -> Expr {
    expr(at, ExprKind::SetComprehension(item, loops))
}

pub fn dict_comprehension(at: Span, key: Expr, value: Expr, loops: Vec<Comprehension>) -> Expr {
    expr(at, ExprKind::DictComprehension(key, value, loops))
}

pub fn comprehension(
    at: Span,
    timing: Timing,
    target: Expr,
    items: Expr,
    tests: Vec<Expr>,
) -> Comprehension {
    Node { at, kind: (timing, target, items, tests) }
}
