//! Writes an alternative so that it yields what it does in LALRPOP.
//!
//! There, a row of symbols yields those in `<>`, or else all. Ours yields all but its bare literals. Where
//! that is not the same, an alternative gets an action, and a group becomes a use of a small inlined rule:
//! `(IS <Type>)?` is `second<IS, Type>?`.

use heck::ToSnakeCase;
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{Mark, Side};
use proc_macro2::Span;

use super::scan::{self, Kind};
use super::syntax::{
    Action, Alternative, Code, Fallback, File, Part, Pick, Rule, Symbol, SymbolKind, Terminal,
    selected,
};
use super::terminals::{Terminals, fresh, terminal};
use super::types::tuple;
use super::{Outcome, Problem, action};

pub struct Writer<'w> {
    file: &'w File,
    terminals: &'w Terminals,
    rules: Set<&'w str>,
    /// The groups and terminals whose values something reads. A group is written alike wherever it stands,
    /// since two spellings of one repetition would be a conflict.
    read_groups: Set<String>,
    pub read_terminals: Set<Terminal>,
    /// The name of the rule for each shape of group.
    helpers: Map<Vec<Slot>, String>,
    taken: Set<String>,
}

/// A part of a group.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Kept,
    Dropped,
    Location(Side),
}

pub struct Written {
    pub parts: Vec<String>,
    pub action: Option<String>,
}

impl<'w> Writer<'w> {
    pub fn new(file: &'w File, terminals: &'w Terminals) -> Self {
        let rules = file.rules().map(|it| it.1.name.as_str()).collect();
        let (read_groups, read_terminals, helpers) = Default::default();
        let mut writer = Self {
            file,
            terminals,
            rules,
            read_groups,
            read_terminals,
            helpers,
            taken: terminals.taken.clone(),
        };
        for (_, rule) in file.rules() {
            for alternative in rule.alternatives.iter() {
                for (part, is_read) in alternative.parts.iter().zip(read_parts(alternative, rule)) {
                    writer.note_reads(&part.symbol, is_read);
                }
            }
        }
        writer
    }

    fn note_reads(&mut self, symbol: &Symbol, is_read: bool) {
        self.read_terminals.extend(terminal(symbol).filter(|_| is_read));
        match &symbol.kind {
            SymbolKind::Name { name, arguments, .. } => {
                let is_read = |index| {
                    self.file.rules().any(|(_, it)| it.name == *name && reads_parameter(it, index))
                };
                let reads: Vec<bool> = (0..arguments.len()).map(is_read).collect();
                arguments.iter().zip(reads).for_each(|(it, is_read)| self.note_reads(it, is_read));
            }
            SymbolKind::Repeat(inner, _) => self.note_reads(inner, is_read),
            SymbolKind::Group(parts) => {
                self.read_groups.extend(is_read.then(|| symbol.to_string()));
                parts
                    .iter()
                    .zip(selected(parts))
                    .for_each(|(it, is_kept)| self.note_reads(&it.symbol, is_read && is_kept));
            }
            SymbolKind::Quoted(_) | SymbolKind::Location(_) | SymbolKind::Error => {}
        }
    }

    pub fn alternative(&mut self, alternative: &Alternative, rule: &Rule) -> Outcome<Written> {
        let (parts, reads) = (&alternative.parts[..], read_parts(alternative, rule));
        let code = alternative.action.as_ref().and_then(Action::code);
        let is_idle = match &alternative.action {
            None => is_unit(rule) || self.yields_by_itself(parts, &reads, rule),
            Some(action) => {
                is_unit(rule) && matches!(action, Action::Plain(code) if code.text == "()")
            }
        };
        if is_idle {
            let solid = parts.iter().filter(|it| !is_location(&it.symbol));
            return Ok(Written {
                parts: solid.map(|it| self.symbol(&it.symbol, rule)).collect(),
                action: None,
            });
        }
        let mut taken: Set<String> =
            self.file.header.parameters.iter().map(|it| it.0.clone()).collect();
        taken.extend(
            code.iter()
                .flat_map(|it| it.text.split(|c: char| !c.is_alphanumeric() && c != '_'))
                .map(str::to_owned),
        );
        let (mut written, mut values) = (Vec::new(), Vec::new());
        let names = parts
            .iter()
            .filter_map(|it| if let Pick::Named(it) = &it.pick { Some(it) } else { None });
        taken.extend(names.map(|it| without_mut(it)));
        let pattern = |(Part { pick, symbol }, is_read): (&Part, &bool)| match pick {
            Pick::Named(pattern) => Some(pattern.clone()),
            _ => is_read.then(|| fresh(&variable_for(symbol), &mut taken)),
        };
        let patterns: Vec<Option<String>> = parts.iter().zip(&reads).map(pattern).collect();
        let mut bindings: Vec<String> = patterns
            .iter()
            .map(|it| it.as_ref().map_or(String::new(), |it| format!("{it}:")))
            .collect();
        let choices = choose_sides(alternative, &patterns, &mut bindings, &mut taken);
        for ((Part { symbol, .. }, pattern), binding) in parts.iter().zip(patterns).zip(bindings) {
            if !(binding.is_empty() && is_location(symbol)) {
                written.push(binding + &self.symbol(symbol, rule));
            }
            // An `error` that is passed on is only `()`.
            let is_unit = code.is_none() && matches!(symbol.kind, SymbolKind::Error);
            values.extend(pattern.map(|it| if is_unit { "()".into() } else { without_mut(&it) }));
        }
        let ty = rule.ty.as_deref().filter(|_| rule.parameters.is_empty());
        let action = match &alternative.action {
            None => tuple(&values),
            Some(Action::Plain(code)) => action::plain(&filled(code, &values, parts)?, ty)?,
            Some(Action::Fallible(code)) => action::fallible(&filled(code, &values, parts)?)?,
            Some(Action::Location(side)) => {
                written.push(format!("at:{}", Mark::Location(*side).name()));
                "at".into()
            }
        };
        Ok(Written { parts: written, action: Some(action::after(&choices, action)) })
    }

    /// Whether these parts, as they are, yield just those that are read.
    fn yields_by_itself(&self, parts: &[Part], reads: &[bool], rule: &Rule) -> bool {
        let (locations, solid): (Vec<_>, Vec<_>) =
            parts.iter().zip(reads).partition(|it| is_location(&it.0.symbol));
        let is_kept = |part: &Part| solid.len() == 1 || !self.is_bare(&part.symbol, rule);
        // An empty group among the parts of an alternative would be left out.
        let is_plain = |part: &Part| {
            solid.len() == 1 || !matches!(&part.symbol.kind, SymbolKind::Group(it) if it.is_empty())
        };
        locations.iter().all(|it| !it.1)
            && solid.iter().all(|&(part, &is_read)| is_plain(part) && is_kept(part) == is_read)
    }

    fn is_bare(&self, symbol: &Symbol, rule: &Rule) -> bool {
        self.token(symbol, rule).is_some_and(|token| token.spelling.starts_with('"'))
    }

    fn token(&self, symbol: &Symbol, rule: &Rule) -> Option<&'w super::terminals::Token> {
        let is_other = rule.parameter(symbol).is_some()
            || symbol.name().is_some_and(|it| self.rules.contains(it));
        self.terminals.get(symbol).filter(|_| !is_other)
    }

    fn symbol(&mut self, symbol: &Symbol, rule: &Rule) -> String {
        match (&symbol.kind, self.token(symbol, rule)) {
            (SymbolKind::Name { name, arguments, settings }, token) => {
                let arguments: Vec<String> =
                    arguments.iter().map(|it| self.inner(it, rule)).collect();
                let name = token.map_or(name, |it| &it.spelling);
                format!(
                    "{name}{}{}",
                    bracketed('<', &arguments, '>'),
                    bracketed('[', settings, ']')
                )
            }
            (SymbolKind::Quoted(terminal), token) => {
                token.map_or_else(|| terminal.to_string(), |it| it.spelling.clone())
            }
            (SymbolKind::Repeat(inner, mark), _) => format!("{}{mark}", self.inner(inner, rule)),
            (SymbolKind::Group(parts), _) => {
                self.group(parts, self.read_groups.contains(&symbol.to_string()), rule)
            }
            (SymbolKind::Location(side), _) => Mark::Location(*side).name().to_owned(),
            (SymbolKind::Error, _) => "error".to_owned(),
        }
    }

    /// For a symbol that is no part of an alternative, as a location must be.
    fn inner(&mut self, symbol: &Symbol, rule: &Rule) -> String {
        match symbol.kind {
            SymbolKind::Location(side) => self.helper(vec![Slot::Location(side)]),
            _ => self.symbol(symbol, rule),
        }
    }

    fn group(&mut self, parts: &[Part], is_read: bool, rule: &Rule) -> String {
        let (mut shape, mut words, mut plain) = (Vec::new(), Vec::new(), Some(Vec::new()));
        let count = parts.iter().filter(|it| !is_location(&it.symbol)).count();
        for (Part { symbol, .. }, is_kept) in parts.iter().zip(selected(parts)) {
            if let SymbolKind::Location(side) = symbol.kind {
                shape.extend(is_kept.then_some(Slot::Location(side)));
                plain = plain.filter(|_| !(is_read && is_kept));
                continue;
            }
            let word = self.symbol(symbol, rule);
            // A named literal is left out of the value if it is written as its text.
            let as_literal = self
                .token(symbol, rule)
                .and_then(|it| it.literal.clone())
                .filter(|_| count > 1 && !is_kept);
            let fits = !is_read || is_kept == (count == 1 || !self.is_bare(symbol, rule));
            plain = plain
                .zip(fits.then(|| word.clone()).or(as_literal))
                .map(|(row, word)| [row, vec![word]].concat());
            shape.push(if is_kept { Slot::Kept } else { Slot::Dropped });
            words.push(word);
        }
        match plain {
            Some(row) => format!("({})", row.join(" ")),
            None => self.helper(shape) + &bracketed('<', &words, '>'),
        }
    }

    fn helper(&mut self, shape: Vec<Slot>) -> String {
        use Slot::{Dropped, Kept, Location};
        let wanted = match shape[..] {
            [Kept, Dropped] => "first",
            [Dropped, Kept] => "second",
            [Kept, Kept] => "both",
            [Dropped, Kept, Dropped] => "middle",
            [Location(Side::NextStart)] => "start",
            [Location(Side::LastEnd)] => "end",
            _ if shape.iter().any(|it| matches!(it, Location(_))) => "located",
            _ => "picked",
        };
        self.helpers.entry(shape).or_insert_with(|| fresh(wanted, &mut self.taken)).clone()
    }

    /// The rules that the groups so far have called for.
    pub fn helpers(&self, location: &str) -> Vec<String> {
        let rule = |(shape, name): (&Vec<Slot>, &String)| {
            let (mut parameters, mut parts, mut types, mut values) =
                (Vec::new(), Vec::new(), Vec::new(), Vec::new());
            for (index, slot) in shape.iter().enumerate() {
                let letter = ('A'..='Z').nth(index).map_or(format!("X{index}"), String::from);
                // A parameter would hide a type of its name.
                let letter = if location == letter { letter + "_" } else { letter };
                let value = letter.to_lowercase();
                let (part, ty) = match *slot {
                    Slot::Location(side) => {
                        (Mark::Location(side).name().to_owned(), location.to_owned())
                    }
                    Slot::Kept | Slot::Dropped => {
                        parameters.push(letter.clone());
                        (letter.clone(), letter)
                    }
                };
                if *slot == Slot::Dropped {
                    parts.push(part);
                } else {
                    parts.push(format!("{value}:{part}"));
                    types.push(ty);
                    values.push(value);
                }
            }
            let (parameters, parts) = (bracketed('<', &parameters, '>'), parts.join(" "));
            format!(
                "#[inline] rule {name}{parameters}: {} {{ {parts} => {} }}",
                tuple(&types),
                tuple(&values)
            )
        };
        self.helpers.iter().map(rule).collect()
    }

    pub fn fresh_name(&mut self, wanted: &str) -> String {
        fresh(wanted, &mut self.taken)
    }
}

/// The statements that give each location its fallback. What they need is added to the `bindings`.
fn choose_sides(
    Alternative { parts, fallbacks, .. }: &Alternative,
    patterns: &[Option<String>],
    bindings: &mut [String],
    taken: &mut Set<String>,
) -> Vec<String> {
    let name = |index: usize| patterns[index].as_deref().filter(|it| *it != "_").map(without_mut);
    let (mut statements, mut added) = (Vec::new(), Map::default());
    for &Fallback { location, option, side } in fallbacks {
        let (Some(usual), Some(pattern)) = (name(location), &patterns[location]) else { continue };
        let symbol = &parts[option].symbol;
        let value = name(option).unwrap_or_else(|| {
            let value = added.entry(option).or_insert_with(|| fresh(&variable_for(symbol), taken));
            bindings[option] = format!("{value}:");
            value.clone()
        });
        let test =
            if matches!(symbol.kind, SymbolKind::Repeat(_, '?')) { "is_none" } else { "is_empty" };
        let other = fresh(&format!("{usual}_if_none"), taken);
        bindings[location] = format!("{other}:{} {usual}:", Mark::Location(side).name());
        statements
            .push(format!("let {pattern} = if {value}.{test}() {{ {other} }} else {{ {usual} }};"));
    }
    statements
}

pub fn is_unit(rule: &Rule) -> bool {
    rule.ty.as_deref().is_none_or(|ty| ty == "()")
}

pub fn bracketed(opener: char, items: &[String], closer: char) -> String {
    if items.is_empty() { String::new() } else { format!("{opener}{}{closer}", items.join(", ")) }
}

/// For each part, whether its value goes into that of the alternative.
pub fn read_parts(alternative: &Alternative, rule: &Rule) -> Vec<bool> {
    let is_any_read = match alternative.action.as_ref().map(Action::code) {
        None => !is_unit(rule),
        Some(code) => code.is_some_and(|code| !action::blanks(&code.text).is_empty()),
    };
    let is_read = |(part, is_kept): (&Part, bool)| match part.pick {
        Pick::Named(_) => alternative.action.is_some() || is_any_read,
        _ => is_kept && is_any_read,
    };
    alternative.parts.iter().zip(selected(&alternative.parts)).map(is_read).collect()
}

/// It may be so if a macro hands the parameter on.
fn reads_parameter(rule: &Rule, index: usize) -> bool {
    let may_read = |(part, is_read): (&Part, bool)| {
        let mut inside = Vec::new();
        part.symbol.add_to(&mut inside);
        inside.iter().any(|it| rule.parameter(it) == Some(index)) && (is_read || inside.len() > 1)
    };
    let is_in_type = rule
        .parameters
        .get(index)
        .zip(rule.ty.as_ref())
        .is_some_and(|(name, ty)| action::mentions(ty, name));
    is_in_type
        || rule
            .alternatives
            .iter()
            .any(|it| it.parts.iter().zip(read_parts(it, rule)).any(may_read))
}

fn is_location(symbol: &Symbol) -> bool {
    matches!(symbol.kind, SymbolKind::Location(_))
}

/// The code with the values in place of `<>`. Several `<>` for parts without names take one each.
fn filled(Code { text, range }: &Code, values: &[String], parts: &[Part]) -> Outcome<Code> {
    let blanks = action::blanks(text);
    let edits = if blanks.len() < 2 || parts.iter().any(|part| matches!(part.pick, Pick::Named(_)))
    {
        blanks.into_iter().map(|blank| (blank, values.join(", "))).collect()
    } else if blanks.len() == values.len() {
        blanks.into_iter().zip(values.iter().cloned()).collect()
    } else if let [only] = values {
        blanks.into_iter().map(|blank| (blank, only.clone())).collect()
    } else {
        let title = format!("this action has {} `<>` for {} values", blanks.len(), values.len());
        return Err(Problem::new(range, title));
    };
    Ok(Code { text: scan::edited(text, edits), range: range.clone() })
}

/// A pattern of names as an expression.
fn without_mut(pattern: &str) -> String {
    let words =
        scan::code(pattern).into_iter().filter(|it| (it.kind, it.text) == (Kind::Word, "mut"));
    let with_space = |it: scan::Token| {
        it.range.start..it.range.end + usize::from(pattern[it.range.end..].starts_with(' '))
    };
    scan::edited(pattern, words.map(|it| (with_space(it), String::new())).collect())
}

fn variable_for(symbol: &Symbol) -> String {
    let name = match &symbol.kind {
        SymbolKind::Name { name, arguments, .. } if arguments.is_empty() => {
            name.trim_start_matches("r#").to_snake_case()
        }
        SymbolKind::Name { .. } | SymbolKind::Repeat(_, '*' | '+') => "items".into(),
        SymbolKind::Repeat(inner, _) => variable_for(inner),
        SymbolKind::Quoted(_) => "text".into(),
        SymbolKind::Group(_) => "group".into(),
        SymbolKind::Location(Side::NextStart) => "start".into(),
        SymbolKind::Location(Side::LastEnd) => "end".into(),
        SymbolKind::Error => "error".into(),
    };
    let is_plain = name.is_ascii()
        && name.starts_with(char::is_alphabetic)
        && parsegen_syntax::as_ident(&name, Span::call_site()).is_some_and(|it| it == name);
    if is_plain { name } else { "value".into() }
}
