//! The items that describe tokens: `token`, `skip`, `pattern`, `soft`, `mode`, `layout` and `extern`.

use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::written::{Closure, CodeId, Expr, ExprKind, Guard, Input, Layout, MAIN_MODE};
use parsegen_core::written::{Matcher, Mode, NamedPattern, Skip, Soft, Token};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Result, braced, parenthesized};

use crate::Unit;
use crate::attributes::Attributes;
use crate::module::end_item;
use crate::reader::{
    Quoted, Reader, commas, eat, eat_arrow, eat_word, expect, is_arrow, is_punct, quoted, template,
};

impl Reader<'_> {
    /// `token NAME: Type = r"…" => |text| …;`, `token NAME = BASE if |text| …;`,
    /// `token NAME = implied(…);` or `token "…";`
    pub fn token(&mut self, input: ParseStream, mut attributes: Attributes) -> Result<()> {
        let span = input.span();
        let mut token = self.token_head(input, &mut attributes)?;
        if token.name.is_some() {
            if is_arrow(input.cursor()) || !eat(input, '=') {
                return Err(input.error("expected `=` and the token's pattern or literal"));
            }
            if starts_implied(input.cursor()) {
                token.implied = Some(self.implied(input)?);
            } else if starts_guard(input.cursor()) {
                token.guard = Some(self.guard(input)?);
            } else {
                token.matcher = Some(self.matcher(input)?);
            }
        }
        if token.matcher.is_some() {
            token.lexing = self.lexing(&mut attributes);
            token.lexing.is_contextual = self.flag(&mut attributes, "contextual");
        }
        if token.implied.is_some() && (token.ty.is_some() || token.stand_in.is_some()) {
            self.error(span, "an implied token has no text, and so no value");
        }
        if eat_arrow(input) {
            token.conversion = Some(self.closure(input)?);
            if token.ty.is_none() {
                self.error(span, "a token with a conversion needs a type: `token NAME: Type = …`");
            }
        }
        let what = match token {
            Token { guard: Some(_), .. } => "a token with `if`",
            Token { implied: Some(_), .. } => "an implied token",
            _ => "a token",
        };
        self.finish(attributes, what);
        self.module.grammar.tokens.push(token);
        end_item(input)
    }

    /// `skip r"…";` or `skip NAME = r"…";`
    pub fn skip(&mut self, input: ParseStream, mut attributes: Attributes) -> Result<()> {
        let is_named = input.cursor().ident().is_some_and(|(_, next)| is_punct(next, '='));
        let name = if is_named { Some(self.name(input, "the skip's name")?.0) } else { None };
        if is_named {
            expect(input, '=')?;
        }
        let place = self.place(input.span());
        let matcher = self.matcher(input)?;
        let (display, mut lexing) = (self.display(&mut attributes), self.lexing(&mut attributes));
        lexing.line_end = self.line_end(&mut attributes, place);
        self.finish(attributes, "`skip`");
        self.module.grammar.skips.push(Skip { place, name, matcher, lexing, display });
        end_item(input)
    }

    /// `pattern DIGITS = r"…";`
    pub fn named_pattern(&mut self, input: ParseStream, attributes: Attributes) -> Result<()> {
        let (name, _) = self.name(input, "the pattern's name")?;
        expect(input, '=')?;
        let matcher = self.matcher(input)?;
        self.document(name.place, &attributes);
        self.module.grammar.patterns.push(NamedPattern { name, matcher });
        self.finish(attributes, "`pattern`");
        end_item(input)
    }

    /// `layout;` or `layout outside "(" ")", "[" "]";`
    pub fn layout(&mut self, input: ParseStream, attributes: Attributes) -> Result<()> {
        let span = input.cursor().prev_span();
        let mut layout = Layout { place: self.place(span), brackets: Vec::new() };
        let mut has_more = eat_word(input, "outside");
        if !has_more && !input.is_empty() && !input.peek(syn::Token![;]) {
            return Err(
                input.error(r#"expected `;`, or brackets such as `outside "(" ")", "[" "]"`"#)
            );
        }
        while has_more {
            layout.brackets.push((self.token_name(input)?, self.token_name(input)?));
            has_more = eat(input, ',') && !input.peek(syn::Token![;]);
        }
        if self.module.grammar.layout.replace(layout).is_some() {
            self.error(span, "a grammar has one `layout`");
        }
        self.finish(attributes, "`layout`");
        end_item(input)
    }

    /// `soft "get" "set" as NAME;`
    pub fn soft(&mut self, input: ParseStream, mut attributes: Attributes) -> Result<()> {
        let mut keywords = vec![self.token_name(input)?];
        while !eat_word(input, "as") {
            if input.is_empty() || input.peek(syn::Token![;]) {
                return Err(input.error("expected `as` and the token that these are elsewhere"));
            }
            eat(input, ',');
            keywords.push(self.token_name(input)?);
        }
        let (fallback, _) = self.name(input, "a token's name")?;
        let is_fork = self.flag(&mut attributes, "fork");
        self.module.grammar.softs.push(Soft { keywords, fallback, is_fork });
        self.finish(attributes, "`soft`");
        end_item(input)
    }

    pub fn mode(&mut self, input: ParseStream, mut attributes: Attributes) -> Result<()> {
        let (name, _) = self.name(input, "the mode's name")?;
        let parent = if eat(input, ':') {
            Some(self.name(input, "the mode that it extends")?.0)
        } else {
            None
        };
        let is_start = self.flag(&mut attributes, "start");
        self.document(name.place, &attributes);
        self.finish(attributes, "a mode");
        let content;
        braced!(content in input);
        if name.text == MAIN_MODE {
            let error =
                Diagnostic::error(name.place, "`main` is the mode of everything outside a `mode`");
            self.module.diagnostics.push(error.help("move these items out of the block"));
        }
        self.mode = Some(name.text.clone());
        self.items(&content);
        self.mode = None;
        self.module.grammar.modes.push(Mode { name, is_start, parent });
        Ok(())
    }

    pub fn extern_block(&mut self, input: ParseStream, attributes: Attributes) -> Result<()> {
        let span = input.span();
        let (_, ty) = template(input, syn::Type::parse)?;
        if self.module.token_type.replace(crate::types::of_value(ty)?).is_some() {
            self.error(span, "a grammar has one `extern` block");
        }
        if std::mem::replace(&mut self.module.grammar.input, Input::Tokens) == Input::Bytes {
            self.error(
                span,
                "with `extern` tokens there is no text, so `#[input(bytes)]` cannot apply",
            );
        }
        self.finish(attributes, "`extern`");
        let content;
        braced!(content in input);
        commas(&content, || self.extern_token(&content))?;
        eat(input, ';');
        Ok(())
    }

    fn extern_token(&mut self, input: ParseStream) -> Result<()> {
        let first_place = self.module.source.next_place();
        let mut attributes = Attributes::read(input)?;
        let mut token = self.token_head(input, &mut attributes)?;
        expect(input, '=')?;
        let span = input.span();
        let (_, pattern) = template(input, syn::Pat::parse_multi)?;
        let is_whole = |ty| {
            self.module.token_type.as_ref().map(ToString::to_string)
                == Some(self.module.source.code(ty).to_string())
        };
        if token.ty.is_some_and(|ty| !has_blank(pattern.clone()) && !is_whole(ty)) {
            self.error(
                span,
                "a token with a type needs a `_` where its value is, as in `Tok::Num(_)`",
            );
        }
        token.variant = Some(self.module.source.add_code(pattern));
        if attributes.allows_unused() {
            self.module.source.allow_since(first_place);
        }
        self.finish(attributes, "an `extern` token");
        self.module.grammar.tokens.push(token);
        Ok(())
    }

    /// What can be settled only once all items are read, since they come in any order.
    pub fn complete_tokens(&mut self) {
        let grammar = &mut self.module.grammar;
        let mut error =
            |place, title| self.module.diagnostics.push(Diagnostic::error(place, title));
        if grammar.input == Input::Tokens {
            let is_built_in = |token: &&Token| token.variant.is_none() && token.guard.is_none();
            let places = (grammar.tokens.iter().filter(is_built_in).map(|token| token.place))
                .chain(grammar.skips.iter().map(|skip| skip.place))
                .chain(grammar.patterns.iter().map(|pattern| pattern.name.place))
                .chain(grammar.layout.iter().map(|layout| layout.place))
                .chain(grammar.modes.iter().map(|mode| mode.name.place));
            places.for_each(|place| {
                error(place, "this is for the built-in lexer, but the tokens are `extern`")
            });
        }
        let is_grammar = self.module.header.as_ref().is_some_and(|it| it.unit == Unit::Grammar);
        if is_grammar && self.module.location_type.is_some() && grammar.input != Input::Tokens {
            error(
                grammar.place,
                "`type Location` is for `extern` tokens; the built-in lexer's are `usize`",
            );
        }
        // A guarded token has its base's value, unless it declares one.
        for index in 0..grammar.tokens.len() {
            let token = &grammar.tokens[index];
            let Some(guard) = &token.guard else { continue };
            if guard.surroundings.is_some() && grammar.input == Input::Tokens {
                error(
                    token.place,
                    "with `extern` tokens there is no text around a token to look at",
                );
            }
            let base = grammar.tokens.iter().find(|base| match &guard.base.kind {
                ExprKind::Literal(literal) => base.literal() == Some(literal),
                _ => base.name == Some(guard.base.to_string()),
            });
            match base {
                Some(&Token { ty, conversion, variant, .. }) if token.ty.is_none() => {
                    grammar.tokens[index] = Token { ty, conversion, variant, ..token.clone() };
                }
                Some(_) if grammar.input == Input::Tokens => {
                    error(
                        token.place,
                        "this has the value of the `extern` token that it picks from",
                    );
                }
                _ => {}
            }
        }
    }

    /// The name or literal, and the type.
    fn token_head(&mut self, input: ParseStream, attributes: &mut Attributes) -> Result<Token> {
        let head = self.token_name(input)?;
        let mut token =
            Token { place: head.place, ty: self.annotation(input)?, ..Token::default() };
        match head.kind {
            ExprKind::Literal(literal) => token.matcher = Some(Matcher::Literal(literal)),
            _ => token.name = Some(head.to_string()),
        }
        self.document(token.place, attributes);
        token.display = self.display(attributes);
        token.stand_in = self.arguments(attributes, "stand_in", Self::expression);
        Ok(token)
    }

    /// `BASE if |text| …` or `BASE if |before, text, after| …`.
    fn guard(&mut self, input: ParseStream) -> Result<Guard> {
        let span = input.span();
        let base = self.token_name(input)?;
        if !eat_word(input, "if") {
            let message = "expected a \"literal\", an r\"pattern\", or `TOKEN if |text| …`";
            return Err(Error::new(span, message));
        }
        let span = input.span();
        let (parameter, surroundings) = match self.parameters(input)?[..] {
            [text] => (text, None),
            [before, text, after] => (text, Some((before, after))),
            _ => return Err(Error::new(span, "a guard takes `|text|` or `|before, text, after|`")),
        };
        Ok(Guard { base, test: Closure { parameter, body: self.expression(input)? }, surroundings })
    }

    /// `implied(newline, "}")`.
    fn implied(&mut self, input: ParseStream) -> Result<Vec<Expr>> {
        eat_word(input, "implied");
        let (content, mut conditions);
        parenthesized!(content in input);
        conditions = vec![self.token_name(&content)?];
        while !content.is_empty() {
            expect(&content, ',')?;
            if !content.is_empty() {
                conditions.push(self.token_name(&content)?);
            }
        }
        Ok(conditions)
    }

    pub fn matcher(&mut self, input: ParseStream) -> Result<Matcher> {
        let (span, spelling) = (input.span(), input.cursor().literal());
        Ok(match quoted(input)? {
            Quoted::Literal(literal) => Matcher::Literal(literal),
            Quoted::Pattern(pattern) => {
                let place = self.place(span);
                if let Some((spelling, _)) = spelling.filter(|_| pattern.contains("(?&")) {
                    self.module.source.add_pattern_with_uses(place, spelling.to_string());
                }
                Matcher::Pattern(pattern, place)
            }
        })
    }

    fn expression(&mut self, input: ParseStream) -> Result<CodeId> {
        let (code, outcome) = self.expression_until(input, syn::Expr::parse, ';');
        outcome.err().inspect(|error| self.report(error));
        Ok(code)
    }

    /// `|text| body` or `|text: Type| body`.
    fn closure(&mut self, input: ParseStream) -> Result<Closure> {
        let span = input.span();
        let [parameter] = self.parameters(input)?[..] else {
            return Err(Error::new(span, "a conversion takes one parameter: `|text| …`"));
        };
        Ok(Closure { parameter, body: self.expression(input)? })
    }

    /// A closure up to its body.
    fn parameters(&mut self, input: ParseStream) -> Result<Vec<CodeId>> {
        eat_word(input, "move");
        if !eat(input, '|') {
            return Err(input.error("expected a closure: `|text| …`"));
        }
        let mut parameters = Vec::new();
        while parameters.is_empty() || eat(input, ',') {
            parameters.push(self.code(input, |input| {
                syn::Pat::parse_single(input)?;
                if eat(input, ':') { input.parse::<syn::Type>().map(drop) } else { Ok(()) }
            })?);
        }
        expect(input, '|')?;
        if input.peek(syn::Token![->]) {
            return Err(input.error(
                "leave the return type out; that of a conversion follows the token's name",
            ));
        }
        Ok(parameters)
    }
}

fn starts_implied(cursor: Cursor) -> bool {
    cursor.ident().is_some_and(|(word, next)| {
        word == "implied" && next.group(Delimiter::Parenthesis).is_some()
    })
}

/// A name, or a literal and `if`.
fn starts_guard(cursor: Cursor) -> bool {
    let is_if = |next: Cursor| next.ident().is_some_and(|(word, _)| word == "if");
    cursor.ident().is_some() || cursor.literal().is_some_and(|(_, next)| is_if(next))
}

fn has_blank(pattern: TokenStream) -> bool {
    pattern.into_iter().any(|token| match token {
        TokenTree::Group(group) => has_blank(group.stream()),
        other => other.to_string() == "_",
    })
}
