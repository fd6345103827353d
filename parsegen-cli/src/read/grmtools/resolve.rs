//! Tells the tokens of a grmtools file from its rules, and makes the grammar.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::method::Method;
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{
    self, Alternative, Case, Dialect, Expr, Input, Level, Literal, Matcher, Name, Part, Rule, Token,
};

use super::syntax::{self, File};
use super::{Rust, Symbol};
use crate::read::Source;

/// The rules that `%implicit_tokens` adds. No name in a file has a dash.
const IMPLICIT: &str = "implicit-tokens";
const IMPLICIT_START: &str = "implicit-start";

pub fn resolve(file: &File, source: &mut Source, out: &mut Diagnostics) -> written::Grammar {
    let mut resolver = Resolver {
        file,
        rules: file.rules.iter().map(|rule| rule.name.text).collect(),
        declared: file.tokens.iter().map(|token| token.text).collect(),
        tokens: Map::default(),
        source,
        out,
    };
    file.tokens.iter().for_each(|token| _ = resolver.token(token));
    let levels = file.levels.iter().map(|(range, associativity, members)| Level {
        place: resolver.source.place(range.clone()),
        associativity: *associativity,
        members: members.iter().map(|member| resolver.token(member)).collect(),
    });
    let levels = levels.collect();
    let mut rules = resolver.rules();
    resolver.add_entry(&mut rules);
    for (token, display) in &file.displays {
        if let Some(token) = resolver.tokens.get_mut(token.text) {
            token.display = Some(display.clone());
        }
    }
    let tokens = resolver.tokens.into_values().collect();
    source.grmtools = rust(file, source);
    written::Grammar {
        place: source.place(file.divider.clone()),
        dialect: Dialect::Grmtools,
        input: Input::Tokens,
        // Like Pager's method, which grmtools uses, it takes every LR(1) grammar.
        method: Method::Ielr,
        allowed_conflicts: file.expected.clone().map(|(counts, at)| (counts, source.place(at))),
        tokens,
        levels,
        rules,
        ..written::Grammar::default()
    }
}

fn rust(file: &File, source: &mut Source) -> Rust {
    let typed = |rule: &syntax::Rule| {
        Some((rule.name.text.to_owned(), rule.ty.or(file.action_type)?.to_owned()))
    };
    Rust {
        // Of several definitions of a rule, the first gives the type.
        types: file.rules.iter().rev().filter_map(typed).collect(),
        parameter: file.parameter.map(str::to_owned),
        generics: file.generics.map(str::to_owned),
        items: file.items.to_owned(),
        avoid_insert: file.avoid_insert.clone().map(|range| source.place(range)),
    }
}

struct Resolver<'r> {
    file: &'r File<'r>,
    rules: Set<&'r str>,
    /// By `%token`. Only these need no quotes in a rule.
    declared: Set<&'r str>,
    /// By their text, without quotes.
    tokens: Map<&'r str, Token>,
    source: &'r mut Source,
    out: &'r mut Diagnostics,
}

impl<'r> Resolver<'r> {
    /// A rule that is defined again gains alternatives.
    fn rules(&mut self) -> Vec<Rule> {
        let unused: Set<&str> = self.file.unused.iter().map(|symbol| symbol.text).collect();
        let mut rules: Map<&str, Rule> = Map::default();
        for syntax::Rule { name, alternatives, .. } in &self.file.rules {
            let place = self.source.place(name.range.clone());
            self.source.allowed.extend(unused.contains(name.text).then_some(place));
            let fresh = || Rule::plain(Name { text: name.text.to_owned(), place }, Vec::new());
            let rule = rules.entry(name.text).or_insert_with(fresh);
            rule.alternatives.extend(alternatives.iter().map(|it| self.alternative(it)));
        }
        rules.into_values().collect()
    }

    fn alternative(&mut self, alternative: &syntax::Alternative<'r>) -> Alternative {
        let syntax::Alternative { opener, symbols, precedence, action } = alternative;
        let ends = symbols.first().zip(symbols.last());
        let covered =
            ends.map_or(opener.clone(), |(first, last)| first.range.start..last.range.end);
        let place = self.source.place(covered);
        self.source.foreign_actions.extend(action.clone().map(|code| (place, code)));
        let mut parts = Vec::new();
        for symbol in symbols {
            if symbol.is_quoted || self.declared.contains(symbol.text) {
                let token = self.token(symbol);
                let implicit = Expr::name(token.place, IMPLICIT);
                parts.push(token.into());
                parts.extend((!self.file.implicit.is_empty()).then(|| implicit.into()));
            } else {
                parts.push(self.rule(symbol).into());
            }
        }
        let precedence = precedence.as_ref().map(|token| self.token(token));
        Alternative { place, parts, precedence, ..Alternative::default() }
    }

    fn rule(&mut self, Symbol { text, range, .. }: &Symbol) -> Expr {
        let place = self.source.place(range.clone());
        if !self.rules.contains(text) {
            // Looking for a near name is slow, and helps little in a file full of errors.
            let known = self.rules.iter().copied().filter(|_| self.out.error_count() < 50);
            let error = Diagnostic::error(place, format!("`{text}` has no rules"));
            let help = "if it is a token, quote it or declare it with `%token`";
            self.out.push(error.suggest(text, known).help(help));
        }
        Expr::name(place, *text)
    }

    /// It is declared if it is new. It keeps its quotes only where it needs them.
    fn token(&mut self, &Symbol { text, ref range, .. }: &Symbol<'r>) -> Expr {
        let place = self.source.place(range.clone());
        let is_word = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !text.starts_with(char::is_numeric);
        let is_bare = is_word && !self.rules.contains(text);
        let name = match () {
            () if is_bare => text.to_owned(),
            () if text.contains('\'') => format!("\"{text}\""),
            () => format!("'{text}'"),
        };
        let literal = || Matcher::Literal(Literal { text: text.to_owned(), case: Case::Exact });
        self.tokens.entry(text).or_insert_with(|| Token {
            place,
            name: Some(name.clone()),
            matcher: (!is_bare).then(literal),
            ..Token::default()
        });
        Expr::name(place, name)
    }

    /// Marks the start rule. Implicit tokens may come before it, as they may after each token.
    fn add_entry(&mut self, rules: &mut Vec<Rule>) {
        let start = self.file.start.as_ref().unwrap_or(&self.file.rules[0].name);
        let entry = self.rule(start);
        let Some(first) = self.file.implicit.first() else {
            rules.iter_mut().for_each(|rule| rule.is_entry = rule.name.text == start.text);
            return;
        };
        let place = self.source.place(first.range.clone());
        let rule = |name: &str, rows: Vec<Vec<Expr>>| {
            let alternative = |row: Vec<Expr>| {
                let parts = row.into_iter().map(Part::from).collect();
                Alternative { place, parts, ..Alternative::default() }
            };
            let name = Name { text: name.to_owned(), place };
            Rule::plain(name, rows.into_iter().map(alternative).collect())
        };
        let more = || Expr::name(place, IMPLICIT);
        let rows = self.file.implicit.iter().map(|token| vec![self.token(token), more()]);
        rules.push(rule(IMPLICIT, rows.chain([Vec::new()]).collect()));
        rules.push(Rule { is_entry: true, ..rule(IMPLICIT_START, vec![vec![more(), entry]]) });
    }
}
