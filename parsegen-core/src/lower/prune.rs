//! Drops what no entry needs, so that it has no effect on the tables or the generated code.

use crate::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, Textless, TokenId};
use crate::recipe::{TypeId, Value};
use crate::util::{Id, ids};
use crate::written;

/// Keeps the rules and tokens that an entry reaches, and numbers everything in source order.
pub fn symbols(old: Grammar) -> Grammar {
    let (mut rules, tokens) = reachable(&old);
    rules.sort_by_key(|&id| {
        let rule = &old.rules[id];
        (rule.kind == RuleKind::Start, rule.kind.is_helper(), rule.place, id)
    });
    let mut productions: Vec<ProductionId> =
        rules.iter().flat_map(|&rule| old.rules[rule].productions.iter().copied()).collect();
    productions.sort_by_key(|&id| {
        let production = &old.productions[id];
        (old.rules[production.rule].kind == RuleKind::Start, production.place, id)
    });

    let mut new = old;
    let new_token = renumber(&mut new.tokens, &tokens);
    let new_rule = renumber(&mut new.rules, &rules);
    let new_production = renumber(&mut new.productions, &productions);
    let kept = "what a kept item refers to is kept";
    for token in &mut new.tokens {
        token.fallback = token.fallback.and_then(|token| new_token[token]);
        token.base = token.base.and_then(|token| new_token[token]);
        if let Some(Textless::Implied { before, .. }) = &mut token.textless {
            *before = before.iter().filter_map(|&token| new_token[token]).collect();
        }
    }
    for rule in &mut new.rules {
        rule.productions.iter_mut().for_each(|id| *id = new_production[*id].expect(kept));
        rule.productions.sort();
    }
    for production in &mut new.productions {
        production.rule = new_rule[production.rule].expect(kept);
        production.shifts =
            production.shifts.iter().filter_map(|&id| new_token[id]).collect::<Vec<_>>();
        for symbol in &mut production.symbols {
            *symbol = match *symbol {
                Symbol::Token(token) => Symbol::Token(new_token[token].expect(kept)),
                Symbol::Rule(rule) => Symbol::Rule(new_rule[rule].expect(kept)),
            };
        }
        production.recipe.visit_mut(&mut |value| {
            if let Value::Literal(token) = value {
                *token = new_token[*token].expect(kept);
            }
        });
    }
    for entry in &mut new.entries {
        entry.rule = new_rule[entry.rule].expect(kept);
        entry.start = new_production[entry.start].expect(kept);
    }
    new
}

fn reachable(grammar: &Grammar) -> (Vec<RuleId>, Vec<TokenId>) {
    let mut tokens = grammar.no_tokens();
    tokens.insert(TokenId::ERROR);
    let mut seen = vec![false; grammar.rules.len()];
    let starts = grammar.entries.iter().map(|entry| grammar.productions[entry.start].rule);
    let mut pending: Vec<RuleId> = starts.collect();
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut seen[rule], true) {
            continue;
        }
        for &production in &grammar.rules[rule].productions {
            for &symbol in &grammar.productions[production].symbols {
                match symbol {
                    Symbol::Token(token) => _ = tokens.insert(token),
                    Symbol::Rule(rule) => pending.push(rule),
                }
            }
        }
    }
    for token in &tokens.clone() {
        if let Some(base) = grammar.tokens[token].base {
            tokens.insert(base);
        }
    }
    (
        grammar.rule_ids().filter(|&rule| seen[rule]).collect::<Vec<_>>(),
        tokens.iter().collect::<Vec<_>>(),
    )
}

/// Keeps `order`'s items, in that order. Returns each old item's new id.
fn renumber<I: Id, T>(items: &mut Vec<T>, order: &[I]) -> Vec<Option<I>> {
    let mut new_ids = vec![None; items.len()];
    let mut old: Vec<Option<T>> = items.drain(..).map(Some).collect();
    for (new_id, old_id) in ids(order.len()).zip(order) {
        new_ids[old_id.index()] = Some(new_id);
        items.extend(old[old_id.index()].take());
    }
    new_ids
}

/// Gives the type `()` to each helper rule and token text that nothing reads. An unbound `x*` then
/// builds no vector, and the branches of an unbound choice need not agree.
pub fn values(written: &written::Grammar, grammar: &mut Grammar) {
    let mut rule_is_read: Vec<bool> = grammar.rules.iter().map(|it| !it.kind.is_helper()).collect();
    let mut token_is_read = vec![false; grammar.tokens.len()];
    let mut pending: Vec<RuleId> = grammar.rule_ids().collect();
    while let Some(rule) = pending.pop() {
        for &id in &grammar.rules[rule].productions {
            let production = &grammar.productions[id];
            let result = rule_is_read[rule].then_some(&production.recipe.value);
            let arguments = production.recipe.calls.iter().flat_map(|call| &call.arguments);
            for value in arguments.chain(result) {
                value.visit(&mut |value| {
                    let (&Value::Symbol(index) | &Value::Field(index, _)) = value else { return };
                    match production.symbols[index] {
                        Symbol::Token(token) => token_is_read[token] = true,
                        Symbol::Rule(read) if rule_is_read[read] => {}
                        Symbol::Rule(read) => {
                            rule_is_read[read] = true;
                            pending.push(read);
                        }
                    }
                });
            }
        }
    }
    for rule in grammar.rule_ids().filter(|&rule| !rule_is_read[rule]) {
        grammar.rules[rule].ty = TypeId::UNIT;
        for &production in &grammar.rules[rule].productions {
            grammar.productions[production].recipe.value = Value::Unit;
        }
    }
    for (token, is_read) in grammar.tokens.iter_mut().zip(token_is_read) {
        // A conversion runs even if its result is dropped, since it can fail.
        if !is_read && token.declarations.iter().all(|&index| written.tokens[index].ty.is_none()) {
            token.ty = TypeId::UNIT;
        }
    }
    if grammar.used_tokens().contains(TokenId::ERROR) {
        grammar.tokens[TokenId::ERROR].ty = TypeId::ERROR;
    }
}
