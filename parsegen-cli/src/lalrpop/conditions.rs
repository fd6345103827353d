//! Turns the conditions of macros into flags.
//!
//! ```text
//! Atom<Goal> = { "(" Tuple ")" if Goal != "bare" }     rule Atom { #[when(!Bare)] "(" Tuple ")" }
//! Test<Goal> = Atom<Goal>;                             rule Test { Atom }
//! Item = Test<"bare">;                                 rule Item { Test[+Bare] }
//! ```
//!
//! A flag says whether an argument passes one test. A rule hands its flags down, as a macro hands on its
//! parameter. So all parameters between which an argument is handed on form a *chain*, and share their flags.

use heck::ToUpperCamelCase;
use parsegen_core::util::{Map, Set};
use regex::Regex;

use super::scan;
use super::syntax::{File, Rule, Symbol, SymbolKind, Terminal, Test};
use super::{Outcome, Problem};

/// The name of a macro, and the index of one of its parameters.
type Slot = (String, usize);

#[derive(Clone)]
struct Parameter {
    /// The lowest number among the parameters of its chain.
    chain: usize,
    /// What its argument is asked, here or where it is handed on.
    tests: Set<Test>,
    /// Whether its argument is ever parsed. If not, it need be no symbol of the grammar.
    is_symbol: bool,
}

struct Flags {
    parameters: Map<Slot, Parameter>,
    names: Map<(usize, Test), String>,
    /// The rules in which some flag may be on.
    flagged: Set<String>,
}

/// Returns the names of the flags.
pub fn to_flags(file: &mut File) -> Outcome<Vec<String>> {
    let parameters = parameters(file)?;
    let mut flags = Flags { names: names(&parameters), parameters, flagged: Set::default() };
    flags.flagged = flags.flagged_rules(file);
    file.rules_mut().try_for_each(|rule| flags.rewrite(rule))?;
    Ok(flags.names.into_values().collect())
}

fn parameters(file: &File) -> Outcome<Map<Slot, Parameter>> {
    let (mut all, mut handed_on) = (Map::<Slot, Parameter>::default(), Vec::new());
    for (_, rule) in file.rules() {
        let words = scan::code(rule.ty.as_deref().unwrap_or_default());
        for (index, name) in rule.parameters.iter().enumerate() {
            let is_symbol = words.iter().any(|word| word.text == name);
            all.insert(
                (rule.name.clone(), index),
                Parameter { chain: all.len(), tests: Set::default(), is_symbol },
            );
        }
    }
    for (_, rule) in file.rules() {
        for condition in rule.alternatives.iter().flat_map(|it| &it.condition) {
            let index = rule.parameters.iter().position(|it| *it == condition.parameter);
            let unknown = || {
                Problem::new(
                    &condition.range,
                    format!("`{}` is no parameter of this rule", condition.parameter),
                )
            };
            if let Test::Matches(pattern) = &condition.test {
                Regex::new(pattern).map_err(|error| {
                    Problem::new(&condition.range, "this is no regular expression")
                        .help(error.to_string())
                })?;
            }
            all[&(rule.name.clone(), index.ok_or_else(unknown)?)]
                .tests
                .insert(condition.test.clone());
        }
        let mut pending: Vec<(Option<Slot>, &Symbol)> = rule
            .alternatives
            .iter()
            .flat_map(|it| &it.parts)
            .map(|it| (None, &it.symbol))
            .collect();
        while let Some((taker, symbol)) = pending.pop() {
            match (
                rule.parameter(symbol).map(|index| (rule.name.clone(), index)),
                taker.filter(|it| all.contains_key(it)),
            ) {
                (Some(own), Some(taker)) => handed_on.push((own, taker)),
                (Some(own), None) => all[&own].is_symbol = true,
                (None, _) => {}
            }
            let slot = |index| symbol.name().map(|name| (name.to_owned(), index));
            pending.extend(
                symbol.children().into_iter().enumerate().map(|(index, it)| (slot(index), it)),
            );
        }
    }
    while handed_on.iter().filter(|(own, taker)| hand_on(&mut all, own, taker)).count() > 0 {}
    Ok(all)
}

/// Returns whether anything was learnt.
fn hand_on(all: &mut Map<Slot, Parameter>, own: &Slot, taker: &Slot) -> bool {
    let (before, other) = (all[own].clone(), all[taker].clone());
    let chain = before.chain.min(other.chain);
    if !other.tests.is_empty() {
        (all[own].chain, all[taker].chain) = (chain, chain);
    }
    let after = &mut all[own];
    after.is_symbol |= other.is_symbol;
    after.tests.extend(other.tests.iter().cloned());
    (after.is_symbol, after.tests.len()) != (before.is_symbol, before.tests.len())
        || !other.tests.is_empty() && before.chain != other.chain
}

fn names(parameters: &Map<Slot, Parameter>) -> Map<(usize, Test), String> {
    let (mut names, mut taken) = (Map::default(), Set::default());
    for (chain, test) in
        parameters.values().flat_map(|it| it.tests.iter().map(|test| (it.chain, test)))
    {
        let (Test::Equals(text) | Test::Matches(text)) = test;
        let mut wanted =
            text.to_upper_camel_case().replace(|c: char| !c.is_ascii_alphanumeric(), "");
        if !wanted.starts_with(char::is_alphabetic) || wanted == "Self" {
            wanted.insert_str(0, "Flag");
        }
        names
            .entry((chain, test.clone()))
            .or_insert_with(|| super::terminals::fresh(&wanted, &mut taken));
    }
    names
}

fn passes(text: &str, test: &Test) -> bool {
    match test {
        Test::Equals(wanted) => text == wanted,
        Test::Matches(pattern) => Regex::new(pattern).is_ok_and(|it| it.is_match(text)),
    }
}

impl Flags {
    /// Each argument of a use of a macro, with its parameter.
    fn arguments<'s>(
        &'s self,
        symbol: &'s Symbol,
    ) -> impl Iterator<Item = (&'s Symbol, &'s Parameter)> {
        let parameter = |index| self.parameters.get(&(symbol.name()?.to_owned(), index));
        symbol
            .children()
            .into_iter()
            .enumerate()
            .filter_map(move |(index, it)| Some((it, parameter(index)?)))
    }

    fn flagged_rules(&self, file: &File) -> Set<String> {
        let rules: Map<&str, &Rule> = file.rules().map(|it| (it.1.name.as_str(), it.1)).collect();
        let turns_on = |symbol: &&Symbol| {
            self.arguments(symbol).any(|(argument, parameter)| {
                matches!(&argument.kind, SymbolKind::Quoted(Terminal::Literal(text)) if parameter.tests.iter().any(|it| passes(text, it)))
            })
        };
        let mut pending: Vec<&Symbol> = Vec::new();
        rules
            .values()
            .flat_map(|rule| rule.symbols())
            .filter(turns_on)
            .for_each(|it| it.add_to(&mut pending));
        let mut flagged = Set::default();
        while let Some(symbol) = pending.pop() {
            let rule = symbol.name().and_then(|name| rules.get(name));
            pending.extend(
                rule.filter(|rule| flagged.insert(rule.name.clone()))
                    .into_iter()
                    .flat_map(|it| it.symbols()),
            );
        }
        flagged
    }

    fn rewrite(&self, rule: &mut Rule) -> Outcome<()> {
        let own: Vec<&Parameter> = (0..rule.parameters.len())
            .map(|it| &self.parameters[&(rule.name.clone(), it)])
            .collect();
        let mut chains = Set::default();
        if !own.iter().filter(|it| !it.tests.is_empty()).all(|it| chains.insert(it.chain)) {
            return Err(tangle(&rule.name_range));
        }
        let (original, mut outcome) = (rule.clone(), Ok(()));
        for alternative in rule.alternatives.all.iter_mut().map(|noted| &mut noted.it) {
            alternative.when = alternative.condition.take().and_then(|condition| {
                let index = original.parameters.iter().position(|it| *it == condition.parameter)?;
                let name = &self.names[&(own[index].chain, condition.test)];
                Some(format!("{}{name}", if condition.must_hold { "" } else { "!" }))
            });
            for part in &mut alternative.parts {
                // Inside the arguments of a use that sets flags, those may be on too.
                let mut may_be_on = self.flagged.contains(&original.name);
                part.symbol.visit_mut(&mut |symbol| {
                    outcome =
                        outcome.clone().and(self.rewrite_use(symbol, &original, &mut may_be_on));
                });
            }
        }
        let mut kept = own.iter().map(|it| it.is_symbol);
        rule.parameters.retain(|_| kept.next() == Some(true));
        outcome
    }

    fn rewrite_use(&self, symbol: &mut Symbol, within: &Rule, may_be_on: &mut bool) -> Outcome<()> {
        let mut new_settings = Vec::new();
        for (argument, parameter) in self.arguments(symbol).filter(|it| !it.1.tests.is_empty()) {
            if within.parameter(argument).is_some() {
                continue;
            }
            let SymbolKind::Quoted(Terminal::Literal(text)) = &argument.kind else {
                return Err(Problem::new(
                    &argument.range,
                    "a condition tests this argument, so it must be a \"literal\"",
                ));
            };
            if self.hands_on(symbol, within, parameter.chain) {
                return Err(tangle(&symbol.range));
            }
            for test in parameter.tests.iter().filter(|test| *may_be_on || passes(text, test)) {
                let sign = if passes(text, test) { '+' } else { '-' };
                new_settings
                    .push(format!("{sign}{}", self.names[&(parameter.chain, test.clone())]));
            }
        }
        *may_be_on |= !new_settings.is_empty();
        if let SymbolKind::Name { name, arguments, settings } = &mut symbol.kind {
            let mut kept = (0..).map(|index| {
                self.parameters.get(&(name.clone(), index)).is_none_or(|it| it.is_symbol)
            });
            arguments.retain(|_| kept.next() == Some(true));
            *settings = new_settings;
        }
        Ok(())
    }

    /// Whether the rule hands on its own parameter of this chain, somewhere in the symbol.
    fn hands_on(&self, symbol: &Symbol, within: &Rule, chain: usize) -> bool {
        let mut all = Vec::new();
        symbol.add_to(&mut all);
        let mut arguments = all.into_iter().flat_map(|it| self.arguments(it));
        arguments.any(|(it, taker)| {
            taker.chain == chain && !taker.tests.is_empty() && within.parameter(it).is_some()
        })
    }
}

fn tangle(range: &std::ops::Range<usize>) -> Problem {
    Problem::new(
        range,
        "this needs two answers to one macro's condition at once, which flags cannot hold",
    )
    .help("give one of the two uses a copy of that macro")
}
