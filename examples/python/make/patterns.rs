//! The patterns of `match`.

use parsegen::Span;

use crate::ast::*;

pub fn value_pattern(at: Span, value: Expr) -> Pattern {
    Node { at, kind: PatternKind::Value(value) }
}

pub fn as_pattern(at: Span, inner: Option<Pattern>, name: Option<Name>) -> Pattern {
    Node { at, kind: PatternKind::As(inner.map(Box::new), name) }
}

pub fn or_pattern(at: Span, all: Vec<Pattern>) -> Pattern {
    Node { at, kind: PatternKind::Or(all) }
}

pub fn sequence_pattern(at: Span, all: Vec<Pattern>) -> Pattern {
    Node { at, kind: PatternKind::Sequence(all) }
}

pub fn star_pattern(at: Span, name: Option<Name>) -> Pattern {
    Node { at, kind: PatternKind::Star(name) }
}

pub fn mapping_pattern(at: Span, entries: Vec<(Expr, Pattern)>, rest: Option<Name>) -> Pattern {
    Node { at, kind: PatternKind::Mapping { entries, rest } }
}

pub fn class_pattern(at: Span, class: Expr, arguments: ArgumentPatterns) -> Pattern {
    Node { at, kind: PatternKind::Class(class, arguments) }
}

pub fn argument_patterns(
    at: Span,
    positional: Vec<Pattern>,
    keywords: Vec<KeywordPattern>,
) -> ArgumentPatterns {
    Node { at, kind: (positional, keywords) }
}

pub fn keyword_pattern(at: Span, name: Name, pattern: Pattern) -> KeywordPattern {
    Node { at, kind: (name, pattern) }
}
