//! Functions, classes and type aliases.

use parsegen::Span;
use ruff_python_ast::{ExprContext, ParameterWithDefaults};

use super::{IntoRange, until};
use crate::ast::*;
use crate::parts::*;

pub fn function(
    at: Span,
    header: Header,
    timing: Timing,
    parameters: Parameters,
    returns: Option<Expr>,
    body: Body,
) -> Stmt {
    let Header { decorators, name, types } = header;
    Stmt::from(node!(
        StmtFunctionDef,
        until(at, body.last()),
        is_async: timing == Timing::Async,
        decorator_list: decorators.into(),
        name,
        type_params: types.map(Box::new),
        parameters: parameters.into(),
        returns: returns.map(Box::new),
        body,
    ))
}

pub fn class(at: Span, header: Header, bases: Option<Arguments>, body: Body) -> Stmt {
    let Header { decorators, name, types } = header;
    Stmt::from(node!(
        StmtClassDef,
        until(at, body.last()),
        decorator_list: decorators.into(),
        name,
        type_params: types.map(Box::new),
        arguments: bases.map(Box::new),
        body,
    ))
}

pub fn type_alias(at: Span, name: Name, types: Option<TypeParameters>, value: Expr) -> Stmt {
    let name = Expr::from(node!(ExprName, name.range, id: name.id, ctx: ExprContext::Store)).into();
    node!(StmtTypeAlias, at, name, type_params: types.map(Box::new), value: value.into()).into()
}

pub fn decorator(at: Span, expression: Expr) -> Decorator {
    node!(Decorator, at, expression)
}

pub fn parameters(at: Span, all: Vec<Parameter>) -> Parameters {
    let mut sorted = Parameters { range: at.into_range(), ..Parameters::default() };
    let is_positional = |it: &&Parameter| matches!(it, Parameter::Plain(..) | Parameter::Slash);
    let positional = all.iter().take_while(is_positional).count();
    sorted.args = ParameterWithDefaults::with_capacity(positional);
    let starred = |at: Span, variable| Box::new(Variable { range: at.into_range(), ..variable });
    for (index, parameter) in all.into_iter().enumerate() {
        match parameter {
            Parameter::Plain(at, parameter, default) => {
                let list =
                    if index < positional { &mut sorted.args } else { &mut sorted.kwonlyargs };
                list.push(node!(ParameterWithDefault, at, parameter, default));
            }
            Parameter::Slash => sorted.posonlyargs = std::mem::take(&mut sorted.args),
            Parameter::Star(at, variable) => sorted.vararg = variable.map(|it| starred(at, it)),
            Parameter::DoubleStar(at, variable) => sorted.kwarg = Some(starred(at, variable)),
        }
    }
    sorted
}

#[inline(always)]
pub fn variable(at: Span, name: Name, annotation: Option<Expr>) -> Variable {
    node!(Parameter, at, name, annotation: annotation.map(Box::new))
}

pub fn type_parameters(at: Span, type_params: Vec<TypeParameter>) -> TypeParameters {
    node!(TypeParams, at, type_params)
}

pub fn type_variable(at: Span, name: Name, bound: Option<Expr>) -> TypeParameter {
    node!(TypeParamTypeVar, at, name, bound: bound.map(Box::new), default: None).into()
}

pub fn type_variable_tuple(at: Span, name: Name) -> TypeParameter {
    node!(TypeParamTypeVarTuple, at, name, default: None).into()
}

pub fn parameter_specification(at: Span, name: Name) -> TypeParameter {
    node!(TypeParamParamSpec, at, name, default: None).into()
}
