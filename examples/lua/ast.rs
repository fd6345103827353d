//! Lua's syntax tree. Names, and strings without escapes, borrow from the text.

#![allow(dead_code, reason = "the example builds the tree, and does nothing with it")]

use std::borrow::Cow;

use parsegen::Span;

pub type Name<'a> = (&'a [u8], Span);
pub type Block<'a> = Vec<(Stat<'a>, Span)>;

#[derive(Debug)]
pub enum Stat<'a> {
    Empty,
    Assign(Vec<Expr<'a>>, Vec<Expr<'a>>),
    Call(Expr<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(Expr<'a>, Block<'a>),
    Repeat(Block<'a>, Expr<'a>),
    If(Vec<(Expr<'a>, Block<'a>)>, Option<Block<'a>>),
    /// The variable; the start, the limit and the step; and the body.
    For(Name<'a>, Box<(Expr<'a>, Expr<'a>, Option<Expr<'a>>)>, Block<'a>),
    ForIn(Vec<Name<'a>>, Vec<Expr<'a>>, Block<'a>),
    /// `function a.b:method`.
    Function(Vec<Name<'a>>, Option<Name<'a>>, Box<Function<'a>>),
    LocalFunction(Name<'a>, Box<Function<'a>>),
    /// Each name may have an attribute.
    Local(Vec<(Name<'a>, Option<Name<'a>>)>, Vec<Expr<'a>>),
    Return(Vec<Expr<'a>>),
}

#[derive(Debug)]
pub struct Expr<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Kind<'a> {
    Nil,
    Bool(bool),
    Number(Number),
    String(Cow<'a, [u8]>),
    Varargs,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Name(&'a [u8]),
    Index(Box<Expr<'a>>, Box<Expr<'a>>),
    Call(Box<Expr<'a>>, Vec<Expr<'a>>),
    MethodCall(Box<Expr<'a>>, Box<Name<'a>>, Vec<Expr<'a>>),
    /// Parentheses cut a list of values down to one, so they are kept.
    Parenthesized(Box<Expr<'a>>),
    /// Operators are given as they are written.
    Unary(&'a [u8], Box<Expr<'a>>),
    Binary(Box<Expr<'a>>, &'a [u8], Box<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

#[derive(Debug)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub has_varargs: bool,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct Field<'a> {
    pub key: Option<Expr<'a>>,
    pub value: Expr<'a>,
}

impl<'a> Kind<'a> {
    pub fn at(self, span: Span) -> Expr<'a> {
        Expr { kind: self, span }
    }
}

impl<'a> Expr<'a> {
    /// The `b` of `a.b`, which is short for `a["b"]`.
    pub fn key((name, span): Name<'a>) -> Self {
        Kind::String(name.into()).at(span)
    }
}

/// The parser limits nesting, but `1 + 1 + …` and `a.b.c…` are not nested, and still make a deep
/// tree. Dropping that by recursion could overflow the stack.
impl Drop for Expr<'_> {
    fn drop(&mut self) {
        while let Kind::Binary(left, ..)
        | Kind::Index(left, _)
        | Kind::Call(left, _)
        | Kind::MethodCall(left, ..) = &mut self.kind
        {
            self.kind = std::mem::replace(&mut left.kind, Kind::Nil);
        }
    }
}
