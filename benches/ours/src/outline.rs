//! parsegen's trees, as outlines.

use model::outline::{Node, Outline};
use parsegen::{NodeKind, Recovered, Tree};

/// `statements` are the names of the rules that count as such.
pub fn outline(recovered: &Recovered<Tree>, statements: &[&str]) -> Outline {
    let (mut nodes, mut open) = (Vec::new(), Vec::new());
    for node in recovered.value.iter().flat_map(|tree| tree.root().descendants()) {
        while open.pop_if(|last| Some(*last) != node.parent()).is_some() {}
        let kind = match node.kind() {
            NodeKind::Rule(name) | NodeKind::Token(name) => name,
            NodeKind::Skipped => continue,
            _ => "",
        };
        let is_statement = statements.contains(&kind);
        nodes.push(Node {
            kind: model::outline::kind(kind),
            range: node.span().range(),
            depth: open.len(),
            is_statement,
        });
        open.push(node);
    }
    Outline { nodes, errors: recovered.errors.len() }
}
