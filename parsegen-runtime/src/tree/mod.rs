//! Lossless parse trees.
//!
//! | File | Job |
//! |---|---|
//! | `build` | Parses, and has the moves logged |
//! | `log`, `repaired` | The nodes, children first |
//! | `arrange` | Puts parents first |
//! | `entry` | The result, as it lies in memory |
//! | this one, `node`, `outline` | What users see of it |
//! | `view` | What typed views are made of |

mod arrange;
mod build;
mod entry;
mod log;
mod node;
mod outline;
mod repaired;
#[allow(missing_docs, reason = "all but `View` is for generated code")]
pub mod view;

use core::fmt;

pub(crate) use build::repaired;
pub use build::{recover_tree_items, recover_tree_text, tree_items, tree_text};
use entry::Entries;
pub(crate) use log::Log;
pub use node::{Node, NodeKind};
use outline::Outline;

use crate::tables::{Details, Tables};
use crate::text::Span;

/// A parse tree whose leaves, in order, spell the input again.
///
/// There is a node for each rule, except those that are `#[inline]`. Options, groups and
/// repetitions have none: their contents are children of the rule that they stand in. The nodes lie
/// in one vector, so a tree of any depth can be walked, printed, compared and dropped.
///
/// A tree holds no text. Index the input with a node's span to get that.
///
/// It displays as an outline, one node on each line; [`Tree::display`] adds the text.
#[derive(Clone)]
pub struct Tree {
    entries: Entries,
    tables: &'static Tables,
    details: &'static Details,
}

impl Tree {
    /// The node of the entry's rule. It also holds the text that is skipped at either end.
    #[must_use]
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// The leaf that holds the byte at this offset. It may be skipped or dropped text.
    #[must_use]
    #[inline]
    pub fn leaf_at(&self, offset: usize) -> Option<Node<'_>> {
        let node = self.root().at(self.entries.last_from(offset)?);
        Some(node).filter(|node| node.is_leaf() && offset < node.span().end)
    }

    /// The token at a cursor: the one that holds the byte at this offset, or else one that ends there.
    #[must_use]
    #[inline]
    pub fn token_at(&self, offset: usize) -> Option<Node<'_>> {
        let token = |at| self.leaf_at(at).filter(|it| matches!(it.kind(), NodeKind::Token(_)));
        token(offset).or_else(|| token(offset.checked_sub(1)?))
    }

    /// The lowest node that covers all of a span, if the root does. For an empty span that is the
    /// leaf after it, or at the end of the text the one before.
    #[must_use]
    #[inline]
    pub fn covering(&self, span: impl Into<Span>) -> Option<Node<'_>> {
        let span = span.into();
        let last_byte = self.root().span().end.saturating_sub(1);
        let first = self.root().at(self.entries.last_from(span.start.min(last_byte)).unwrap_or(0));
        let mut around = [first].into_iter().chain(first.ancestors());
        around.find(|node| node.span().join(span) == node.span())
    }

    /// The outline, with the text of each leaf. `text` is what was parsed.
    pub fn display<'a>(&'a self, text: &'a (impl AsRef<[u8]> + ?Sized)) -> impl fmt::Display + 'a {
        Outline { node: self.root(), text: Some(text.as_ref()) }
    }
}

/// Trees are equal if they have the same shape, kinds and spans.
impl PartialEq for Tree {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let facts = |node: Node| (node.kind(), node.skip_name(), node.span(), node.end());
        self.root().descendants().map(facts).eq(other.root().descendants().map(facts))
    }
}

impl Eq for Tree {}
