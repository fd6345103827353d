//! Tokens as the relations see them.
//!
//! In `- a - b` the two signs need different relations. Textbooks have the lexer tell them apart;
//! here such a token gets a second *role*, which it plays wherever no operand precedes it.

use crate::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, TokenId};
use crate::util::{Id, define_id, ids};

define_id! {
    /// The first roles are the tokens, under the same numbers.
    RoleId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Role {
    pub token: TokenId,
    /// Whether this is the token's second role.
    pub is_prefix: bool,
}

#[derive(Clone, Debug)]
pub struct Roles {
    pub all: Vec<Role>,
    /// For each token, its role where no operand precedes it.
    unpreceded: Vec<RoleId>,
}

/// A symbol of the operator grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    Operator(RoleId),
    Operand(RuleId),
}

impl Roles {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let (mut starts, mut continues) = (grammar.no_tokens(), grammar.no_tokens());
        for id in own_productions(grammar) {
            let row = written_out(grammar, &grammar.productions[id].symbols);
            if let [Symbol::Token(token), ..] = row[..] {
                starts.insert(token);
            }
            for pair in row.windows(2) {
                if let [Symbol::Rule(_), Symbol::Token(token)] = *pair {
                    continues.insert(token);
                }
            }
        }
        let all =
            grammar.token_ids().map(|token| Role { token, is_prefix: false }).collect::<Vec<_>>();
        let mut roles = Self { all, unpreceded: ids(grammar.tokens.len()).collect::<Vec<_>>() };
        for token in &starts.intersection(&continues) {
            roles.unpreceded[token] = RoleId::new(roles.all.len());
            roles.all.push(Role { token, is_prefix: true });
        }
        roles
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = RoleId> + Clone + use<> {
        ids(self.all.len())
    }

    /// `"-"`, or `prefix "-"`.
    pub fn name(&self, grammar: &Grammar, role: RoleId) -> String {
        let Role { token, is_prefix } = self.all[role];
        format!("{}{}", if is_prefix { "prefix " } else { "" }, grammar.tokens[token].name)
    }

    /// The pieces of `symbols`, which may stand just after an operand.
    pub(super) fn pieces(
        &self,
        grammar: &Grammar,
        symbols: &[Symbol],
        mut after_operand: bool,
    ) -> Vec<Piece> {
        let piece = |symbol| match (symbol, std::mem::replace(&mut after_operand, false)) {
            (Symbol::Token(token), true) => Piece::Operator(RoleId(token.0)),
            (Symbol::Token(token), false) => Piece::Operator(self.unpreceded[token]),
            (Symbol::Rule(rule), _) => {
                after_operand = true;
                Piece::Operand(rule)
            }
        };
        written_out(grammar, symbols).into_iter().map(piece).collect()
    }

    /// The productions of the operator grammar. The start productions read `$ entry $`.
    pub(super) fn rows(&self, grammar: &Grammar) -> Vec<(ProductionId, Vec<Piece>)> {
        let row = |id: ProductionId| {
            let production = &grammar.productions[id];
            let mut row = self.pieces(grammar, &production.symbols, false);
            if grammar.rules[production.rule].kind == RuleKind::Start {
                row.insert(0, Piece::Operator(RoleId::END));
            }
            (id, row)
        };
        own_productions(grammar).map(row).collect()
    }
}

impl RoleId {
    /// Both ends of the input.
    pub const END: Self = Self(TokenId::END.0);
}

impl Piece {
    pub(super) fn role(self) -> Option<RoleId> {
        if let Self::Operator(role) = self { Some(role) } else { None }
    }
}

fn own_productions(grammar: &Grammar) -> impl Iterator<Item = ProductionId> {
    let is_own = |&id: &ProductionId| !grammar.rules[grammar.productions[id].rule].is_substituted;
    grammar.production_ids().filter(is_own)
}

/// `symbols`, with each substituted rule replaced by what it stands for.
pub fn written_out(grammar: &Grammar, symbols: &[Symbol]) -> Vec<Symbol> {
    let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
    let mut row = Vec::new();
    while let Some(symbol) = pending.pop() {
        match symbol.rule().map(|rule| &grammar.rules[rule]) {
            Some(rule) if rule.is_substituted => {
                pending.extend(grammar.productions[rule.productions[0]].symbols.iter().rev());
            }
            _ => row.push(symbol),
        }
    }
    row
}
