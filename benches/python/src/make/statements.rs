//! Statements, and what they assign to.

use parsegen::Span;
use ruff_python_ast::{ExprContext, ExprList, ExprTuple};
use ruff_text_size::Ranged;

use super::{exact, until};
use crate::ast::*;
use crate::parts::*;

pub fn body(lines: Vec<Line>) -> Body {
    let mut body = Body::with_capacity(lines.len());
    for Line { before, last } in lines {
        if !before.is_empty() {
            body.extend(before);
        }
        body.push(last);
    }
    body
}

pub fn target(mut target: Expr) -> Checked<Expr> {
    set_context(&mut target, ExprContext::Store)?;
    Ok(target)
}

fn single_target(single: Expr) -> Checked<Box<Expr>> {
    let is_single = matches!(single, Expr::Name(_) | Expr::Attribute(_) | Expr::Subscript(_));
    if is_single { target(single).map(Box::new) } else { Err(NO_SINGLE_TARGET) }
}

fn set_context(target: &mut Expr, context: ExprContext) -> Checked<()> {
    match target {
        Expr::Name(name) => name.ctx = context,
        Expr::Attribute(attribute) => attribute.ctx = context,
        Expr::Subscript(subscript) => subscript.ctx = context,
        Expr::Starred(starred) if context == ExprContext::Store => {
            starred.ctx = context;
            set_context(&mut starred.value, context)?;
        }
        Expr::List(ExprList { elts, ctx, .. }) | Expr::Tuple(ExprTuple { elts, ctx, .. }) => {
            *ctx = context;
            elts.iter_mut().try_for_each(|it| set_context(it, context))?;
        }
        _ => return Err(NO_TARGET),
    }
    Ok(())
}

#[inline(always)]
pub fn expression_statement(at: Span, value: Expr) -> Stmt {
    node!(StmtExpr, at, value: value.into()).into()
}

#[inline(always)]
pub fn assignment(at: Span, mut targets: Vec<Expr>, value: Expr) -> Checked<Stmt> {
    targets.iter_mut().try_for_each(|it| set_context(it, ExprContext::Store))?;
    Ok(node!(StmtAssign, at, targets: exact(targets), value: value.into()).into())
}

pub fn augmented(at: Span, target: Expr, op: Operator, value: Expr) -> Checked<Stmt> {
    Ok(node!(StmtAugAssign, at, target: single_target(target)?, op, value: value.into()).into())
}

pub fn annotated(at: Span, target: Expr, annotation: Expr, value: Option<Expr>) -> Checked<Stmt> {
    let simple = target.is_name_expr() && target.start().to_usize() == at.start;
    let (target, annotation, value) =
        (single_target(target)?, annotation.into(), value.map(Box::new));
    Ok(node!(StmtAnnAssign, at, target, annotation, value, simple).into())
}

#[inline(always)]
pub fn return_(at: Span, value: Option<Expr>) -> Stmt {
    node!(StmtReturn, at, value: value.map(Box::new)).into()
}

pub fn raise(at: Span, error: Option<Expr>, cause: Option<Expr>) -> Stmt {
    node!(StmtRaise, at, exc: error.map(Box::new), cause: cause.map(Box::new)).into()
}

pub fn assert(at: Span, test: Expr, message: Option<Expr>) -> Stmt {
    node!(StmtAssert, at, test: test.into(), msg: message.map(Box::new)).into()
}

pub fn delete(at: Span, mut targets: Vec<Expr>) -> Checked<Stmt> {
    targets.iter_mut().try_for_each(|it| set_context(it, ExprContext::Del))?;
    Ok(node!(StmtDelete, at, targets: exact(targets)).into())
}

pub fn global(at: Span, names: Vec<Name>) -> Stmt {
    node!(StmtGlobal, at, names: exact(names)).into()
}

pub fn nonlocal(at: Span, names: Vec<Name>) -> Stmt {
    node!(StmtNonlocal, at, names: exact(names)).into()
}

pub fn import(at: Span, names: Vec<Alias>) -> Stmt {
    node!(StmtImport, at, names: exact(names), is_lazy: false).into()
}

pub fn import_from(at: Span, level: u32, module: Option<Name>, names: Vec<Alias>) -> Stmt {
    node!(StmtImportFrom, at, module, names: exact(names), level, is_lazy: false).into()
}

pub fn alias(at: Span, name: Name, asname: Option<Name>) -> Alias {
    node!(Alias, at, name, asname)
}

pub fn pass(at: Span) -> Stmt {
    node!(StmtPass, at).into()
}

pub fn break_(at: Span) -> Stmt {
    node!(StmtBreak, at).into()
}

pub fn continue_(at: Span) -> Stmt {
    node!(StmtContinue, at).into()
}

pub fn if_(at: Span, test: Expr, body: Body, clauses: Vec<Clause>) -> Stmt {
    let range = until(at, clauses.last().map_or(&body, |it| &it.body).last());
    node!(StmtIf, range, test: test.into(), body, elif_else_clauses: exact(clauses)).into()
}

pub fn clause(at: Span, test: Option<Expr>, body: Body) -> Clause {
    node!(ElifElseClause, until(at, body.last()), test, body)
}

pub fn while_(at: Span, test: Expr, body: Body, other: Option<Body>) -> Stmt {
    let range = until(at, other.as_ref().unwrap_or(&body).last());
    node!(StmtWhile, range, test: test.into(), body, orelse: other.unwrap_or_default()).into()
}

pub fn for_(
    at: Span,
    timing: Timing,
    target: Expr,
    items: Expr,
    body: Body,
    other: Option<Body>,
) -> Stmt {
    let range = until(at, other.as_ref().unwrap_or(&body).last());
    let (is_async, orelse) = (timing == Timing::Async, other.unwrap_or_default());
    node!(StmtFor, range, is_async, target: target.into(), iter: items.into(), body, orelse).into()
}

pub fn with(at: Span, timing: Timing, items: Vec<WithItem>, body: Body) -> Stmt {
    node!(StmtWith, until(at, body.last()), is_async: timing == Timing::Async, items: exact(items), body).into()
}

pub fn with_item(at: Span, value: Expr, variable: Option<Expr>) -> Checked<WithItem> {
    let optional_vars = variable.map(target).transpose()?.map(Box::new);
    Ok(node!(WithItem, at, context_expr: value, optional_vars))
}

pub fn try_(
    at: Span,
    body: Body,
    catch: Catch,
    handlers: Vec<Handler>,
    other: Option<Body>,
    last: Option<Body>,
) -> Stmt {
    let range = match last.as_ref().or(other.as_ref()) {
        Some(body) => until(at, body.last()),
        None => until(at, handlers.last()),
    };
    let (orelse, finalbody) = (other.unwrap_or_default(), last.unwrap_or_default());
    node!(StmtTry, range, body, handlers: exact(handlers), orelse, finalbody, is_star: catch == Catch::Groups).into()
}

pub fn handler(at: Span, class: Option<Expr>, name: Option<Name>, body: Body) -> Handler {
    node!(ExceptHandlerExceptHandler, until(at, body.last()), type_: class.map(Box::new), name, body).into()
}

pub fn match_(at: Span, subject: Expr, cases: Vec<Case>) -> Stmt {
    node!(StmtMatch, until(at, cases.last()), subject: subject.into(), cases: exact(cases)).into()
}

pub fn case(at: Span, pattern: Pattern, guard: Option<Expr>, body: Body) -> Case {
    node!(MatchCase, until(at, body.last()), pattern, guard: guard.map(Box::new), body)
}
