//! Expands sugar, parameters and `#[inline]` into plain productions, starting from the entries.
//!
//! Spelling out *n* options takes 2ⁿ productions. Past [`LISTED_SPELLINGS`], the end of the
//! alternative becomes a *tail*: a helper rule for those of its spellings that are not empty. A tail
//! is reduced only where its alternative ends, so unlike an empty rule for each option it forces no
//! early decision.

use super::Sugar;
use super::scope::Scope;
use super::spelling::{Spelling, product, without_values};
use super::term::{Instance, Term, TermId, Terms, Yield};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Entry, Grammar, Production, ProductionId, Rule, RuleId, RuleKind};
use crate::grammar::{Symbol, TokenId};
use crate::recipe::{Action, ActionId, Call, Recipe, Type, TypeId, Value};
use crate::util::{Id, Map};
use crate::written::{AlternativeId, Case, Expr, ExprKind};

const LISTED_SPELLINGS: usize = 64;
/// Inlined actions cannot go into a tail, since they would run too early.
const MAX_SPELLINGS: usize = 10_000;
const MAX_SYMBOLS: usize = 2_000_000;
const MAX_INSTANCES: usize = 10_000;
const MAX_ARGUMENT_SIZE: usize = 500;
/// Of sugar and inlined rules inside each other.
const MAX_DEPTH: usize = 150;

/// For each written rule, whether it was inlined somewhere.
pub type Inlined = Vec<bool>;

type Outcome<T> = Result<T, Box<Diagnostic>>;

pub fn expand<'s>(scope: &'s Scope<'s>, sugar: Sugar) -> Outcome<(Grammar, Inlined)> {
    let written = scope.written;
    let mut expander = Expander {
        scope,
        sugar,
        terms: Terms::new(scope),
        grammar: Grammar { tokens: scope.tokens.all.clone(), ..Grammar::default() },
        instances: Map::default(),
        repetitions: Map::default(),
        actions: Map::default(),
        inlined: vec![false; written.rules.len()],
        open: Vec::new(),
        at: AlternativeId { rule: 0, index: 0 },
        symbol_count: 0,
    };
    for (index, _) in written.rules.iter().enumerate().filter(|(_, rule)| rule.is_entry) {
        expander.add_entry(index)?;
    }
    let mut done = 0;
    while let Some((&term, &rule)) = expander.instances.get_index(done) {
        expander.define(term, rule)?;
        done += 1;
    }
    let Expander { mut grammar, mut terms, inlined, .. } = expander;
    for token in grammar.token_ids() {
        grammar.tokens[token].ty = terms.token_type(token);
    }
    grammar.levels = written.levels.iter().map(|level| level.associativity).collect();
    grammar.types = terms.types.into_iter().collect();
    Ok((grammar, inlined))
}

struct Expander<'s> {
    scope: &'s Scope<'s>,
    sugar: Sugar,
    terms: Terms<'s>,
    grammar: Grammar,
    /// The instances of written rules. Those that have no productions yet are the work list.
    instances: Map<TermId, RuleId>,
    repetitions: Map<TermId, RuleId>,
    actions: Map<(TermId, usize), ActionId>,
    inlined: Inlined,
    /// The terms being spelled out, outermost first.
    open: Vec<TermId>,
    /// The alternative being spelled out.
    at: AlternativeId,
    symbol_count: usize,
}

impl Expander<'_> {
    fn add_entry(&mut self, index: usize) -> Outcome<()> {
        self.at = AlternativeId { rule: index, index: 0 };
        let term = self.terms.intern(Term::Rule(index, Vec::new()));
        let rule = self.instance(term)?;
        // A BNF grammar may have an `E'` of its own.
        let mut name = format!("{}'", self.grammar.rules[rule].name);
        while self.scope.written.rules.iter().any(|rule| rule.name.text == name) {
            name.push('\'');
        }
        let start = self.add_rule(name, RuleKind::Start, TypeId::UNIT);
        let mut spelling = Spelling::of(Symbol::Rule(rule), Value::Unit);
        spelling.symbols.push(Symbol::Token(TokenId::END));
        self.grammar
            .entries
            .push(Entry { rule, start: ProductionId::new(self.grammar.productions.len()) });
        self.add_family(start, vec![spelling])
    }

    /// The rule for a written rule with its arguments. Its productions come later.
    fn instance(&mut self, term: TermId) -> Outcome<RuleId> {
        if let Some(&rule) = self.instances.get(&term) {
            return Ok(rule);
        }
        let &Term::Rule(index, _) = self.terms.get(term) else { unreachable!("a rule's term") };
        let written = &self.scope.written.rules[index];
        let facts = self.terms.facts(term);
        if self.instances.len() > self.scope.written.rules.len() + MAX_INSTANCES {
            return Err(self.endless(index));
        }
        let rule = self.add_rule(facts.name.clone(), RuleKind::Written(index), facts.ty);
        self.grammar.rules[rule].place = written.name.place;
        self.grammar.rules[rule].display.clone_from(&written.display);
        self.instances.insert(term, rule);
        Ok(rule)
    }

    fn define(&mut self, term: TermId, rule: RuleId) -> Outcome<()> {
        let RuleKind::Written(written) = self.grammar.rules[rule].kind else { return Ok(()) };
        for index in 0..self.scope.written.rules[written].alternatives.len() {
            self.at = AlternativeId { rule: written, index };
            let spellings = self.alternative(term)?;
            self.add_family(rule, spellings)?;
        }
        Ok(())
    }

    /// Spells out the alternative `self.at`, in the instance `term` of its rule.
    fn alternative(&mut self, term: TermId) -> Outcome<Vec<Spelling>> {
        let Term::Rule(_, arguments) = self.terms.get(term).clone() else { unreachable!() };
        let (written, ty) = (self.scope.written, self.terms.facts(term).ty);
        let alternative = written.alternative(self.at);
        let within = Instance { rule: &written.rules[self.at.rule], arguments: &arguments };
        let mut spellings = if alternative.action.is_some() {
            self.with_action(term, within)?
        } else {
            let exprs = alternative.parts.iter().map(|part| &part.expr);
            let row =
                self.terms.row(exprs.filter(|it| !self.scope.is_span(within.rule, it)), within);
            let spellings = self.spell_as(row, ty)?;
            let finish = |value| if within.rule.ty.is_some() { value } else { Value::Unit };
            spellings.into_iter().map(|spelling| spelling.wrap(finish)).collect()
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
        let shifts: Vec<_> = shifts.collect();
        for spelling in &mut spellings {
            spelling.level = level.or(spelling.level);
            spelling.shifts.extend(&shifts);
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
                Some(pattern) if self.scope.is_span(within.rule, &part.expr) => {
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
        let action = *self.actions.entry((term, self.at.index)).or_insert_with(|| {
            let body = alternative.action.expect("the caller checked");
            self.grammar.actions.push(Action { bindings, body, ty: self.terms.facts(term).ty });
            ActionId::new(self.grammar.actions.len() - 1)
        });
        let mut spellings = self.sequence(&parts)?;
        for spelling in &mut spellings {
            let result = vec![Value::Call(spelling.calls.len())];
            let mut arguments = std::mem::replace(&mut spelling.values, result);
            spans.iter().for_each(|&index| arguments.insert(index, spelling.span()));
            spelling.calls.push(Call { action, arguments, symbols: 0..spelling.symbols.len() });
        }
        Ok(spellings)
    }

    /// Spells out a term whose value must have the type `ty`.
    fn spell_as(&mut self, term: TermId, ty: TypeId) -> Outcome<Vec<Spelling>> {
        let spellings = self.spell(term)?;
        if self.terms.facts(term).ty == ty {
            return Ok(spellings);
        }
        let checked = |value| Value::Checked(Box::new(value), ty, self.place());
        Ok(spellings.into_iter().map(|spelling| spelling.wrap(checked)).collect())
    }

    fn spell(&mut self, term: TermId) -> Outcome<Vec<Spelling>> {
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
            spellings.into_iter().map(|spelling| spelling.wrap(wrap)).collect()
        };
        let nothing = |value| vec![Spelling::empty(value)];
        match self.terms.get(id).clone() {
            Term::Token(token) => Ok(vec![self.token(token)]),
            Term::BoundError => Ok(vec![self.token(TokenId::ERROR).wrap(|_| Value::Symbol(0))]),
            Term::Rule(rule, _) => self.rule(id, rule),
            Term::Repetition(item, separator) => Ok(use_of(self.repetition(id, item, separator)?)),
            Term::Optional(inner) => {
                let present = each(self.spell(inner)?, |value| Value::Some(Box::new(value)));
                self.choice(id, RuleKind::Choice, vec![present, nothing(Value::None)])
            }
            Term::OrEmpty(list) => {
                let present = self.spell(list)?;
                self.choice(id, RuleKind::Choice, vec![present, nothing(Value::EmptyVec)])
            }
            Term::Trailing(list, separator) => {
                let list = self.spell(list)?;
                let ended = product(&list, &without_values(self.spell(separator)?));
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
                Ok(self.sequence(&parts)?.into_iter().map(|each| each.map(combine)).collect())
            }
            Term::Spanned(inner) => {
                let spanned = |spelling: Spelling| {
                    let span = spelling.span();
                    spelling.wrap(|value| Value::Tuple(vec![value, span]))
                };
                Ok(self.spell(inner)?.into_iter().map(spanned).collect())
            }
        }
    }

    fn token(&mut self, id: TokenId) -> Spelling {
        let token = &self.grammar.tokens[id];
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
        self.inlined[rule] = true;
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
            before = product(&before, &without_values(self.spell(separator)?));
        }
        for list in [vec![Spelling::empty(Value::EmptyVec)], before] {
            let push = |mut values: Vec<Value>| {
                Value::Push(values.remove(0).into(), values.remove(0).into())
            };
            let family = self.product(&list, &items)?.into_iter().map(|each| each.map(push));
            self.add_family(rule, family.collect())?;
        }
        Ok(rule)
    }

    /// Spells out a row. Each spelling has one value for each part that is kept.
    fn sequence(&mut self, parts: &[(TermId, Yield)]) -> Outcome<Vec<Spelling>> {
        let mut spelled = Vec::new();
        for &(term, kept) in parts {
            let spellings = self.spell(term)?;
            spelled.push(if kept == Yield::Kept { spellings } else { without_values(spellings) });
        }
        if spelled.iter().all(|spellings| spellings.len() == 1) {
            return Ok(vec![spelled.iter().fold(Spelling::default(), |row, it| row.then(&it[0]))]);
        }
        let mut rest = vec![Spelling::default()];
        for (index, part) in spelled.iter().enumerate().rev() {
            let is_many =
                part.len() > 1 && rest.len() > 2 && part.len() * rest.len() > LISTED_SPELLINGS;
            if is_many && rest.iter().all(|spelling| spelling.calls.is_empty()) {
                rest = self.tail(&parts[index + 1..], rest)?;
            }
            rest = self.product(part, &rest)?;
        }
        Ok(rest)
    }

    fn tail(
        &mut self,
        parts: &[(TermId, Yield)],
        spellings: Vec<Spelling>,
    ) -> Outcome<Vec<Spelling>> {
        let names: Vec<_> =
            parts.iter().map(|part| self.terms.facts(part.0).name.as_str()).collect();
        let name = format!("({})", names.join(" "));
        let kept = parts.iter().filter(|part| part.1 == Yield::Kept);
        let fields: Vec<_> = kept.map(|part| self.terms.facts(part.0).ty).collect();
        let values = (0..fields.len()).map(|field| Value::Field(0, field)).collect();
        let ty = self.terms.intern_type(Type::Tuple(fields));
        let rule = self.add_rule(name, RuleKind::Tail, ty);
        let (empty, solid): (Vec<_>, Vec<_>) =
            spellings.into_iter().partition(|it| it.symbols.is_empty());
        self.add_family(rule, solid.into_iter().map(|each| each.map(Value::Tuple)).collect())?;
        let mut rest =
            vec![Spelling { symbols: vec![Symbol::Rule(rule)], values, ..Spelling::default() }];
        // Two empty spellings are an ambiguity, and more add nothing to that.
        rest.extend(empty.into_iter().take(2));
        Ok(rest)
    }

    fn product(&self, firsts: &[Spelling], seconds: &[Spelling]) -> Outcome<Vec<Spelling>> {
        if firsts.len() * seconds.len() > MAX_SPELLINGS {
            return Err(self.too_large());
        }
        let spellings = product(firsts, seconds);
        self.check_size(&spellings)?;
        Ok(spellings)
    }

    fn check_size(&self, spellings: &[Spelling]) -> Outcome<()> {
        let size = spellings.iter().map(|it| it.symbols.len() + it.calls.len()).sum::<usize>();
        let fits = spellings.len() <= MAX_SPELLINGS && size <= MAX_SYMBOLS / 10;
        if fits { Ok(()) } else { Err(self.too_large()) }
    }

    fn add_rule(&mut self, name: String, kind: RuleKind, ty: TypeId) -> RuleId {
        let (place, productions) = (self.place(), Vec::new());
        self.grammar.rules.push(Rule {
            name,
            place,
            kind,
            display: None,
            ty,
            productions,
            is_substituted: false,
        });
        RuleId::new(self.grammar.rules.len() - 1)
    }

    fn add_family(&mut self, rule: RuleId, spellings: Vec<Spelling>) -> Outcome<()> {
        let family = self.grammar.productions.len();
        for Spelling { symbols, calls, mut values, level, shifts } in spellings {
            self.symbol_count += symbols.len() + 1;
            self.grammar.rules[rule]
                .productions
                .push(ProductionId::new(self.grammar.productions.len()));
            self.grammar.productions.push(Production {
                rule,
                symbols,
                alternative: self.at,
                place: self.place(),
                family,
                level: level.flatten(),
                shifts,
                recipe: Recipe { calls, value: values.remove(0) },
            });
        }
        if self.symbol_count > MAX_SYMBOLS { Err(self.too_large()) } else { Ok(()) }
    }

    fn place(&self) -> Place {
        self.scope.written.alternative(self.at).place
    }

    fn too_large(&self) -> Box<Diagnostic> {
        let error =
            Diagnostic::error(self.place(), "this alternative is too large once written out");
        error.help("move a part of it into a rule of its own, or remove an `#[inline]`").into()
    }

    fn endless(&self, rule: usize) -> Box<Diagnostic> {
        let name = &self.scope.written.rules[rule].name.text;
        let error = Diagnostic::error(self.place(), format!("`{name}` expands without end"));
        error.help("a rule may use itself only with arguments that do not grow").into()
    }
}

fn use_of(rule: RuleId) -> Vec<Spelling> {
    vec![Spelling::of(Symbol::Rule(rule), Value::Symbol(0))]
}
