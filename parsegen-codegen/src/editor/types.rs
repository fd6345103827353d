//! The types of rules and of their parts, as far as they can be told in a grammar that may be wrong.
//! What is not known is `_`.

use parsegen_core::grammar::Textless;
use parsegen_core::util::Map;
use parsegen_core::written::{Expr, ExprKind, Input, Mark, Repeat, Rule, Token};
use proc_macro2::{Ident, TokenStream};

use crate::context::Context;
use crate::replace::replace;

/// In characters. Each use of a rule with parameters may double the length of a type.
const MAX_LENGTH: usize = 2_000;

pub struct Types<'c> {
    context: &'c Context<'c>,
    /// The first of each name.
    pub rules: Map<&'c str, &'c Rule>,
    pub tokens: Map<&'c str, &'c Token>,
    /// For a rule with parameters, their types where it is first used.
    arguments: Map<&'c str, Vec<TokenStream>>,
}

impl<'c> Types<'c> {
    pub fn new(context: &'c Context) -> Self {
        let (written, (rules, tokens, arguments)) = (&context.module.grammar, Default::default());
        let mut types = Self { context, rules, tokens, arguments };
        for rule in &written.rules {
            types.rules.entry(&rule.name.text).or_insert(rule);
        }
        for token in &written.tokens {
            token.name.iter().for_each(|name| _ = types.tokens.entry(name).or_insert(token));
        }
        if written.rules.iter().any(|rule| !rule.parameters.is_empty()) {
            types.find_arguments();
        }
        types
    }

    fn find_arguments(&mut self) {
        let plain = self.rules.values().filter(|rule| rule.parameters.is_empty());
        let mut pending: Vec<&Rule> = plain.rev().copied().collect();
        while let Some(within) = pending.pop() {
            for expr in within.exprs() {
                if let ExprKind::Name(name, arguments) = &expr.kind
                    && !arguments.is_empty()
                    && !self.arguments.contains_key(name.as_str())
                    && let Some(&rule) = self.rules.get(name.as_str())
                {
                    let arguments = arguments.iter().map(|it| self.of(it, within)).collect();
                    self.arguments.insert(name, arguments);
                    pending.push(rule);
                }
            }
        }
    }

    pub fn of_token(&self, token: &Token) -> TokenStream {
        token.ty.map_or_else(|| self.of_plain_token(), |ty| self.context.code(ty).clone())
    }

    /// A hover shows it as it is written here.
    fn of_plain_token(&self) -> TokenStream {
        match self.context.module.grammar.input {
            Input::Str => code!(&'input str),
            Input::Bytes => code!(&'input [u8]),
            Input::Tokens => code!(()),
        }
    }

    /// As its actions see it.
    pub fn of_rule(&self, rule: &Rule) -> TokenStream {
        self.of_instance(rule, self.arguments_of(rule))
    }

    fn arguments_of(&self, rule: &Rule) -> &[TokenStream] {
        self.arguments.get(rule.name.text.as_str()).map_or(&[], Vec::as_slice)
    }

    fn of_instance(&self, rule: &Rule, arguments: &[TokenStream]) -> TokenStream {
        let Some(ty) = rule.ty.map(|ty| self.context.code(ty).clone()) else { return code!(()) };
        if rule.parameters.is_empty() {
            return ty;
        }
        let ty = replace(ty, &|name: &Ident, starts_path| {
            let ty = argument(rule, arguments, &name.to_string())?;
            Some(if starts_path { code!(<#ty>) } else { ty })
        });
        if ty.to_string().len() > MAX_LENGTH { code!(_) } else { ty }
    }

    pub fn of(&self, expr: &Expr, within: &Rule) -> TokenStream {
        match &expr.kind {
            ExprKind::Literal(literal) => {
                let mut declared = self.context.module.grammar.tokens.iter();
                let token = declared.find(|it| it.ty.is_some() && it.literal() == Some(literal));
                token.map_or_else(|| self.of_plain_token(), |token| self.of_token(token))
            }
            ExprKind::Flagged(inner, _) => self.of(inner, within),
            ExprKind::Repeat(inner, repeat) => {
                let inner = self.of(inner, within);
                match repeat {
                    Repeat::Optional => code!(self::__pg::Option<#inner>),
                    Repeat::Star | Repeat::Plus => code!(self::__pg::Vec<#inner>),
                }
            }
            ExprKind::Group(rows) => self.of_row(&rows[0], within),
            ExprKind::Name(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|it| self.of(it, within)).collect();
                self.of_name(name, &arguments, within)
            }
        }
    }

    fn of_row(&self, row: &[Expr], within: &Rule) -> TokenStream {
        let is_kept = |expr: &&Expr| row.len() == 1 || !self.is_bare(expr);
        match &row.iter().filter(is_kept).map(|it| self.of(it, within)).collect::<Vec<_>>()[..] {
            [only] => only.clone(),
            fields => code!((#(#fields,)*)),
        }
    }

    fn is_bare(&self, expr: &Expr) -> bool {
        let ExprKind::Name(name, _) = &expr.kind else {
            return matches!(expr.kind, ExprKind::Literal(_));
        };
        match self.tokens.get(name.as_str()) {
            Some(token) => token.implied.is_some(),
            None => is_textless(name) && !self.rules.contains_key(name.as_str()),
        }
    }

    fn of_name(&self, name: &str, arguments: &[TokenStream], within: &Rule) -> TokenStream {
        let Context { error, location, .. } = self.context;
        let declared = argument(within, self.arguments_of(within), name)
            .or_else(|| Some(self.of_instance(self.rules.get(name)?, arguments)))
            .or_else(|| Some(self.of_token(self.tokens.get(name)?)));
        declared.unwrap_or_else(|| match (name, arguments, Mark::named(name)) {
            ("list" | "list1" | "trailing", [item, ..], _) => code!(self::__pg::Vec<#item>),
            ("spanned", [inner], _) => code!((#inner, self::__rt::Span)),
            ("error", ..) => code!(&self::__rt::ParseError<#error>),
            (.., Some(Mark::Span)) => code!(self::__rt::Span),
            (.., Some(Mark::Location(_))) => location.clone(),
            _ if is_textless(name) => self.of_plain_token(),
            _ => code!(_),
        })
    }
}

/// The type of the rule's parameter with this name, if there is one.
fn argument(rule: &Rule, arguments: &[TokenStream], name: &str) -> Option<TokenStream> {
    let index = rule.parameters.iter().position(|parameter| parameter.text == name)?;
    Some(arguments.get(index).cloned().unwrap_or_else(|| code!(_)))
}

fn is_textless(name: &str) -> bool {
    Textless::BUILT_INS.iter().any(|built_in| built_in.0 == name)
}
