//! Finds the rules that hide an operator from its alternative.
//!
//! An alternative takes its level from its last token. `e op e` has no token, so the levels of the
//! operators in `op` do not count until `op` is inlined, and with it any rule between `op` and them.

use super::operators::Operators;
use parsegen_core::grammar::{Grammar, Production, ProductionId, RuleId, RuleKind, Symbol};
use parsegen_core::util::Set;

/// Rules that lie deeper than this are left alone.
const DEPTH: usize = 16;

/// What stands between one production and its operators.
#[derive(Default)]
pub struct Hidden {
    /// The indices of the written rules, outer ones first.
    pub rules: Set<usize>,
    /// The productions of those rules that spell an operator.
    pub operators: Vec<ProductionId>,
}

impl Hidden {
    /// Whether some operator is on a level, by a token or by `#[prec]`.
    pub fn has_levels(&self, grammar: &Grammar) -> bool {
        self.operators.iter().map(|&id| &grammar.productions[id]).any(|production| {
            let mut tokens = production.symbols.iter().filter_map(|symbol| symbol.token());
            production.level.is_some() || tokens.any(|it| grammar.tokens[it].level.is_some())
        })
    }
}

/// `None` if the production does not end with an operand, or if inlining would gain it nothing.
pub fn hidden(operators: &Operators, id: ProductionId) -> Option<Hidden> {
    let (grammar, operand) = (operators.grammar, operators.last_operand(id)?);
    let production = &grammar.productions[id];
    if !is_blank(production) {
        return None;
    }
    let mut search = Search { operators, operand, seen: Set::default() };
    let hidden = search.among(&production.symbols, 0)?;
    // Prefix operators with no levels can share one, which `#[prec]` gives them where they are.
    (operators.suffix(id).is_some() || hidden.has_levels(grammar)).then_some(hidden)
}

/// Whether the production has neither a level nor a token to take one from.
fn is_blank(production: &Production) -> bool {
    production.level.is_none() && production.symbols.iter().all(|symbol| symbol.token().is_none())
}

struct Search<'a> {
    operators: &'a Operators<'a>,
    operand: RuleId,
    seen: Set<RuleId>,
}

impl Search<'_> {
    /// Of several rules in a row, the operator is the first that has levels, or else the first.
    fn among(&mut self, symbols: &[Symbol], depth: usize) -> Option<Hidden> {
        let grammar = self.operators.grammar;
        let rules = symbols.iter().filter_map(|symbol| symbol.rule());
        let found = rules.filter_map(|rule| self.inside(rule, depth));
        found.min_by_key(|hidden| !hidden.has_levels(grammar))
    }

    fn inside(&mut self, id: RuleId, depth: usize) -> Option<Hidden> {
        let grammar = self.operators.grammar;
        let rule = &grammar.rules[id];
        let RuleKind::Written(index) = rule.kind else { return None };
        // Operator precedence sees through the rules that it substitutes.
        if rule.is_substituted
            || self.operators.are_related(self.operand, id)
            || depth == DEPTH
            || !self.seen.insert(id)
        {
            return None;
        }
        let mut hidden = Hidden { rules: Set::from_iter([index]), operators: Vec::new() };
        for &inner in &rule.productions {
            let production = &grammar.productions[inner];
            match is_blank(production).then(|| self.among(&production.symbols, depth + 1)) {
                Some(Some(deeper)) => {
                    hidden.rules.extend(deeper.rules);
                    hidden.operators.extend(deeper.operators);
                }
                _ => hidden.operators.push(inner),
            }
        }
        let is_solid = |&id: &ProductionId| !is_blank(&grammar.productions[id]);
        hidden.operators.iter().any(is_solid).then_some(hidden)
    }
}
