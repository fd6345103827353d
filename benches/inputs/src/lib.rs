//! The texts that contenders are given: generated from a fixed seed, or read from files.

pub mod arithmetic;
pub mod damage;
pub mod javascript;
pub mod json;
pub mod lua;
pub mod python;
pub mod script;

/// A named text. It lives until the program ends, as contenders require.
#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub text: &'static str,
}

impl Input {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into().leak() }
    }
}

/// Texts at the edges of a language, which tell a strict parser from a merely fast one.
pub struct Edges {
    pub good: &'static [&'static str],
    pub bad: &'static [&'static str],
}

fn pick<T: Copy>(items: &[T], rng: &mut fastrand::Rng) -> T {
    items[rng.usize(..items.len())]
}
