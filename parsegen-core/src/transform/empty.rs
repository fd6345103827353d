//! Removes empty productions, for the transformations that cannot work with them.

use super::{Budget, Error, Plain, Row};
use crate::grammar::Symbol;
use crate::sets::Derives;

/// Only an entry that no row uses can still be empty.
pub(super) fn without_empty(mut plain: Plain, budget: &mut Budget) -> Result<Plain, Error> {
    let nullable = plain.deriving(Derives::Empty);
    for rule in &mut plain.rules {
        let mut rows = Vec::new();
        for row in &rule.rows {
            rows.extend(shortenings(row, &nullable, budget)?);
        }
        rows.retain(|row| !row.is_empty());
        rule.rows = rows;
    }
    for index in 0..plain.entries.len() {
        let entry = plain.entries[index];
        if !nullable[entry] {
            continue;
        }
        if plain.shapes().iter().any(|(_, row)| row.contains(&Symbol::Rule(entry))) {
            let start = plain.add(entry);
            plain.rules[start].rows.push(vec![Symbol::Rule(entry)]);
            plain.entries[index] = start;
        }
        plain.rules[plain.entries[index]].rows.push(Vec::new());
    }
    Ok(plain.tidied())
}

/// The row with each choice of its nullable rules left out.
fn shortenings(row: &[Symbol], nullable: &[bool], budget: &mut Budget) -> Result<Vec<Row>, Error> {
    let mut rows = vec![Vec::new()];
    for &symbol in row {
        let mut without = Vec::new();
        if symbol.rule().is_some_and(|rule| nullable[rule]) {
            without = rows.iter().map(|row| budget.join(&[row])).collect::<Result<_, _>>()?;
        }
        budget.spend(rows.len())?;
        rows.iter_mut().for_each(|row| row.push(symbol));
        rows.append(&mut without);
    }
    Ok(rows)
}
