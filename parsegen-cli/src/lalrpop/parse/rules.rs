//! Rules, their alternatives and the symbols in those.

use parsegen_core::written::Side;

use super::cursor::Cursor;
use crate::lalrpop::syntax::{
    Action, Alternative, Block, Condition, Part, Pick, Rule, Symbol, SymbolKind, Test,
};
use crate::lalrpop::{Outcome, Problem};

impl Cursor<'_> {
    pub(super) fn rule(&mut self) -> Outcome<Rule> {
        let mut visibility = String::from(if self.eat("pub") { "pub " } else { "" });
        if !visibility.is_empty() && self.eat("(") {
            visibility = format!("pub({}) ", self.ty(&[])?).replace("(super)", "(in super)");
            self.expect(")")?;
        }
        let (name_range, name) = (self.here(), self.name("a rule, `match`, `extern` or `use`")?);
        let parameters = match self.eat("<") {
            true => self.commas(">", |cursor| cursor.name("a parameter's name"))?,
            false => Vec::new(),
        };
        let ty = if self.eat(":") { Some(self.ty(&["="])?) } else { None };
        self.expect("=")?;
        let alternatives = if self.is_at("{") {
            let block = self.block(Self::alternative)?;
            self.eat(";");
            block
        } else {
            let only = self.noted(Self::alternative)?;
            self.expect(";")?;
            Block { all: vec![only], postscript: Vec::new() }
        };
        Ok(Rule { visibility, name, name_range, parameters, ty, alternatives })
    }

    fn alternative(&mut self) -> Outcome<Alternative> {
        let mut alternative = Alternative::default();
        while !["if", "=>", ",", ";", "}"].iter().any(|end| self.is_at(end)) {
            alternative.parts.push(self.part()?);
        }
        if self.eat("if") {
            alternative.condition = Some(self.condition()?);
        }
        let ends = [",", ";"];
        alternative.action = match () {
            () if self.eat("=>@L") => Some(Action::Location(Side::NextStart)),
            () if self.eat("=>@R") => Some(Action::Location(Side::LastEnd)),
            () if self.eat("=>?") => Some(Action::Fallible(self.code(&ends)?)),
            () if self.eat("=>") => Some(Action::Plain(self.code(&ends)?)),
            () if alternative.parts.is_empty() => return Err(self.expected("an alternative")),
            () => None,
        };
        Ok(alternative)
    }

    fn condition(&mut self) -> Outcome<Condition> {
        let (start, parameter) = (self.here().start, self.name("a parameter of the macro")?);
        let (test, must_hold): (fn(String) -> Test, _) = match () {
            () if self.eat("==") => (Test::Equals, true),
            () if self.eat("!=") => (Test::Equals, false),
            () if self.eat("~~") => (Test::Matches, true),
            () if self.eat("!~") => (Test::Matches, false),
            () => return Err(self.expected("`==`, `!=`, `~~` or `!~`")),
        };
        let test = test(self.string()?);
        Ok(Condition { parameter, test, must_hold, range: self.since(start) })
    }

    fn part(&mut self) -> Outcome<Part> {
        if !self.eat("<") {
            return Ok(Part { pick: Pick::None, symbol: self.symbol()? });
        }
        let pick = if self.starts_binding() {
            let pattern = self.ty(&[":"])?;
            self.expect(":")?;
            Pick::Named(pattern)
        } else {
            Pick::Chosen
        };
        let symbol = self.symbol()?;
        self.expect(">")?;
        Ok(Part { pick, symbol })
    }

    /// `x:`, `mut x:` or `(a, b):`.
    fn starts_binding(&self) -> bool {
        let is_of_pattern = |text: &str| {
            ["(", ")", ","].contains(&text)
                || text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        };
        (0..).map(|ahead| self.peek(ahead)).find(|text| !is_of_pattern(text)) == Some(":")
    }

    fn symbol(&mut self) -> Outcome<Symbol> {
        let start = self.here().start;
        let symbol = Symbol { kind: self.atom()?, range: self.since(start) };
        self.repeated(symbol)
    }

    fn repeated(&mut self, symbol: Symbol) -> Outcome<Symbol> {
        let Some(mark) = ['?', '*', '+'].into_iter().find(|mark| self.eat(&mark.to_string()))
        else {
            return Ok(symbol);
        };
        let range = self.since(symbol.range.start);
        self.nested(|cursor| {
            cursor.repeated(Symbol { kind: SymbolKind::Repeat(symbol.into(), mark), range })
        })
    }

    fn atom(&mut self) -> Outcome<SymbolKind> {
        Ok(match self.quoted()? {
            Some(terminal) => SymbolKind::Quoted(terminal),
            None if self.eat("@L") => SymbolKind::Location(Side::NextStart),
            None if self.eat("@R") => SymbolKind::Location(Side::LastEnd),
            None if self.eat("!") => SymbolKind::Error,
            None if self.eat("(") => SymbolKind::Group(self.nested(Self::group)?),
            None => {
                let name = self.name("a symbol, `=>` or the end of the alternative")?;
                // With a space before it, a `<` starts the next part.
                let arguments = match self.touches_last() && self.eat("<") {
                    true => self.commas(">", |cursor| Ok(cursor.part()?.symbol))?,
                    false => Vec::new(),
                };
                SymbolKind::Name { name, arguments, settings: Vec::new() }
            }
        })
    }

    fn group(&mut self) -> Outcome<Vec<Part>> {
        let mut parts = Vec::new();
        while !self.eat(")") {
            let (start, part) = (self.here().start, self.part()?);
            if matches!(part.pick, Pick::Named(_)) {
                return Err(Problem::new(
                    &self.since(start),
                    "a part of a group cannot have a name",
                ));
            }
            parts.push(part);
        }
        Ok(parts)
    }
}
