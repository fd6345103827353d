//! Reads EBNF in the styles of the W3C, of ISO 14977 and of Wirth.
//!
//! ```text
//! [1] list ::= item ("," item)*     list = item, {",", item};     List = Item {"," Item} .
//! ```
//!
//! People mix the three, so one reader takes them all. Whatever has no rule is a token, as in BNF.
//! [`scan`] cuts the text into pieces, [`outline`] finds the rules among those, and [`body`] reads
//! each rule. What a grammar of tokens cannot say, such as `A - B`, gets a warning.

mod body;
mod class;
mod doubts;
mod outline;
mod scan;
mod start;
mod style;

use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{
    self, Case, Dialect, Expr, ExprKind, Input, Level, Literal, Matcher, Name, Rule, Token,
};

use self::body::{Body, Reader};
use super::{Outcome, Source};

pub fn read(text: &str, source: &mut Source, out: &mut Diagnostics) -> Outcome<written::Grammar> {
    let pieces = scan::scan(text, source, out)?;
    let outline = outline::outline(text, &pieces, source)?;
    let mut reader = Reader::new(text, &outline, source, out);
    let mut rules: Map<&str, Rule> = Map::default();
    for definition in &outline.definitions {
        let place = reader.source.place(definition.range.clone());
        if let Body::Alternatives(alternatives) = reader.body(definition)? {
            let fresh = || Rule::plain(Name { text: definition.name.clone(), place }, Vec::new());
            rules.entry(&definition.name).or_insert_with(fresh).alternatives.extend(alternatives);
        }
    }
    let mut levels = Vec::new();
    for (range, associativity, members) in &outline.levels {
        let (place, members) = (reader.source.place(range.clone()), reader.members(members)?);
        levels.push(Level { place, associativity: *associativity, members });
    }
    let mut rules: Vec<Rule> = rules.into_values().collect();
    let start = start::start(&rules, outline.start.as_ref(), source, out)?;
    rules[start].is_entry = true;
    let tokens = tokens(&rules);
    let defined: Set<&str> = outline.definitions.iter().map(|it| it.name.as_str()).collect();
    out.extend(tokens.iter().take(200).filter_map(|token| doubts::slip(token, &defined)));
    Ok(written::Grammar {
        place: rules[start].name.place,
        dialect: Dialect::Ebnf,
        input: Input::Tokens,
        levels,
        tokens,
        rules,
        ..written::Grammar::default()
    })
}

/// The name of the token for a quoted text: the text in quotes, as the file could spell it. A
/// character that does not show goes by its number.
fn literal_name(text: &str) -> String {
    let is_hidden = |c: char| c.is_control() || c.is_whitespace();
    match () {
        () if text.chars().all(is_hidden) || text.contains(char::is_control) => {
            text.chars().map(|c| format!("#x{:X}", u32::from(c))).collect()
        }
        () if text.contains('"') => format!("'{text}'"),
        () => format!("\"{text}\""),
    }
}

/// Declares each name that has no rule.
fn tokens(rules: &[Rule]) -> Vec<Token> {
    let mut known: Set<&str> = rules.iter().map(|rule| rule.name.text.as_str()).collect();
    let token = |expr| {
        let &Expr { place, kind: ExprKind::Name(ref name, _) } = expr else { return None };
        let text = name.starts_with(['"', '\'']).then(|| &name[1..name.len() - 1]);
        let literal = |text: &str| Literal { text: text.to_owned(), case: Case::Exact };
        known.insert(name).then(|| Token {
            place,
            name: Some(name.clone()),
            matcher: text.map(literal).map(Matcher::Literal),
            display: Some(format!("`{}`", text.unwrap_or(name))),
            ..Token::default()
        })
    };
    rules.iter().flat_map(Rule::exprs).filter_map(token).collect()
}
