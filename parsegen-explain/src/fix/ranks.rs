//! Where most languages put each operator.

use crate::operators::{Operators, Suffix, last_token};
use parsegen_core::grammar::{Grammar, Production, ProductionId, RuleId, TokenId};
use parsegen_core::written::Associativity::{self, Left, Right, Unspecified};

/// The customary levels, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rank {
    /// `let … in e`, which takes all that it can.
    Keyword,
    Sequence,
    Assignment,
    Condition,
    Or,
    And,
    Not,
    Equality,
    Comparison,
    BitOr,
    BitAnd,
    Shift,
    Unknown,
    Sum,
    Product,
    Prefix,
    Power,
    /// `f x`.
    Application,
    Postfix,
}

const CUSTOM: [(Rank, &str); 14] = [
    (Rank::Sequence, ", ; comma semicolon"),
    (Rank::Assignment, "= := += -= *= /= %= -> => <- assign arrow"),
    (Rank::Condition, "? question"),
    (Rank::Or, "|| ∨ or oror"),
    (Rank::And, "&& ∧ and andand"),
    (Rank::Not, "not ¬"),
    (Rank::Equality, "== != ~= <> === !== eq ne neq eqeq"),
    (Rank::Comparison, "< > <= >= lt gt le ge"),
    (Rank::BitOr, "| pipe"),
    (Rank::BitAnd, "& amp"),
    (Rank::Shift, "<< >> shl shr"),
    (Rank::Sum, "+ - − plus minus add sub"),
    (Rank::Product, "* / % // × ÷ times star mul mult slash div divide mod percent"),
    (Rank::Power, "^ ** ↑ pow power caret"),
];

impl Rank {
    pub fn associativity(self) -> Associativity {
        match self {
            Self::Keyword | Self::Not | Self::Prefix | Self::Postfix => Unspecified,
            Self::Assignment | Self::Condition | Self::Power => Right,
            _ => Left,
        }
    }
}

/// The rank of the operator that `token` starts after an `operand`.
pub fn of_token(operators: &Operators, operand: RuleId, token: TokenId) -> Rank {
    let suffix = operators.started_by(operand, token);
    suffix.map_or(Rank::Unknown, |suffix| of_suffix(operators, suffix, token))
}

/// The rank of a production that ends with an operand. There is one for each token that its operator
/// can start with, so `e op e` may have several.
pub fn of_production(operators: &Operators, id: ProductionId) -> Vec<(TokenId, Rank)> {
    let production = &operators.grammar.productions[id];
    match operators.suffix(id) {
        Some(suffix) => {
            suffix.first.iter().map(|it| (it, of_suffix(operators, suffix, it))).collect()
        }
        None => {
            let first = operators.first(&production.symbols);
            first.iter().map(|it| (it, of_prefix(operators.grammar, production, it))).collect()
        }
    }
}

fn of_suffix(operators: &Operators, suffix: &Suffix, token: TokenId) -> Rank {
    // After an operand, `not` is only the start of something like `not in`.
    let custom = custom(operators.grammar, token).filter(|&rank| rank != Rank::Not);
    match suffix.symbols {
        _ if operators.is_juxtaposition(suffix) => Rank::Application,
        _ if operators.last_operand(suffix.production).is_some() => custom.unwrap_or(Rank::Unknown),
        // `e "+" term` is infix, but `e "." name` is not.
        [_, .., last] if last.rule().is_some() => custom.unwrap_or(Rank::Postfix),
        _ => Rank::Postfix,
    }
}

fn of_prefix(grammar: &Grammar, production: &Production, first: TokenId) -> Rank {
    match last_token(grammar, production) {
        _ if custom(grammar, first) == Some(Rank::Not) => Rank::Not,
        Some(last) if production.symbols.len() > 2 && !is_bracket(grammar, last) => Rank::Keyword,
        _ => Rank::Prefix,
    }
}

/// The rank that the token's text suggests.
pub fn custom(grammar: &Grammar, token: TokenId) -> Option<Rank> {
    let text = crate::word(grammar, token).to_lowercase();
    CUSTOM.iter().find(|(_, texts)| texts.split(' ').any(|it| it == text)).map(|&(rank, _)| rank)
}

pub fn is_bracket(grammar: &Grammar, token: TokenId) -> bool {
    crate::word(grammar, token).ends_with([')', ']', '}'])
}
