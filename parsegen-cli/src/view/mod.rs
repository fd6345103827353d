//! The parts that commands draw their results with.

pub mod dot;
mod grid;
pub mod lr;
pub mod tables;

use anstyle::{AnsiColor, Style};
use parsegen_core::grammar::{Grammar, ProductionId, Rule, RuleId, RuleKind, TokenId, TokenSet};
use parsegen_core::method::Counts;
use parsegen_core::util::{Id, text::counted};

use crate::read::Colour;

pub use grid::{Cell, Grid, Rules, padded};

/// What a piece of text is, which decides its colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Plain,
    Heading,
    Faint,
    Rule,
    Token,
    Good,
    Notice,
    Bad,
}

impl Ink {
    pub fn paint(self, text: &str, colour: Colour) -> String {
        let style = match self {
            _ if colour == Colour::Off || text.is_empty() => Style::new(),
            Self::Plain => Style::new(),
            Self::Heading => Style::new().bold(),
            Self::Faint => Style::new().dimmed(),
            Self::Rule => AnsiColor::Cyan.on_default(),
            Self::Token => AnsiColor::Green.on_default(),
            Self::Good => AnsiColor::Green.on_default().bold(),
            Self::Notice => AnsiColor::Yellow.on_default().bold(),
            Self::Bad => AnsiColor::Red.on_default().bold(),
        };
        format!("{style}{text}{style:#}")
    }
}

/// The tokens in the order of a table's columns: as declared, with the end of the input last.
pub fn in_order(tokens: &TokenSet) -> Vec<TokenId> {
    let mut ordered: Vec<TokenId> = tokens.iter().collect();
    ordered.sort_by_key(|&token| token == TokenId::END);
    ordered
}

pub fn token_names<'g>(grammar: &'g Grammar, tokens: &TokenSet) -> Vec<&'g str> {
    in_order(tokens).into_iter().map(|token| grammar.tokens[token].name.as_str()).collect()
}

/// All rules but the start rules.
pub fn rules(grammar: &Grammar) -> impl Iterator<Item = RuleId> {
    grammar.rule_ids().filter(|&rule| grammar.rules[rule].kind != RuleKind::Start)
}

/// Whether it is neither a helper nor the rule that stands for one of yacc's mid-rule actions.
pub fn is_named_by_user(rule: &Rule) -> bool {
    !rule.kind.is_helper() && !rule.name.starts_with("$@")
}

/// All productions but those of the start rules.
pub fn productions(grammar: &Grammar) -> impl Iterator<Item = ProductionId> {
    grammar.production_ids().take(grammar.productions.len() - grammar.entries.len())
}

/// Books number productions from 1.
pub fn number(production: ProductionId) -> usize {
    production.index() + 1
}

/// `no conflicts`, `1 shift/reduce and 2 reduce/reduce conflicts`.
pub fn conflict_counts(counts: Counts) -> String {
    match (counts.shift_reduce, counts.reduce_reduce) {
        (0, 0) => "no conflicts".to_owned(),
        (shifts, 0) => counted(shifts, "shift/reduce conflict"),
        (0, reduces) => counted(reduces, "reduce/reduce conflict"),
        (shifts, reduces) => format!("{shifts} shift/reduce and {reduces} reduce/reduce conflicts"),
    }
}
