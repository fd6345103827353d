//! Reads grammars as textbooks print them and people type them: `E -> E + T | T`.
//!
//! Whatever has no rule is a token, and the first rule is the start. Where one symbol ends and the
//! next begins depends on the names of all the rules, so [`lines`] first finds those, and [`split`]
//! then cuts the words.
//!
//! Nearly every mark can be a token, so much of the reading is a judgement of the whole file. Where
//! that leaves a doubt, a message names the mark, and quoting it always settles the matter.

mod comments;
mod doubts;
mod empty;
mod heads;
mod lines;
pub mod spelling;
mod split;
mod tidy;
mod titles;

use std::ops::Range;

use parsegen_core::diagnostic::{Diagnostic, Diagnostics, Place};
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{self, Alternative, Dialect, Expr, Input, Level, Name, Rule, Token};

pub use self::empty::is_word as is_empty_word;
pub use self::heads::{Arrow, angled, arrow, is_prose, plain_name};
pub use self::lines::{BARS, associativity};
use self::lines::{Definition, Kind, Row, Word};
use super::{Outcome, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Symbols {
    /// At spaces only
    Words,
    /// After each character, but for the names of rules and what is quoted
    Letters,
}

pub fn read(
    text: &str,
    symbols: Option<Symbols>,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<written::Grammar> {
    let mut file = lines::read(text, source, out)?;
    let names = file.names();
    tidy::tidy(&mut file, source, out);
    doubts::remarks(&file, &names, source, out);
    doubts::second_rules(&file, &names, source, out);
    split::split(&mut file, &names, symbols, source, out)?;
    empty::drop_marks(&mut file, &names, source, out);
    doubts::ebnf_marks(&file, &names, source, out);
    drop_end_marker(&mut file.definitions);

    let bare = file.words().filter(|it| it.kind == Kind::Bare).map(|it| it.text.as_str()).collect();
    let mut builder = Builder { names: &names, bare, tokens: Map::default(), source, out };
    let mut rules: Map<&str, Rule> = Map::default();
    for Definition { name, rows, .. } in &file.definitions {
        let place = builder.source.place(name.range.clone());
        let fresh = || Rule::plain(Name { text: name.text.clone(), place }, Vec::new());
        let rule = rules.entry(&name.text).or_insert_with(fresh);
        rule.alternatives.extend(rows.iter().map(|row| builder.alternative(row)));
    }
    let start = file.start.as_deref().and_then(|name| rules.get_index_of(name)).unwrap_or(0);
    let mut rules: Vec<Rule> = rules.into_values().collect();
    rules[start].is_entry = true;
    let levels = file.levels.iter().map(|(associativity, Row { words, opener, .. })| Level {
        place: builder.source.place(opener.clone()),
        associativity: *associativity,
        members: words.iter().map(|word| builder.mention(word)).collect(),
    });
    Ok(written::Grammar {
        place: rules[0].name.place,
        dialect: Dialect::Bnf,
        input: Input::Tokens,
        levels: levels.collect(),
        tokens: builder.tokens.into_values().collect(),
        rules,
        ..written::Grammar::default()
    })
}

/// Some books write the end of the input into the start rule, as in `S -> E $`.
fn drop_end_marker(definitions: &mut [Definition]) {
    let is_marker = |word: &Word| word.is_bare("$");
    let start = definitions[0].name.text.clone();
    let words = || definitions.iter().flat_map(|it| &it.rows).flat_map(|row| &row.words);
    let is_recursive = words().any(|word| word.text == start);
    let markers = words().filter(|word| is_marker(word)).count();
    let rows = &mut definitions[0].rows;
    let all_end = rows.iter().all(|row| row.words.last().is_some_and(is_marker));
    if all_end && markers == rows.len() && !is_recursive {
        rows.iter_mut().for_each(|row| _ = row.words.pop());
    }
}

struct Builder<'b> {
    names: &'b Set<String>,
    /// The words that stand without quotes somewhere.
    bare: Set<&'b str>,
    tokens: Map<String, Token>,
    source: &'b mut Source,
    out: &'b mut Diagnostics,
}

impl Builder<'_> {
    fn alternative(&mut self, row: &Row) -> Alternative {
        let parts = row.words.iter().map(|word| self.symbol(word).into()).collect();
        let precedence = row.precedence.as_ref().map(|word| self.mention(word));
        Alternative { place: self.source.place(covered(row)), parts, precedence, ..<_>::default() }
    }

    /// Declares the word as a token, if it is no rule.
    fn symbol(&mut self, word: &Word) -> Expr {
        let (name, place) = (self.name(word), self.source.place(word.range.clone()));
        if !self.names.contains(&name) && !self.tokens.contains_key(&name) {
            self.warn_of_slip(word, place);
            let display = Some(format!("`{}`", word.text));
            let token = Token { place, name: Some(name.clone()), display, ..Token::default() };
            self.tokens.insert(name.clone(), token);
        }
        Expr::name(place, name)
    }

    fn mention(&mut self, word: &Word) -> Expr {
        Expr::name(self.source.place(word.range.clone()), self.name(word))
    }

    /// `'+'` is the same token as `+`. Quotes stay only where the bare word means something else.
    fn name(&self, Word { text, kind, .. }: &Word) -> String {
        let is_taken =
            self.names.contains(text) || empty::is_word(text) && !self.bare.contains(text.as_str());
        let is_unclear = is_taken || text.contains(char::is_whitespace);
        if text.contains(char::is_control) {
            format!("'{}'", text.escape_debug())
        } else if text == "$" || *kind == Kind::Quoted && is_unclear {
            format!("'{text}'")
        } else {
            text.clone()
        }
    }

    /// A misspelled rule would quietly become a token.
    fn warn_of_slip(&mut self, word: &Word, place: Place) {
        let is_primed = word.text.len() > 1 && word.text.ends_with('\'');
        if word.kind == Kind::Angled || word.kind == Kind::Bare && is_primed {
            let title = format!("`{}` has no rule, so it is a token", word.text);
            let warning = Diagnostic::warning(place, title);
            let inside = |name: &'_ str| name.trim_matches(['<', '>']).to_owned();
            let names: Vec<String> = self.names.iter().take(1_000).map(|it| inside(it)).collect();
            let warning = warning.suggest(&inside(&word.text), names.iter().map(String::as_str));
            if is_primed || !warning.helps.is_empty() {
                self.out.push(warning);
            }
        }
    }
}

fn covered(row: &Row) -> Range<usize> {
    match (row.words.first(), row.words.last()) {
        (Some(first), Some(last)) => first.range.start..last.range.end,
        _ => row.opener.clone(),
    }
}
