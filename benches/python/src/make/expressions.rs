//! Expressions, but for literals.

use std::borrow::Cow;

use parsegen::Span;
use ruff_python_ast::ExprContext::{Load, Store};
use ruff_python_ast::{AtomicNodeIndex, ExprCall};
use unicode_normalization::UnicodeNormalization;

use super::{IntoRange, exact};
use crate::ast::*;
use crate::parts::*;

/// Python compares names in the normal form NFKC.
pub fn normalized(text: &str) -> Cow<'_, str> {
    text.nfkc().collect()
}

#[inline(always)]
pub fn name(at: Span, text: &str) -> Name {
    node!(Identifier, at, id: text.into())
}

#[inline(always)]
pub fn reference(at: Span, text: &str) -> Expr {
    node!(ExprName, at, id: text.into(), ctx: Load).into()
}

pub fn named(at: Span, name: Name, value: Expr) -> Expr {
    let target = Expr::from(node!(ExprName, name.range, id: name.id, ctx: Store));
    node!(ExprNamed, at, target: target.into(), value: value.into()).into()
}

pub fn yield_(at: Span, value: Option<Expr>) -> Expr {
    node!(ExprYield, at, value: value.map(Box::new)).into()
}

pub fn yield_from(at: Span, items: Expr) -> Expr {
    node!(ExprYieldFrom, at, value: items.into()).into()
}

pub fn await_(at: Span, value: Expr) -> Expr {
    node!(ExprAwait, at, value: value.into()).into()
}

pub fn conditional(at: Span, a: Expr, test: Expr, b: Expr) -> Expr {
    node!(ExprIf, at, test: test.into(), body: a.into(), orelse: b.into()).into()
}

pub fn lambda(at: Span, parameters: Option<Parameters>, body: Expr) -> Expr {
    node!(ExprLambda, at, parameters: parameters.map(Box::new), body: body.into()).into()
}

pub fn boolean(at: Span, op: BoolOp, values: Vec<Expr>) -> Expr {
    node!(ExprBoolOp, at, op, values: exact(values)).into()
}

pub fn comparison(at: Span, first: Expr, rest: Vec<(CmpOp, Expr)>) -> Expr {
    let (ops, comparators): (Vec<_>, Vec<_>) =
        (Vec::with_capacity(rest.len()), Vec::with_capacity(rest.len()));
    let mut both = (ops, comparators);
    both.extend(rest);
    node!(ExprCompare, at, left: first.into(), ops: both.0.into(), comparators: both.1.into())
        .into()
}

#[inline(always)]
pub fn binary(at: Span, a: Expr, op: Operator, b: Expr) -> Expr {
    node!(ExprBinOp, at, left: a.into(), op, right: b.into()).into()
}

pub fn unary(at: Span, op: UnaryOp, operand: Expr) -> Expr {
    node!(ExprUnaryOp, at, op, operand: operand.into()).into()
}

pub fn starred(at: Span, value: Expr) -> Expr {
    node!(ExprStarred, at, value: value.into(), ctx: Load).into()
}

#[inline(always)]
pub fn attribute(at: Span, object: Expr, attr: Name) -> Expr {
    node!(ExprAttribute, at, value: object.into(), attr, ctx: Load).into()
}

#[inline(always)]
pub fn subscript(at: Span, object: Expr, index: Expr) -> Expr {
    node!(ExprSubscript, at, value: object.into(), slice: index.into(), ctx: Load).into()
}

pub fn slice(at: Span, from: Option<Expr>, to: Option<Expr>, step: Option<Expr>) -> Expr {
    let [lower, upper, step] = [from, to, step].map(|it| it.map(Box::new));
    node!(ExprSlice, at, lower, upper, step).into()
}

#[inline(always)]
pub fn call(at: Span, callee: Expr, arguments: Arguments) -> Expr {
    let (range_start, node_index) = (at.into_range().start(), AtomicNodeIndex::NONE);
    ExprCall { node_index, range_start, func: callee.into(), arguments }.into()
}

#[inline(always)]
pub fn arguments(at: Span, positional: Vec<Expr>, keywords: Keywords) -> Arguments {
    node!(Arguments, at, args: exact(positional).into(), keywords)
}

#[inline(always)]
pub fn keyword(at: Span, arg: Option<Name>, value: Expr) -> Keyword {
    node!(Keyword, at, arg, value)
}

pub fn is_unpacked(keyword: &Keyword) -> bool {
    keyword.arg.is_none()
}

pub fn tuple(at: Span, elts: Vec<Expr>, parentheses: Parentheses) -> Expr {
    node!(ExprTuple, at, elts: exact(elts), ctx: Load, parenthesized: parentheses == Parentheses::With).into()
}

pub fn list(at: Span, elts: Vec<Expr>) -> Expr {
    node!(ExprList, at, elts: exact(elts), ctx: Load).into()
}

pub fn set(at: Span, elts: Vec<Expr>) -> Expr {
    node!(ExprSet, at, elts: exact(elts)).into()
}

pub fn dict(at: Span, items: Vec<Entry>) -> Expr {
    node!(ExprDict, at, items: exact(items)).into()
}

pub fn generator(
    at: Span,
    item: Expr,
    generators: Vec<Comprehension>,
    parentheses: Parentheses,
) -> Expr {
    let parenthesized = parentheses == Parentheses::With;
    node!(ExprGenerator, at, elt: item.into(), generators: exact(generators), parenthesized).into()
}

pub fn list_comprehension(at: Span, item: Expr, generators: Vec<Comprehension>) -> Expr {
    node!(ExprListComp, at, elt: item.into(), generators: exact(generators)).into()
}

pub fn set_comprehension(at: Span, item: Expr, generators: Vec<Comprehension>) -> Expr {
    node!(ExprSetComp, at, elt: item.into(), generators: exact(generators)).into()
}

pub fn dict_comprehension(
    at: Span,
    key: Expr,
    value: Expr,
    generators: Vec<Comprehension>,
) -> Expr {
    node!(ExprDictComp, at, key: Some(key.into()), value: value.into(), generators: exact(generators)).into()
}

pub fn comprehension(
    at: Span,
    timing: Timing,
    target: Expr,
    iter: Expr,
    ifs: Vec<Expr>,
) -> Comprehension {
    node!(Comprehension, at, target, iter, ifs: exact(ifs), is_async: timing == Timing::Async)
}
