//! Says what each name stands for, and reports those that are unknown, doubled or misused. All
//! rules are checked, also those that no entry reaches.

use super::flags::{self, Flags};
use super::textless;
use super::tokens::Tokens;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{LevelId, Textless, TokenId};
use crate::util::{Id, Map, text::counted};
use crate::written::{self, Alternative, Dialect, Expr, ExprKind, Literal, Mark, Name, Rule};

/// The most parts in one alternative or group.
const MAX_PARTS: usize = 1_000;

pub struct Scope<'w> {
    pub written: &'w written::Grammar,
    pub tokens: Tokens<'w>,
    /// For each rule, the flags that make a difference to it.
    pub heeded: Vec<Flags>,
    rules: Map<&'w str, usize>,
    /// A precedence line may name things that no rule uses, so they are not looked up as tokens.
    levels: Map<LevelKey<'w>, LevelId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LevelKey<'w> {
    Token(TokenId),
    Name(&'w str),
    Literal(&'w Literal),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Parameter(usize),
    Token(TokenId),
    Rule(usize),
    BuiltIn(BuiltIn),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BuiltIn {
    List,
    List1,
    Trailing,
    Spanned,
    Mark(Mark),
}

const BUILT_INS: [(&str, BuiltIn); 4] = [
    ("list", BuiltIn::List),
    ("list1", BuiltIn::List1),
    ("trailing", BuiltIn::Trailing),
    ("spanned", BuiltIn::Spanned),
];

pub fn resolve<'w>(written: &'w written::Grammar, diagnostics: &mut Diagnostics) -> Scope<'w> {
    let tokens = Tokens::declare(written, diagnostics);
    let (heeded, rules, levels) = Default::default();
    let mut scope = Scope { written, tokens, heeded, rules, levels };
    scope.declare_rules(diagnostics);
    scope.check_skip_names(diagnostics);
    flags::declare(written, diagnostics);
    for rule in &written.rules {
        for alternative in &rule.alternatives {
            scope.check_parts(rule, alternative, diagnostics);
        }
    }
    scope.declare_levels(diagnostics);
    scope.declare_softs(diagnostics);
    textless::declare_implied(&mut scope, diagnostics);
    textless::declare_brackets(&mut scope, diagnostics);
    for rule in &written.rules {
        for alternative in &rule.alternatives {
            scope.check_attributes(rule, alternative, diagnostics);
        }
    }
    scope.heeded = flags::heeded(&scope);
    scope
}

impl<'w> Scope<'w> {
    /// What `name` stands for inside `rule`.
    pub fn meaning(&self, rule: &Rule, name: &str) -> Option<Meaning> {
        if let Some(index) = rule.parameters.iter().position(|parameter| parameter.text == name) {
            return Some(Meaning::Parameter(index));
        }
        if let Some(&rule) = self.rules.get(name) {
            return Some(Meaning::Rule(rule));
        }
        if let Some(token) = self.token_named(name) {
            return Some(Meaning::Token(token));
        }
        let built_in = BUILT_INS.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
        built_in.or(Mark::named(name).map(BuiltIn::Mark)).map(Meaning::BuiltIn)
    }

    /// The token that a literal or a name stands for.
    pub fn token(&self, expr: &Expr) -> Option<TokenId> {
        match &expr.kind {
            ExprKind::Literal(literal) => self.tokens.by_literal.get(literal).copied(),
            ExprKind::Name(name, _) => self.token_named(name),
            _ => None,
        }
    }

    /// The level that a literal or a name stands on.
    pub fn level(&self, expr: &'w Expr) -> Option<LevelId> {
        self.levels.get(&self.level_key(expr)?).copied()
    }

    fn token_named(&self, name: &str) -> Option<TokenId> {
        self.tokens.by_name.get(name).copied().or(match name {
            "error" => Some(TokenId::ERROR),
            // No `grammar!` can spell this name, but yacc's `YYEOF` is read as it.
            "$" => Some(TokenId::END),
            _ => None,
        })
    }

    fn level_key(&self, expr: &'w Expr) -> Option<LevelKey<'w>> {
        match (self.token(expr), &expr.kind) {
            (Some(token), _) => Some(LevelKey::Token(token)),
            (None, ExprKind::Literal(literal)) => Some(LevelKey::Literal(literal)),
            (None, ExprKind::Name(name, _)) => Some(LevelKey::Name(name)),
            (None, _) => None,
        }
    }

    fn declare_rules(&mut self, diagnostics: &mut Diagnostics) {
        for (index, rule) in self.written.rules.iter().enumerate() {
            let name = rule.name.text.as_str();
            let mut error = |title| diagnostics.push(Diagnostic::error(rule.name.place, title));
            if *self.rules.entry(name).or_insert(index) != index {
                error(format!("the rule `{name}` is defined twice"));
            } else if self.tokens.by_name.contains_key(name) {
                error(format!("`{name}` is both a token and a rule"));
            }
            if rule.alternatives.is_empty() {
                error(format!("`{name}` has no alternatives; the empty one is written `()`"));
            }
            if rule.is_entry && !rule.parameters.is_empty() {
                error(format!("`{name}` has parameters, so it cannot be `pub`"));
            }
            for (index, parameter) in rule.parameters.iter().enumerate() {
                if rule.parameters[..index].iter().any(|earlier| earlier.text == parameter.text) {
                    let title = format!("the parameter `{}` is named twice", parameter.text);
                    diagnostics.push(Diagnostic::error(parameter.place, title));
                }
            }
        }
        if !self.written.rules.iter().any(|rule| rule.is_entry) {
            let error = Diagnostic::error(self.written.place, "the grammar has no entry point");
            diagnostics.push(error.help("write `pub rule` for the rule that a parse starts from"));
        }
    }

    fn skip_names(&self) -> impl Iterator<Item = &'w Name> {
        self.written.skips.iter().filter_map(|skip| skip.name.as_ref())
    }

    fn check_skip_names(&self, diagnostics: &mut Diagnostics) {
        for Name { text, place } in self.skip_names() {
            let other = match () {
                () if self.tokens.by_name.contains_key(text.as_str()) => "token",
                () if self.rules.contains_key(text.as_str()) => "rule",
                () => continue,
            };
            let title = format!("`{text}` is both a {other} and a skip");
            diagnostics.push(Diagnostic::error(*place, title));
        }
    }

    fn declare_levels(&mut self, diagnostics: &mut Diagnostics) {
        for (index, level) in self.written.levels.iter().enumerate() {
            for member in &level.members {
                let Some(key) = self.level_key(member) else { continue };
                let mut error = |title| diagnostics.push(Diagnostic::error(member.place, title));
                if matches!(key, LevelKey::Name(name) if self.rules.contains_key(name)) {
                    error(format!("{} is a rule; only tokens have precedence", quoted(member)));
                } else if self.levels.insert(key, LevelId::new(index)).is_some() {
                    error(format!("{} is given a precedence twice", quoted(member)));
                } else if let LevelKey::Token(token) = key {
                    self.tokens.all[token].level = Some(LevelId::new(index));
                }
            }
        }
    }

    fn declare_softs(&mut self, diagnostics: &mut Diagnostics) {
        for soft in &self.written.softs {
            let fallback = self.tokens.named(&soft.fallback, diagnostics);
            for keyword in &soft.keywords {
                if matches!(keyword.kind, ExprKind::Literal(_)) && self.token(keyword).is_none() {
                    let title = format!("no rule has the soft keyword {keyword}");
                    let help = "remove it from this list; it is an ordinary name as it is";
                    diagnostics.push(Diagnostic::unused(keyword.place, title).help(help));
                    continue;
                }
                let Some(token) = self.used_token(keyword, diagnostics) else { continue };
                let token = &mut self.tokens.all[token];
                token.is_fork = soft.is_fork;
                let mut error = |title| diagnostics.push(Diagnostic::error(keyword.place, title));
                if token.literal.is_none() {
                    error(format!("{} is no literal, so it cannot be soft", quoted(keyword)));
                } else if std::mem::replace(&mut token.fallback, fallback).is_some() {
                    error(format!("{} is declared soft twice", quoted(keyword)));
                }
            }
        }
    }

    fn check_parts(&mut self, rule: &Rule, alternative: &'w Alternative, out: &mut Diagnostics) {
        if alternative.parts.len() > MAX_PARTS {
            let title = format!("an alternative may have at most {MAX_PARTS} parts");
            out.push(Diagnostic::error(alternative.place, title));
        }
        flags::check(self.written, &alternative.conditions, out);
        for part in &alternative.parts {
            if part.binding.is_none() || self.mark(rule, &part.expr).is_none() {
                self.check(rule, &part.expr, out);
            }
        }
    }

    /// Whether the expression yields nothing among others: a literal, or a textless token.
    pub fn is_bare(&self, rule: &Rule, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Literal(_) => true,
            ExprKind::Name(name, _) => matches!(self.meaning(rule, name),
                Some(Meaning::Token(token)) if self.tokens.all[token].textless.is_some()),
            _ => false,
        }
    }

    pub fn mark(&self, rule: &Rule, expr: &Expr) -> Option<Mark> {
        let ExprKind::Name(name, arguments) = &expr.kind else { return None };
        let is_built_in = || matches!(self.meaning(rule, name), Some(Meaning::BuiltIn(_)));
        Mark::named(name).filter(|_| arguments.is_empty() && is_built_in())
    }

    fn check(&mut self, rule: &Rule, expr: &'w Expr, diagnostics: &mut Diagnostics) {
        match &expr.kind {
            ExprKind::Literal(literal) => _ = self.tokens.literal(literal, expr.place, diagnostics),
            ExprKind::Repeat(inner, _) => self.check(rule, inner, diagnostics),
            ExprKind::Flagged(inner, settings) => {
                flags::check(self.written, settings, diagnostics);
                self.check(rule, inner, diagnostics);
            }
            ExprKind::Group(branches) => {
                if branches.iter().any(|row| row.len() > MAX_PARTS) {
                    let title = format!("a group may have at most {MAX_PARTS} parts in a row");
                    diagnostics.push(Diagnostic::error(expr.place, title));
                }
                branches.iter().flatten().for_each(|inner| self.check(rule, inner, diagnostics));
            }
            ExprKind::Name(name, arguments) => {
                if self.meaning(rule, name).is_none() {
                    textless::use_built_in(self, name, expr.place, diagnostics);
                }
                diagnostics.extend(self.misuse(rule, expr, name, arguments.len()));
                arguments.iter().for_each(|inner| self.check(rule, inner, diagnostics));
            }
        }
    }

    fn misuse(&self, rule: &Rule, expr: &Expr, name: &str, given: usize) -> Option<Diagnostic> {
        let error = |title: String| Diagnostic::error(expr.place, title);
        let wanted = match self.meaning(rule, name) {
            None if self.skip_names().any(|skip| skip.text == name) => {
                let help = "declare it with `token` if the rules are to read it";
                return Some(error(format!("`{name}` is skipped, so no rule gets it")).help(help));
            }
            None if is_end_of_input(name) => {
                let help = "leave it out: a parser reads to the end of the input, unless it is `parse_prefix`";
                return Some(error(format!("there is no token `{name}`")).help(help));
            }
            None if name == "SOI" => {
                let help = "leave it out: a parser reads from the start of the input";
                return Some(error(format!("there is no token `{name}`")).help(help));
            }
            None => {
                let known = (rule.parameters.iter().map(|parameter| parameter.text.as_str()))
                    .chain(self.rules.keys().chain(self.tokens.by_name.keys()).copied())
                    .chain(BUILT_INS.map(|entry| entry.0))
                    .chain(Mark::ALL.map(Mark::name))
                    .chain(Textless::BUILT_INS.map(|entry| entry.0))
                    .chain(["error"]);
                return Some(error(format!("unknown rule or token `{name}`")).suggest(name, known));
            }
            Some(Meaning::BuiltIn(BuiltIn::Mark(_))) => {
                let help =
                    format!("write `at:{name}` among the parts of an alternative, or `spanned<X>`");
                return Some(error(format!("`{name}` can only be bound to a name")).help(help));
            }
            Some(Meaning::BuiltIn(BuiltIn::Spanned)) => 1,
            Some(Meaning::BuiltIn(_)) => 2,
            Some(Meaning::Rule(index)) => self.written.rules[index].parameters.len(),
            Some(Meaning::Parameter(_) | Meaning::Token(_)) => 0,
        };
        let takes = if wanted == 0 { "no arguments".into() } else { counted(wanted, "argument") };
        let error = (given != wanted)
            .then(|| error(format!("`{name}` takes {takes}, but has {given} here")))?;
        Some(match (wanted, expr.children().as_slice()) {
            (0, [chosen]) => error.help(format!(
                "to pick a value, as LALRPOP's `<{chosen}>` does, write `x:{chosen}` and `=> x`"
            )),
            _ => error,
        })
    }

    fn check_attributes(&self, rule: &Rule, alternative: &'w Alternative, out: &mut Diagnostics) {
        let is_parameter = |expr: &Expr| {
            matches!(&expr.kind, ExprKind::Name(name, _)
                if matches!(self.meaning(rule, name), Some(Meaning::Parameter(_))))
        };
        // yacc lets `%prec` name a token that has no level.
        if let Some(named) = &alternative.precedence
            && self.written.dialect == Dialect::Macro
            && self.level(named).is_none()
            && !is_parameter(named)
        {
            let members = self.written.levels.iter().flat_map(|level| &level.members);
            let members: Vec<String> = members.map(Expr::to_string).collect();
            let error =
                Diagnostic::error(named.place, format!("{} has no precedence", quoted(named)))
                    .suggest(&named.to_string(), members.iter().map(String::as_str))
                    .help(format!("to make a level for it, write `precedence {named};`"));
            out.push(error);
        }
        for token in alternative.shifts.iter().filter(|token| !is_parameter(token)) {
            self.used_token(token, out);
        }
    }

    /// The token that a declaration speaks of.
    pub fn used_token(&self, expr: &Expr, diagnostics: &mut Diagnostics) -> Option<TokenId> {
        let token = self.token(expr);
        if token.is_none() {
            let title = format!("{} is not a token of this grammar", quoted(expr));
            let known = self.tokens.all.iter().map(|token| token.name.as_str());
            diagnostics
                .push(Diagnostic::error(expr.place, title).suggest(&expr.to_string(), known));
        }
        token
    }
}

/// Whether other parser generators have this name for the end of the input.
fn is_end_of_input(name: &str) -> bool {
    ["EOF", "EOI", "YYEOF", "ENDMARKER"].iter().any(|it| it.eq_ignore_ascii_case(name))
}

/// A literal brings its own quotes.
fn quoted(expr: &Expr) -> String {
    match expr.kind {
        ExprKind::Literal(_) => expr.to_string(),
        _ => format!("`{expr}`"),
    }
}
