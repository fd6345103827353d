//! The patterns of `match`.

use parsegen::Span;
use ruff_python_ast::Singleton;

use crate::ast::*;

pub fn value_pattern(at: Span, value: Expr) -> Pattern {
    match value {
        Expr::NoneLiteral(_) => node!(PatternMatchSingleton, at, value: Singleton::None).into(),
        Expr::BooleanLiteral(it) => node!(PatternMatchSingleton, at, value: it.value.into()).into(),
        _ => node!(PatternMatchValue, at, value: value.into()).into(),
    }
}

pub fn as_pattern(at: Span, inner: Option<Pattern>, name: Option<Name>) -> Pattern {
    node!(PatternMatchAs, at, pattern: inner.map(Box::new), name).into()
}

pub fn or_pattern(at: Span, patterns: Vec<Pattern>) -> Pattern {
    node!(PatternMatchOr, at, patterns).into()
}

pub fn sequence_pattern(at: Span, patterns: Vec<Pattern>) -> Pattern {
    node!(PatternMatchSequence, at, patterns).into()
}

pub fn star_pattern(at: Span, name: Option<Name>) -> Pattern {
    node!(PatternMatchStar, at, name).into()
}

pub fn mapping_pattern(at: Span, entries: Vec<(Expr, Pattern)>, rest: Option<Name>) -> Pattern {
    let (keys, patterns) = entries.into_iter().unzip();
    node!(PatternMatchMapping, at, keys, patterns, rest).into()
}

pub fn class_pattern(at: Span, class: Expr, arguments: ArgumentPatterns) -> Pattern {
    node!(PatternMatchClass, at, cls: class.into(), arguments).into()
}

pub fn argument_patterns(
    at: Span,
    positional: Vec<Pattern>,
    keywords: Vec<KeywordPattern>,
) -> ArgumentPatterns {
    node!(PatternArguments, at, patterns: positional.into(), keywords)
}

pub fn keyword_pattern(at: Span, attr: Name, pattern: Pattern) -> KeywordPattern {
    node!(PatternKeyword, at, attr, pattern)
}
