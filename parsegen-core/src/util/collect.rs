//! Collecting that is quick to compile.

/// `collect` compiles a dozen functions for each type of iterator, to save allocations that hardly
/// count in a macro. At some two hundred places, every user's first build would wait for that.
pub trait CollectVec: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}
