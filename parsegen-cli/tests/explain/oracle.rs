//! A naive parser for any context-free grammar, which counts trees.

use parsegen_core::grammar::{Grammar, RuleId, Symbol, TokenId};
use parsegen_explain::Tree;

/// How many trees the rule has for the tokens: 0, 1, or 2 for more.
pub fn count_trees(grammar: &Grammar, rule: RuleId, tokens: &[TokenId]) -> u8 {
    let size = tokens.len() + 1;
    // By start, end and rule.
    let mut counts = vec![vec![vec![0_u8; grammar.rules.len()]; size]; size];
    for start in (0..size).rev() {
        for end in start..size {
            loop {
                let mut found = vec![0; grammar.rules.len()];
                for production in &grammar.productions {
                    let ways = count_row(&counts, tokens, &production.symbols, start, end);
                    found[production.rule] = 2.min(found[production.rule] + ways);
                }
                if std::mem::replace(&mut counts[start][end], found) == counts[start][end] {
                    break;
                }
            }
        }
    }
    counts[0][tokens.len()][rule]
}

fn count_row(
    counts: &[Vec<Vec<u8>>],
    tokens: &[TokenId],
    row: &[Symbol],
    from: usize,
    to: usize,
) -> u8 {
    match *row {
        [] => u8::from(from == to),
        [Symbol::Token(token), ref rest @ ..] if from < to && tokens[from] == token => {
            count_row(counts, tokens, rest, from + 1, to)
        }
        [Symbol::Token(_), ..] => 0,
        [Symbol::Rule(rule), ref rest @ ..] => {
            let mut ways = 0;
            for middle in from..=to {
                if counts[from][middle][rule] > 0 && ways < 2 {
                    ways +=
                        counts[from][middle][rule] * count_row(counts, tokens, rest, middle, to);
                }
            }
            ways.min(2)
        }
    }
}

/// The symbol that the tree derives. Its tokens are added to `leaves`.
pub fn derives(grammar: &Grammar, tree: &Tree, leaves: &mut Vec<TokenId>) -> Symbol {
    match tree {
        Tree::Token(token) => {
            leaves.push(*token);
            Symbol::Token(*token)
        }
        Tree::Node(id, children) => {
            let row: Vec<_> =
                children.iter().map(|child| derives(grammar, child, leaves)).collect();
            assert_eq!(row, grammar.productions[*id].symbols, "the children fit the production");
            Symbol::Rule(grammar.productions[*id].rule)
        }
    }
}
