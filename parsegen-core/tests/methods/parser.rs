//! A grammar's text to a parser that runs on the runtime's drivers. Tokens are single characters,
//! and recipes are evaluated to values of the form that [`crate::reference`] gives.

use std::collections::BTreeSet;

use parsegen_compile::run::{self, Move};
use parsegen_core::analysis::{Analysis, analyze};
use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::grammar::{Grammar, ProductionId, TokenId};
use parsegen_core::lower::{Sugar, lower};
use parsegen_core::method::Method;
use parsegen_core::recipe::Value;
use parsegen_core::written;

use crate::reference::Parse;

/// Reads the body of a `grammar!`. What stands before `mod:` is the module's attributes.
pub fn read(body: &str) -> written::Grammar {
    let (attributes, body) = body.split_once("mod:").unwrap_or(("", body));
    let module = parsegen_syntax::read(format!("{attributes} mod g {{ {body} }}").parse().unwrap());
    assert!(!module.diagnostics.has_errors(), "{body}\n{:?}", module.diagnostics);
    module.grammar
}

pub fn lowered(written: &written::Grammar) -> Option<Grammar> {
    lower(written, Sugar::SpelledOut, &mut Diagnostics::default())
}

/// The table, conflicts and all, or else the errors.
pub fn analysis(written: &written::Grammar, method: Method) -> Result<Analysis, String> {
    let mut diagnostics = Diagnostics::default();
    let analysis = analyze(&written::Grammar { method, ..written.clone() }, &mut diagnostics);
    let errors = diagnostics.into_sorted().into_iter().filter(|it| it.is_error());
    analysis.ok_or_else(|| errors.map(|it| it.message()).collect::<Vec<_>>().join("\n"))
}

#[derive(Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the token.
    pub at: usize,
    /// `$` is the end of the input.
    pub expected: BTreeSet<char>,
}

pub struct Parser {
    pub analysis: Analysis,
    driver: run::Parser,
    /// For each action: `rule.alternative`.
    actions: Vec<String>,
}

impl Parser {
    /// `None` if the method does not take the grammar.
    pub fn new(written: &written::Grammar, method: Method) -> Option<Self> {
        let allowed = written.allowed_conflicts.unwrap_or_default().0;
        let analysis = analysis(written, method).ok().filter(|it| it.table.is_usable(allowed))?;
        let mut actions = vec![String::new(); analysis.grammar.actions.len()];
        for rule in &written.rules {
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                for (name, action) in actions.iter_mut().zip(&analysis.grammar.actions) {
                    if alternative.action == Some(action.body) {
                        *name = format!("{}.{index}", rule.name.text);
                    }
                }
            }
        }
        Some(Self { driver: run::Parser::new(written, &analysis, None), analysis, actions })
    }

    /// The characters that are tokens of this grammar.
    pub fn alphabet(&self) -> Vec<char> {
        let grammar = &self.analysis.grammar;
        grammar.token_ids().skip(2).map(|token| letter(grammar, token)).collect()
    }

    pub fn parse(&self, text: &str) -> Result<Parse, Rejection> {
        self.parse_from(0, text)
    }

    pub fn parse_from(&self, entry: usize, text: &str) -> Result<Parse, Rejection> {
        let grammar = &self.analysis.grammar;
        let token = |c| grammar.token_ids().skip(2).find(|&id| letter(grammar, id) == c).unwrap();
        let tokens: Vec<TokenId> = text.chars().map(token).collect();
        let (mut stack, mut actions) = (Vec::new(), Vec::new());
        let outcome = self.driver.parse_tokens(entry, &tokens, |each| match each {
            Move::Shift { token, .. } => stack.push(letter(grammar, token).to_string()),
            Move::Reduce { production, .. } => self.reduce(production, &mut stack, &mut actions),
            Move::Predict { .. } => {}
        });
        outcome.map_err(|error| {
            // A literal shows in backticks.
            let letter = |shown: String| shown.trim_matches('`').parse().unwrap_or('$');
            let expected = error.expected().map(|token| letter(token.to_string())).collect();
            Rejection { at: error.span().start, expected }
        })?;
        assert_eq!(stack.len(), 1);
        Ok(Parse { value: stack.remove(0), actions })
    }

    fn reduce(&self, id: ProductionId, stack: &mut Vec<String>, actions: &mut Vec<String>) {
        let grammar = &self.analysis.grammar;
        let production = &grammar.productions[id];
        let symbols = stack.split_off(stack.len() - production.symbols.len());
        let mut frame = Frame { grammar, symbols, calls: Vec::new() };
        for call in &production.recipe.calls {
            frame.calls.push(format!(
                "{}({})",
                self.actions[call.action],
                frame.all(&call.arguments)
            ));
        }
        stack.push(frame.value(&production.recipe.value));
        actions.append(&mut frame.calls);
    }
}

pub fn letter(grammar: &Grammar, token: TokenId) -> char {
    grammar.tokens[token].literal.as_ref().map_or('$', |literal| literal.text.parse().unwrap())
}

struct Frame<'a> {
    grammar: &'a Grammar,
    symbols: Vec<String>,
    calls: Vec<String>,
}

impl Frame<'_> {
    fn all(&self, values: &[Value]) -> String {
        values.iter().map(|value| self.value(value)).collect::<Vec<_>>().join(" ")
    }

    fn value(&self, value: &Value) -> String {
        match value {
            Value::Unit => "()".to_owned(),
            Value::Symbol(index) => self.symbols[*index].clone(),
            Value::Call(index) => self.calls[*index].clone(),
            Value::Literal(token) => letter(self.grammar, *token).to_string(),
            Value::None => "None".to_owned(),
            Value::Some(inner) => format!("Some({})", self.value(inner)),
            Value::EmptyVec => "[]".to_owned(),
            Value::Push(list, item) => match self.value(list).strip_suffix(']') {
                Some("[") | None => format!("[{}]", self.value(item)),
                Some(list) => format!("{list} {}]", self.value(item)),
            },
            // A tab ends each field. Only tails have their fields taken, and these do not nest.
            Value::Tuple(fields) => fields.iter().map(|field| self.value(field) + "\t").collect(),
            Value::Field(index, field) => {
                self.symbols[*index].split('\t').nth(*field).unwrap().into()
            }
            Value::Checked(inner, ..) => self.value(inner),
            Value::Span(_) | Value::Location(..) => unreachable!("no test binds a span"),
        }
    }
}
