//! The items that describe tokens: `token`, `skip`, `soft`, `mode` and `extern`.

use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::written::{Closure, ExprKind, Guard, Input, Lexing, MAIN_MODE, Matcher};
use parsegen_core::written::{Mode, ModeChange, Skip, Soft, Token};
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Result, braced};

use crate::attributes::Attributes;
use crate::module::end_item;
use crate::reader::{
    Quoted, Reader, commas, eat, eat_arrow, eat_word, expect, is_arrow, quoted, template,
};

impl Reader {
    /// `token NAME: Type = r"…" => |text| …;`, `token NAME = BASE if |text| …;` or `token "…";`
    pub fn token(&mut self, input: ParseStream, mut attributes: Attributes) -> Result<()> {
        let span = input.span();
        let mut token = self.token_head(input, &mut attributes)?;
        if token.name.is_some() {
            if is_arrow(input.cursor()) || !eat(input, '=') {
                return Err(input.error("expected `=` and the token's pattern or literal"));
            }
            if input.cursor().ident().is_none() {
                token.matcher = Some(self.matcher(input)?);
            } else {
                token.guard = Some(self.guard(input)?);
            }
        }
        if token.guard.is_none() {
            token.lexing = self.lexing(&mut attributes);
        }
        if eat_arrow(input) {
            token.conversion = Some(self.closure(input)?);
            if token.ty.is_none() {
                self.error(span, "a token with a conversion needs a type: `token NAME: Type = …`");
            }
        }
        self.finish(
            attributes,
            if token.guard.is_some() { "a token with `if`" } else { "a token" },
        );
        self.module.grammar.tokens.push(token);
        end_item(input)
    }

    pub fn skip(&mut self, input: ParseStream, mut attributes: Attributes) -> Result<()> {
        let place = self.place(input.span());
        let matcher = self.matcher(input)?;
        let (display, lexing) = (self.display(&mut attributes), self.lexing(&mut attributes));
        self.finish(attributes, "`skip`");
        self.module.grammar.skips.push(Skip { place, matcher, lexing, display });
        end_item(input)
    }

    /// `soft "get" "set" as NAME;`
    pub fn soft(&mut self, input: ParseStream, attributes: Attributes) -> Result<()> {
        let mut keywords = vec![self.token_name(input)?];
        while !eat_word(input, "as") {
            if input.is_empty() || input.peek(syn::Token![;]) {
                return Err(input.error("expected `as` and the token that these are elsewhere"));
            }
            eat(input, ',');
            keywords.push(self.token_name(input)?);
        }
        let (fallback, _) = self.name(input, "a token's name")?;
        self.module.grammar.softs.push(Soft { keywords, fallback });
        self.finish(attributes, "`soft`");
        end_item(input)
    }

    pub fn mode(&mut self, input: ParseStream, mut attributes: Attributes) -> Result<()> {
        let (name, _) = self.name(input, "the mode's name")?;
        let is_start = self.flag(&mut attributes, "start");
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
        self.module.grammar.modes.push(Mode { name, is_start });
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
        if token.ty.is_some() && !has_one_blank(&pattern) {
            self.error(
                span,
                "a token with a type needs one `_`, where its value is, as in `Tok::Num(_)`",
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
                .chain(grammar.softs.iter().map(|soft| soft.fallback.place))
                .chain(grammar.modes.iter().map(|mode| mode.name.place));
            places.for_each(|place| {
                error(place, "this is for the built-in lexer, but the tokens are `extern`")
            });
        }
        // A guarded token has its base's value, unless it declares one.
        for index in 0..grammar.tokens.len() {
            let token = &grammar.tokens[index];
            let Some(guard) = &token.guard else { continue };
            let base =
                grammar.tokens.iter().find(|base| base.name.as_ref() == Some(&guard.base.text));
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
        token.display = self.display(attributes);
        token.stand_in = self.arguments(attributes, "stand_in", Self::expression);
        Ok(token)
    }

    fn guard(&mut self, input: ParseStream) -> Result<Guard> {
        let (base, ident) = self.name(input, "a token's name")?;
        if !eat_word(input, "if") {
            let message = "expected a \"literal\", an r\"pattern\", or `TOKEN if |text| …`";
            return Err(Error::new(ident.span(), message));
        }
        Ok(Guard { base, test: self.closure(input)? })
    }

    fn matcher(&mut self, input: ParseStream) -> Result<Matcher> {
        let span = input.span();
        Ok(match quoted(input)? {
            Quoted::Literal(literal) => Matcher::Literal(literal),
            Quoted::Pattern(pattern) => Matcher::Pattern(pattern, self.place(span)),
        })
    }

    fn lexing(&mut self, attributes: &mut Attributes) -> Lexing {
        let mode =
            |reader: &mut Self, input: ParseStream| Ok(reader.name(input, "a mode's name")?.0);
        let mut changes: Vec<ModeChange> = [
            self.arguments(attributes, "push", mode).map(ModeChange::Push),
            self.arguments(attributes, "switch", mode).map(ModeChange::Switch),
            self.flag(attributes, "pop").then_some(ModeChange::Pop),
        ]
        .into_iter()
        .flatten()
        .collect();
        if let [ModeChange::Push(name) | ModeChange::Switch(name), _, ..] = &changes[..] {
            let title = "give only one of `#[push]`, `#[switch]` and `#[pop]`";
            self.module.diagnostics.push(Diagnostic::error(name.place, title));
        }
        let priority =
            |_: &mut Self, input: ParseStream| input.parse::<syn::LitInt>()?.base10_parse();
        Lexing {
            mode: self.mode.clone(),
            priority: self.arguments(attributes, "priority", priority).unwrap_or(0),
            change: changes.pop(),
            hook: self.arguments(attributes, "scan", Self::expression),
        }
    }

    fn expression(&mut self, input: ParseStream) -> Result<parsegen_core::written::CodeId> {
        self.code(input, syn::Expr::parse)
    }

    /// `|text| body` or `|text: Type| body`.
    fn closure(&mut self, input: ParseStream) -> Result<Closure> {
        eat_word(input, "move");
        if !eat(input, '|') {
            return Err(input.error("expected a closure: `|text| …`"));
        }
        let parameter = self.code(input, |input| {
            syn::Pat::parse_single(input)?;
            if eat(input, ':') { input.parse::<syn::Type>().map(drop) } else { Ok(()) }
        })?;
        expect(input, '|')?;
        if input.peek(syn::Token![->]) {
            return Err(input.error(
                "leave the return type out; that of a conversion follows the token's name",
            ));
        }
        Ok(Closure { parameter, body: self.expression(input)? })
    }
}

/// Each side of an or-pattern has its own.
fn has_one_blank(pattern: &TokenStream) -> bool {
    fn count(pattern: TokenStream, wanted: &str) -> usize {
        let inside = |token| match token {
            TokenTree::Group(group) => count(group.stream(), wanted),
            other => usize::from(other.to_string() == wanted),
        };
        pattern.into_iter().map(inside).sum()
    }
    (1..=1 + count(pattern.clone(), "|")).contains(&count(pattern.clone(), "_"))
}
