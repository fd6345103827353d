//! Left factoring.

use super::{Plain, Row};
use crate::grammar::{RuleId, Symbol};
use crate::util::{Id, Map};

/// `A → α β | α γ` becomes `A → α A'` and `A' → β | γ`, until no two rows of a rule start alike.
pub fn left_factored(plain: &Plain) -> Plain {
    let mut plain = plain.clone().tidied();
    let mut done = 0;
    while done < plain.rules.len() {
        let mut groups: Map<Option<Symbol>, Vec<Row>> = Map::default();
        for row in std::mem::take(&mut plain.rules[done].rows) {
            groups.entry(row.first().copied()).or_default().push(row);
        }
        for group in groups.into_values() {
            let row = merge(&mut plain, RuleId::new(done), group);
            plain.rules[done].rows.push(row);
        }
        done += 1;
    }
    plain.tidied()
}

fn merge(plain: &mut Plain, rule: RuleId, mut group: Vec<Row>) -> Row {
    let mut merged = group[0].clone();
    if group.len() > 1 {
        let is_shared = |&at: &usize| group.iter().all(|row| row.get(at) == merged.get(at));
        let shared = (0..merged.len()).take_while(is_shared).count();
        group.iter_mut().for_each(|row| drop(row.drain(..shared)));
        group.sort_by_key(Vec::is_empty);
        let rest = plain.add(rule);
        plain.rules[rest].rows = group;
        merged.truncate(shared);
        merged.push(Symbol::Rule(rest));
    }
    merged
}
