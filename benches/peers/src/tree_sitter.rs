//! tree-sitter, with its published grammars.

use model::outline::{Node, Outline};
pub use tree_sitter::{Parser, Tree};

pub fn lua() -> Parser {
    parser(&tree_sitter_lua::LANGUAGE.into())
}

pub fn javascript() -> Parser {
    parser(&tree_sitter_javascript::LANGUAGE.into())
}

pub fn python() -> Parser {
    parser(&tree_sitter_python::LANGUAGE.into())
}

fn parser(language: &tree_sitter::Language) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(language).expect("the grammar is for this version");
    parser
}

/// Lua's calls are statements only where a block holds them, or an error in place of one.
pub fn outline(tree: &Tree) -> Outline {
    let (mut outline, mut cursor, mut parents) = (Outline::default(), tree.walk(), Vec::new());
    loop {
        let (node, kind) = (cursor.node(), cursor.node().kind());
        let is_statement =
            ["_statement", "_declaration", "_definition"].iter().any(|it| kind.ends_with(it))
                || kind == "function_call"
                    && matches!(parents.last(), Some(&("chunk" | "block" | "ERROR")));
        outline.errors += usize::from(node.is_error() || node.is_missing());
        if kind != "comment" {
            outline.nodes.push(Node {
                kind: model::outline::kind(kind),
                range: node.byte_range(),
                depth: parents.len(),
                is_statement,
            });
            if cursor.goto_first_child() {
                parents.push(kind);
                continue;
            }
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return outline;
            }
            parents.pop();
        }
    }
}
