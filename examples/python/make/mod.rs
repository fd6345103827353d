//! Makes the nodes of the tree, and checks what the rules leave open.

mod expressions;
mod literals;
mod patterns;
mod statements;

pub use expressions::*;
pub use literals::*;
pub use patterns::*;
pub use statements::*;

use crate::ast::{Expr, ExprKind};

fn expr(at: parsegen::Span, kind: ExprKind) -> Expr {
    Expr { at, kind: Box::new(kind) }
}
