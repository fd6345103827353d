//! What to write between two tokens, so that the lexer gives the textless tokens that stand there.

use parsegen_core::grammar::{Grammar, Textless, TokenId};

/// It follows a text from its start, to know how far that is indented.
#[derive(Clone, Copy, Default)]
pub struct Spacing {
    depth: usize,
}

impl Spacing {
    /// `None` if a space will do, and so may nothing.
    pub fn gap(&mut self, grammar: &Grammar, textless: &[TokenId]) -> Option<Vec<u8>> {
        let (mut is_tight, mut is_broken) = (false, false);
        for kind in textless.iter().filter_map(|&token| grammar.tokens[token].textless.as_ref()) {
            match kind {
                Textless::Adjacent => is_tight = true,
                Textless::Newline | Textless::Implied { at_newline: true, .. } => is_broken = true,
                Textless::Indent => (is_broken, self.depth) = (true, self.depth + 1),
                Textless::Dedent => (is_broken, self.depth) = (true, self.depth.saturating_sub(1)),
                Textless::SameLine | Textless::Implied { .. } => {}
            }
        }
        let line_break = || [&b"\n"[..], &b"  ".repeat(self.depth)].concat();
        is_broken.then(line_break).or(is_tight.then(Vec::new))
    }
}
