//! Makes an operator grammar of any grammar.
//!
//! Of two adjacent rules, one is replaced by its rows if that brings a token between them at once.
//! Otherwise the right one gives up its first token: `X Y` becomes `X a Y/a` for each `a`, where
//! the new rule `Y/a` matches what is left of `Y` after `a`. That always comes to an end, since
//! there are only so many such rules.

use super::empty::without_empty;
use super::{Budget, Error, Plain, Row};
use crate::grammar::{RuleId, Symbol, TokenId, TokenSet};
use crate::sets::Sets;
use crate::util::{Id, Map, graph};

/// No row of the result has two adjacent rules, and only an entry that no row uses can be empty.
pub fn as_operator_grammar(plain: &Plain) -> Result<Plain, Error> {
    let mut budget = Budget::default();
    let old = without_empty(plain.clone(), &mut budget)?;
    let first = Sets::of_shapes(old.tokens.len(), old.rules.len(), &old.shapes()).first;
    let (new, alone) = (old.clone(), lone_tokens(&old));
    let mut separator = Separator { old: &old, new, first, alone, rests: Map::default(), budget };
    let mut done = 0;
    while done < separator.new.rules.len() {
        let mut pending = match done.checked_sub(old.rules.len()) {
            None => old.rules[done].rows.clone(),
            Some(index) => separator.rest_rows(index)?,
        };
        let mut rows = Vec::new();
        pending.reverse();
        while let Some(row) = pending.pop() {
            match adjacent(&row) {
                None => rows.push(row),
                Some(pair) => pending.extend(separator.separate(&row, pair)?.into_iter().rev()),
            }
        }
        separator.new.rules[done].rows = rows;
        done += 1;
    }
    Ok(separator.new.tidied())
}

/// The first two adjacent rules, and where they start.
fn adjacent(row: &[Symbol]) -> Option<(usize, RuleId, RuleId)> {
    row.windows(2).enumerate().find_map(|(at, pair)| Some((at, pair[0].rule()?, pair[1].rule()?)))
}

/// For each rule, the tokens that it matches on their own.
fn lone_tokens(plain: &Plain) -> Vec<TokenSet> {
    let mut tokens = vec![TokenSet::new(plain.tokens.len()); plain.rules.len()];
    let mut becomes = vec![Vec::new(); plain.rules.len()];
    for (rule, row) in plain.shapes() {
        match *row {
            [Symbol::Token(token)] => _ = tokens[rule].insert(token),
            [Symbol::Rule(only)] => becomes[rule].push(only.index()),
            _ => {}
        }
    }
    graph::close(&mut tokens, &becomes);
    tokens
}

struct Separator<'a> {
    old: &'a Plain,
    new: Plain,
    first: Vec<TokenSet>,
    alone: Vec<TokenSet>,
    /// The rules `Y/a`, in the order of their numbers. None of them is ever empty.
    rests: Map<(RuleId, TokenId), RuleId>,
    budget: Budget,
}

impl Separator<'_> {
    /// The rows that replace `row`. `right` is always one of the old rules.
    fn separate(
        &mut self,
        row: &[Symbol],
        (at, left, right): (usize, RuleId, RuleId),
    ) -> Result<Vec<Row>, Error> {
        let simple = |rule: RuleId, end: fn(&[Symbol]) -> Option<&Symbol>| {
            let rows = &self.old.rules.get(rule.index())?.rows;
            let is_token = |symbol: &Symbol| symbol.token().is_some();
            let fits = |row: &Row| end(row).is_some_and(is_token) && adjacent(row).is_none();
            rows.iter().all(fits).then(|| rows.clone())
        };
        let (at, parts) = match (simple(right, <[_]>::first), simple(left, <[_]>::last)) {
            (Some(rows), _) => (at + 1, rows),
            (None, Some(rows)) => (at, rows),
            (None, None) => {
                let mut rows = Vec::new();
                for token in &self.first[right].clone() {
                    let rests = self.after(right, token).into_iter();
                    rows.extend(rests.map(|rest| [vec![Symbol::Token(token)], rest].concat()));
                }
                (at + 1, rows)
            }
        };
        parts.iter().map(|part| self.budget.join(&[&row[..at], part, &row[at + 1..]])).collect()
    }

    /// What can be left of `rule` after `token`: the rule `Y/a`, and perhaps nothing.
    fn after(&mut self, rule: RuleId, token: TokenId) -> Vec<Row> {
        let rest = *self.rests.entry((rule, token)).or_insert_with(|| {
            let name = format!("{}/{}", self.old.rules[rule].name, self.old.tokens[token]);
            self.new.add_named(name, rule)
        });
        let nothing = self.alone[rule].contains(token).then(Vec::new);
        [vec![Symbol::Rule(rest)]].into_iter().chain(nothing).collect()
    }

    fn rest_rows(&mut self, index: usize) -> Result<Vec<Row>, Error> {
        let (&(rule, token), _) = self.rests.get_index(index).expect("a known rest");
        let mut rows = Vec::new();
        for row in &self.old.rules[rule].rows {
            let starts = match row[0] {
                Symbol::Token(first) if first == token => vec![Vec::new()],
                Symbol::Rule(first) if self.first[first].contains(token) => {
                    self.after(first, token)
                }
                _ => continue,
            };
            for start in starts {
                rows.push(self.budget.join(&[&start, &row[1..]])?);
            }
        }
        rows.retain(|row| !row.is_empty());
        Ok(rows)
    }
}
