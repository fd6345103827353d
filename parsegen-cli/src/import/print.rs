//! Writes the Rust source of an imported grammar.

use parsegen_core::diagnostic::Place;
use parsegen_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use parsegen_core::method::{Counts, Method};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{Dialect, Expr};

use super::names::{self, Names};
use super::{Actions, default_level};
use crate::read::Document;
use crate::view;

/// What the module's attributes depend on.
#[derive(Clone, Copy, Default)]
pub struct Attributes {
    pub conflicts: Counts,
    pub has_unused: bool,
}

/// Lines, each with the place in the original that it stands for.
#[derive(Default)]
pub struct Listing(Vec<(String, Place)>);

impl Listing {
    pub fn text(&self) -> String {
        self.0.iter().flat_map(|(line, _)| [line.trim_end(), "\n"]).collect()
    }

    /// Lines count from 1.
    pub fn origin(&self, line: usize) -> Place {
        self.0.get(line - 1).map(|line| line.1).unwrap_or_default()
    }
}

pub fn listing(
    document: &Document,
    grammar: &Grammar,
    actions: Actions,
    attributes: Attributes,
) -> Listing {
    let (names, place) = (Names::new(&document.grammar), document.grammar.place);
    let listing = Listing::default();
    let mut printer = Printer { document, grammar, names, actions, listing, place };
    let tokens = printer.tokens();
    printer.token_enum(&tokens);
    printer.line(0, "parsegen::grammar! {");
    printer.attributes(attributes);
    printer.line(1, format!("pub mod {} {{", names::module(&document.source.name)));
    printer.extern_block(&tokens);
    printer.levels(&tokens);
    view::rules(grammar).for_each(|rule| printer.rule(rule));
    printer.line(1, "}");
    printer.line(0, "}");
    printer.listing
}

struct Printer<'a> {
    document: &'a Document,
    grammar: &'a Grammar,
    names: Names,
    actions: Actions,
    listing: Listing,
    /// What the next lines stand for.
    place: Place,
}

impl<'a> Printer<'a> {
    /// The names of the tokens that stand in some rule.
    fn tokens(&self) -> Set<&'a str> {
        let grammar = self.grammar;
        let symbols = view::productions(grammar).flat_map(|id| &grammar.productions[id].symbols);
        let mut tokens: Vec<TokenId> = symbols.filter_map(|symbol| symbol.token()).collect();
        tokens.retain(|&token| token != TokenId::ERROR);
        tokens.sort();
        tokens.into_iter().map(|token| grammar.tokens[token].name.as_str()).collect()
    }

    fn token_enum(&mut self, tokens: &Set<&str>) {
        self.line(0, "/// What the lexer hands to the parser.");
        self.line(0, "#[derive(Clone, Debug, PartialEq)]");
        self.line(0, "pub enum Token {");
        for &token in tokens {
            self.line(1, format!("{},", self.names.variants[token]));
        }
        self.line(0, "}");
        self.line(0, "");
    }

    fn attributes(&mut self, Attributes { conflicts, has_unused }: Attributes) {
        let (grammar, method) = (self.grammar, self.document.grammar.method);
        if method != Method::default() {
            self.line(1, format!("#[algorithm({})]", method.keyword()));
        }
        let counts =
            [("shift_reduce", conflicts.shift_reduce), ("reduce_reduce", conflicts.reduce_reduce)];
        let given = counts.iter().filter(|(_, count)| *count > 0);
        let given: Vec<String> = given.map(|(key, count)| format!("{key} = {count}")).collect();
        if !given.is_empty() {
            self.line(1, format!("#[conflicts({})]", given.join(", ")));
        }
        if has_unused {
            self.line(1, "#[allow(unused)] // Some precedence declarations settle no conflict.");
        }
        let mut entries = grammar.entries.iter().map(|entry| self.symbol(Symbol::Rule(entry.rule)));
        if entries.any(|name| name.contains(char::is_uppercase) || name.contains("__")) {
            self.line(1, "#[allow(non_snake_case)]");
        }
    }

    fn extern_block(&mut self, tokens: &Set<&str>) {
        let declared = self.document.grammar.tokens.iter();
        let aliases = declared.filter_map(|it| Some((it.name.as_deref()?, &it.literal()?.text)));
        let aliases: Map<_, _> = aliases.collect();
        self.line(2, "extern Token {");
        for &token in tokens {
            let spelling = self.names.symbols[token].clone();
            if let Some(alias) = aliases.get(token).filter(|_| !spelling.starts_with('"')) {
                self.line(3, format!("#[display({alias:?})]"));
            }
            self.line(3, format!("{spelling} = Token::{},", self.names.variants[token]));
        }
        self.line(2, "}");
    }

    /// Leaves out the members that no rule mentions.
    fn levels(&mut self, tokens: &Set<&str>) {
        let named = view::productions(self.grammar).filter_map(|id| self.precedence(id));
        let named: Set<String> = named.map(Expr::to_string).collect();
        let is_needed = |name: &String| {
            tokens.contains(name.as_str()) || named.contains(name) || name == "error"
        };
        let start = self.listing.0.len();
        for level in &self.document.grammar.levels {
            let members = level.members.iter().map(Expr::to_string).filter(is_needed);
            let members: Vec<String> = members.map(|name| self.spelling(&name)).collect();
            if members.is_empty() {
                continue;
            }
            if self.listing.0.len() == start {
                self.line(0, "");
            }
            self.place = level.place;
            self.line(2, format!("{} {};", level.associativity.keyword(), members.join(" ")));
        }
    }

    fn rule(&mut self, id: RuleId) {
        let rule = &self.grammar.rules[id];
        let is_entry = self.grammar.entries.iter().any(|entry| entry.rule == id);
        let (visibility, name) =
            (if is_entry { "pub " } else { "" }, self.symbol(Symbol::Rule(id)));
        let ty = if self.actions == Actions::Counting { ": usize" } else { "" };
        self.place = rule.place;
        self.line(0, "");
        self.line(2, format!("{visibility}rule {name}{ty} {{"));
        rule.productions.iter().for_each(|&production| self.alternative(production));
        self.line(2, "}");
    }

    fn alternative(&mut self, id: ProductionId) {
        let production = &self.grammar.productions[id];
        self.place = production.place;
        let (mut words, mut terms) = (Vec::new(), vec!["1".to_owned()]);
        if let Some(level) = self.precedence(id) {
            words.push(format!("#[prec({})]", self.spelling(&level.to_string())));
        }
        match production.weight {
            0 => {}
            1 => words.push("#[prefer]".to_owned()),
            weight => words.push(format!("#[prefer({weight})]")),
        }
        for &symbol in &production.symbols {
            let mut word = self.symbol(symbol);
            if self.actions == Actions::Counting && symbol.rule().is_some() {
                word = format!("v{}:{word}", terms.len());
                terms.push(format!("v{}", terms.len()));
            }
            words.push(word);
        }
        words.extend(production.symbols.is_empty().then(|| "()".to_owned()));
        words.extend(
            (self.actions == Actions::Counting).then(|| format!("=> {}", terms.join(" + "))),
        );
        let text = words.join(" ") + ",";
        let code = self.document.source.foreign_action(production.place).map(comment);
        match &code.unwrap_or_default()[..] {
            [only] if text.len() + only.len() < 88 => self.line(3, format!("{text} {only}")),
            lines => [&text].into_iter().chain(lines).for_each(|line| self.line(3, line)),
        }
    }

    /// What `%prec` names, if that changes the production's level.
    fn precedence(&self, id: ProductionId) -> Option<&'a Expr> {
        let production = &self.grammar.productions[id];
        let named = self.document.grammar.alternative(production.alternative).precedence.as_ref();
        named.filter(|_| {
            production.level.is_some() && production.level != default_level(self.grammar, id)
        })
    }

    fn symbol(&self, symbol: Symbol) -> String {
        self.spelling(self.grammar.name(symbol))
    }

    fn spelling(&self, name: &str) -> String {
        let is_built_in = name == "error" && self.document.grammar.dialect == Dialect::Yacc;
        match self.names.symbols.get(name) {
            _ if is_built_in => name.to_owned(),
            Some(spelling) => spelling.clone(),
            // In BNF, a name that stands only in `%prec` is no token.
            None => format!("{name:?}"),
        }
    }

    fn line(&mut self, depth: usize, text: impl AsRef<str>) {
        self.listing.0.push(("    ".repeat(depth) + text.as_ref(), self.place));
    }
}

/// Foreign code as line comments, moved to the left margin.
fn comment(code: &str) -> Vec<String> {
    // The compiler refuses characters that change the direction of text, even in comments.
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let lines: Vec<String> =
        code.lines().map(|line| line.replace('\t', "    ").replace(is_unsafe, "?")).collect();
    let indent = |line: &String| line.find(|c| c != ' ');
    let margin = lines.iter().skip(1).filter_map(indent).min().unwrap_or(0);
    let moved = |line: &String| format!("// {}", &line[indent(line).unwrap_or(0).min(margin)..]);
    lines.iter().map(moved).collect()
}
