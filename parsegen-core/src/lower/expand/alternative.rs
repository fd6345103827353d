//! Spells out one alternative, with its action and its attributes.

use super::{Expander, Outcome};
use crate::grammar::{Grammar, RuleKind, TokenId};
use crate::lower::Sugar;
use crate::lower::spelling::Spelling;
use crate::lower::term::{Instance, Term, TermId, Yield};
use crate::recipe::{Action, ActionId, Call, TypeId, Value};
use crate::util::Id;
use crate::written::{Expr, ExprKind, Mark};

impl Expander<'_> {
    /// Spells out the alternative `self.at`, in the instance `term` of its rule.
    pub(super) fn alternative(&mut self, term: TermId) -> Outcome<Vec<Spelling>> {
        let Term::Rule(_, arguments, flags) = self.terms.get(term).clone() else { unreachable!() };
        let (written, ty) = (self.scope.written, self.terms.facts(term).ty);
        let alternative = written.alternative(self.at);
        if !alternative.conditions.is_empty() {
            if !flags.meet(written, &alternative.conditions) {
                return Ok(Vec::new());
            }
            self.usage.enabled.insert(self.at);
        }
        let within = Instance { rule: &written.rules[self.at.rule], arguments: &arguments, flags };
        let mut spellings = if alternative.action.is_some() {
            self.with_action(term, within)?
        } else {
            let exprs = alternative.parts.iter().map(|part| &part.expr);
            let exprs = exprs.filter(|it| self.scope.mark(within.rule, it).is_none());
            let row = self.terms.row(exprs.clone(), within);
            if self.open.is_empty() {
                self.whole_row = Some(row);
            }
            let mut spellings = self.spell_as(row, ty)?;
            if written.has_views && exprs.count() == 1 {
                spellings.iter_mut().for_each(|it| it.assign_to(0));
            }
            let finish = |value| if within.rule.ty.is_some() { value } else { Value::Unit };
            spellings.into_iter().map(|spelling| spelling.wrap(finish)).collect::<Vec<_>>()
        };
        let argument = |expr: &Expr| {
            let ExprKind::Name(name, _) = &expr.kind else { return None };
            let index = within.rule.parameters.iter().position(|it| it.text == *name)?;
            if let Term::Token(token) = self.terms.get(arguments[index]) {
                Some(*token)
            } else {
                None
            }
        };
        let level = alternative.precedence.as_ref().map(|named| match argument(named) {
            Some(token) => self.grammar.tokens[token].level,
            None => self.scope.level(named),
        });
        let shifts =
            alternative.shifts.iter().filter_map(|it| argument(it).or(self.scope.token(it)));
        let shifts = shifts.collect::<Vec<_>>();
        for spelling in &mut spellings {
            // Inlined and empty, it leaves its locations to the alternative that uses it.
            if !spelling.symbols.is_empty() {
                spelling.bound_locations();
            }
            spelling.level = level.or(spelling.level);
            spelling.shifts.extend(&shifts);
            spelling.is_fork |= written.is_fork(self.at);
            spelling.weight = spelling.weight.saturating_add(alternative.weight.into());
        }
        // A helper's production may be where the alternative ends.
        if level.is_some() || !shifts.is_empty() {
            let Grammar { productions, rules, .. } = &mut self.grammar;
            for production in productions.iter_mut().filter(|it| it.alternative == self.at) {
                let kind = rules[production.rule].kind;
                if kind == RuleKind::Tail || kind.is_helper() && self.sugar == Sugar::Helpers {
                    production.level = level.unwrap_or(production.level);
                    production.shifts.extend(&shifts);
                }
            }
        }
        Ok(spellings)
    }

    fn with_action(&mut self, term: TermId, within: Instance) -> Outcome<Vec<Spelling>> {
        let alternative = self.scope.written.alternative(self.at);
        let (mut parts, mut bindings, mut spans) = (Vec::new(), Vec::new(), Vec::new());
        for part in &alternative.parts {
            match part.binding {
                Some(pattern) if self.scope.mark(within.rule, &part.expr) == Some(Mark::Span) => {
                    spans.push(bindings.len());
                    bindings.push((pattern, TypeId::SPAN));
                }
                Some(pattern) => {
                    let mut term = self.terms.resolve(&part.expr, within);
                    if *self.terms.get(term) == Term::Token(TokenId::ERROR) {
                        term = self.terms.intern(Term::BoundError);
                    }
                    bindings.push((pattern, self.terms.facts(term).ty));
                    parts.push((term, Yield::Kept));
                }
                None => parts.push((self.terms.resolve(&part.expr, within), Yield::Dropped)),
            }
        }
        let body = alternative.action.expect("the caller checked");
        let action = Action { bindings, body, ty: self.terms.facts(term).ty };
        let action = ActionId::new(self.actions.insert_full(action).0);
        let mut spellings = self.sequence(&parts)?;
        for spelling in &mut spellings {
            let result = vec![Value::Call(spelling.calls.len())];
            let mut arguments = std::mem::replace(&mut spelling.values, result);
            spans.iter().for_each(|&index| arguments.insert(index, spelling.span()));
            spelling.calls.push(Call { action, arguments, symbols: 0..spelling.symbols.len() });
        }
        Ok(spellings)
    }
}
