//! Statements, and what they assign to.

use parsegen::Span;

use crate::ast::*;
use crate::parts::*;

pub fn body(lines: Vec<Line>) -> Body {
    lines.into_iter().flat_map(|Line { before, last }| before.into_iter().chain([last])).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Assign,
    Delete,
}

fn is_single_target(target: &Expr) -> bool {
    matches!(*target.kind, ExprKind::Name(_) | ExprKind::Attribute(..) | ExprKind::Subscript(..))
}

fn check_targets(targets: &[Expr], purpose: Use) -> Checked<()> {
    targets.iter().try_for_each(|target| match &*target.kind {
        ExprKind::Starred(inner) if purpose == Use::Assign => {
            check_targets(std::slice::from_ref(inner), purpose)
        }
        ExprKind::Tuple(items) | ExprKind::List(items) => check_targets(items, purpose),
        _ if is_single_target(target) => Ok(()),
        _ => Err(NO_TARGET),
    })
}

pub fn target(target: Expr) -> Checked<Expr> {
    check_targets(std::slice::from_ref(&target), Use::Assign).map(|()| target)
}

fn single_target(target: Expr) -> Checked<Expr> {
    if is_single_target(&target) { Ok(target) } else { Err(NO_SINGLE_TARGET) }
}

pub fn expression_statement(at: Span, value: Expr) -> Stmt {
    Node { at, kind: StmtKind::Expression(value) }
}

pub fn assignment(at: Span, targets: Vec<Expr>, value: Expr) -> Checked<Stmt> {
    check_targets(&targets, Use::Assign)?;
    Ok(Node { at, kind: StmtKind::Assignment { targets, value } })
}

pub fn augmented(at: Span, target: Expr, op: Operator, value: Expr) -> Checked<Stmt> {
    Ok(Node { at, kind: StmtKind::Augmented { target: single_target(target)?, op, value } })
}

pub fn annotated(at: Span, target: Expr, annotation: Expr, value: Option<Expr>) -> Checked<Stmt> {
    Ok(Node { at, kind: StmtKind::Annotated { target: single_target(target)?, annotation, value } })
}

pub fn type_alias(at: Span, name: Name, types: Option<TypeParameters>, value: Expr) -> Stmt {
    Node { at, kind: StmtKind::TypeAlias { name, types, value } }
}

pub fn return_(at: Span, value: Option<Expr>) -> Stmt {
    Node { at, kind: StmtKind::Return(value) }
}

pub fn raise(at: Span, error: Option<Expr>, cause: Option<Expr>) -> Stmt {
    Node { at, kind: StmtKind::Raise { error, cause } }
}

pub fn assert(at: Span, test: Expr, message: Option<Expr>) -> Stmt {
    Node { at, kind: StmtKind::Assert { test, message } }
}

pub fn delete(at: Span, targets: Vec<Expr>) -> Checked<Stmt> {
    check_targets(&targets, Use::Delete)?;
    Ok(Node { at, kind: StmtKind::Delete(targets) })
}

pub fn global(at: Span, names: Vec<Name>) -> Stmt {
    Node { at, kind: StmtKind::Global(names) }
}

pub fn nonlocal(at: Span, names: Vec<Name>) -> Stmt {
    Node { at, kind: StmtKind::Nonlocal(names) }
}

pub fn import(at: Span, names: Vec<Alias>) -> Stmt {
    Node { at, kind: StmtKind::Import(names) }
}

pub fn import_from(at: Span, level: u32, module: Option<Name>, names: Vec<Alias>) -> Stmt {
    Node { at, kind: StmtKind::ImportFrom { level, module, names } }
}

pub fn alias(at: Span, name: Name, own: Option<Name>) -> Alias {
    Node { at, kind: (name, own) }
}

pub fn pass(at: Span) -> Stmt {
    Node { at, kind: StmtKind::Pass }
}

pub fn break_(at: Span) -> Stmt {
    Node { at, kind: StmtKind::Break }
}

pub fn continue_(at: Span) -> Stmt {
    Node { at, kind: StmtKind::Continue }
}

pub fn if_(at: Span, test: Expr, body: Body, others: Vec<Clause>) -> Stmt {
    Node { at, kind: StmtKind::If { test, body, others } }
}

pub fn clause(at: Span, test: Option<Expr>, body: Body) -> Clause {
    Node { at, kind: (test, body) }
}

pub fn while_(at: Span, test: Expr, body: Body, other: Option<Body>) -> Stmt {
    Node { at, kind: StmtKind::While { test, body, other } }
}

pub fn for_(
    at: Span,
    timing: Timing,
    target: Expr,
    items: Expr,
    body: Body,
    other: Option<Body>,
) -> Stmt {
    Node { at, kind: StmtKind::For { timing, target, items, body, other } }
}

pub fn with(at: Span, timing: Timing, items: Vec<WithItem>, body: Body) -> Stmt {
    Node { at, kind: StmtKind::With { timing, items, body } }
}

pub fn with_item(at: Span, value: Expr, variable: Option<Expr>) -> Checked<WithItem> {
    Ok(Node { at, kind: (value, variable.map(target).transpose()?) })
}

pub fn try_(
    at: Span,
    body: Body,
    catch: Catch,
    handlers: Vec<Handler>,
    other: Option<Body>,
    last: Option<Body>,
) -> Stmt {
    Node { at, kind: StmtKind::Try { body, catch, handlers, other, last } }
}

pub fn handler(at: Span, class: Option<Expr>, name: Option<Name>, body: Body) -> Handler {
    Node { at, kind: (class, name, body) }
}

pub fn match_(at: Span, subject: Expr, cases: Vec<Case>) -> Stmt {
    Node { at, kind: StmtKind::Match { subject, cases } }
}

pub fn case(at: Span, pattern: Pattern, guard: Option<Expr>, body: Body) -> Case {
    Node { at, kind: (pattern, guard, body) }
}

pub fn function(
    at: Span,
    header: Header,
    timing: Timing,
    parameters: Parameters,
    returns: Option<Expr>,
    body: Body,
) -> Stmt {
    Node { at, kind: StmtKind::Function { header, timing, parameters, returns, body } }
}

pub fn class(at: Span, header: Header, bases: Option<Arguments>, body: Body) -> Stmt {
    Node { at, kind: StmtKind::Class { header, bases, body } }
}

pub fn decorator(at: Span, value: Expr) -> Decorator {
    Node { at, kind: value }
}

pub fn parameters(at: Span, all: Vec<Parameter>) -> Parameters {
    Node { at, kind: all }
}

pub fn variable(at: Span, name: Name, annotation: Option<Expr>) -> Variable {
    Node { at, kind: (name, annotation) }
}

pub fn type_parameters(at: Span, all: Vec<TypeParameter>) -> TypeParameters {
    Node { at, kind: all }
}

pub fn type_variable(at: Span, name: Name, bound: Option<Expr>) -> TypeParameter {
    Node { at, kind: TypeParameterKind::Variable { name, bound } }
}

pub fn type_variable_tuple(at: Span, name: Name) -> TypeParameter {
    Node { at, kind: TypeParameterKind::Tuple(name) }
}

pub fn parameter_specification(at: Span, name: Name) -> TypeParameter {
    Node { at, kind: TypeParameterKind::Specification(name) }
}
