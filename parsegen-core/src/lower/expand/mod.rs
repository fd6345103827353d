//! Expands sugar, parameters and `#[inline]` into plain productions, starting from the entries.

mod alternative;
mod sequence;
mod sugar;

use super::Sugar;
use super::flags::Flags;
use super::scope::Scope;
use super::spelling::{Spelling, product};
use super::term::{Term, TermId, Terms};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Entry, Grammar, Production, ProductionId, Rule, RuleId, RuleKind};
use crate::grammar::{Symbol, TokenId};
use crate::recipe::{Action, Recipe, TypeId, Value};
use crate::util::{Id, Map, Set};
use crate::written::AlternativeId;

/// Of one alternative, where inlined actions keep it from having a tail.
const MAX_SPELLINGS: usize = 10_000;
const MAX_SYMBOLS: usize = 2_000_000;
const MAX_INSTANCES: usize = 10_000;

/// What the productions do not show of the written rules.
#[derive(Default)]
pub struct Usage {
    pub inlined_rules: Set<usize>,
    /// Of the alternatives with conditions, those that some instance has.
    pub enabled: Set<AlternativeId>,
}

type Outcome<T> = Result<T, Box<Diagnostic>>;

pub fn expand<'s>(scope: &'s Scope<'s>, sugar: Sugar) -> Outcome<(Grammar, Usage)> {
    let written = scope.written;
    let mut expander = Expander {
        scope,
        sugar,
        terms: Terms::new(scope),
        grammar: Grammar { tokens: scope.tokens.all.clone(), ..Grammar::default() },
        instances: Map::default(),
        repetitions: Map::default(),
        actions: Set::default(),
        usage: Usage::default(),
        open: Vec::new(),
        at: AlternativeId { rule: 0, index: 0 },
        whole_row: None,
        separators: Map::default(),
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
    let Expander { mut grammar, mut terms, actions, usage, .. } = expander;
    for token in grammar.token_ids() {
        grammar.tokens[token].ty = terms.token_type(token);
    }
    grammar.levels = written.levels.iter().map(|level| level.associativity).collect();
    grammar.types = terms.types.into_iter().collect();
    grammar.actions = actions.into_iter().collect();
    Ok((grammar, usage))
}

struct Expander<'s> {
    scope: &'s Scope<'s>,
    sugar: Sugar,
    terms: Terms<'s>,
    grammar: Grammar,
    /// The instances of written rules. Those that have no productions yet are the work list.
    instances: Map<TermId, RuleId>,
    repetitions: Map<TermId, RuleId>,
    /// For each repetition, how its separator is spelled.
    separators: Map<RuleId, Vec<Spelling>>,
    actions: Set<Action>,
    usage: Usage,
    /// The terms being spelled out, outermost first.
    open: Vec<TermId>,
    /// The alternative being spelled out.
    at: AlternativeId,
    /// If that has no action and is not inlined, the term for all its parts.
    whole_row: Option<TermId>,
    symbol_count: usize,
}

impl Expander<'_> {
    fn add_entry(&mut self, index: usize) -> Outcome<()> {
        self.at = AlternativeId { rule: index, index: 0 };
        let term = self.terms.intern(Term::Rule(index, Vec::new(), Flags::default()));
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
        let &Term::Rule(index, ..) = self.terms.get(term) else { unreachable!("a rule's term") };
        let written = &self.scope.written.rules[index];
        let facts = self.terms.facts(term);
        if self.instances.len() > self.scope.written.rules.len() + MAX_INSTANCES {
            return Err(self.endless(index));
        }
        let rule = self.add_rule(facts.name.clone(), RuleKind::Written(index), facts.ty);
        self.grammar.rules[rule].bare_name.clone_from(&self.terms.facts(term).bare_name);
        self.grammar.rules[rule].place = written.name.place;
        self.grammar.rules[rule].display.clone_from(&written.display);
        self.instances.insert(term, rule);
        Ok(rule)
    }

    fn define(&mut self, term: TermId, rule: RuleId) -> Outcome<()> {
        let RuleKind::Written(written) = self.grammar.rules[rule].kind else { return Ok(()) };
        for index in 0..self.scope.written.rules[written].alternatives.len() {
            (self.at, self.whole_row) = (AlternativeId { rule: written, index }, None);
            let spellings = self.alternative(term)?;
            self.add_family(rule, spellings)?;
        }
        Ok(())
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
            bare_name: name.clone(),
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
        for mut spelling in spellings {
            spelling.bound_locations();
            let Spelling { symbols, parts, calls, mut values, level, shifts, is_fork, weight } =
                spelling;
            self.symbol_count += symbols.len() + 1;
            self.grammar.rules[rule]
                .productions
                .push(ProductionId::new(self.grammar.productions.len()));
            self.grammar.productions.push(Production {
                rule,
                symbols,
                alternative: self.at,
                place: self.place(),
                parts,
                family,
                level: level.flatten(),
                shifts,
                is_fork,
                weight,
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
        let error =
            Diagnostic::error(self.place(), format!("`{name}` expands without end, or too far"));
        error.help("a rule may use itself only with arguments that do not grow; the limits are 500 parts in the arguments, and 10,000 instances").into()
    }
}
