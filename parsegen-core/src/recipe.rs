//! How values are made, said without any Rust. The macro turns recipes into code, and that code is
//! the same under every algorithm.

use std::ops::Range;

use crate::diagnostic::Place;
use crate::grammar::TokenId;
use crate::util::define_id;
use crate::written::{CodeId, Side};

define_id!(TypeId);
define_id!(ActionId);

impl TypeId {
    pub const UNIT: Self = Self(0);
    pub const TEXT: Self = Self(1);
    pub const SPAN: Self = Self(2);
    pub const ERROR: Self = Self(3);
    pub const LOCATION: Self = Self(4);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    /// A slice of the input.
    Text,
    Span,
    /// What `e:error` binds.
    Error,
    /// An offset in the text, or the grammar's `type Location`.
    Location,
    /// The user's type, and what its rule's parameters stand for.
    Written(CodeId, Vec<(String, TypeId)>),
    Option(TypeId),
    Vec(TypeId),
    Tuple(Vec<TypeId>),
}

/// The user's code for one alternative, with the types that it has in some instance of its rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    pub bindings: Vec<(CodeId, TypeId)>,
    pub body: CodeId,
    pub ty: TypeId,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Recipe {
    /// The actions to run, in order: those of inlined rules, then the alternative's own.
    pub calls: Vec<Call>,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub action: ActionId,
    /// One for each binding.
    pub arguments: Vec<Value>,
    /// The symbols that the action's alternative covers; a failure is reported there.
    pub symbols: Range<usize>,
}

/// An expression without side effects. Numbers count a production's symbols, or a recipe's calls.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Value {
    #[default]
    Unit,
    Symbol(usize),
    /// A field of a symbol whose value is a tuple.
    Field(usize, usize),
    Call(usize),
    /// The text of an exact literal, or the empty text of a textless token.
    Literal(TokenId),
    Span(Range<usize>),
    /// One side of the gap in front of a symbol, kept within the symbols of its alternative. Those are
    /// `None` only while lowering has yet to find them.
    Location(Side, usize, Option<Range<usize>>),
    None,
    Some(Box<Value>),
    EmptyVec,
    /// The vector, with the item added.
    Push(Box<Value>, Box<Value>),
    Tuple(Vec<Value>),
    /// A value that must have this type. The compiler reports a mismatch at the place.
    Checked(Box<Value>, TypeId, Place),
}

impl Recipe {
    /// Visits every value in the recipe.
    pub fn visit(&self, visitor: &mut impl FnMut(&Value)) {
        let arguments = self.calls.iter().flat_map(|call| &call.arguments);
        arguments.chain([&self.value]).for_each(|value| value.visit(visitor));
    }

    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Value)) {
        let arguments = self.calls.iter_mut().flat_map(|call| &mut call.arguments);
        arguments.chain([&mut self.value]).for_each(|value| value.visit_mut(visitor));
    }
}

impl Value {
    /// Visits this value and all inside it.
    pub fn visit(&self, visitor: &mut impl FnMut(&Self)) {
        visitor(self);
        match self {
            Self::Some(inner) | Self::Checked(inner, ..) => inner.visit(visitor),
            Self::Push(list, item) => [list, item].iter().for_each(|part| part.visit(visitor)),
            Self::Tuple(fields) => fields.iter().for_each(|field| field.visit(visitor)),
            _ => {}
        }
    }

    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        match self {
            Self::Some(inner) | Self::Checked(inner, ..) => inner.visit_mut(visitor),
            Self::Push(list, item) => [list, item].into_iter().for_each(|p| p.visit_mut(visitor)),
            Self::Tuple(fields) => fields.iter_mut().for_each(|field| field.visit_mut(visitor)),
            _ => {}
        }
    }
}
