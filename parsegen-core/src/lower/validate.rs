//! Finds rules that derive nothing, rules that derive themselves, and what is never used.

use super::expand::Usage;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Production, RuleId, RuleKind, Symbol};
use crate::sets::{Derives, deriving, shapes};
use crate::util::{Id, graph};
use crate::written::{self, Dialect};

/// Reports the rules that derive no text, and drops the productions that use them.
pub fn productive(written: &written::Grammar, grammar: &mut Grammar, out: &mut Diagnostics) {
    let mut derives = deriving(grammar.rules.len(), &shapes(grammar), Derives::AnyText);
    if !written.flags.is_empty() && derives.contains(&false) {
        derives = drop_switched_off(grammar, &derives, out);
    }
    let mut needs = vec![Vec::new(); grammar.rules.len()];
    for production in grammar.productions.iter().filter(|production| !derives[production.rule]) {
        let rules = production.symbols.iter().filter_map(|symbol| symbol.rule());
        needs[production.rule].extend(rules.filter(|&rule| !derives[rule]).map(Id::index));
    }
    // A rule that merely uses a broken one is not at fault, so only the cycles are reported.
    for cycle in graph::cycles(&needs) {
        let rules = cycle.iter().map(|&index| &grammar.rules[index]).collect::<Vec<_>>();
        let rule = rules.iter().find(|rule| !rule.kind.is_helper()).unwrap_or(&rules[0]);
        let title = format!("`{}` can never match: it has no way to end", rule.name);
        let is_fatal = written.dialect == Dialect::Macro
            || grammar.entries.iter().any(|entry| !derives[entry.rule]);
        let report = if is_fatal { Diagnostic::error } else { Diagnostic::warning };
        let help = format!("add an alternative that does not lead back to `{}`", rule.name);
        out.push(report(rule.place, title).help(help));
    }
    keep_productions(grammar, &derives);
}

/// Flags may leave a rule without alternatives. That is no mistake: what needs the rule is not there
/// either. Returns for each rule whether it derives some text, or would but for that.
fn drop_switched_off(grammar: &mut Grammar, derives: &[bool], out: &mut Diagnostics) -> Vec<bool> {
    let mut shapes = shapes(grammar);
    let emptied = grammar.rule_ids().filter(|&it| grammar.rules[it].productions.is_empty());
    shapes.extend(emptied.map(|rule| (rule, &[][..])));
    let would_derive = deriving(grammar.rules.len(), &shapes, Derives::AnyText);
    for entry in grammar.entries.iter().filter(|it| would_derive[it.rule] && !derives[it.rule]) {
        let rule = &grammar.rules[entry.rule];
        let title =
            format!("`{}` can never match: all flags are off where a parse starts", rule.name);
        out.push(Diagnostic::error(rule.place, title).help("turn one on, as in `part[+Flag]`"));
    }
    keep_productions(grammar, derives);
    would_derive
}

/// Keeps those whose rules all derive some text.
fn keep_productions(grammar: &mut Grammar, derives: &[bool]) {
    let is_broken = |symbol: &Symbol| symbol.rule().is_some_and(|rule| !derives[rule]);
    for rule in &mut grammar.rules {
        rule.productions.retain(|&id| !grammar.productions[id].symbols.iter().any(is_broken));
    }
}

/// Reports the rules that can derive themselves and nothing else.
pub fn acyclic(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let nullable = deriving(grammar.rules.len(), &shapes(grammar), Derives::Empty);
    // The rules that a production can shrink to.
    let lone = |production: &Production| -> Vec<RuleId> {
        let is_solid = |symbol: &&Symbol| symbol.rule().is_none_or(|rule| !nullable[rule]);
        let solid: Vec<&Symbol> = production.symbols.iter().filter(is_solid).take(2).collect();
        match solid[..] {
            [] => production.symbols.iter().filter_map(|symbol| symbol.rule()).collect::<Vec<_>>(),
            [only] => only.rule().into_iter().collect::<Vec<_>>(),
            _ => Vec::new(),
        }
    };
    let mut becomes = vec![Vec::new(); grammar.rules.len()];
    for production in &grammar.productions {
        becomes[production.rule].extend(lone(production).into_iter().map(Id::index));
    }
    for cycle in graph::cycles(&becomes) {
        let (rule, next) = (&grammar.rules[cycle[0]], RuleId::new(cycle[1 % cycle.len()]));
        let mut productions = rule.productions.iter().map(|&id| &grammar.productions[id]);
        let place =
            productions.find(|it| lone(it).contains(&next)).map_or(rule.place, |it| it.place);
        let names = cycle.iter().chain(&cycle[..1]).map(|&index| &*grammar.rules[index].name);
        let path = names.collect::<Vec<_>>().join(" → ");
        let title =
            format!("cycle: `{}` can derive itself without reading anything: {path}", rule.name);
        let help = match rule.kind {
            RuleKind::Repetition => {
                "what is repeated can be empty; make it match at least one token"
            }
            _ => "a text would have endlessly many parses; remove a step, or make it read a token",
        };
        diagnostics.push(Diagnostic::error(place, title).help(help));
    }
}

/// Warns of the written rules and tokens that did not make it into `grammar`.
pub fn unused(written: &written::Grammar, grammar: &Grammar, usage: &Usage, out: &mut Diagnostics) {
    let mut rule_is_used: Vec<bool> =
        (0..written.rules.len()).map(|it| usage.inlined_rules.contains(&it)).collect();
    for rule in &grammar.rules {
        if let RuleKind::Written(index) = rule.kind {
            rule_is_used[index] = true;
        }
    }
    for id in written.alternative_ids().filter(|it| rule_is_used[it.rule]) {
        let alternative = written.alternative(id);
        if !alternative.conditions.is_empty() && !usage.enabled.contains(&id) {
            let title = "this alternative can never match: the flags never meet its `#[when]`";
            let help = "flags are off where a parse starts; `part[+Flag]` turns one on";
            out.push(Diagnostic::unused(alternative.place, title).help(help));
        }
    }
    for (rule, _) in written.rules.iter().zip(rule_is_used).filter(|(_, is_used)| !is_used) {
        let title = format!("the rule `{}` is never used", rule.name.text);
        out.push(Diagnostic::unused(rule.name.place, title));
    }
    // yacc files declare tokens that only their lexer or `%prec` needs, and Bison says nothing.
    if matches!(written.dialect, Dialect::Yacc | Dialect::Grmtools) {
        return;
    }
    let mut token_is_used = vec![false; written.tokens.len()];
    for &index in grammar.tokens.iter().flat_map(|token| &token.declarations) {
        token_is_used[index] = true;
    }
    for (token, _) in written.tokens.iter().zip(token_is_used).filter(|(_, is_used)| !is_used) {
        let name = token.name.as_ref().map(|name| format!("`{name}`"));
        let name = name.or(token.literal().map(ToString::to_string)).unwrap_or_default();
        out.push(Diagnostic::unused(token.place, format!("the token {name} is never used")));
    }
}
