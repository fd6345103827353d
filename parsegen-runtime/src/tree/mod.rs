//! Lossless parse trees.

mod build;

use alloc::vec::Vec;
use core::fmt;

pub use build::{recover_tree, tree};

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
#[derive(Clone, PartialEq, Eq)]
pub struct Tree {
    /// Parents before their children.
    nodes: Vec<Entry>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Entry {
    kind: NodeKind,
    span: Span,
    /// The root is its own parent.
    parent: usize,
    /// The index after the last descendant.
    end: usize,
}

/// What a [`Node`] stands for. Names are as the grammar spells them: `expr`, `NUM`, `"+"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule.
    Rule(&'static str),
    /// A token.
    Token(&'static str),
    /// Text that a `skip` matched, or a byte-order mark.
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
    nodes: &'t [Entry],
    index: usize,
}

impl Tree {
    /// The node of the entry's rule. It also holds the text that is skipped at either end.
    #[must_use]
    pub fn root(&self) -> Node<'_> {
        Node { nodes: &self.nodes, index: 0 }
    }

    /// The outline, with the text of each leaf. `text` is what was parsed.
    pub fn display<'a>(&'a self, text: &'a (impl AsRef<[u8]> + ?Sized)) -> impl fmt::Display + 'a {
        Outline { node: self.root(), text: Some(text.as_ref()) }
    }
}

impl<'t> Node<'t> {
    /// What the node stands for.
    #[must_use]
    pub fn kind(self) -> NodeKind {
        self.nodes[self.index].kind
    }

    /// The text that it covers.
    #[must_use]
    pub fn span(self) -> Span {
        self.nodes[self.index].span
    }

    /// The node that holds it. The root has none.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        (self.index != 0).then(|| self.at(self.nodes[self.index].parent))
    }

    /// Its children, in order.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> + Clone {
        let inside =
            move |index: usize| Some(index).filter(|&index| index < self.nodes[self.index].end);
        let indices = core::iter::successors(inside(self.index + 1), move |&child| {
            inside(self.nodes[child].end)
        });
        indices.map(move |index| self.at(index))
    }

    /// This node and all below it, each before its children.
    pub fn descendants(
        self,
    ) -> impl DoubleEndedIterator<Item = Node<'t>> + ExactSizeIterator + Clone {
        (self.index..self.nodes[self.index].end).map(move |index| self.at(index))
    }

    /// The tokens, and the skipped and dropped text, in order. Together they cover the node's span.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Node<'t>> + Clone {
        self.descendants().filter(|node| node.is_leaf())
    }

    fn is_leaf(self) -> bool {
        !matches!(self.kind(), NodeKind::Rule(_) | NodeKind::Error)
    }

    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }
}

struct Outline<'a> {
    node: Node<'a>,
    text: Option<&'a [u8]>,
}

impl fmt::Display for Outline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Deeper nodes give their depth as a number, which keeps the output linear in the tree.
        const MAX_INDENT: usize = 60;
        let mut open: Vec<usize> = Vec::new();
        for node in self.node.descendants() {
            while open.last().is_some_and(|&end| end <= node.index) {
                open.pop();
            }
            write!(f, "{:1$}", "", 2 * open.len().min(MAX_INDENT))?;
            if open.len() > MAX_INDENT {
                write!(f, "[{}] ", open.len())?;
            }
            write!(f, "{node:?}")?;
            if let Some(text) =
                self.text.and_then(|text| text.get(node.span().range())).filter(|_| node.is_leaf())
            {
                write!(f, " {:?}", alloc::string::String::from_utf8_lossy(text))?;
            }
            writeln!(f)?;
            open.push(node.nodes[node.index].end);
        }
        Ok(())
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Outline { node: self.root(), text: None }.fmt(f)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            NodeKind::Rule(name) | NodeKind::Token(name) => f.write_str(name)?,
            NodeKind::Missing(name) => write!(f, "(missing {name})")?,
            NodeKind::Skipped => f.write_str("(skipped)")?,
            NodeKind::Unexpected => f.write_str("(unexpected)")?,
            NodeKind::Error => f.write_str("(error)")?,
        }
        write!(f, " {:?}", self.span())
    }
}

/// Nodes are equal if they are the same node of the same tree.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.nodes, other.nodes) && self.index == other.index
    }
}

impl Eq for Node<'_> {}
