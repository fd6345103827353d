//! Gathers the tokens: the declared ones, and the literals that need no declaration.

use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::grammar::{Textless, Token, TokenId};
use crate::util::text::visible;
use crate::util::{Id, Map};
use crate::written::{self, Dialect, ExprKind, Input, Literal, Name};

pub struct Tokens<'w> {
    pub all: Vec<Token>,
    pub by_name: Map<&'w str, TokenId>,
    pub by_literal: Map<&'w Literal, TokenId>,
    written: &'w written::Grammar,
}

impl<'w> Tokens<'w> {
    pub fn declare(written: &'w written::Grammar, diagnostics: &mut Diagnostics) -> Self {
        let built_in = |name: &str, display: &str| Token {
            name: name.to_owned(),
            display: display.to_owned(),
            place: written.place,
            ..Token::default()
        };
        let all = vec![built_in("$", "end of input"), built_in("error", "error")];
        let mut tokens = Self { all, by_name: Map::default(), by_literal: Map::default(), written };
        for index in 0..written.tokens.len() {
            if let Err(error) = tokens.add_declaration(index) {
                diagnostics.push(*error);
            }
        }
        for token in &written.tokens {
            let (Some(guard), Some(name)) = (&token.guard, &token.name) else { continue };
            let base = match &guard.base.kind {
                ExprKind::Literal(literal) => {
                    tokens.literal(literal, guard.base.place, diagnostics)
                }
                _ => {
                    let name = Name { text: guard.base.to_string(), place: guard.base.place };
                    let Some(base) = tokens.named(&name, diagnostics) else { continue };
                    base
                }
            };
            if tokens.all[base].declarations.iter().any(|&it| written.tokens[it].guard.is_some()) {
                let title = format!("`{}` has an `if` of its own", guard.base);
                let help = "name the token that has the pattern; guards are tried in order";
                diagnostics.push(Diagnostic::error(guard.base.place, title).help(help));
            }
            tokens.all[tokens.by_name[name.as_str()]].base = Some(base);
        }
        tokens
    }

    /// The token of a literal in a rule, made on first use.
    pub fn literal(
        &mut self,
        literal: &'w Literal,
        place: Place,
        diagnostics: &mut Diagnostics,
    ) -> TokenId {
        if let Some(&token) = self.by_literal.get(literal) {
            return token;
        }
        if self.written.input == Input::Tokens && self.written.dialect == Dialect::Macro {
            let title = format!("{literal} is not in the `extern` block");
            let help = format!("add a line for it there: `{literal} = …,`");
            diagnostics.push(Diagnostic::error(place, title).help(help));
        }
        self.add(None, Some(literal), place)
    }

    /// The token of a textless built-in, made on first use.
    pub fn add_built_in(&mut self, name: &'w str, textless: Textless, place: Place) {
        let token = self.add(Some(name), None, place);
        self.all[token].textless = Some(textless);
    }

    /// A token that is matched in the text.
    pub fn named(&self, name: &Name, diagnostics: &mut Diagnostics) -> Option<TokenId> {
        let token = self.by_name.get(name.text.as_str()).copied();
        if token.is_some_and(|token| self.all[token].textless.is_some()) {
            diagnostics.push(Diagnostic::error(name.place, format!("`{}` has no text", name.text)));
            return None;
        }
        if token.is_none() {
            let error = Diagnostic::error(name.place, format!("unknown token `{}`", name.text));
            diagnostics.push(error.suggest(&name.text, self.by_name.keys().copied()));
        }
        token
    }

    fn add_declaration(&mut self, index: usize) -> Result<(), Box<Diagnostic>> {
        let declared = &self.written.tokens[index];
        let (name, literal) = (declared.name.as_deref(), declared.literal());
        let known = match name {
            Some(name) => self.by_name.get(name),
            None => literal.and_then(|literal| self.by_literal.get(literal)),
        };
        let token = match known {
            Some(&token) => {
                self.check_redeclaration(token, declared)?;
                token
            }
            None => self.add(name, literal, declared.place),
        };
        self.all[token].declarations.push(index);
        if declared.implied.is_some() {
            // Its condition names tokens that may not be known yet.
            let implied = Textless::Implied { at_newline: false, before: Vec::new() };
            self.all[token].textless = Some(implied);
        }
        if let Some(display) = &declared.display {
            self.all[token].display.clone_from(display);
        }
        Ok(())
    }

    /// A token may be declared once in each mode, with its value described the first time.
    fn check_redeclaration(
        &self,
        token: TokenId,
        again: &written::Token,
    ) -> Result<(), Box<Diagnostic>> {
        let Token { name, declarations, literal, .. } = &self.all[token];
        let name = if name.starts_with('"') { name.clone() } else { format!("`{name}`") };
        let is_modeless = |it: &written::Token| it.guard.is_some() || it.implied.is_some();
        let clashes = |&index: &usize| {
            let earlier = &self.written.tokens[index];
            earlier.lexing.mode == again.lexing.mode || is_modeless(earlier)
        };
        let error = |title| Diagnostic::error(again.place, title);
        if is_modeless(again) || declarations.iter().any(clashes) {
            return Err(error(format!("the token {name} is declared twice")).into());
        }
        if again.ty.is_some() || again.stand_in.is_some() {
            let help = "give its type, conversion and stand-in only where it is first declared";
            let title = format!("the token {name} is declared in another mode too");
            return Err(error(title).help(help).into());
        }
        if let Some(literal) = literal.as_ref().filter(|&first| Some(first) != again.literal()) {
            return Err(error(format!("the token {name} is {literal} in another mode")).into());
        }
        Ok(())
    }

    fn add(
        &mut self,
        name: Option<&'w str>,
        literal: Option<&'w Literal>,
        place: Place,
    ) -> TokenId {
        let id = TokenId::new(self.all.len());
        let mut token = Token { place, literal: literal.cloned(), ..Token::default() };
        if let Some(literal) = literal {
            self.by_literal.entry(literal).or_insert(id);
            token.name = literal.to_string();
            token.display = format!("`{}`", visible(literal.text.chars()));
        }
        if let Some(name) = name {
            self.by_name.insert(name, id);
            (token.name, token.display) = (name.to_owned(), name.to_owned());
        }
        self.all.push(token);
        id
    }
}
