//! One way to write a term out as plain symbols, with the values that result.

use std::ops::Range;

use crate::grammar::{LevelId, PartSymbols, Symbol, TokenId};
use crate::recipe::{Call, Value};
use crate::written::Side;

#[derive(Clone, Default)]
pub struct Spelling {
    pub symbols: Vec<Symbol>,
    pub parts: Vec<PartSymbols>,
    pub calls: Vec<Call>,
    /// One for a term; one for each part that yields, while a sequence is being put together.
    pub values: Vec<Value>,
    /// The level of the last token or `#[prec]`, if there is either.
    pub level: Option<Option<LevelId>>,
    /// From the `#[shift]` of each alternative that ends where this does.
    pub shifts: Vec<TokenId>,
    /// From the `#[fork]` and `#[prefer]` of each alternative in it.
    pub is_fork: bool,
    pub weight: u32,
}

impl Spelling {
    pub fn empty(value: Value) -> Self {
        Self { values: vec![value], ..Self::default() }
    }

    pub fn of(symbol: Symbol, value: Value) -> Self {
        Self { symbols: vec![symbol], ..Self::empty(value) }
    }

    /// This, followed by `next`.
    pub fn then(&self, next: &Self) -> Self {
        let (symbols, calls) = (self.symbols.len(), self.calls.len());
        let move_on =
            |range: &mut Range<usize>| *range = range.start + symbols..range.end + symbols;
        let renumbered = |value: &Value| {
            let mut value = value.clone();
            value.visit_mut(&mut |value| match value {
                Value::Symbol(index) | Value::Field(index, _) => *index += symbols,
                Value::Span(range) => move_on(range),
                Value::Location(_, index, within) => {
                    *index += symbols;
                    within.iter_mut().for_each(move_on);
                }
                Value::Call(index) => *index += calls,
                _ => {}
            });
            value
        };
        let mut joined = self.clone();
        joined.symbols.extend(&next.symbols);
        joined.parts.extend(next.parts.iter().map(|it| PartSymbols {
            part: it.part,
            symbols: it.symbols.start + symbols..it.symbols.end + symbols,
        }));
        joined.values.extend(next.values.iter().map(renumbered));
        joined.calls.extend(next.calls.iter().map(|call| Call {
            action: call.action,
            arguments: call.arguments.iter().map(renumbered).collect(),
            symbols: call.symbols.start + symbols..call.symbols.end + symbols,
        }));
        joined.is_fork |= next.is_fork;
        joined.weight = self.weight.saturating_add(next.weight);
        joined.level = next.level.or(self.level);
        if !next.symbols.is_empty() {
            joined.shifts.clear();
        }
        joined.shifts.extend(&next.shifts);
        joined
    }

    /// Makes one value of the values.
    pub fn map(mut self, combine: impl FnOnce(Vec<Value>) -> Value) -> Self {
        self.values = vec![combine(std::mem::take(&mut self.values))];
        self
    }

    /// Replaces the one value.
    pub fn wrap(self, wrap: impl FnOnce(Value) -> Value) -> Self {
        self.map(|mut values| wrap(values.remove(0)))
    }

    /// Says that all of it spells this part of an alternative.
    pub fn assign_to(&mut self, part: usize) {
        self.parts = vec![PartSymbols { part, symbols: 0..self.symbols.len() }];
    }

    /// Keeps within these symbols the locations that have no alternative yet.
    pub fn bound_locations(&mut self) {
        let length = self.symbols.len();
        let arguments = self.calls.iter_mut().flat_map(|call| &mut call.arguments);
        for value in arguments.chain(&mut self.values) {
            value.visit_mut(&mut |value| {
                if let Value::Location(.., within) = value {
                    within.get_or_insert(0..length);
                }
            });
        }
    }

    /// Whether a `last_end` in front of its symbols has yet to learn if any come before.
    pub fn looks_back(&self) -> bool {
        let mut found = false;
        for value in self.calls.iter().flat_map(|call| &call.arguments).chain(&self.values) {
            value.visit(&mut |value| found |= *value == Value::Location(Side::LastEnd, 0, None));
        }
        found
    }

    pub fn span(&self) -> Value {
        Value::Span(0..self.symbols.len())
    }
}

/// Each of `firsts` followed by each of `seconds`.
pub fn product(firsts: &[Spelling], seconds: &[Spelling]) -> Vec<Spelling> {
    firsts.iter().flat_map(|first| seconds.iter().map(|second| first.then(second))).collect()
}

pub fn without_values(mut spellings: Vec<Spelling>) -> Vec<Spelling> {
    spellings.iter_mut().for_each(|spelling| spelling.values.clear());
    spellings
}
