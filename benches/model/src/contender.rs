//! A parser or lexer under test.

/// The name of the hand-written parser, which ratios are taken against.
pub const BY_HAND: &str = "By hand + logos";
/// The name of the hand-written parser that has no lexer, which ratios are taken against.
pub const ON_BYTES: &str = "By hand on bytes";
/// The name of serde_json, which ratios are taken against.
pub const SERDE_JSON: &str = "serde_json";
/// The name of LALRPOP in its usual fast set-up, which ratios are taken against.
pub const LALRPOP_LOGOS: &str = "LALRPOP + logos";

/// Where a contender's code comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Generated from a grammar.
    Generator,
    /// Written as Rust, with or without combinators.
    Written,
}

/// A named function from a text to a `T`, or to `None` if it refuses the text.
///
/// Texts are `'static` because rusty_lr's values can have no lifetime parameter.
pub struct Contender<T> {
    pub name: &'static str,
    pub family: Family,
    run: Box<dyn Fn(&'static str) -> Option<T>>,
}

impl<T> Contender<T> {
    pub fn generator(
        name: &'static str,
        run: impl Fn(&'static str) -> Option<T> + 'static,
    ) -> Self {
        Self { name, family: Family::Generator, run: Box::new(run) }
    }

    pub fn written(name: &'static str, run: impl Fn(&'static str) -> Option<T> + 'static) -> Self {
        Self { family: Family::Written, ..Self::generator(name, run) }
    }

    #[inline]
    pub fn run(&self, text: &'static str) -> Option<T> {
        (self.run)(text)
    }

    /// Whether this is one of ours rather than a peer.
    pub fn is_parsegen(&self) -> bool {
        self.name.starts_with("parsegen")
    }
}
