//! Finds the directives and rules of a grmtools file.

use std::ops::Range;

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::method::Counts;
use parsegen_core::written::Associativity;

use super::Symbol;
use crate::read::code::{self, Language};
use crate::read::cursor::Cursor;
use crate::read::{Outcome, Source};

/// Bison has none of these.
const OWN_DIRECTIVES: &str =
    "grmtools actiontype epp avoid_insert implicit_tokens expect-unused parse-generics";

#[derive(Default)]
pub struct File<'t> {
    /// A typed rule, or a directive that only grmtools has.
    pub has_own_syntax: bool,
    /// Several characters in single quotes, which Bison refuses.
    pub has_long_character: bool,
    pub divider: Range<usize>,
    pub start: Option<Symbol<'t>>,
    pub tokens: Vec<Symbol<'t>>,
    pub levels: Vec<(Range<usize>, Associativity, Vec<Symbol<'t>>)>,
    /// `%epp`: what errors call a token.
    pub displays: Vec<(Symbol<'t>, String)>,
    pub implicit: Vec<Symbol<'t>>,
    pub unused: Vec<Symbol<'t>>,
    pub avoid_insert: Option<Range<usize>>,
    pub expected: Option<(Counts, Range<usize>)>,
    pub action_type: Option<&'t str>,
    pub parameter: Option<&'t str>,
    pub generics: Option<&'t str>,
    /// Never empty, once the file is read.
    pub rules: Vec<Rule<'t>>,
    pub items: &'t str,
}

pub struct Rule<'t> {
    pub name: Symbol<'t>,
    pub ty: Option<&'t str>,
    pub alternatives: Vec<Alternative<'t>>,
}

#[derive(Default)]
pub struct Alternative<'t> {
    /// The colon or bar before it.
    pub opener: Range<usize>,
    pub symbols: Vec<Symbol<'t>>,
    pub precedence: Option<Symbol<'t>>,
    pub action: Option<Range<usize>>,
}

/// After an error, `file` has what came before it.
pub fn read<'t>(
    text: &'t str,
    file: &mut File<'t>,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<()> {
    let mut reader = Reader { cursor: Cursor::new(text), file, source, out };
    while !reader.eat("%%")? {
        reader.directive()?;
    }
    reader.file.divider = reader.cursor.at - 2..reader.cursor.at;
    reader.rule()?;
    while !reader.eat("%%")? && !reader.cursor.rest().is_empty() {
        reader.rule()?;
    }
    reader.file.items = reader.cursor.rest().trim();
    Ok(())
}

struct Reader<'t, 'r> {
    cursor: Cursor<'t>,
    file: &'r mut File<'t>,
    source: &'r mut Source,
    out: &'r mut Diagnostics,
}

impl<'t> Reader<'t, '_> {
    fn directive(&mut self) -> Outcome<()> {
        let start = self.cursor.at;
        if !self.cursor.eat("%") {
            return Err(self.expected("a directive, such as `%token`, or `%%`"));
        }
        let name = self.cursor.take_while(|c| c.is_ascii_alphabetic() || c == '-' || c == '_');
        let range = start..self.cursor.at;
        self.file.has_own_syntax |= OWN_DIRECTIVES.split(' ').any(|own| own == name);
        match name {
            // It says how to build the parser. The kind of grammar shows in the rules themselves.
            "grmtools" => _ = self.braced()?,
            "start" => self.file.start = Some(self.required("the name of the start rule")?),
            "token" => self.symbols(|file| &mut file.tokens)?,
            "implicit_tokens" => self.symbols(|file| &mut file.implicit)?,
            "expect-unused" => self.symbols(|file| &mut file.unused)?,
            "avoid_insert" => {
                self.file.avoid_insert = Some(range);
                while self.symbol()?.is_some() {}
            }
            "left" => self.level(range, Associativity::Left)?,
            "right" => self.level(range, Associativity::Right)?,
            "nonassoc" => self.level(range, Associativity::Nonassoc)?,
            "expect" => self.expect(range, |counts| &mut counts.shift_reduce)?,
            "expect-rr" => self.expect(range, |counts| &mut counts.reduce_reduce)?,
            "epp" => self.display()?,
            "actiontype" => self.file.action_type = Some(self.rest_of_line()),
            "parse-generics" => self.file.generics = Some(self.rest_of_line()),
            "parse-param" => {
                let parameter = self.rest_of_line();
                // Bison's is in braces.
                let after_name = parameter.trim_start_matches(is_name_part).trim_start();
                self.file.has_own_syntax |= after_name.starts_with(':');
                self.file.parameter = Some(parameter);
            }
            _ => {
                let title = format!("grmtools has no directive `%{name}`");
                let known = OWN_DIRECTIVES.split(' ').chain(["token", "left", "right", "start"]);
                let error = Diagnostic::error(self.source.place(range), title);
                self.out.push(error.suggest(name, known));
                self.rest_of_line();
            }
        }
        Ok(())
    }

    fn symbols(
        &mut self,
        list: for<'f> fn(&'f mut File<'t>) -> &'f mut Vec<Symbol<'t>>,
    ) -> Outcome<()> {
        while let Some(symbol) = self.symbol()? {
            list(self.file).push(symbol);
        }
        Ok(())
    }

    fn level(&mut self, range: Range<usize>, associativity: Associativity) -> Outcome<()> {
        let first = self.required("a token")?;
        self.file.levels.push((range, associativity, vec![first]));
        self.symbols(|file| &mut file.levels.last_mut().expect("it was just added").2)
    }

    fn expect(&mut self, range: Range<usize>, count: fn(&mut Counts) -> &mut usize) -> Outcome<()> {
        self.skip_blanks()?;
        let digits = self.cursor.take_while(|c| c.is_ascii_digit());
        let number = digits.parse().map_err(|_| self.expected("a number of conflicts"))?;
        *count(&mut self.file.expected.get_or_insert((Counts::default(), range)).0) = number;
        Ok(())
    }

    /// `%epp TOKEN "text"`. Only here does a backslash escape a quote.
    fn display(&mut self) -> Outcome<()> {
        let token = self.required("a token")?;
        self.skip_blanks()?;
        let rest = self.cursor.rest();
        let length = rest.starts_with(['"', '\'']).then(|| code::quoted(rest)).flatten();
        let length = length.ok_or_else(|| self.expected("a text in quotes"))?;
        self.cursor.at += length;
        let text = rest[1..length - 1].replace("\\\"", "\"").replace("\\'", "'");
        self.file.displays.push((token, text));
        Ok(())
    }

    fn rule(&mut self) -> Outcome<()> {
        self.skip_blanks()?;
        let name = self.name().ok_or_else(|| self.expected("a rule, such as `Expr -> u64:`"))?;
        let ty = if self.eat("->")? { Some(self.ty()?) } else { None };
        if !self.eat(":")? {
            return Err(self.expected("`->` and a type, or `:`"));
        }
        let mut alternatives = vec![self.alternative()?];
        while self.eat("|")? {
            alternatives.push(self.alternative()?);
        }
        if !self.eat(";")? {
            return Err(self.expected("`|`, or the `;` that ends the rule"));
        }
        self.file.rules.push(Rule { name, ty, alternatives });
        Ok(())
    }

    /// It ends at the first colon that is no half of `::`.
    fn ty(&mut self) -> Outcome<&'t str> {
        self.file.has_own_syntax = true;
        self.skip_blanks()?;
        let start = self.cursor.at;
        while !self.cursor.take_while(|c| !":|{".contains(c)).is_empty() || self.cursor.eat("::") {}
        let ty = self.cursor.since(start).trim();
        if ty.is_empty() || !self.cursor.rest().starts_with(':') {
            self.cursor.at = start;
            return Err(self.expected("a type and then `:`"));
        }
        Ok(ty)
    }

    fn alternative(&mut self) -> Outcome<Alternative<'t>> {
        let opener = self.cursor.at - 1..self.cursor.at;
        let mut alternative = Alternative { opener, ..Alternative::default() };
        let is_empty = self.eat("%empty")?;
        loop {
            if self.eat("%prec")? {
                alternative.precedence = Some(self.required("a token after `%prec`")?);
            } else if self.cursor.rest().starts_with('{') {
                alternative.action = Some(self.braced()?);
                return Ok(alternative);
            } else if !is_empty && let Some(symbol) = self.symbol()? {
                alternative.symbols.push(symbol);
            } else {
                return Ok(alternative);
            }
        }
    }

    fn braced(&mut self) -> Outcome<Range<usize>> {
        self.skip_blanks()?;
        let (start, rest) = (self.cursor.at, self.cursor.rest());
        if !rest.starts_with('{') {
            return Err(self.expected("`{`"));
        }
        self.cursor.pass(code::braced(rest, Language::Rust), "{", self.source)?;
        Ok(start..self.cursor.at)
    }

    fn required(&mut self, what: &str) -> Outcome<Symbol<'t>> {
        self.symbol()?.ok_or_else(|| self.expected(what))
    }

    fn symbol(&mut self) -> Outcome<Option<Symbol<'t>>> {
        self.skip_blanks()?;
        let start = self.cursor.at;
        let Some(quote) = ["'", "\""].into_iter().find(|quote| self.cursor.eat(quote)) else {
            return Ok(self.name());
        };
        // The first character may be the quote itself, as in `'''`.
        self.cursor.eat(quote);
        self.cursor.take_while(|c| c != '\n' && !quote.contains(c));
        let text = self.cursor.since(start + 1);
        if !self.cursor.eat(quote) {
            let title = format!("this `{quote}` is not closed on its line");
            return Err(self.source.error(start..start + 1, title));
        }
        self.file.has_long_character |=
            quote == "'" && !text.starts_with('\\') && text.chars().count() > 1;
        Ok(Some(Symbol { text, is_quoted: true, range: start..self.cursor.at }))
    }

    fn name(&mut self) -> Option<Symbol<'t>> {
        let start = self.cursor.at;
        self.cursor.peek().filter(|&c| is_name_part(c) && !c.is_numeric())?;
        let text = self.cursor.take_while(is_name_part);
        Some(Symbol { text, is_quoted: false, range: start..self.cursor.at })
    }

    /// Without a comment at its end.
    fn rest_of_line(&mut self) -> &'t str {
        self.cursor.take_while(|c| c != '\n').split("//").next().unwrap_or_default().trim()
    }

    fn eat(&mut self, wanted: &str) -> Outcome<bool> {
        self.skip_blanks()?;
        Ok(self.cursor.eat(wanted))
    }

    fn skip_blanks(&mut self) -> Outcome<()> {
        while self.cursor.skip_space_or_comment(self.source)? {}
        Ok(())
    }

    fn expected(&mut self, what: &str) -> Box<Diagnostic> {
        let (range, found) = match self.cursor.peek() {
            Some(c) => (self.cursor.at..self.cursor.at + c.len_utf8(), format!("`{c}`")),
            None => (self.cursor.end(), "the end of the grammar".to_owned()),
        };
        self.source.error(range, format!("expected {what}, found {found}"))
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}
