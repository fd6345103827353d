//! The directives, before the `%%` or between rules.

use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::method::{Counts, Method};
use parsegen_core::written::Associativity;

use super::scan::{Kind, Spelling};
use super::{Mention, Parser};
use crate::read::Outcome;

/// The directives that concern only the code that yacc writes.
const IGNORED: &str = "code debug defines destructor error-verbose file-prefix fixed-output-files \
    header ident initial-action language lex-param locations name-prefix no-lines \
    nondeterministic-parser output param parse-param printer pure-parser require skeleton \
    token-table type union verbose yacc";

impl<'t> Parser<'t, '_> {
    /// Reads up to and including the first `%%`.
    pub(super) fn declarations(&mut self) -> Outcome<()> {
        loop {
            match self.peek() {
                Kind::Divider => {
                    let range = self.next().range.clone();
                    self.file.options.place = self.source.place(range);
                    return Ok(());
                }
                Kind::Directive(name) => self.declaration(name)?,
                Kind::Prologue | Kind::Mark(';') => _ = self.next(),
                Kind::Head(_) | Kind::End => return Err(self.expected("`%%` before the rules")),
                _ => return Err(self.expected("a directive, such as `%token`, or `%%`")),
            }
        }
    }

    pub(super) fn declaration(&mut self, name: &str) -> Outcome<()> {
        let range = self.next().range.clone();
        let place = self.source.place(range);
        match name {
            "token" | "term" => self.tokens(),
            "left" => self.level(place, Associativity::Left)?,
            "right" => self.level(place, Associativity::Right)?,
            "nonassoc" | "binary" => self.level(place, Associativity::Nonassoc)?,
            "precedence" => self.level(place, Associativity::Unspecified)?,
            "nterm" => {
                let symbols = self.symbols("a rule's name")?;
                self.file.nonterminals.extend(symbols);
            }
            "start" => {
                let symbols = self.symbols("the name of the start rule")?;
                self.file.starts.extend(symbols);
            }
            "expect" => self.expect(place, |counts| &mut counts.shift_reduce)?,
            "expect-rr" => self.expect(place, |counts| &mut counts.reduce_reduce)?,
            "define" => self.define()?,
            "default-prec" | "no-default-prec" => self.file.needs_prec = name != "default-prec",
            "glr-parser" => self.source.glr.directive = Some(place),
            _ => {
                if !IGNORED.split(' ').any(|known| known == name) {
                    let warning =
                        Diagnostic::warning(place, format!("unknown directive `%{name}`"));
                    let known = ["token", "left", "right", "nonassoc", "start", "expect"];
                    self.out.push(warning.suggest(name, known));
                }
                self.skip_arguments();
            }
        }
        Ok(())
    }

    /// `NAME 258 "alias"`, any number of times.
    fn tokens(&mut self) {
        while let Some(token) = self.tagged_symbol() {
            self.file.tokens.entry(token.spelling.clone()).or_insert(token.place);
            self.token_number(&token);
            if let Kind::Symbol(alias @ Spelling::String { .. }) = self.peek()
                && !matches!(token.spelling, Spelling::String { .. })
            {
                self.next();
                self.file.aliases.entry(alias.clone()).or_insert(token.spelling);
            }
        }
    }

    fn level(&mut self, place: Place, associativity: Associativity) -> Outcome<()> {
        let members = self.symbols("a token")?;
        for member in &members {
            self.file.tokens.entry(member.spelling.clone()).or_insert(member.place);
        }
        self.file.levels.push((place, associativity, members));
        Ok(())
    }

    /// One or more symbols, each perhaps with a tag and a number.
    fn symbols(&mut self, what: &str) -> Outcome<Vec<Mention<'t>>> {
        let mut symbols = Vec::new();
        while let Some(symbol) = self.tagged_symbol() {
            self.token_number(&symbol);
            symbols.push(symbol);
        }
        if symbols.is_empty() { Err(self.expected(what)) } else { Ok(symbols) }
    }

    /// Reads the number after a token, if there is one. Only 0 matters: it is the end of the input.
    fn token_number(&mut self, token: &Mention<'t>) {
        if self.number() == Some(0) {
            self.file.end = Some(token.spelling.clone());
        }
    }

    fn tagged_symbol(&mut self) -> Option<Mention<'t>> {
        while self.eat(&Kind::Tag) {}
        self.symbol()
    }

    fn expect(&mut self, place: Place, count: fn(&mut Counts) -> &mut usize) -> Outcome<()> {
        let number = self.number().ok_or_else(|| self.expected("a number of conflicts"))?;
        let allowed = self.file.options.allowed_conflicts.get_or_insert((Counts::default(), place));
        *count(&mut allowed.0) = number;
        Ok(())
    }

    fn define(&mut self) -> Outcome<()> {
        let bare = |parser: &Self| {
            let text = &parser.text[parser.pieces[0].range.clone()];
            text.trim_matches(['"', '{', '}', ' ']).to_ascii_lowercase()
        };
        if bare(self) == "lr.type" {
            self.next();
            let keyword = match bare(self).as_str() {
                "lalr" => "lalr",
                "ielr" => "ielr",
                "canonical-lr" | "canonical_lr" | "canonical lr" => "lr1",
                _ => "",
            };
            self.file.options.method = Method::from_keyword(keyword)
                .ok_or_else(|| self.expected("`lalr`, `ielr` or `canonical-lr`"))?;
        }
        self.skip_arguments();
        Ok(())
    }

    fn skip_arguments(&mut self) {
        use Kind::{Directive, Divider, End, Head, Mark, Prologue};
        while !matches!(self.peek(), Directive(_) | Divider | End | Head(_) | Mark(';') | Prologue)
        {
            self.next();
        }
    }
}
