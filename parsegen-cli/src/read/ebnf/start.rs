//! Chooses the start rule. It is the first, but Wirth's grammars work up to theirs from the letters.

use std::ops::Range;

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{ExprKind, Rule};

use crate::read::{Outcome, Source};

/// Of the rules that no other uses, so many are looked at.
const MAX_CANDIDATES: usize = 100;

/// Its index. `named` is what `%start` says.
pub fn start(
    rules: &[Rule],
    named: Option<&(String, Range<usize>)>,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<usize> {
    let indices: Map<&str, usize> =
        rules.iter().map(|rule| rule.name.text.as_str()).zip(0..).collect();
    if let Some((name, range)) = named {
        let index = indices.get(name.as_str()).copied();
        return index.ok_or_else(|| source.error(range.clone(), "this start has no rules"));
    } else if rules.is_empty() {
        return Err(
            source.error(0..0, "this file has no rule, such as `list = item { \",\" item } .`")
        );
    }
    let used_by = |(index, rule): (usize, &Rule)| -> Vec<usize> {
        let names = rule.exprs().into_iter().filter_map(|expr| match &expr.kind {
            ExprKind::Name(name, _) => indices.get(name.as_str()).copied(),
            _ => None,
        });
        names.filter(|&used| used != index).collect()
    };
    let uses: Vec<Vec<usize>> = rules.iter().enumerate().map(used_by).collect();
    let used: Set<usize> = uses.iter().flatten().copied().collect();
    let own = reached(&uses, 0).len();
    let unused = (1..rules.len()).filter(|index| !used.contains(index)).take(MAX_CANDIDATES);
    let better = unused.map(|index| (reached(&uses, index), index));
    let better = better.filter(|(all, _)| all.len() > own && (own == 1 || all.contains(&0)));
    let Some((_, start)) = better.max_by_key(|(all, _)| all.len()) else { return Ok(0) };
    let name = &rules[start].name;
    let title = format!(
        "`{}` is taken as the start, since it leads to more than the first rule does",
        name.text
    );
    let help = format!("name the start in a line such as `%start {}`", name.text);
    out.push(Diagnostic::warning(name.place, title).help(help));
    Ok(start)
}

fn reached(uses: &[Vec<usize>], from: usize) -> Set<usize> {
    let (mut all, mut next) = (Set::from_iter([from]), 0);
    while let Some(&rule) = all.get_index(next) {
        all.extend(&uses[rule]);
        next += 1;
    }
    all
}
