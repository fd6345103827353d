//! Makes the nodes of Ruff's tree.

/// The node of this type, with its range and these fields.
macro_rules! node {
    ($type:ident, $at:expr $(, $($fields:tt)*)?) => {
        ruff_python_ast::$type {
            range: $crate::make::IntoRange::into_range($at),
            node_index: ruff_python_ast::AtomicNodeIndex::NONE,
            $($($fields)*)?
        }
    };
}

mod definitions;
mod expressions;
mod literals;
mod patterns;
mod statements;

use parsegen::Span;
use ruff_text_size::{TextRange, TextSize};

pub use definitions::*;
pub use expressions::*;
pub use literals::*;
pub use patterns::*;
pub use statements::*;

trait IntoRange {
    fn into_range(self) -> TextRange;
}

impl IntoRange for Span {
    fn into_range(self) -> TextRange {
        TextRange::new(TextSize::new(self.start as u32), TextSize::new(self.end as u32))
    }
}

impl IntoRange for TextRange {
    fn into_range(self) -> TextRange {
        self
    }
}

/// Ruff ends a compound statement where its last statement does, and so before any semicolon.
fn until(at: Span, last: Option<&impl ruff_text_size::Ranged>) -> TextRange {
    let range = at.into_range();
    last.map_or(range, |last| TextRange::new(range.start(), last.end()))
}

/// Like Ruff's, the lists in the tree have no room to spare. Copying is quicker than `shrink_to_fit`.
#[inline]
fn exact<T>(mut list: Vec<T>) -> Vec<T> {
    if list.len() == list.capacity() {
        return list;
    }
    let mut copy = Vec::with_capacity(list.len());
    copy.append(&mut list);
    copy
}
