//! Recognises the productions that are operators: those that begin or end with an expression of
//! the kind that they are themselves.

use parsegen_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use parsegen_core::sets::Sets;

pub struct Operators<'a> {
    grammar: &'a Grammar,
    /// For each rule, the tokens that can carry a whole one on to a longer one.
    continuations: Vec<Option<TokenSet>>,
}

impl<'a> Operators<'a> {
    pub fn new(grammar: &'a Grammar, sets: &Sets) -> Self {
        let mut operators = Self { grammar, continuations: vec![None; grammar.rules.len()] };
        for id in grammar.production_ids() {
            if let Some(rule) = operators.first_operand(id) {
                let tokens = operators.continuations[rule].get_or_insert(grammar.no_tokens());
                sets.add_first(&grammar.productions[id].symbols[1..], tokens);
            }
        }
        operators
    }

    /// The first `e` of `e + e` or `e !`.
    pub fn first_operand(&self, id: ProductionId) -> Option<RuleId> {
        self.operand(id, self.grammar.productions[id].symbols.first()?)
    }

    /// The last `e` of `e + e` or `- e`.
    pub fn last_operand(&self, id: ProductionId) -> Option<RuleId> {
        self.operand(id, self.grammar.productions[id].symbols.last()?)
    }

    pub fn continues(&self, operand: RuleId, token: TokenId) -> bool {
        self.continuations[operand].as_ref().is_some_and(|tokens| tokens.contains(token))
    }

    /// An operator is an alternative of its operand's rule, or of a rule that is one of those.
    fn operand(&self, id: ProductionId, symbol: &Symbol) -> Option<RuleId> {
        let Grammar { productions, rules, .. } = self.grammar;
        let (production, operand) = (&productions[id], symbol.rule()?);
        let is_own =
            |&unit: &ProductionId| productions[unit].symbols == [Symbol::Rule(production.rule)];
        let fits = production.symbols.len() > 1
            && !rules[production.rule].kind.is_helper()
            && !rules[operand].kind.is_helper()
            && (production.rule == operand || rules[operand].productions.iter().any(is_own));
        fits.then_some(operand)
    }
}
