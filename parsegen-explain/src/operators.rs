//! Recognises the productions that are operators: those that begin or end with an expression of
//! the kind that they are themselves.

use parsegen_core::grammar::{
    Grammar, LevelId, Production, ProductionId, RuleId, Symbol, TokenId, TokenSet,
};
use parsegen_core::operator::written_out;
use parsegen_core::sets::Sets;
use parsegen_core::util::{BitSet, Id, Map, graph};

pub struct Operators<'a> {
    pub grammar: &'a Grammar,
    sets: &'a Sets,
    /// For each rule, itself and the rules that it can be as a whole: `e { sum }` can be a `sum`.
    forms: Vec<BitSet<RuleId>>,
    suffixes: Map<ProductionId, Suffix<'a>>,
    /// For each rule, the tokens that can carry a whole one on to a longer one.
    continuations: Vec<TokenSet>,
}

/// What an infix or postfix operator adds to its first operand: the `+ e` of `e + e`.
#[derive(Clone)]
pub struct Suffix<'a> {
    pub production: ProductionId,
    pub operand: RuleId,
    pub symbols: &'a [Symbol],
    /// The tokens that it can start with.
    pub first: TokenSet,
    /// That of its production, or else of the one that puts it after the operand.
    pub level: Option<LevelId>,
}

impl<'a> Operators<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        let continuations = vec![grammar.no_tokens(); grammar.rules.len()];
        let mut operators =
            Self { grammar, sets, forms: forms(grammar), suffixes: Map::default(), continuations };
        for id in grammar.production_ids() {
            let [first, rest @ ..] = &grammar.productions[id].symbols[..] else { continue };
            let Some(operand) = operators.operand(id, first) else { continue };
            sets.add_first(rest, &mut operators.continuations[operand]);
            match *rest {
                [Symbol::Rule(rule)] if operators.holds_suffixes(operand, rule) => {
                    for &inner in &grammar.rules[rule].productions {
                        operators.add_suffix(
                            inner,
                            id,
                            operand,
                            &grammar.productions[inner].symbols,
                        );
                    }
                }
                _ => operators.add_suffix(id, id, operand, rest),
            }
        }
        operators
    }

    /// `None` for a prefix operator.
    pub fn suffix(&self, id: ProductionId) -> Option<&Suffix<'a>> {
        self.suffixes.get(&id)
    }

    /// The last `e` of `e + e` or `- e`.
    pub fn last_operand(&self, id: ProductionId) -> Option<RuleId> {
        let last = self.grammar.productions[id].symbols.last()?;
        let repeated = self.suffix(id).map(|suffix| suffix.operand);
        repeated.filter(|&rule| *last == Symbol::Rule(rule)).or_else(|| self.operand(id, last))
    }

    /// The tokens that can carry a whole `operand` on to a longer one.
    pub fn continuations(&self, operand: RuleId) -> &TokenSet {
        &self.continuations[operand]
    }

    /// The operator that `token` starts after an `operand`. As in `a - b`, one that spells the token
    /// out comes before a juxtaposition.
    pub fn started_by(&self, operand: RuleId, token: TokenId) -> Option<&Suffix<'a>> {
        let all = self.suffixes.values();
        all.filter(|suffix| suffix.operand == operand && suffix.first.contains(token))
            .min_by_key(|suffix| self.is_juxtaposition(suffix))
    }

    /// Whether the operator is nothing but two operands, as in `f x`.
    pub fn is_juxtaposition(&self, suffix: &Suffix) -> bool {
        matches!(*suffix.symbols, [Symbol::Rule(rule)] if self.are_related(suffix.operand, rule))
    }

    /// Whether one of the rules can be the other as a whole.
    pub fn are_related(&self, a: RuleId, b: RuleId) -> bool {
        self.forms[a].contains(b) || self.forms[b].contains(a)
    }

    pub fn first(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = self.grammar.no_tokens();
        self.sets.add_first(symbols, &mut first);
        first
    }

    /// Whether `operand rule` is a way to write operators, as with `rule { "+" operand, "!" }`. If
    /// the operand can be empty, it is a list instead.
    fn holds_suffixes(&self, operand: RuleId, rule: RuleId) -> bool {
        !self.are_related(operand, rule)
            && !self.sets.nullable[operand]
            && !self.sets.nullable[rule]
            && !self.grammar.rules[rule].kind.is_helper()
    }

    fn add_suffix(
        &mut self,
        production: ProductionId,
        outer: ProductionId,
        operand: RuleId,
        symbols: &'a [Symbol],
    ) {
        let first = self.first(symbols);
        let level =
            [production, outer].into_iter().find_map(|id| self.grammar.productions[id].level);
        self.suffixes.insert(production, Suffix { production, operand, symbols, first, level });
    }

    /// An operator is an alternative of its operand's rule, or of a rule that its operand can be.
    fn operand(&self, id: ProductionId, symbol: &Symbol) -> Option<RuleId> {
        let Grammar { productions, rules, .. } = self.grammar;
        let (production, operand) = (&productions[id], symbol.rule()?);
        let fits = production.symbols.len() > 1
            && !rules[production.rule].kind.is_helper()
            && !rules[operand].kind.is_helper()
            && self.forms[operand].contains(production.rule);
        fits.then_some(operand)
    }
}

fn forms(grammar: &Grammar) -> Vec<BitSet<RuleId>> {
    let count = grammar.rules.len();
    let mut forms = grammar.rule_ids().map(|rule| BitSet::of(count, [rule])).collect::<Vec<_>>();
    let mut edges = vec![Vec::new(); count];
    for production in &grammar.productions {
        if let [Symbol::Rule(only)] = production.symbols[..]
            && !grammar.rules[only].kind.is_helper()
        {
            edges[production.rule].push(only.index());
        }
    }
    graph::close(&mut forms, &edges);
    forms
}

/// The token that the production takes its level from, unless it has a `#[prec]`. Operator precedence
/// also looks inside the rules that it substitutes.
pub fn last_token(grammar: &Grammar, production: &Production) -> Option<TokenId> {
    written_out(grammar, &production.symbols).iter().rev().find_map(|symbol| symbol.token())
}
