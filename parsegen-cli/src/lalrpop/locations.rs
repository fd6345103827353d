//! Finds the `@L` and `@R` whose values LALRPOP may put on the other side of some white space.
//!
//! Ours never look past the tokens of their alternative, and always pass over what has matched nothing.
//! LALRPOP's do the same, but for the two cases here.

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::grammar::{Grammar, Symbol as Plain};
use parsegen_core::recipe::Value;
use parsegen_core::util::{Map, Set};
use parsegen_core::written::Side;

use super::Problem;
use super::syntax::{File, Pick, Rule, Symbol, SymbolKind};

/// In `A B? @R C` without a `B`, LALRPOP's `@R` is the start of `C`. In `A @L B? C`, its `@L` is the end
/// of `A`. It does so for what it inlines after the locations, which is all that starts with a name.
pub(super) fn beside_options(file: &File) -> Vec<Problem> {
    let inlined = file.rules().filter(|it| it.0.attribute("inline").is_some());
    let inlined: Map<&str, &Rule> = inlined.map(|it| (it.1.name.as_str(), it.1)).collect();
    let mut vanishing = Set::default();
    loop {
        let vanishes = |rule: &&Rule| {
            rule.alternatives
                .iter()
                .any(|it| it.parts.iter().all(|it| may_vanish(&it.symbol, &vanishing)))
        };
        let found: Set<&str> =
            inlined.values().copied().filter(vanishes).map(|rule| rule.name.as_str()).collect();
        if std::mem::replace(&mut vanishing, found).len() == vanishing.len() {
            break;
        }
    }
    let mut tasks = Vec::new();
    for alternative in file.rules().flat_map(|it| it.1.alternatives.iter()) {
        let parts = &alternative.parts;
        for (index, part) in parts.iter().enumerate().filter(|it| it.1.pick != Pick::None) {
            let (neighbour, theirs, ours) = match part.symbol.kind {
                SymbolKind::Location(Side::NextStart) => {
                    (index + 1, "the last token ends", "the next one starts")
                }
                SymbolKind::Location(Side::LastEnd) => {
                    (index.wrapping_sub(1), "the next token starts", "the last one ends")
                }
                _ => continue,
            };
            let is_late = |it: &&Symbol| {
                it.to_string().starts_with(|c: char| c.is_alphabetic() || c == '_')
                    || it.to_string() == "@R" && neighbour > index
            };
            let Some(option) = parts.get(neighbour).map(|it| &it.symbol).filter(is_late) else {
                continue;
            };
            let has_text = |parts: &[super::syntax::Part]| {
                parts.iter().any(|it| !matches!(it.symbol.kind, SymbolKind::Location(_)))
            };
            if may_vanish(option, &vanishing)
                && has_text(&parts[..index.min(neighbour)])
                && has_text(&parts[index.max(neighbour) + 1..])
            {
                let title = format!(
                    "where `{option}` matches nothing, LALRPOP may give where {theirs}; this now gives where {ours}"
                );
                tasks.push(Problem::new(&part.symbol.range, title).help(HELP));
            }
        }
    }
    tasks
}

const HELP: &str = "the two differ by the white space between the tokens; for the other, bind both `last_end` and `next_start`";

/// Whether it can be written out as no symbol at all.
fn may_vanish(symbol: &Symbol, rules: &Set<&str>) -> bool {
    match &symbol.kind {
        SymbolKind::Repeat(_, mark) => *mark != '+',
        SymbolKind::Location(_) => true,
        SymbolKind::Group(parts) => parts.iter().all(|part| may_vanish(&part.symbol, rules)),
        SymbolKind::Name { name, .. } => rules.contains(name.as_str()),
        SymbolKind::Quoted(_) | SymbolKind::Error => false,
    }
}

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
    let help = "the two differ by the white space between the tokens; to keep LALRPOP's, take `next_start` in the rule that uses this one";
    places.into_iter().map(|place| Diagnostic::warning(place, title).help(help)).collect()
}
