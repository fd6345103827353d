//! A node, and the ways from it to others.

use core::hash::{Hash, Hasher};
use core::iter::successors;

use super::Tree;
use super::entry::{Code, Label};
use super::view::View;
use crate::tables::format::ERROR;
use crate::text::Span;

/// What a [`Node`] stands for. Names are as the grammar spells them: `expr`, `NUM`, `"+"`.
///
/// A grammar with `#[views]` also has a `view::SyntaxKind`, whose names the compiler checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule.
    Rule(&'static str),
    /// A token.
    Token(&'static str),
    /// Text that a `skip` matched, or a byte-order mark. See [`Node::skip_name`].
    Skipped,
    /// A token that recovery inserted. Its span is empty.
    Missing(&'static str),
    /// Text that recovery dropped.
    Unexpected,
    /// What the `error` of an alternative took the place of.
    Error,
}

/// A node of a [`Tree`]. It is a cheap handle, to be passed by value.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) tree: &'t Tree,
    pub(super) index: usize,
}

impl<'t> Node<'t> {
    /// What the node stands for.
    #[must_use]
    #[inline]
    pub fn kind(self) -> NodeKind {
        let Tree { tables, details, .. } = self.tree;
        match self.code().label() {
            Label::Production(id) => NodeKind::Rule(details.rule_name(tables.rules.get(id))),
            Label::Token(ERROR) => NodeKind::Error,
            Label::Token(kind) if kind == tables.invalid => NodeKind::Unexpected,
            Label::Token(kind) => NodeKind::Token(details.names.text(kind)),
            Label::Missing(kind) => NodeKind::Missing(details.names.text(kind)),
            Label::Skip(_) => NodeKind::Skipped,
        }
    }

    /// The name of the skip that matched it, as in `skip COMMENT = …;`.
    #[must_use]
    #[inline]
    pub fn skip_name(self) -> Option<&'static str> {
        let Label::Skip(lexeme) = self.code().label() else { return None };
        Some(self.tree.details.skip_names.text(lexeme)).filter(|name| !name.is_empty())
    }

    /// The text that it covers.
    #[must_use]
    #[inline]
    pub fn span(self) -> Span {
        self.tree.entries.span(self.index)
    }

    /// Whether it is neither a rule nor an `error`.
    #[must_use]
    #[inline]
    pub fn is_leaf(self) -> bool {
        !matches!(self.code().label(), Label::Production(_) | Label::Token(ERROR))
    }

    /// Whether recovery has made all of it up: it is an inserted token, or a rule of nothing but such.
    #[must_use]
    #[inline]
    pub fn is_missing(self) -> bool {
        let is_inserted = |leaf: Self| matches!(leaf.code().label(), Label::Missing(_));
        self.span().is_empty() && self.leaves().next().is_some() && self.leaves().all(is_inserted)
    }

    /// The same node as a typed view, if it is of that view's rule or alternative.
    #[must_use]
    #[inline]
    pub fn cast<V: View<'t>>(self) -> Option<V> {
        V::cast(self)
    }

    /// The node that holds it. The root has none.
    #[must_use]
    #[inline]
    pub fn parent(self) -> Option<Self> {
        self.tree.entries.parent(self.index).map(|index| self.at(index))
    }

    /// Its parent, and so on up to the root.
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = Node<'t>> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// Its children, in order.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Node<'t>> + Clone {
        let end = self.end();
        let inside = move |index: usize| (index < end).then(|| self.at(index));
        successors(inside(self.index + 1), move |child| inside(child.end()))
    }

    /// The next child of its parent.
    #[must_use]
    #[inline]
    pub fn next_sibling(self) -> Option<Self> {
        (self.end() < self.parent()?.end()).then(|| self.at(self.end()))
    }

    /// The child of its parent that comes before it.
    #[must_use]
    #[inline]
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent().filter(|parent| parent.index + 1 < self.index)?;
        let mut upwards = successors(Some(self.at(self.index - 1)), |node| node.parent());
        upwards.find(|node| node.parent() == Some(parent))
    }

    /// This node and all below it, each before its children.
    #[inline]
    pub fn descendants(
        self,
    ) -> impl DoubleEndedIterator<Item = Node<'t>> + ExactSizeIterator + Clone {
        (self.index..self.end()).map(move |index| self.at(index))
    }

    /// The tokens, and the skipped and dropped text, in order. Together they cover the node's span.
    #[inline]
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Node<'t>> + Clone {
        self.descendants().filter(|node| node.is_leaf())
    }

    /// The first leaf of the tree that comes after this node and all in it.
    #[must_use]
    #[inline]
    pub fn next_leaf(self) -> Option<Self> {
        let after = self.end()..self.tree.entries.all.len();
        after.map(|index| self.at(index)).find(|node| node.is_leaf())
    }

    /// The last leaf of the tree that comes before this node.
    #[must_use]
    #[inline]
    pub fn previous_leaf(self) -> Option<Self> {
        (0..self.index).map(|index| self.at(index)).rfind(|node| node.is_leaf())
    }

    #[inline]
    pub(super) fn code(self) -> Code {
        self.tree.entries.all[self.index].code
    }

    /// The index after its last descendant.
    #[inline]
    pub(super) fn end(self) -> usize {
        self.tree.entries.end(self.index)
    }

    #[inline]
    pub(super) fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }
}

/// Nodes are equal if they are the same node of the same tree.
impl PartialEq for Node<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
