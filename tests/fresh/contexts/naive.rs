//! A lexer that asks a parser what fits, both as plain as they can be.

use std::collections::BTreeSet;

use regex::Regex;

pub const NEWLINE: &str = "newline";
pub const ADJACENT: &str = "adjacent";
pub const END: &str = "$";

/// A rule is `r` and its number. Any other symbol is a token, spelled as in the grammar.
pub type Symbol = &'static str;

pub struct Language {
    pub productions: Vec<(Symbol, Vec<Symbol>)>,
    pub lexemes: Vec<Lexeme>,
}

#[derive(Clone)]
pub struct Lexeme {
    /// `None` for a skip.
    pub token: Option<Symbol>,
    /// Matches a whole text.
    pub regex: Regex,
    /// Whether it is a token's literal, and its priority.
    pub rank: (bool, usize),
    pub is_contextual: bool,
    pub is_line_start: bool,
    pub not_before: Option<char>,
}

#[derive(Debug, PartialEq)]
pub enum Outcome {
    /// Each token with its text.
    Accepted(Vec<(Symbol, String)>),
    /// There is no offset for text that is no token.
    Refused { offset: Option<usize>, expected: BTreeSet<Symbol> },
}

impl Language {
    /// The tokens that can follow these, by Earley's algorithm. All rules derive some text.
    pub fn next(&self, tokens: &[Symbol]) -> BTreeSet<Symbol> {
        let productions = [&self.productions[..], &[("start", vec!["r0", END])]].concat();
        let after = |&(production, dot, _): &(usize, usize, usize)| {
            productions[production].1.get(dot).copied()
        };
        let mut sets = vec![BTreeSet::from([(self.productions.len(), 0, 0)])];
        for at in 0..=tokens.len() {
            loop {
                let mut grown = sets[at].clone();
                for item in &sets[at] {
                    let (rule, origin) = (productions[item.0].0, item.2);
                    let starts =
                        (0..productions.len()).filter(|&it| Some(productions[it].0) == after(item));
                    grown.extend(starts.map(|it| (it, 0, at)));
                    let waiting = sets[origin]
                        .iter()
                        .filter(|it| after(item).is_none() && after(it) == Some(rule));
                    grown.extend(waiting.map(|it| (it.0, it.1 + 1, it.2)));
                }
                if std::mem::replace(&mut sets[at], grown).len() == sets[at].len() {
                    break;
                }
            }
            let reading = sets[at]
                .iter()
                .filter(|it| after(it).is_some() && after(it) == tokens.get(at).copied());
            sets.push(reading.map(|it| (it.0, it.1 + 1, it.2)).collect());
        }
        sets[tokens.len()].iter().filter_map(after).filter(|it| !it.starts_with('r')).collect()
    }

    /// The next token after any skips, and where it starts and ends. It is "?" if nothing matches.
    fn lex(
        &self,
        text: &str,
        mut start: usize,
        fitting: &BTreeSet<Symbol>,
    ) -> (Symbol, usize, usize) {
        while start < text.len() {
            let fits = |lexeme: &Lexeme| lexeme.token.is_none_or(|it| fitting.contains(it));
            let longest = |lexeme: &Lexeme| {
                let end = (start + 1..=text.len())
                    .rfind(|&end| lexeme.regex.is_match(&text[start..end]))?;
                let counts = (fits(lexeme) || !lexeme.is_contextual)
                    && (!lexeme.is_line_start || start == 0 || text[..start].ends_with('\n'))
                    && lexeme.not_before.is_none_or(|c| !text[end..].starts_with(c));
                counts.then_some(end)
            };
            let Some(end) = self.lexemes.iter().filter_map(longest).max() else {
                return ("?", start, start);
            };
            let mut best: Vec<&Lexeme> =
                self.lexemes.iter().filter(|it| longest(it) == Some(end)).collect();
            if best.iter().any(|it| it.is_contextual) {
                best.retain(|it| fits(it));
            }
            match best.iter().max_by_key(|it| (it.rank, it.is_contextual)).unwrap().token {
                Some(token) => return (token, start, end),
                None => start = end,
            }
        }
        (END, start, start)
    }

    pub fn parse(&self, text: &str) -> Outcome {
        let (mut read, mut at) = (Vec::<(Symbol, String)>::new(), 0);
        'tokens: loop {
            let (mut expected, mut held) = (BTreeSet::new(), BTreeSet::new());
            for textless in [Some(NEWLINE), Some(ADJACENT), None] {
                let tokens: Vec<Symbol> = read.iter().map(|it| it.0).chain(textless).collect();
                let fitting = self.next(&tokens);
                let (token, start, end) = self.lex(text, at, &fitting);
                let holds = match textless {
                    Some(NEWLINE) => token == END || at > 0 && text[at..start].contains('\n'),
                    Some(_) => token != END && at > 0 && at == start,
                    None => true,
                };
                if holds && fitting.contains(token) {
                    read.extend(textless.map(|it| (it, String::new())));
                    if token == END {
                        return Outcome::Accepted(read);
                    }
                    read.push((token, text[start..end].to_owned()));
                    at = end;
                    continue 'tokens;
                }
                expected.extend(fitting.into_iter().filter(|_| holds));
                held.extend(textless.filter(|_| holds));
                if textless.is_none() {
                    let expected = &expected - &held;
                    return Outcome::Refused { offset: (token != "?").then_some(start), expected };
                }
            }
        }
    }

    /// Whether the text can be cut into these tokens, by any matches at all.
    pub fn spells(&self, tokens: &[Symbol], text: &str) -> bool {
        let cut = |token: Option<Symbol>, rest: &[Symbol]| {
            let matches = |part: &str| {
                self.lexemes.iter().any(|it| it.token == token && it.regex.is_match(part))
            };
            (1..=text.len()).any(|end| matches(&text[..end]) && self.spells(rest, &text[end..]))
        };
        match tokens.split_first() {
            Some((&(NEWLINE | ADJACENT), rest)) => self.spells(rest, text),
            Some((&token, rest)) => cut(Some(token), rest) || cut(None, tokens),
            None => text.is_empty() || cut(None, tokens),
        }
    }
}
