//! Makes an operator grammar: one with no empty production, and no two rules side by side.
//!
//! The textbook remedy for `E → E A E` is to write `A`'s alternatives in its place, but `A`'s
//! actions would then run after the right operand's. So each alternative becomes a *substituted*
//! rule instead: `E → E A₁ E` and `A₁ → +`. The relations see through such a rule, as if it read
//! `E → E + E`, and the parser still reduces it where it ends.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, LevelId, Production, ProductionId, Rule, RuleId, RuleKind, Symbol};
use crate::util::{Id, Map, graph};

const MAX_NEW_SYMBOLS: usize = 200_000;
const MAX_DEPTH: usize = 100;

/// Leaves behind rules and productions that nothing uses any more.
pub fn substitute(grammar: &Grammar) -> Result<Grammar, Vec<Diagnostic>> {
    let empty = empty_productions(grammar);
    if !empty.is_empty() {
        return Err(empty);
    }
    let mut substituter = Substituter {
        old: grammar,
        new: grammar.clone(),
        opens: ends_in_tokens(grammar, <[Symbol]>::first),
        closes: ends_in_tokens(grammar, <[Symbol]>::last),
        variants: Map::default(),
        substituted: Map::default(),
        open: Vec::new(),
        budget: MAX_NEW_SYMBOLS,
    };
    let mut errors: Map<_, Diagnostic> = Map::default();
    for id in grammar.production_ids() {
        let production = &grammar.productions[id];
        match substituter.spell(id, Ends::default()) {
            Ok(rows) if rows == std::slice::from_ref(&production.symbols) => {}
            Ok(rows) => {
                substituter.new.rules[production.rule].productions.retain(|&other| other != id);
                rows.into_iter().for_each(|row| substituter.add(production.rule, id, row));
            }
            Err(failure) => {
                errors.entry(production.place).or_insert_with(|| failure.error(grammar, id));
                substituter.open.clear();
                if failure == Failure::TooLarge {
                    break;
                }
            }
        }
    }
    if errors.is_empty() { Ok(substituter.new) } else { Err(errors.into_values().collect()) }
}

/// As in the textbooks, an entry may be empty if no other rule uses it.
fn empty_productions(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut is_used = vec![false; grammar.rules.len()];
    for production in &grammar.productions {
        if grammar.rules[production.rule].kind != RuleKind::Start {
            production.symbols.iter().filter_map(|it| it.rule()).for_each(|it| is_used[it] = true);
        }
    }
    let error = |production: &Production| {
        let name = &grammar.rules[production.rule].name;
        let title = format!("not an operator grammar: `{name}` can be empty");
        Diagnostic::error(production.place, title)
            .note("operator precedence finds each part by its tokens, so every rule needs one")
            .help(format!("make `{name}` match something, and write `{name}?` where it is used"))
            .help("or use `lalr`, which takes empty rules")
    };
    let empty = grammar.productions.iter().filter(|it| it.symbols.is_empty() && is_used[it.rule]);
    empty.map(error).collect()
}

/// For each rule, whether substituting at one end comes down to tokens: it does unless it meets a
/// rule that is recursive at that end.
fn ends_in_tokens(grammar: &Grammar, end: fn(&[Symbol]) -> Option<&Symbol>) -> Vec<bool> {
    let mut edges = vec![Vec::new(); grammar.rules.len()];
    for production in &grammar.productions {
        let inner = end(&production.symbols).and_then(|symbol| symbol.rule());
        edges[production.rule].extend(inner.map(Id::index));
    }
    let mut does = vec![false; edges.len()];
    for component in graph::components(&edges) {
        does[component[0]] = edges[component[0]].iter().all(|&inner| does[inner]);
    }
    does
}

/// The ends of a rule that must be tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Ends {
    left: bool,
    right: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Failure {
    Endless,
    TooLarge,
}

struct Substituter<'a> {
    old: &'a Grammar,
    new: Grammar,
    opens: Vec<bool>,
    closes: Vec<bool>,
    variants: Map<(RuleId, Ends), Vec<RuleId>>,
    substituted: Map<(ProductionId, Vec<Symbol>), RuleId>,
    /// The rules being substituted, outermost first.
    open: Vec<(RuleId, Ends)>,
    budget: usize,
}

impl Substituter<'_> {
    /// The rows that replace a production.
    fn spell(&mut self, id: ProductionId, ends: Ends) -> Result<Vec<Vec<Symbol>>, Failure> {
        let Production { rule, symbols, .. } = &self.old.productions[id];
        let mut needs = vec![Ends::default(); symbols.len()];
        if let Some(last) = symbols.len().checked_sub(1) {
            (needs[0].left, needs[last].right) = (ends.left, ends.right);
        }
        for (index, pair) in symbols.windows(2).enumerate() {
            let [Symbol::Rule(left), Symbol::Rule(right)] = *pair else { continue };
            let recurs = right == *rule || self.open.iter().any(|open| open.0 == right);
            match (self.closes[left], self.opens[right]) {
                (false, false) => return Err(Failure::Endless),
                (true, opens) if !opens || recurs => needs[index].right = true,
                _ => needs[index + 1].left = true,
            }
        }
        let mut rows = vec![Vec::new()];
        for (&symbol, ends) in symbols.iter().zip(needs) {
            match symbol {
                Symbol::Rule(inner) if ends != Ends::default() => {
                    let variants = self.variants(inner, ends)?;
                    let size = rows.len() * variants.len() * (rows[0].len() + 1);
                    self.budget = self.budget.checked_sub(size).ok_or(Failure::TooLarge)?;
                    let extended = |row: &Vec<Symbol>, &it| [row, &[Symbol::Rule(it)][..]].concat();
                    let each = |row| variants.iter().map(move |variant| extended(row, variant));
                    rows = rows.iter().flat_map(each).collect();
                }
                _ => rows.iter_mut().for_each(|row| row.push(symbol)),
            }
        }
        Ok(rows)
    }

    /// The substituted rules that together match what `rule` does.
    fn variants(&mut self, rule: RuleId, ends: Ends) -> Result<Vec<RuleId>, Failure> {
        if let Some(known) = self.variants.get(&(rule, ends)) {
            return Ok(known.clone());
        }
        if self.open.contains(&(rule, ends)) {
            return Err(Failure::Endless);
        } else if self.open.len() == MAX_DEPTH {
            return Err(Failure::TooLarge);
        }
        self.open.push((rule, ends));
        let mut variants = Vec::new();
        for &id in &self.old.rules[rule].productions {
            for row in self.spell(id, ends)? {
                let size = super::written_out(&self.new, &row).len();
                self.budget = self.budget.checked_sub(size).ok_or(Failure::TooLarge)?;
                let fresh = RuleId::new(self.new.rules.len());
                let variant = *self.substituted.entry((id, row.clone())).or_insert(fresh);
                if variant == fresh {
                    let (productions, like) = (Vec::new(), self.old.rules[rule].clone());
                    self.new.rules.push(Rule { productions, is_substituted: true, ..like });
                    self.add(variant, id, row);
                }
                variants.push(variant);
            }
        }
        self.open.pop();
        self.variants.insert((rule, ends), variants.clone());
        Ok(variants)
    }

    fn add(&mut self, rule: RuleId, like: ProductionId, symbols: Vec<Symbol>) {
        let like = self.old.productions[like].clone();
        let level = like.level.or_else(|| self.last_level(&symbols));
        self.new.rules[rule].productions.push(ProductionId::new(self.new.productions.len()));
        self.new.productions.push(Production { rule, symbols, level, ..like });
    }

    /// The level of a row's last token, even if that is inside a substituted rule.
    fn last_level(&self, symbols: &[Symbol]) -> Option<LevelId> {
        let level = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => Some(self.new.tokens[token].level),
            Symbol::Rule(rule) => {
                let rule = &self.new.rules[rule];
                rule.is_substituted.then(|| self.new.productions[rule.productions[0]].level)
            }
        };
        symbols.iter().rev().find_map(level).flatten()
    }
}

impl Failure {
    fn error(self, grammar: &Grammar, id: ProductionId) -> Diagnostic {
        let production = &grammar.productions[id];
        let is_adjacent = |pair: &&[Symbol]| pair.iter().all(|symbol| symbol.rule().is_some());
        let pair = production.symbols.windows(2).find(is_adjacent).expect("it failed on a pair");
        let (left, right) = (grammar.name(pair[0]), grammar.name(pair[1]));
        let title = match grammar.rules[production.rule].kind {
            RuleKind::Repetition => format!("no token stands between the rounds of `{left}`"),
            _ => format!("no token stands between `{left}` and `{right}`"),
        };
        let why = match self {
            Self::Endless => "would never end, because of recursion",
            Self::TooLarge => "would make the grammar too large",
        };
        Diagnostic::error(production.place, format!("not an operator grammar: {title}"))
            .note(format!("replacing either rule by its alternatives {why}"))
            .help("put a token between them, or use `lalr`")
    }
}
