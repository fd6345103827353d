//! Removes left recursion by Paull's algorithm, substituting only within each cycle of rules.

use super::empty::without_empty;
use super::{Budget, Error, Plain, Row};
use crate::grammar::{RuleId, Symbol};
use crate::sets::Sets;
use crate::util::{Id, graph};

/// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
pub fn without_left_recursion(plain: &Plain) -> Result<Plain, Error> {
    let direct = paull(plain.clone(), &mut Budget::default())?;
    if graph::cycles(&starts_with(&direct)).is_empty() {
        return Ok(direct);
    }
    // Recursion can hide behind empty rules and in cycles, so those have to go first.
    let budget = &mut Budget::default();
    paull(without_cycles(without_empty(plain.clone(), budget)?), budget)
}

/// For each rule, those that it can start with.
fn starts_with(plain: &Plain) -> Vec<Vec<usize>> {
    let shapes = plain.shapes();
    let sets = Sets::of_shapes(plain.tokens.len(), plain.rules.len(), &shapes);
    let mut edges = vec![Vec::new(); plain.rules.len()];
    for (rule, row) in shapes {
        edges[rule].extend(sets.leading(row).iter().filter_map(|it| it.rule()).map(Id::index));
    }
    edges
}

fn paull(mut plain: Plain, budget: &mut Budget) -> Result<Plain, Error> {
    for mut cycle in graph::components(&starts_with(&plain)) {
        cycle.sort_unstable();
        for (index, &rule) in cycle.iter().enumerate() {
            for &earlier in &cycle[..index] {
                substitute_first(&mut plain, RuleId::new(rule), RuleId::new(earlier), budget)?;
            }
            remove_direct(&mut plain, RuleId::new(rule));
        }
    }
    Ok(plain.tidied())
}

/// Writes out `first` in the rows of `rule` that start with it.
fn substitute_first(
    plain: &mut Plain,
    rule: RuleId,
    first: RuleId,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut rows = Vec::new();
    for row in std::mem::take(&mut plain.rules[rule].rows) {
        let Some(rest) = row.strip_prefix(&[Symbol::Rule(first)]) else {
            rows.push(row);
            continue;
        };
        for start in &plain.rules[first].rows {
            rows.push(budget.join(&[start, rest])?);
        }
    }
    plain.rules[rule].rows = rows;
    Ok(())
}

fn remove_direct(plain: &mut Plain, rule: RuleId) {
    let itself = [Symbol::Rule(rule)];
    let rows = std::mem::take(&mut plain.rules[rule].rows).into_iter().filter(|row| *row != itself);
    let (mut rounds, mut firsts): (Vec<Row>, _) = rows.partition(|row| row.starts_with(&itself));
    if !rounds.is_empty() {
        let more = plain.add(rule);
        rounds.iter_mut().for_each(|round| _ = round.remove(0));
        rounds.iter_mut().chain(&mut firsts).for_each(|row| row.push(Symbol::Rule(more)));
        rounds.push(Vec::new());
        plain.rules[more].rows = rounds;
    }
    plain.rules[rule].rows = firsts;
}

/// Rules that derive each other match the same texts, so the first takes the rows of all.
fn without_cycles(mut plain: Plain) -> Plain {
    let lone =
        |row: &Row| if let [Symbol::Rule(only)] = row[..] { Some(only.index()) } else { None };
    let becomes: Vec<Vec<usize>> =
        plain.rules.iter().map(|rule| rule.rows.iter().filter_map(lone).collect()).collect();
    for mut cycle in graph::components(&becomes) {
        cycle.sort_unstable();
        let mut rows = Vec::new();
        for &member in &cycle {
            let first = vec![vec![Symbol::Rule(RuleId::new(cycle[0]))]];
            rows.extend(std::mem::replace(&mut plain.rules[member].rows, first));
        }
        rows.retain(|row| lone(row).is_none_or(|only| cycle.binary_search(&only).is_err()));
        plain.rules[cycle[0]].rows = rows;
    }
    plain
}
