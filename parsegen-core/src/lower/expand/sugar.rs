//! Spells out one term: a token, a rule, an option, a choice or a repetition.

use super::{Expander, Outcome};
use crate::diagnostic::Diagnostic;
use crate::grammar::{RuleId, RuleKind, Symbol, TokenId};
use crate::lower::Sugar;
use crate::lower::spelling::{Spelling, product, without_values};
use crate::lower::term::{Term, TermId};
use crate::recipe::{TypeId, Value};
use crate::written::{AlternativeId, Case};

const MAX_ARGUMENT_SIZE: usize = 500;
/// Of sugar and inlined rules inside each other.
const MAX_DEPTH: usize = 150;

impl Expander<'_> {
    /// Spells out a term whose value must have the type `ty`.
    pub(super) fn spell_as(&mut self, term: TermId, ty: TypeId) -> Outcome<Vec<Spelling>> {
        let spellings = self.spell(term)?;
        if self.terms.facts(term).ty == ty {
            return Ok(spellings);
        }
        let checked = |value| Value::Checked(Box::new(value), ty, self.place());
        Ok(spellings.into_iter().map(|spelling| spelling.wrap(checked)).collect())
    }

    pub(super) fn spell(&mut self, term: TermId) -> Outcome<Vec<Spelling>> {
        if self.open.len() == MAX_DEPTH {
            let title = format!("sugar and inlined rules nest more than {MAX_DEPTH} deep here");
            return Err(Diagnostic::error(self.place(), title).into());
        }
        self.open.push(term);
        let spellings = self.spell_open(term)?;
        self.open.pop();
        Ok(spellings)
    }

    fn spell_open(&mut self, id: TermId) -> Outcome<Vec<Spelling>> {
        let each = |spellings: Vec<Spelling>, wrap: fn(Value) -> Value| {
            spellings.into_iter().map(|spelling| spelling.wrap(wrap)).collect::<Vec<_>>()
        };
        let nothing = |value| vec![Spelling::empty(value)];
        match self.terms.get(id).clone() {
            Term::Token(token) => Ok(vec![self.token(token)]),
            Term::BoundError => Ok(vec![self.token(TokenId::ERROR).wrap(|_| Value::Symbol(0))]),
            Term::Location(side) => Ok(nothing(Value::Location(side, 0, None))),
            Term::Rule(rule, ..) => self.rule(id, rule),
            Term::Repetition(item, separator) => Ok(use_of(self.repetition(id, item, separator)?)),
            Term::Optional(inner) => {
                let present = each(self.spell(inner)?, |value| Value::Some(Box::new(value)));
                self.choice(id, RuleKind::Choice, vec![present, nothing(Value::None)])
            }
            Term::OrEmpty(list) => {
                let present = self.spell(list)?;
                self.choice(id, RuleKind::Choice, vec![present, nothing(Value::EmptyVec)])
            }
            Term::Trailing(list, _) => {
                let list = self.spell(list)?;
                // Spelling the separator anew could make a second helper rule, to clash with the first.
                let rule = list[0].symbols[0].rule().expect("a repetition is a rule");
                let ended = product(&list, &self.separators[&rule]);
                self.choice(id, RuleKind::Trailing, vec![nothing(Value::EmptyVec), list, ended])
            }
            Term::Choice(branches) => {
                let ty = self.terms.facts(id).ty;
                let families = branches.iter().map(|&branch| self.spell_as(branch, ty));
                let families = families.collect::<Outcome<_>>()?;
                self.choice(id, RuleKind::Choice, families)
            }
            Term::Sequence(parts) => {
                let combine = |mut values: Vec<Value>| match values.len() {
                    0 | 1 => values.pop().unwrap_or_default(),
                    _ => Value::Tuple(values),
                };
                Ok(self
                    .sequence(&parts)?
                    .into_iter()
                    .map(|each| each.map(combine))
                    .collect::<Vec<_>>())
            }
            Term::Spanned(inner) => {
                let spanned = |spelling: Spelling| {
                    let span = spelling.span();
                    spelling.wrap(|value| Value::Tuple(vec![value, span]))
                };
                Ok(self.spell(inner)?.into_iter().map(spanned).collect::<Vec<_>>())
            }
        }
    }

    fn token(&mut self, id: TokenId) -> Spelling {
        let token = &self.grammar.tokens[id];
        if token.textless.is_some() {
            return Spelling::of(Symbol::Token(id), Value::Literal(id));
        }
        let is_exact = token.literal.as_ref().is_some_and(|literal| literal.case == Case::Exact);
        let is_scanned_on = (token.declarations.iter())
            .any(|&index| self.scope.written.tokens[index].lexing.hook.is_some());
        let value = match self.terms.token_type(id) {
            TypeId::UNIT => Value::Unit,
            TypeId::TEXT if is_exact && !is_scanned_on => Value::Literal(id),
            _ => Value::Symbol(0),
        };
        Spelling { level: Some(token.level), ..Spelling::of(Symbol::Token(id), value) }
    }

    fn rule(&mut self, term: TermId, rule: usize) -> Outcome<Vec<Spelling>> {
        let written = &self.scope.written.rules[rule];
        if self.terms.facts(term).size > MAX_ARGUMENT_SIZE {
            return Err(self.endless(rule));
        }
        if !written.is_inline {
            return Ok(use_of(self.instance(term)?));
        }
        if self.open.iter().filter(|&&open| open == term).count() > 1 {
            let title = format!("`{}` uses itself, so it cannot be inlined", written.name.text);
            return Err(Diagnostic::error(self.place(), title)
                .help("remove its `#[inline]`")
                .into());
        }
        self.usage.inlined_rules.insert(rule);
        let user = self.at;
        let mut spellings = Vec::new();
        for index in 0..written.alternatives.len() {
            self.at = AlternativeId { rule, index };
            spellings.append(&mut self.alternative(term)?);
            self.check_size(&spellings)?;
        }
        self.at = user;
        Ok(spellings)
    }

    fn choice(
        &mut self,
        term: TermId,
        kind: RuleKind,
        families: Vec<Vec<Spelling>>,
    ) -> Outcome<Vec<Spelling>> {
        let facts = self.terms.facts(term);
        // An inlined action runs just before its parent's, so it cannot move into a helper.
        if self.sugar == Sugar::SpelledOut || facts.inlines && kind == RuleKind::Choice {
            return Ok(families.concat());
        }
        let rule = self.add_rule(facts.name.clone(), kind, facts.ty);
        families.into_iter().try_for_each(|family| self.add_family(rule, family))?;
        Ok(use_of(rule))
    }

    fn repetition(
        &mut self,
        term: TermId,
        item: TermId,
        separator: Option<TermId>,
    ) -> Outcome<RuleId> {
        // Under LL(1) sharing gains nothing, and would blame one use for another's conflict.
        if let (Sugar::SpelledOut, Some(&rule)) = (self.sugar, self.repetitions.get(&term)) {
            return Ok(rule);
        }
        let written_as = match self.open[..] {
            [.., outer, _]
                if matches!(self.terms.get(outer), Term::OrEmpty(_) | Term::Trailing(..)) =>
            {
                outer
            }
            _ => term,
        };
        let facts = self.terms.facts(written_as);
        let rule = self.add_rule(facts.name.clone(), RuleKind::Repetition, facts.ty);
        self.repetitions.insert(term, rule);

        let items = self.spell(item)?;
        let mut before = use_of(rule);
        if let Some(separator) = separator {
            let separator = without_values(self.spell(separator)?);
            before = product(&before, &separator);
            self.separators.insert(rule, separator);
        }
        for list in [vec![Spelling::empty(Value::EmptyVec)], before] {
            let push = |mut values: Vec<Value>| {
                Value::Push(values.remove(0).into(), values.remove(0).into())
            };
            let family = self.product(&list, &items)?.into_iter().map(|each| each.map(push));
            self.add_family(rule, family.collect::<Vec<_>>())?;
        }
        Ok(rule)
    }
}

fn use_of(rule: RuleId) -> Vec<Spelling> {
    vec![Spelling::of(Symbol::Rule(rule), Value::Symbol(0))]
}
