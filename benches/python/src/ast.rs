//! Ruff's types, by the names that the grammar has for them.

pub use ruff_python_ast::{
    Alias, Arguments, BoolOp, BytesLiteral as Bytes, CmpOp, Comprehension, Decorator,
    DictItem as Entry, ElifElseClause as Clause, ExceptHandler as Handler, Expr,
    FStringPart as Str, Identifier as Name, Keyword, MatchCase as Case, Operator,
    Parameter as Variable, Parameters, Pattern, PatternArguments as ArgumentPatterns,
    PatternKeyword as KeywordPattern, Stmt, Suite as Body, TypeParam as TypeParameter,
    TypeParams as TypeParameters, UnaryOp, WithItem,
};

pub type Keywords = thin_vec::ThinVec<Keyword>;
