//! The rules, after the `%%`.

use std::ops::Range;

use parsegen_core::diagnostic::Diagnostic;
use parsegen_core::written::Name;

use super::glr::Dprec;
use super::scan::Kind;
use super::{Alternative, Parser, Part, Rule};
use crate::read::Outcome;

impl<'t> Parser<'t, '_> {
    pub(super) fn rules(&mut self) -> Outcome<()> {
        loop {
            match self.peek() {
                Kind::Head(name) => self.rule(name)?,
                Kind::Directive(name) => self.declaration(name)?,
                Kind::Mark(';') | Kind::Prologue => _ = self.next(),
                Kind::End if !self.file.rules.is_empty() => return Ok(()),
                _ => return Err(self.expected("a rule, which starts with a name and `:`")),
            }
        }
    }

    /// A rule that is defined again gains alternatives.
    fn rule(&mut self, name: &str) -> Outcome<()> {
        let head = self.next().range.clone();
        let place = self.source.place(head.clone());
        self.file.rules.entry(name.to_owned()).or_insert(Rule { place, alternatives: Vec::new() });
        let mut opener = head;
        loop {
            let alternative = self.alternative(opener)?;
            self.file
                .rules
                .get_mut(name)
                .expect("it was just added")
                .alternatives
                .push(alternative);
            while self.eat(&Kind::Mark(';')) {}
            opener = self.pieces[0].range.clone();
            if !self.eat(&Kind::Mark('|')) {
                return Ok(());
            }
        }
    }

    /// An empty alternative has the place of its `opener`: the rule's name or a `|`.
    fn alternative(&mut self, opener: Range<usize>) -> Outcome<Alternative<'t>> {
        let mut alternative = Alternative::default();
        let (mut action, mut covered, mut empty) = (None, None::<Range<usize>>, None);
        loop {
            let range = self.pieces[0].range.clone();
            if matches!(self.peek(), Kind::Symbol(_) | Kind::Code) {
                alternative.parts.extend(action.take().map(|code| self.midrule(code)));
            }
            if let Some(symbol) = self.symbol() {
                covered = Some(covered.map_or(range.start, |it| it.start)..range.end);
                alternative.parts.push(Part::Symbol(symbol));
                continue;
            }
            match self.peek() {
                Kind::Code => action = Some(range),
                Kind::Tag => {}
                // The first yacc wrote an action as `= { … }`.
                Kind::Mark('=') if self.pieces[1].kind == Kind::Code => {}
                Kind::Directive(name) if name == "empty" => empty = Some(range),
                Kind::Directive(name) if self.annotation(name, &mut alternative)? => continue,
                Kind::Directive(_) | Kind::Head(_) | Kind::End | Kind::Mark('|' | ';') => break,
                _ => return Err(self.expected("a symbol, an action, `|` or `;`")),
            }
            self.next();
        }
        if let Some(empty) = empty.clone().filter(|_| !alternative.parts.is_empty()) {
            self.out
                .push(*self.source.error(empty, "`%empty` in an alternative that is not empty"));
        }
        alternative.place = self.source.place(covered.or(empty).unwrap_or(opener));
        self.source.foreign_actions.extend(action.map(|code| (alternative.place, code)));
        let dprec = |(place, rank)| Dprec { place, alternative: alternative.place, rank };
        self.source.glr.dprecs.extend(alternative.dprec.map(dprec));
        Ok(alternative)
    }

    /// Reads a directive that belongs to an alternative, if `name` is one.
    fn annotation(&mut self, name: &str, alternative: &mut Alternative<'t>) -> Outcome<bool> {
        if !["prec", "dprec", "merge", "expect", "expect-rr"].contains(&name) {
            return Ok(false);
        }
        let range = self.next().range.clone();
        if name == "prec" {
            let token = self.symbol().ok_or_else(|| self.expected("a token after `%prec`"))?;
            self.file.tokens.entry(token.spelling.clone()).or_insert(token.place);
            if alternative.precedence.replace(token).is_some() {
                self.out.push(*self.source.error(range, "an alternative may have one `%prec`"));
            }
            return Ok(true);
        }
        let number = self.number();
        if number.is_none() && !self.eat(&Kind::Tag) {
            return Err(self.expected(&format!("the argument of `%{name}`")));
        }
        let place = self.source.place(range);
        match name {
            "dprec" => alternative.dprec = number.map(|rank| (place, rank)),
            "merge" => self.source.glr.merges.push(place),
            _ => self.out.push(Diagnostic::warning(
                place,
                format!("`%{name}` on one alternative is ignored"),
            )),
        }
        Ok(true)
    }

    /// As in Bison, its production comes before that of the alternative that it stands in.
    fn midrule(&mut self, code: Range<usize>) -> Part<'t> {
        self.file.midrules += 1;
        let text = format!("$@{}", self.file.midrules);
        let place = self.source.place(code.clone());
        self.source.foreign_actions.insert(place, code);
        let alternatives = vec![Alternative { place, ..Alternative::default() }];
        self.file.rules.insert(text.clone(), Rule { place, alternatives });
        Part::Midrule(Name { text, place })
    }
}
