//! Rules, their alternatives and the expressions in those.

use parsegen_core::written::{Alternative, CodeId, Expr, ExprKind, Part, Repeat, Rule};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{Error, Result, braced, parenthesized};

use crate::attributes::Attributes;
use crate::flags::starts_settings;
use crate::reader::{Reader, eat, eat_arrow, expect, is_arrow, is_punct, verbatim};
use crate::{Entry, slips};

/// Groups, arguments and `? * +` may nest this deep.
const MAX_DEPTH: usize = 64;

impl Reader<'_> {
    pub fn rule(
        &mut self,
        input: ParseStream,
        mut attributes: Attributes,
        visibility: Option<TokenStream>,
    ) -> Result<()> {
        let (name, ident) = self.name(input, "the rule's name")?;
        let mut rule = Rule::plain(name, Vec::new());
        if eat(input, '<') {
            rule.parameters = angled(input, || Ok(self.name(input, "a parameter's name")?.0))?;
        }
        if is_punct(input.cursor(), '-') {
            return Err(input.error("a rule's type follows a colon: `rule name: Type { … }`"));
        }
        rule.ty = self.annotation(input)?;
        self.document(rule.name.place, &attributes);
        rule.is_entry = visibility.is_some();
        rule.is_inline = self.flag(&mut attributes, "inline");
        rule.is_fork = self.flag(&mut attributes, "fork");
        rule.display = self.display(&mut attributes);
        if rule.is_entry && rule.parameters.is_empty() {
            let (name, stem) = (function_name(&rule.name.text, ident)?, stem(&rule.name.text));
            match self.module.entries.iter().find(|other| other.stem == stem) {
                // A rule that is defined twice is reported as that.
                Some(other) if other.name == name => {}
                Some(other) => {
                    let title =
                        format!("`{}` and `{name}` would both generate `{stem}Parser`", other.name);
                    self.error(name.span(), title);
                }
                None => self.module.entries.push(Entry {
                    docs: attributes.docs(),
                    visibility: visibility.unwrap_or_default(),
                    rule: rule.name.text.clone(),
                    name,
                    stem,
                    ty: rule.ty,
                }),
            }
        }
        let lints = attributes.lints();
        self.finish(attributes, "a rule");
        if is_punct(input.cursor(), '=') {
            return Err(input.error(slips::rule_shape(&rule.name.text)));
        }
        if input.cursor().group(Delimiter::Brace).is_none() {
            return Err(input.error("expected the rule's alternatives, in `{ … }`"));
        }
        let content;
        braced!(content in input);
        while !content.is_empty() {
            let read = |reader: &mut Self, input: ParseStream| {
                reader.alternative(input, &mut rule.alternatives)
            };
            self.attempt(&content, read, ends_alternative);
        }
        rule.alternatives.iter().for_each(|it| self.module.source.add_lints(it.action, &lints));
        eat(input, ';');
        self.module.grammar.rules.push(rule);
        Ok(())
    }

    /// One with a mistake is kept, with what could be read of it, so that editors can still help in it.
    fn alternative(&mut self, input: ParseStream, all: &mut Vec<Alternative>) -> Result<()> {
        let first_place = self.module.source.next_place();
        let mut alternative = Alternative::default();
        let mut attributes = Attributes::read(input)?;
        let allows_unused = attributes.allows_unused();
        let lints = attributes.lints();
        if !attributes.is_empty() {
            alternative.precedence = self.arguments(&mut attributes, "prec", Self::token_name);
            self.each_arguments(&mut attributes, "shift", |reader, input| {
                loop {
                    alternative.shifts.push(reader.token_name(input)?);
                    eat(input, ',');
                    if input.is_empty() {
                        return Ok(());
                    }
                }
            });
            let (is_fork, weight) =
                (self.flag(&mut attributes, "fork"), self.preference(&mut attributes));
            (alternative.is_fork, alternative.weight) =
                (is_fork || weight.is_some(), weight.unwrap_or(0));
            alternative.conditions = self.conditions(&mut attributes);
            alternative.view = self.arguments(&mut attributes, "view", |reader, input| {
                Ok(reader.name(input, "a name for its variant, as in `#[view(Binary)]`")?.0)
            });
            self.finish(attributes, "an alternative");
        }
        let first = input.span();
        if ends_parts(input) {
            return Err(input.error("expected an alternative; the empty one is written `()`"));
        }
        let mut mistake = None;
        alternative.parts = self.parts(input, &mut mistake);
        alternative.place = self.place_since(first, input);
        let mut needs_comma = true;
        if eat_arrow(input) {
            let (code, action) = self.expression_until(input, action_reader(input.cursor()), ',');
            alternative.action = Some(code);
            self.module.source.add_lints(alternative.action, &lints);
            needs_comma = action.as_ref().is_ok_and(|action| !is_block(action));
            mistake = mistake.or(action.err());
        }
        all.push(alternative);
        if allows_unused {
            self.module.source.allow_since(first_place);
        }
        if !eat(input, ',') && needs_comma && !input.is_empty() {
            let lack = || Error::new(input.cursor().prev_span(), "expected `,` after this action");
            return Err(mistake.unwrap_or_else(lack));
        }
        mistake.inspect(|mistake| self.report(mistake));
        Ok(())
    }

    /// Goes on after a mistake, and notes only the first.
    fn parts(&mut self, input: ParseStream, mistake: &mut Option<Error>) -> Vec<Part> {
        let (mut parts, mut bound) = (Vec::new(), Vec::new());
        while !ends_parts(input) {
            let fork = input.fork();
            match self.part(&fork, &mut bound) {
                Ok(part) => {
                    input.advance_to(&fork);
                    parts.extend(part);
                }
                Err(error) => {
                    mistake.get_or_insert(error);
                    bound.clear();
                    while input.parse::<TokenTree>().is_ok() && input.cursor() < fork.cursor() {}
                }
            }
        }
        parts
    }

    /// `None` for a `()` that nothing binds.
    fn part(&mut self, input: ParseStream, bound: &mut Vec<Ident>) -> Result<Option<Part>> {
        let binding = self.binding(input, bound)?;
        let expr = self.expr(input, 0)?;
        let is_nothing = matches!(&expr.kind, ExprKind::Group(rows) if matches!(&rows[..], [row] if row.is_empty()));
        Ok((binding.is_some() || !is_nothing).then_some(Part { binding, expr }))
    }

    /// `x:`, `mut x:`, `(a, b):` or `_:`, if that comes next.
    fn binding(&mut self, input: ParseStream, bound: &mut Vec<Ident>) -> Result<Option<CodeId>> {
        if !starts_binding(input.cursor()) {
            return Ok(None);
        }
        // Only a fragment can hold a `|`, which `let` takes only in parentheses.
        let (pattern, mut tokens) = verbatim(input, syn::Pat::parse_multi)?;
        if let syn::Pat::Or(_) = pattern {
            tokens = quote::quote!((#tokens));
        }
        let is_wild = matches!(pattern, syn::Pat::Wild(_));
        if let syn::Pat::Ident(syn::PatIdent { ident, .. }) = pattern {
            if bound.contains(&ident) {
                self.error(ident.span(), format!("`{ident}` is bound twice"));
            }
            bound.push(ident);
        }
        let pattern = self.module.source.add_code(tokens);
        expect(input, ':')?;
        Ok((!is_wild).then_some(pattern))
    }

    fn expr(&mut self, input: ParseStream, mut depth: usize) -> Result<Expr> {
        let first = input.span();
        let too_deep = || Error::new(first, format!("this nests more than {MAX_DEPTH} deep"));
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        let mut expr = self.atom(input, depth + 1)?;
        loop {
            let kind = match () {
                () if eat(input, '?') => ExprKind::Repeat(Box::new(expr), Repeat::Optional),
                () if eat(input, '*') => ExprKind::Repeat(Box::new(expr), Repeat::Star),
                () if eat(input, '+') => ExprKind::Repeat(Box::new(expr), Repeat::Plus),
                () if starts_settings(input.cursor()) => {
                    ExprKind::Flagged(Box::new(expr), self.settings(input)?)
                }
                () => {
                    let slip = slips::counted_repetition(&expr, input.cursor());
                    return slip.map_or(Ok(expr), |slip| Err(input.error(slip)));
                }
            };
            depth += 1;
            if depth > MAX_DEPTH {
                return Err(too_deep());
            }
            expr = Expr { place: self.place_since(first, input), kind };
        }
    }

    fn atom(&mut self, input: ParseStream, depth: usize) -> Result<Expr> {
        let (first, cursor) = (input.span(), input.cursor());
        if cursor.group(Delimiter::Parenthesis).is_some() {
            let content;
            parenthesized!(content in input);
            let kind = ExprKind::Group(self.branches(&content, depth)?);
            return Ok(Expr { place: self.place(first), kind });
        }
        if cursor.ident().is_none() && cursor.literal().is_none() {
            let expected = "expected a name, a \"literal\" or a `(` group `)`";
            return Err(input.error(slips::in_place_of_part(cursor).unwrap_or(expected)));
        }
        let mut expr = self.token_name(input)?;
        if let ExprKind::Name(_, arguments) = &mut expr.kind
            && eat(input, '<')
        {
            if starts_binding(input.cursor()) {
                return Err(input.error(slips::ANGLED_BINDING));
            }
            *arguments = angled(input, || self.expr(input, depth))?;
            expr.place = self.place_since(first, input);
        }
        Ok(expr)
    }

    fn branches(&mut self, input: ParseStream, depth: usize) -> Result<Vec<Vec<Expr>>> {
        let (mut branches, mut row) = (Vec::new(), Vec::new());
        while !input.is_empty() {
            if starts_binding(input.cursor()) || is_arrow(input.cursor()) {
                let message =
                    "a group holds no binding or action; bind the whole group, or make it a rule";
                return Err(input.error(message));
            } else if eat(input, '|') {
                branches.push(std::mem::take(&mut row));
            } else {
                row.push(self.expr(input, depth)?);
            }
        }
        branches.push(row);
        Ok(branches)
    }
}

/// The items of `<a, b>`, after the `<`.
fn angled<T>(input: ParseStream, mut item: impl FnMut() -> Result<T>) -> Result<Vec<T>> {
    let mut items = vec![item()?];
    while eat(input, ',') && !is_punct(input.cursor(), '>') {
        items.push(item()?);
    }
    if eat(input, '>') { Ok(items) } else { Err(input.error("expected `,` or `>`")) }
}

fn starts_binding(cursor: Cursor) -> bool {
    cursor.token_tree().is_some_and(|(token, next)| match token {
        TokenTree::Literal(_) | TokenTree::Punct(_) => false,
        TokenTree::Ident(word) => is_punct(next, ':') || word == "mut",
        TokenTree::Group(_) => is_punct(next, ':'),
    })
}

fn ends_parts(input: ParseStream) -> bool {
    input.is_empty() || is_punct(input.cursor(), ',') || is_arrow(input.cursor())
}

fn ends_alternative(dropped: &TokenTree, _: Cursor) -> bool {
    matches!(dropped, TokenTree::Punct(punct) if punct.as_char() == ',')
}

/// An action that starts with a block ends there, as a `match` arm does. A fragment is an operand
/// whatever it holds, if an operator follows it.
fn action_reader(cursor: Cursor) -> fn(ParseStream) -> Result<syn::Expr> {
    let goes_on = |next: Cursor| {
        next.punct().is_some_and(|(punct, _)| !matches!(punct.as_char(), ',' | '#'))
            || next.ident().is_some_and(|(word, _)| word == "as")
    };
    match cursor.group(Delimiter::None) {
        Some((_, _, next)) if goes_on(next) => syn::parse::Parse::parse,
        _ => syn::Expr::parse_with_earlier_boundary_rule,
    }
}

/// Whether a `match` arm with this body needs no comma.
fn is_block(expr: &syn::Expr) -> bool {
    use syn::Expr::{Block, Const, ForLoop, Group, If, Loop, Match, Unsafe, While};
    match expr {
        Group(group) => is_block(&group.expr),
        _ => matches!(
            expr,
            Block(_) | If(_) | Match(_) | Loop(_) | While(_) | ForLoop(_) | Unsafe(_) | Const(_)
        ),
    }
}

fn function_name(text: &str, ident: Ident) -> Result<Ident> {
    as_ident(text, ident.span()).ok_or_else(|| {
        Error::new(ident.span(), format!("no function can be named `{text}`, so no `pub rule` can"))
    })
}

/// Those of any edition.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return \
    static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// A name of the grammar's as one of Rust's, which is raw for a keyword. A few cannot even be that.
pub fn as_ident(name: &str, span: Span) -> Option<Ident> {
    match name {
        "self" | "Self" | "super" | "crate" | "$crate" | "_" => None,
        _ if KEYWORDS.contains(name) && KEYWORDS.split(' ').any(|it| it == name) => {
            Some(Ident::new_raw(name, span))
        }
        _ => Some(Ident::new(name, span)),
    }
}

/// The name of a type for a rule: `SourceFile` for `source_file`.
pub fn stem(name: &str) -> String {
    let mut stem = String::new();
    for mut word in name.split('_').map(str::chars) {
        stem.extend(word.next().into_iter().flat_map(char::to_uppercase).chain(word));
    }
    if !stem.starts_with(char::is_alphabetic) {
        stem.insert(0, '_');
    }
    stem
}
