//! Items, numbered so that moving the dot one symbol on adds one.

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};
use crate::util::{Id, define_id};

define_id!(ItemId);

impl ItemId {
    /// The item with the dot one symbol further on.
    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    /// The item with the dot one symbol further back.
    #[inline(always)]
    pub fn retreated(self) -> Self {
        Self(self.0 - 1)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Items {
    /// For each production, its item with the dot in front.
    pub first: Vec<ItemId>,
    /// For each item, its production.
    pub production: Vec<ProductionId>,
    /// For each item, the symbol after the dot.
    pub next: Vec<Option<Symbol>>,
}

impl Items {
    pub fn new(grammar: &Grammar) -> Self {
        let mut items = Self::default();
        for id in grammar.production_ids() {
            items.first.push(ItemId::new(items.next.len()));
            items.next.extend(grammar.productions[id].symbols.iter().copied().map(Some));
            items.next.push(None);
            items.production.resize(items.next.len(), id);
        }
        items
    }

    /// How many symbols stand before the dot.
    pub fn dot(&self, item: ItemId) -> usize {
        item.index() - self.first[self.production[item]].index()
    }

    /// The symbols before and after the dot.
    pub fn split<'g>(&self, grammar: &'g Grammar, item: ItemId) -> (&'g [Symbol], &'g [Symbol]) {
        grammar.productions[self.production[item]].symbols.split_at(self.dot(item))
    }

    /// The kernel, then the items that it implies, in the order that textbooks list them.
    pub fn closure(&self, grammar: &Grammar, kernel: &[ItemId]) -> Vec<ItemId> {
        self.close(grammar, kernel.to_vec(), vec![false; grammar.rules.len()])
    }

    /// The items that a dot before `rule` implies.
    pub fn closure_of_rule(&self, grammar: &Grammar, rule: RuleId) -> Vec<ItemId> {
        let mut added = vec![false; grammar.rules.len()];
        added[rule] = true;
        let own = grammar.rules[rule].productions.iter().map(|&id| self.first[id]);
        self.close(grammar, own.collect::<Vec<_>>(), added)
    }

    fn close(
        &self,
        grammar: &Grammar,
        mut closure: Vec<ItemId>,
        mut added: Vec<bool>,
    ) -> Vec<ItemId> {
        let (next, first, added) = (&self.next[..], &self.first[..], &mut added[..]);
        let mut index = 0;
        while index < closure.len() {
            if let Some(Symbol::Rule(rule)) = next[closure[index]]
                && !added[rule]
            {
                added[rule] = true;
                for &production in &grammar.rules[rule].productions {
                    closure.push(first[production]);
                }
            }
            index += 1;
        }
        closure
    }
}
