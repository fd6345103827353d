//! Nullable, FIRST and FOLLOW.

use crate::grammar::{Grammar, Production, RuleId, Symbol, TokenId, TokenSet};
use crate::util::{Id, graph};

/// Each table is indexed by [`RuleId`].
#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: Vec<bool>,
    pub first: Vec<TokenSet>,
    pub follow: Vec<TokenSet>,
}

/// A production, reduced to what the sets depend on.
pub type Shape<'a> = (RuleId, &'a [Symbol]);

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        Self::of_shapes(grammar.tokens.len(), grammar.rules.len(), &shapes(grammar))
    }

    pub fn of_shapes(token_count: usize, rule_count: usize, shapes: &[Shape]) -> Self {
        let nullable = deriving(rule_count, shapes, Derives::Empty);
        let empty = vec![TokenSet::new(token_count); rule_count];
        let mut sets = Self { nullable, first: empty.clone(), follow: empty };
        sets.find_first(shapes);
        sets.find_follow(token_count, shapes);
        sets
    }

    pub fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| matches!(*symbol, Symbol::Rule(rule) if self.nullable[rule]))
    }

    /// Adds FIRST of `symbols` to `into`, and returns whether they are all nullable.
    pub fn add_first(&self, symbols: &[Symbol], into: &mut TokenSet) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Token(token) => {
                    into.insert(token);
                    return false;
                }
                Symbol::Rule(rule) => {
                    into.union_with(&self.first[rule]);
                    if !self.nullable[rule] {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// The tokens that can come right after this one.
    pub fn after_token(&self, grammar: &Grammar, token: TokenId) -> TokenSet {
        let mut after = grammar.no_tokens();
        for Production { rule, symbols, .. } in &grammar.productions {
            for index in (0..symbols.len()).filter(|&index| symbols[index] == Symbol::Token(token))
            {
                if self.add_first(&symbols[index + 1..], &mut after) {
                    after.union_with(&self.follow[*rule]);
                }
            }
        }
        after
    }

    /// The symbols that can be the first to derive a token: up to the first that is not nullable.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(&[symbol]));
        solid.map_or(symbols, |index| &symbols[..=index])
    }

    fn find_first(&mut self, shapes: &[Shape]) {
        let mut starts_with = vec![Vec::new(); self.first.len()];
        for &(rule, symbols) in shapes {
            for &symbol in self.leading(symbols) {
                match symbol {
                    Symbol::Token(token) => drop(self.first[rule].insert(token)),
                    Symbol::Rule(inner) => starts_with[rule].push(inner.index()),
                }
            }
        }
        graph::close(&mut self.first, &starts_with);
    }

    fn find_follow(&mut self, token_count: usize, shapes: &[Shape]) {
        let mut ends = vec![Vec::new(); self.follow.len()];
        let mut after = TokenSet::new(token_count);
        for &(rule, symbols) in shapes {
            for (index, &symbol) in symbols.iter().enumerate() {
                let Symbol::Rule(inner) = symbol else { continue };
                after.clear();
                if self.add_first(&symbols[index + 1..], &mut after) {
                    ends[inner].push(rule.index());
                }
                self.follow[inner].union_with(&after);
            }
        }
        graph::close(&mut self.follow, &ends);
    }
}

pub fn shapes(grammar: &Grammar) -> Vec<Shape<'_>> {
    grammar.productions.iter().map(|production| (production.rule, &*production.symbols)).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derives {
    Empty,
    AnyText,
}

/// Which rules derive `what`, in time linear in the size of the grammar.
pub fn deriving(rule_count: usize, shapes: &[Shape], what: Derives) -> Vec<bool> {
    let mut uses = vec![Vec::new(); rule_count];
    // For each production, how many of its symbols are not yet known to derive it.
    let mut waiting = vec![0; shapes.len()];
    let mut ready = Vec::new();
    for (index, &(rule, symbols)) in shapes.iter().enumerate() {
        for &symbol in symbols {
            match symbol {
                Symbol::Token(_) if what == Derives::AnyText => continue,
                Symbol::Token(_) => {}
                Symbol::Rule(inner) => uses[inner].push(index),
            }
            waiting[index] += 1;
        }
        if waiting[index] == 0 {
            ready.push(rule);
        }
    }
    let mut derives = vec![false; rule_count];
    while let Some(rule) = ready.pop() {
        if std::mem::replace(&mut derives[rule], true) {
            continue;
        }
        for &index in &uses[rule] {
            waiting[index] -= 1;
            if waiting[index] == 0 {
                ready.push(shapes[index].0);
            }
        }
    }
    derives
}
