//! The tree. Literals stay as they were written.

use parsegen::Span;

use super::parts::{Catch, Field, Header, Parameter, Timing};

#[derive(Debug)]
pub struct Node<Kind> {
    pub at: Span,
    pub kind: Kind,
}

pub type Name = Node<String>;
pub type Body = Vec<Stmt>;
pub type Stmt = Node<StmtKind>;
pub type Pattern = Node<PatternKind>;

#[derive(Debug)]
pub enum StmtKind {
    Expression(Expr),
    Assignment {
        targets: Vec<Expr>,
        value: Expr,
    },
    Augmented {
        target: Expr,
        op: Operator,
        value: Expr,
    },
    Annotated {
        target: Expr,
        annotation: Expr,
        value: Option<Expr>,
    },
    TypeAlias {
        name: Name,
        types: Option<TypeParameters>,
        value: Expr,
    },
    Return(Option<Expr>),
    Raise {
        error: Option<Expr>,
        cause: Option<Expr>,
    },
    Assert {
        test: Expr,
        message: Option<Expr>,
    },
    Delete(Vec<Expr>),
    Global(Vec<Name>),
    Nonlocal(Vec<Name>),
    Import(Vec<Alias>),
    ImportFrom {
        level: u32,
        module: Option<Name>,
        names: Vec<Alias>,
    },
    Pass,
    Break,
    Continue,
    If {
        test: Expr,
        body: Body,
        others: Vec<Clause>,
    },
    While {
        test: Expr,
        body: Body,
        other: Option<Body>,
    },
    For {
        timing: Timing,
        target: Expr,
        items: Expr,
        body: Body,
        other: Option<Body>,
    },
    With {
        timing: Timing,
        items: Vec<WithItem>,
        body: Body,
    },
    Try {
        body: Body,
        catch: Catch,
        handlers: Vec<Handler>,
        other: Option<Body>,
        last: Option<Body>,
    },
    Match {
        subject: Expr,
        cases: Vec<Case>,
    },
    Function {
        header: Header,
        timing: Timing,
        parameters: Parameters,
        returns: Option<Expr>,
        body: Body,
    },
    Class {
        header: Header,
        bases: Option<Arguments>,
        body: Body,
    },
}

/// What is imported, and what it is called here.
pub type Alias = Node<(Name, Option<Name>)>;
/// An `else` has no test.
pub type Clause = Node<(Option<Expr>, Body)>;
/// A value and its target.
pub type WithItem = Node<(Expr, Option<Expr>)>;
/// A class, and the name for the exception.
pub type Handler = Node<(Option<Expr>, Option<Name>, Body)>;
/// It may have a guard.
pub type Case = Node<(Pattern, Option<Expr>, Body)>;
pub type Decorator = Node<Expr>;
pub type Parameters = Node<Vec<Parameter>>;
/// A parameter's name and annotation.
pub type Variable = Node<(Name, Option<Expr>)>;
pub type TypeParameters = Node<Vec<TypeParameter>>;
pub type TypeParameter = Node<TypeParameterKind>;

#[derive(Debug)]
pub enum TypeParameterKind {
    Variable { name: Name, bound: Option<Expr> },
    Tuple(Name),
    Specification(Name),
}

#[derive(Debug)]
pub enum PatternKind {
    Value(Expr),
    /// With neither part, it is `_`.
    As(Option<Box<Pattern>>, Option<Name>),
    Or(Vec<Pattern>),
    Sequence(Vec<Pattern>),
    Star(Option<Name>),
    Mapping {
        entries: Vec<(Expr, Pattern)>,
        rest: Option<Name>,
    },
    Class(Expr, ArgumentPatterns),
}

pub type ArgumentPatterns = Node<(Vec<Pattern>, Vec<KeywordPattern>)>;
pub type KeywordPattern = Node<(Name, Pattern)>;

#[derive(Debug)]
pub struct Expr {
    pub at: Span,
    pub kind: Box<ExprKind>,
}

#[derive(Debug)]
pub enum ExprKind {
    Name(String),
    None,
    Truth(bool),
    Ellipsis,
    Number(String),
    Strings(Vec<Str>),
    Bytes(Vec<Bytes>),
    Named(Name, Expr),
    Yield(Option<Expr>),
    YieldFrom(Expr),
    Await(Expr),
    Conditional { then: Expr, test: Expr, other: Expr },
    Lambda(Option<Parameters>, Expr),
    Boolean(BoolOp, Vec<Expr>),
    Comparison(Expr, Vec<(CmpOp, Expr)>),
    Binary(Expr, Operator, Expr),
    Unary(UnaryOp, Expr),
    Starred(Expr),
    Attribute(Expr, Name),
    Subscript(Expr, Expr),
    Slice([Option<Expr>; 3]),
    Call(Expr, Arguments),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Set(Vec<Expr>),
    Dict(Vec<Entry>),
    Generator(Expr, Vec<Comprehension>),
    ListComprehension(Expr, Vec<Comprehension>),
    SetComprehension(Expr, Vec<Comprehension>),
    DictComprehension(Expr, Expr, Vec<Comprehension>),
}

/// The parser limits nesting, but `a + b + …` and `a.b.…` grow to the left without any. A loop drops those,
/// where recursion would overflow the stack.
impl Drop for Expr {
    fn drop(&mut self) {
        use ExprKind::{Attribute, Binary, Call, Subscript};
        while let Binary(left, ..) | Attribute(left, _) | Subscript(left, _) | Call(left, _) =
            &mut *self.kind
        {
            *self.kind = std::mem::replace(&mut *left.kind, ExprKind::None);
        }
    }
}

pub type Arguments = Node<(Vec<Expr>, Keywords)>;
pub type Keywords = Vec<Keyword>;
/// `**value` has no name.
pub type Keyword = Node<(Option<Name>, Expr)>;
/// `async for target in items if test if test`.
pub type Comprehension = Node<(Timing, Expr, Expr, Vec<Expr>)>;
/// An f-string has fields.
pub type Str = Node<(String, Vec<Field>)>;
pub type Bytes = Node<String>;

/// `**value` has no key.
#[derive(Debug)]
pub struct Entry {
    pub key: Option<Expr>,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    FloorDiv,
    Mod,
    Pow,
    LShift,
    RShift,
    BitAnd,
    BitXor,
    BitOr,
}

#[derive(Clone, Copy, Debug)]
pub enum UnaryOp {
    Not,
    UAdd,
    USub,
    Invert,
}

#[derive(Clone, Copy, Debug)]
pub enum BoolOp {
    And,
    Or,
}

#[derive(Clone, Copy, Debug)]
pub enum CmpOp {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}
