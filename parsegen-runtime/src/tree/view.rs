//! What the typed views of a grammar are made of.

use super::Node;
use super::entry::Label;
use crate::tables::Details;
use crate::text::Span;

/// A [`Node`] that is known to be of one rule, or of one alternative. `#[views]` on a grammar generates
/// a type for each.
pub trait View<'t>: Copy {
    /// The view of a node, if the node is of this rule or alternative.
    #[must_use]
    fn cast(node: Node<'t>) -> Option<Self>;

    /// The node behind the view.
    #[must_use]
    fn node(self) -> Node<'t>;

    /// The text that it covers.
    #[must_use]
    #[inline]
    fn span(self) -> Span {
        self.node().span()
    }
}

/// What a node is, by the numbers of its grammar.
pub enum Identity {
    Token(u32),
    Skip(u32),
    Alternative(u32),
    /// It was made up, or it is of another grammar than that of these details.
    Other,
}

#[inline]
pub fn identify(node: Node, details: &Details) -> Identity {
    match node.code().label() {
        _ if !core::ptr::eq(node.tree.details, details) => Identity::Other,
        Label::Token(kind) => Identity::Token(kind),
        Label::Skip(lexeme) => Identity::Skip(lexeme),
        Label::Production(id) => Identity::Alternative(details.alternatives.get(id)),
        Label::Missing(_) => Identity::Other,
    }
}

/// The children that spell any of these parts, each given as the numbers of an alternative and of a part
/// of that. What recovery has made up is left out.
#[inline]
pub fn parts<'t>(
    node: Node<'t>,
    wanted: &'static [(u32, u32)],
) -> impl Iterator<Item = Node<'t>> + Clone {
    let Identity::Alternative(own) = identify(node, node.tree.details) else {
        crate::drivers::unreachable()
    };
    let is_wanted = move |part: u32| part > 0 && wanted.contains(&(own, part - 1));
    node.children().filter(move |child| is_wanted(child.code().part()) && !child.is_missing())
}

/// For an alternative of one symbol: the node of that.
#[inline]
pub fn only_part(node: Node<'_>) -> Option<Node<'_>> {
    node.children().find(|child| child.code().part() != 0)
}

/// The other way round.
#[inline]
pub fn whole(part: Node<'_>) -> Node<'_> {
    part.parent().unwrap_or(part)
}
