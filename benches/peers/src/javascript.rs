//! Two parsers of JavaScript. Each gives how many statements a script has, and what holds its tree.

use oxc_allocator::Allocator;
use oxc_span::SourceType;

/// Its semantic checks are a pass of their own, which does not run here.
pub fn oxc(text: &str) -> Option<(usize, Allocator)> {
    let allocator = Allocator::default();
    let parsed = oxc_parser::Parser::new(&allocator, text, SourceType::cjs()).parse();
    let count = parsed.program.directives.len() + parsed.program.body.len();
    let is_valid = parsed.diagnostics.is_empty();
    drop(parsed);
    is_valid.then_some((count, allocator))
}

pub fn tree_sitter(text: &str) -> Option<(usize, tree_sitter::Tree)> {
    let tree = crate::tree_sitter::javascript().parse(text, None);
    let tree = tree.filter(|tree| !tree.root_node().has_error())?;
    let root = tree.root_node();
    let count = root.named_children(&mut root.walk()).filter(|it| !it.is_extra()).count();
    Some((count, tree))
}
