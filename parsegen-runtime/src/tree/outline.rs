//! Trees and nodes as text.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Node, NodeKind, Tree};

/// Deeper nodes give their depth as a number, which keeps the output linear in the tree.
const MAX_INDENT: usize = 60;

pub struct Outline<'a> {
    pub node: Node<'a>,
    pub text: Option<&'a [u8]>,
}

impl fmt::Display for Outline<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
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
                write!(f, " {:?}", String::from_utf8_lossy(text))?;
            }
            writeln!(f)?;
            open.push(node.end());
        }
        Ok(())
    }
}

impl fmt::Display for Tree {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Outline { node: self.root(), text: None }.fmt(f)
    }
}

impl fmt::Debug for Tree {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Node<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind(), self.skip_name()) {
            (NodeKind::Rule(name) | NodeKind::Token(name), _) => f.write_str(name)?,
            (NodeKind::Missing(name), _) => write!(f, "(missing {name})")?,
            (NodeKind::Skipped, Some(name)) => write!(f, "(skipped {name})")?,
            (NodeKind::Skipped, None) => f.write_str("(skipped)")?,
            (NodeKind::Unexpected, _) => f.write_str("(unexpected)")?,
            (NodeKind::Error, _) => f.write_str("(error)")?,
        }
        write!(f, " {:?}", self.span())
    }
}
