//! Finds the tokens that can share a column, such as `+` and `-`.
//!
//! Which of two such operators comes next is as hard to predict as a coin. As a *family* they take
//! one path, on which the token only picks some numbers from a table.

use parsegen_core::grammar::{Grammar, ProductionId, Symbol, TokenId};
use parsegen_core::recipe::TypeId;
use parsegen_core::util::Map;

use super::{Cell, Column, Move};

/// Most tokens are alone in theirs.
pub(super) fn families(grammar: &Grammar, columns: &Map<TokenId, Column>) -> Vec<Vec<TokenId>> {
    let classified = grammar.classified_tokens();
    let mut families: Vec<Vec<TokenId>> = Vec::new();
    for &token in columns.keys() {
        let can_join = |&other: &TokenId| {
            [token, other]
                .iter()
                .all(|&it| grammar.tokens[it].ty == TypeId::UNIT && !classified.contains(it))
                && can_share_a_column(&columns[&token], &columns[&other])
        };
        match families.iter_mut().find(|family| family.iter().all(can_join)) {
            Some(family) => family.push(token),
            None => families.push(vec![token]),
        }
    }
    families
}

/// Whether two tokens are treated alike wherever both can stand, and that includes reducing and
/// being taken.
fn can_share_a_column(one: &Column, other: &Column) -> bool {
    let (mut reduces, mut is_taken) = (false, false);
    for (state, moves) in one {
        let Some(others) = other.get(state) else { continue };
        if moves.shape() != others.shape() {
            return false;
        }
        reduces |= matches!(moves.0[..], [Move::Reduce(_), ..]);
        is_taken |= moves.takes_token();
    }
    reduces && is_taken
}

/// Whether two states' cells can share their code: they differ only in the states that they lead to,
/// and in that they start by reducing twins. The compiler can often run both actions, and pick a
/// result without a branch.
pub(super) fn are_alike(
    grammar: &Grammar,
    families: &[Vec<TokenId>],
    one: &[Cell],
    other: &[Cell],
) -> bool {
    let are_alike = |(one, other): (&Cell, &Cell)| {
        let (mut shape, other_shape) = (one.moves.shape(), other.moves.shape());
        if let [Move::Reduce(production), ..] = shape.0[..]
            && let [twin @ Move::Reduce(other), ..] = other_shape.0[..]
            && are_twins(grammar, families, production, other)
        {
            shape.0[0] = twin;
        }
        one.token == other.token && shape == other_shape
    };
    one.len() == other.len() && one.iter().zip(other).all(are_alike)
}

/// Whether two productions differ only in tokens of one family.
fn are_twins(grammar: &Grammar, families: &[Vec<TokenId>], one: u32, other: u32) -> bool {
    let [one, other] = [one, other].map(|id| &grammar.productions[ProductionId(id)].symbols);
    let are_alike = |pair: (&Symbol, &Symbol)| match pair {
        (Symbol::Token(a), Symbol::Token(b)) => {
            families.iter().any(|it| it.contains(a) && it.contains(b))
        }
        (a, b) => a == b,
    };
    one.len() == other.len() && one.iter().zip(other).all(are_alike)
}
