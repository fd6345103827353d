//! Infers the types that rules leave out, as LALRPOP does: from an alternative without an action.

use parsegen_core::util::{Map, Set};

use super::scan;
use super::syntax::{Action, File, Part, Rule, Symbol, SymbolKind, selected};
use super::terminals::Terminals;
use super::{Outcome, Problem};

/// In characters. Each use of a macro may double the length of a type.
const MAX_LENGTH: usize = 10_000;

/// In the type of a macro, a parameter stands for the type of its argument, as in a `grammar!`.
pub fn infer(file: &mut File, terminals: &Terminals) -> Outcome<()> {
    let location = file.location_type().to_owned();
    let rules: Map<&str, &Rule> = file.rules().map(|it| (it.1.name.as_str(), it.1)).collect();
    let known =
        rules.values().filter_map(|rule| Some((rule.name.clone(), rule.ty.clone()?))).collect();
    let mut inference = Inference { rules, terminals, location, known };
    let mut open: Vec<&Rule> =
        file.rules().map(|it| it.1).filter(|rule| rule.ty.is_none()).collect();
    // In both directions, since a file may be written from the top down or from the bottom up.
    while open.extract_if(.., |rule| inference.settle(rule)).count() > 0 {
        open.reverse();
    }
    if let Some(rule) = first_cause(&open) {
        if let Some(symbol) = rule.symbols().into_iter().find(|it| inference.is_unknown(it, rule)) {
            return Err(Problem::new(&symbol.range, format!("`{symbol}` is not defined")));
        }
        let title = format!("the type of `{}` cannot be inferred", rule.name);
        let help = format!("write it, as in `{}: Type = …`", rule.name);
        return Err(Problem::new(&rule.name_range, title).help(help));
    }
    let known = inference.known;
    file.rules_mut()
        .for_each(|rule| rule.ty = rule.ty.take().or_else(|| known.get(&rule.name).cloned()));
    Ok(())
}

/// One that waits for no other, if there is such a one.
fn first_cause<'r>(open: &[&'r Rule]) -> Option<&'r Rule> {
    let names: Set<&str> = open.iter().map(|rule| rule.name.as_str()).collect();
    let waits =
        |rule: &Rule| rule.symbols().iter().filter_map(|it| it.name()).any(|it| names.contains(it));
    open.iter().copied().min_by_key(|rule| (waits(rule), rule.name_range.start))
}

pub fn tuple(fields: &[String]) -> String {
    match fields {
        [only] => only.clone(),
        _ => format!("({})", fields.join(", ")),
    }
}

struct Inference<'i> {
    rules: Map<&'i str, &'i Rule>,
    terminals: &'i Terminals,
    location: String,
    known: Map<String, String>,
}

impl Inference<'_> {
    /// Returns whether its type is known now.
    fn settle(&mut self, rule: &Rule) -> bool {
        let ty = rule.alternatives.iter().find_map(|alternative| match alternative.action {
            None => self.of_parts(&alternative.parts, rule),
            Some(Action::Location(_)) => Some(self.location.clone()),
            Some(_) => None,
        });
        ty.map(|ty| self.known.insert(rule.name.clone(), ty)).is_some()
    }

    fn is_unknown(&self, symbol: &Symbol, within: &Rule) -> bool {
        symbol.name().is_some_and(|name| !self.rules.contains_key(name))
            && within.parameter(symbol).is_none()
            && self.terminals.get(symbol).is_none()
    }

    fn of_parts(&self, parts: &[Part], within: &Rule) -> Option<String> {
        let kept = parts.iter().zip(selected(parts)).filter(|it| it.1);
        Some(tuple(&kept.map(|it| self.of(&it.0.symbol, within)).collect::<Option<Vec<_>>>()?))
    }

    fn of(&self, symbol: &Symbol, within: &Rule) -> Option<String> {
        let ty = match &symbol.kind {
            SymbolKind::Name { name, .. } if within.parameter(symbol).is_some() => name.clone(),
            SymbolKind::Name { name, arguments, .. } if self.rules.contains_key(name.as_str()) => {
                let (ty, rule) = (self.known.get(name)?, self.rules[name.as_str()]);
                let arguments: Vec<_> = arguments.iter().map(|it| self.of(it, within)).collect();
                let mut edits = Vec::new();
                for token in
                    scan::code(ty).iter().filter(|it| !ty[..it.range.start].ends_with("::"))
                {
                    if let Some(index) = rule.parameters.iter().position(|it| it == token.text) {
                        edits.push((token.range.clone(), arguments.get(index)?.clone()?));
                    }
                }
                scan::edited(ty, edits)
            }
            SymbolKind::Name { .. } | SymbolKind::Quoted(_) => {
                self.terminals.get(symbol)?.ty.clone()
            }
            SymbolKind::Group(parts) => self.of_parts(parts, within)?,
            SymbolKind::Repeat(inner, '?') => format!("Option<{}>", self.of(inner, within)?),
            SymbolKind::Repeat(inner, _) => format!("Vec<{}>", self.of(inner, within)?),
            SymbolKind::Location(_) => self.location.clone(),
            SymbolKind::Error => "()".into(),
        };
        Some(ty).filter(|ty| ty.len() <= MAX_LENGTH)
    }
}
