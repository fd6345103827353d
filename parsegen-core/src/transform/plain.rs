//! A grammar with nothing but names and rows.

use std::fmt;

use crate::grammar::{Grammar, RuleId, RuleKind, Symbol};
use crate::sets::{Derives, Shape, deriving};
use crate::util::{Id, Set, ids};

/// Its tokens are those of the [`Grammar`] that it came from, and its rules are its own.
pub type Row = Vec<Symbol>;

/// Displays as BNF, one rule a line: `E -> E + T | T`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plain {
    /// The name of each token.
    pub tokens: Vec<String>,
    /// After a transformation, each new rule follows the one that it was made from.
    pub rules: Vec<PlainRule>,
    pub entries: Vec<RuleId>,
    names: Set<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlainRule {
    pub name: String,
    pub rows: Vec<Row>,
    /// The rule that this is, or was made from.
    origin: RuleId,
}

impl Plain {
    /// The grammar as it is, less its start rules.
    pub fn new(grammar: &Grammar) -> Self {
        let tokens: Vec<_> = grammar.tokens.iter().map(|token| token.name.clone()).collect();
        let entries = grammar.entries.iter().map(|entry| entry.rule).collect();
        let names = tokens.iter().cloned().collect();
        let mut plain = Self { tokens, rules: Vec::new(), entries, names };
        for rule in grammar.rules.iter().filter(|rule| rule.kind != RuleKind::Start) {
            let id = plain.add_named(rule.name.clone(), RuleId::new(plain.rules.len()));
            let rows = rule.productions.iter().map(|&id| grammar.productions[id].symbols.clone());
            plain.rules[id].rows = rows.collect();
        }
        plain
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token],
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    pub fn rule_ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + Clone + use<> {
        ids(self.rules.len())
    }

    pub fn shapes(&self) -> Vec<Shape<'_>> {
        let rows =
            |id: RuleId| self.rules[id].rows.iter().map(move |row: &Row| (id, row.as_slice()));
        self.rule_ids().flat_map(rows).collect()
    }

    pub(super) fn deriving(&self, what: Derives) -> Vec<bool> {
        deriving(self.rules.len(), &self.shapes(), what)
    }

    /// A new rule with no rows, named after `like`: `E'`, `E''`, `E'''`, `E'4`.
    pub(super) fn add(&mut self, like: RuleId) -> RuleId {
        self.add_named(self.rules[self.rules[like].origin].name.clone(), like)
    }

    /// Primes are added if the name is taken.
    pub(super) fn add_named(&mut self, stem: String, like: RuleId) -> RuleId {
        let primed = |count| match count {
            0..=3 => stem.clone() + &"'".repeat(count),
            _ => format!("{stem}'{count}"),
        };
        // Counting on from the number of rules finds a free name at once, however many are taken.
        let mut names = (0..100).chain(self.rules.len() + 100..).map(primed);
        let name = names.find(|name| !self.names.contains(name)).expect("there is no last name");
        self.names.insert(name.clone());
        let origin = self.rules.get(like.index()).map_or(like, |like| like.origin);
        self.rules.push(PlainRule { name, rows: Vec::new(), origin });
        RuleId::new(self.rules.len() - 1)
    }

    /// Drops repeated rows and useless rules, and puts each new rule after its origin.
    pub(super) fn tidied(mut self) -> Self {
        let derives = self.deriving(Derives::AnyText);
        for rule in &mut self.rules {
            let is_live = |row: &Row| row.iter().all(|it| it.rule().is_none_or(|it| derives[it]));
            rule.rows = Set::from_iter(rule.rows.drain(..).filter(is_live)).into_iter().collect();
        }
        let mut reached: Set<RuleId> = self.entries.iter().copied().collect();
        let mut done = 0;
        while let Some(&rule) = reached.get_index(done) {
            reached.extend(self.rules[rule].rows.iter().flatten().filter_map(|it| it.rule()));
            done += 1;
        }
        // The first rule of a BNF file is its start.
        let (start, start_origin) = (self.entries[0], self.rules[self.entries[0]].origin);
        let key = |rule: RuleId| {
            let origin = self.rules[rule].origin;
            (rule != start, origin != start_origin, origin, rule)
        };
        let mut reached = Vec::from_iter(reached);
        reached.sort_by_key(|&rule| key(rule));
        let reached: Set<RuleId> = reached.into_iter().collect();

        let new_id = |old| reached.get_index_of(&old).map(RuleId::new);
        let moved = |old| new_id(old).expect("it was reached");
        let mut rules: Vec<_> = reached.iter().map(|&old| self.rules[old].clone()).collect();
        for (id, rule) in ids(rules.len()).zip(&mut rules) {
            rule.origin = new_id(rule.origin).unwrap_or(id);
            for symbol in rule.rows.iter_mut().flatten() {
                *symbol = symbol.rule().map_or(*symbol, |old| Symbol::Rule(moved(old)));
            }
        }
        let names =
            self.tokens.iter().chain(rules.iter().map(|rule| &rule.name)).cloned().collect();
        let entries = self.entries.iter().map(|&entry| moved(entry)).collect();
        Self { tokens: self.tokens, rules, entries, names }
    }
}

impl fmt::Display for Plain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |row: &Row| match row.is_empty() {
            true => "ε".to_owned(),
            false => row.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" "),
        };
        self.rules.iter().try_for_each(|rule| {
            let rows: Vec<_> = rule.rows.iter().map(spell).collect();
            writeln!(f, "{} -> {}", rule.name, rows.join(" | "))
        })
    }
}
