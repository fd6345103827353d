//! Writes precedence as rules.
//!
//! Each rule gets a variant for each pair of [`Bans`] that it meets, one on its start and one on its
//! end. Equal variants are merged, and one that has all the rows of another refers to it, which
//! gives the textbook's chain of levels. Unlike that chain, this is also right for a loose prefix
//! operator.

use std::collections::BTreeSet;

use super::bans::{Bans, Productions};
use super::{Budget, Error, Plain, Row};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lr;
use crate::sets::Sets;
use crate::util::{Id, Map, Set, graph, ids};

/// A grammar with no declarations that has just the trees that the declarations leave.
pub fn with_levels(grammar: &Grammar) -> Result<Plain, Error> {
    let sets = Sets::new(grammar);
    let automaton = lr::ielr(grammar, &sets).map_err(|_| Error::TooLarge)?;
    let bans = Bans::new(grammar, &sets, &lr::Table::new(grammar, automaton))?;
    let (origins, rows) = variants(grammar, &bans)?;

    let mut plain = Plain::new(grammar);
    let classes = classes(&origins, &rows);
    let mut firsts: Vec<usize> = Vec::new();
    (0..classes.len()).for_each(|at| firsts.extend((classes[at] == firsts.len()).then_some(at)));
    // Looser levels have more rows, and get the lower numbers.
    let is_new = |variant: usize| variant >= plain.rules.len();
    firsts.sort_by_key(|&variant| (is_new(variant), std::cmp::Reverse(rows[variant].len())));
    let mut rule_of = vec![RuleId(0); firsts.len()];
    let mut levels: Map<RuleId, Vec<RuleId>> = Map::default();
    for &variant in &firsts {
        let (origin, known) = (origins[variant], levels.entry(origins[variant]).or_default());
        known.push(match known.len() {
            0 => origin,
            count => plain.add_named(format!("{}{count}", grammar.rules[origin].name), origin),
        });
        rule_of[classes[variant]] = known[known.len() - 1];
    }
    for &variant in &firsts {
        let merged = |it: &Symbol| it.rule().map_or(*it, |it| Symbol::Rule(rule_of[classes[it]]));
        let rows = rows[variant].iter().map(|row| row.iter().map(merged).collect());
        plain.rules[rule_of[classes[variant]]].rows = rows.collect();
    }
    levels.values().for_each(|levels| chain(&mut plain, levels));
    Ok(plain.tidied())
}

/// The rule and the rows of each variant. The first variants are the rules with no ban.
fn variants(grammar: &Grammar, bans: &Bans) -> Result<(Vec<RuleId>, Vec<Vec<Row>>), Error> {
    let none = Productions::new(grammar.productions.len());
    let rules = ids::<RuleId>(grammar.rules.len() - grammar.entries.len());
    let mut found: Set<_> = rules.map(|rule| (rule, none.clone(), none.clone())).collect();
    let (mut all, mut budget) = (Vec::new(), Budget::default());
    while let Some((rule, start, end)) = found.get_index(all.len()).cloned() {
        let mut rows = Vec::new();
        for &id in &grammar.rules[rule].productions {
            if start.contains(id) || end.contains(id) {
                continue;
            }
            let symbols = &grammar.productions[id].symbols;
            let mut row = budget.join(&[symbols])?;
            for (at, symbol) in row.iter_mut().enumerate() {
                let Symbol::Rule(inner) = *symbol else { continue };
                let mut not_first = if at == 0 { start.clone() } else { none.clone() };
                let not_last = match symbols.get(at + 1) {
                    Some(&Symbol::Token(token)) => &bans.ends[token],
                    Some(Symbol::Rule(_)) => &none,
                    None => {
                        not_first.union_with(&bans.starts[id]);
                        &end
                    }
                };
                not_first.intersect_with(&bans.can_start[inner]);
                let variant = (inner, not_first, not_last.intersection(&bans.can_end[inner]));
                *symbol = Symbol::Rule(RuleId::new(found.insert_full(variant).0));
            }
            rows.push(row);
        }
        all.push(rows);
    }
    Ok((found.iter().map(|variant| variant.0).collect(), all))
}

fn classes(origins: &[RuleId], rows: &[Vec<Row>]) -> Vec<usize> {
    let tokens = |row: &Row| row.iter().map(|symbol| symbol.token()).collect::<Vec<_>>();
    let shapes = rows.iter().map(|rows| rows.iter().map(tokens).collect::<Vec<_>>());
    let used =
        |rows: &Vec<Row>| rows.iter().flatten().filter_map(|it| it.rule()).map(Id::index).collect();
    graph::equivalence(origins.iter().zip(shapes), &rows.iter().map(used).collect::<Vec<_>>())
}

/// Lets each level refer to the largest tighter one whose rows it has.
fn chain(plain: &mut Plain, levels: &[RuleId]) {
    let rows: Vec<BTreeSet<Row>> =
        levels.iter().map(|&level| plain.rules[level].rows.iter().cloned().collect()).collect();
    for (at, &level) in levels.iter().enumerate() {
        let is_part = |&next: &usize| !rows[next].is_empty() && rows[next].is_subset(&rows[at]);
        if let Some(next) = (at + 1..levels.len()).find(is_part) {
            plain.rules[level].rows.retain(|row| !rows[next].contains(row));
            plain.rules[level].rows.push(vec![Symbol::Rule(levels[next])]);
        }
    }
}
