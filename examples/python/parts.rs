//! What the rules hand to each other, and is no node of the tree.

use parsegen::Span;

use super::ast::{Decorator, Expr, Name, Stmt, TypeParameters, Variable};

/// A check's verdict, with what is wrong.
pub type Checked<T> = Result<T, &'static str>;

pub const NO_WILDCARD: &str = "`_` cannot be bound here";
pub const NO_TARGET: &str =
    "only names, attributes, items and lists of those can be assigned to or deleted";
pub const NO_SINGLE_TARGET: &str = "this statement needs one name, attribute or item as its target";

/// A compound statement, or simple ones with semicolons between them.
pub struct Line {
    pub before: Vec<Stmt>,
    pub last: Stmt,
}

/// What functions and classes both start with.
#[derive(Debug)]
pub struct Header {
    pub decorators: Vec<Decorator>,
    pub name: Name,
    pub types: Option<TypeParameters>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timing {
    Plain,
    Async,
}

impl From<Option<&str>> for Timing {
    fn from(keyword: Option<&str>) -> Self {
        if keyword.is_some() { Self::Async } else { Self::Plain }
    }
}

/// `except` or `except*`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Catch {
    Plain,
    Groups,
}

/// Whether a tuple or a generator has its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Parentheses {
    With,
    Without,
}

/// `{value=!r:format}` in an f-string.
#[derive(Debug)]
pub struct Field {
    pub at: Span,
    pub value: Expr,
    pub is_shown: bool,
    pub conversion: Option<Span>,
    pub format: Option<Format>,
}

/// It starts at its colon.
#[derive(Debug)]
pub struct Format {
    pub at: Span,
    pub fields: Vec<Field>,
}

/// What stands between two commas in a list of parameters.
#[derive(Debug)]
pub enum Parameter {
    /// It may have a default.
    Plain(Span, Variable, Option<Box<Expr>>),
    Slash,
    Star(Span, Option<Variable>),
    DoubleStar(Span, Variable),
}

/// Checks the order, which the language reference spells out as rules. A check can say what is wrong.
pub fn in_order(all: Vec<Parameter>) -> Checked<Vec<Parameter>> {
    let (mut has_slash, mut has_star, mut has_default) = (false, false, false);
    for (index, parameter) in all.iter().enumerate() {
        let next = all.get(index + 1);
        match parameter {
            Parameter::Plain(.., None) if has_default && !has_star => {
                return Err("a parameter without a default follows one with a default");
            }
            Parameter::Plain(.., default) => has_default = default.is_some(),
            Parameter::Slash if index == 0 || has_slash || has_star => {
                return Err("`/` may stand once, after a parameter and before `*`");
            }
            Parameter::Slash => has_slash = true,
            Parameter::Star(..) if has_star => return Err("`*` may stand only once"),
            Parameter::Star(_, None) if !matches!(next, Some(Parameter::Plain(..))) => {
                return Err("a named parameter must follow a bare `*`");
            }
            Parameter::Star(..) => has_star = true,
            Parameter::DoubleStar(..) if next.is_some() => {
                return Err("the parameter with `**` must be the last");
            }
            Parameter::DoubleStar(..) => {}
        }
    }
    Ok(all)
}

pub fn ending<T>(mut all: Vec<T>, last: Option<T>) -> Vec<T> {
    all.extend(last);
    all
}
