//! Writes the Rust source of an imported grammar.

use parsegen_core::diagnostic::Place;
use parsegen_core::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, TokenId};
use parsegen_core::method::{Counts, Method};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{AlternativeId, Dialect, Expr, ExprKind};

use super::actions::{Translator, binding};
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
    let (names, place) = (Names::new(document), document.grammar.place);
    let listing = Listing::default();
    let translator = Translator::new(document);
    let mut printer = Printer { document, grammar, names, translator, actions, listing, place };
    let tokens = printer.tokens();
    printer.token_enum(&tokens);
    printer.line(0, "parsegen::grammar! {");
    printer.attributes(attributes);
    let (module, signature) =
        (names::module(&document.source.name), printer.translator.signature());
    printer.line(1, format!("pub mod {module}{signature} {{"));
    printer.extern_block(&tokens);
    printer.levels(&tokens);
    view::rules(grammar).for_each(|rule| printer.rule(rule));
    printer.line(1, "}");
    printer.line(0, "}");
    if !document.source.grmtools.items.is_empty() {
        printer.place = place;
        printer.line(0, "");
        document.source.grmtools.items.lines().for_each(|line| printer.line(0, line));
    }
    printer.listing
}

struct Printer<'a> {
    document: &'a Document,
    grammar: &'a Grammar,
    names: Names,
    translator: Translator<'a>,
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
        self.line(0, format!("pub enum {} {{", self.names.token_enum));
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
        // Only grmtools lets a file say what errors call a token.
        let declared = self
            .document
            .grammar
            .tokens
            .iter()
            .filter(|_| self.document.grammar.dialect == Dialect::Grmtools);
        let displays: Map<_, _> =
            declared.filter_map(|it| it.name.as_deref().zip(it.display.as_ref())).collect();
        let token_enum = self.names.token_enum;
        self.line(2, format!("extern {token_enum} {{"));
        for &token in tokens {
            let spelling = self.names.symbols[token].clone();
            let alias = aliases.get(token).filter(|_| !spelling.starts_with('"'));
            if let Some(display) = displays.get(token).or(alias) {
                self.line(3, format!("#[display({display:?})]"));
            }
            self.line(3, format!("{spelling} = {token_enum}::{},", self.names.variants[token]));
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

    /// As it was written, with its options, groups and repetition.
    fn rule(&mut self, id: RuleId) {
        let rule = &self.grammar.rules[id];
        let RuleKind::Written(index) = rule.kind else { return };
        let written = &self.document.grammar.rules[index];
        let (visibility, name) =
            (if written.is_entry { "pub " } else { "" }, self.spelling(&rule.name));
        let ty = match self.actions {
            Actions::Comments => self.translator.ty(written),
            Actions::Counting => Some("usize".to_owned()),
        };
        let annotation = ty.as_ref().map(|ty| format!(": {ty}")).unwrap_or_default();
        self.place = rule.place;
        self.line(0, "");
        self.line(2, format!("{visibility}rule {name}{annotation} {{"));
        let mut levels: Map<AlternativeId, Option<&Expr>> = Map::default();
        for &production in &rule.productions {
            let level = levels.entry(self.grammar.productions[production].alternative).or_default();
            *level = level.or(self.precedence(production));
        }
        levels.into_iter().for_each(|(id, level)| self.alternative(id, level, ty.as_deref()));
        self.line(2, "}");
    }

    fn alternative(&mut self, id: AlternativeId, level: Option<&Expr>, ty: Option<&str>) {
        let alternative = self.document.grammar.alternative(id);
        self.place = alternative.place;
        let mut words = Vec::new();
        if let Some(level) = level {
            words.push(format!("#[prec({})]", self.spelling(&level.to_string())));
        }
        match alternative.weight {
            0 => {}
            1 => words.push("#[prefer]".to_owned()),
            weight => words.push(format!("#[prefer({weight})]")),
        }
        let action = ty.and_then(|ty| match self.actions {
            Actions::Comments => self.translator.action(ty, alternative),
            Actions::Counting => Some(self.translator.counting(alternative)),
        });
        for (position, part) in (1..).zip(&alternative.parts) {
            let expr = self.respelled(&part.expr);
            let is_bound = action.as_ref().is_some_and(|action| action.used.contains(&position));
            words.push(if is_bound {
                format!("{}:{expr}", binding(position))
            } else {
                expr.to_string()
            });
        }
        words.extend(alternative.parts.is_empty().then(|| "()".to_owned()));
        if let Some(action) = action {
            return self.code(&format!("{} => {},", words.join(" "), action.code));
        }
        let text = words.join(" ") + if ty.is_some() { " => todo!()," } else { "," };
        let code = self.document.source.foreign_action(alternative.place).map(comment);
        match &code.unwrap_or_default()[..] {
            [only] if text.len() + only.len() < 88 => self.line(3, format!("{text} {only}")),
            lines => [&text].into_iter().chain(lines).for_each(|line| self.line(3, line)),
        }
    }

    /// An alternative with its action. It is indented anew, unless a string may span its lines.
    fn code(&mut self, code: &str) {
        if code.lines().any(|line| line.matches('"').count() % 2 == 1) {
            let depths = std::iter::once(3).chain(std::iter::repeat(0));
            depths.zip(code.lines()).for_each(|(depth, line)| self.line(depth, line));
        } else {
            at_margin(code).into_iter().for_each(|line| self.line(3, line));
        }
    }

    fn respelled(&self, expr: &Expr) -> Expr {
        let row = |row: &Vec<Expr>| row.iter().map(|expr| self.respelled(expr)).collect();
        let kind = match &expr.kind {
            ExprKind::Repeat(inner, repeat) => {
                ExprKind::Repeat(self.respelled(inner).into(), *repeat)
            }
            ExprKind::Group(rows) => ExprKind::Group(rows.iter().map(row).collect()),
            _ => return Expr::name(expr.place, self.spelling(&expr.to_string())),
        };
        Expr { place: expr.place, kind }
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
    let code = code.replace('\t', "    ").replace(|c| c != '\n' && is_unsafe(c), "?");
    at_margin(&code).into_iter().map(|line| format!("// {line}")).collect()
}

/// The lines, less the indentation that all after the first share.
fn at_margin(code: &str) -> Vec<&str> {
    let indent = |line: &str| line.find(|c| c != ' ' && c != '\t');
    let margin = code.lines().skip(1).filter_map(indent).min().unwrap_or(0);
    code.lines().map(|line| &line[indent(line).unwrap_or(0).min(margin)..]).collect()
}
