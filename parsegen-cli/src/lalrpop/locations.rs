//! Finds the `@L` and `@R` that LALRPOP puts further on, after a rule that has matched nothing.

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::grammar::{Grammar, Symbol as Plain};
use parsegen_core::recipe::Value;
use parsegen_core::util::Set;
use parsegen_core::written::Side;

/// In LALRPOP a rule that has matched nothing lies at the next token, and so ends what it is last in there.
pub fn after_empty_rules(grammar: &Grammar, nullable: &[bool]) -> Vec<Diagnostic> {
    let is_nullable = |symbol: &Plain| symbol.rule().is_some_and(|rule| nullable[rule]);
    // For each rule, whether it can have some text and then an empty rule.
    let mut trails = vec![false; grammar.rules.len()];
    let can_trail = |symbols: &[Plain], trails: &[bool]| {
        symbols.last().is_some_and(|last| {
            last.rule().is_some_and(|rule| trails[rule]) || symbols.len() > 1 && is_nullable(last)
        })
    };
    while let Some(it) =
        grammar.productions.iter().find(|it| !trails[it.rule] && can_trail(&it.symbols, &trails))
    {
        trails[it.rule] = true;
    }
    let mut places: Set<Place> = Set::default();
    for production in &grammar.productions {
        production.recipe.visit(&mut |value| {
            let Value::Location(side, at, Some(within)) = value else { return };
            let (before, after) =
                (&production.symbols[within.start..*at], &production.symbols[*at..within.end]);
            let differs = match side {
                Side::NextStart if !after.is_empty() => {
                    !before.is_empty() && after.iter().all(is_nullable)
                }
                _ => can_trail(before, &trails),
            };
            places.extend(differs.then_some(production.place));
        });
    }
    let title = "where a rule at the end of this has matched nothing, LALRPOP's location is where the next token starts; it is now where the last one ends";
    let help = "the two differ by the white space between the tokens, so an empty span may be backwards\nto keep LALRPOP's, take `next_start` in the rule that uses this one";
    places.into_iter().map(|place| Diagnostic::warning(place, title).help(help)).collect()
}
