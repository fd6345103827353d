//! Input for a grammar that has no lexer: the names of its tokens.

use std::ops::Range;

use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::util::Map;
use parsegen_explain as explain;

use super::Lexed;

/// The ways to write each token: its name, or its literal with or without quotes.
pub struct Vocabulary<'g> {
    grammar: &'g Grammar,
    tokens: Map<String, TokenId>,
    longest: usize,
}

impl<'g> Vocabulary<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let all = || grammar.tokens.iter().zip(grammar.token_ids()).skip(2);
        let names = all().map(|(token, id)| (token.name.clone(), id));
        let texts =
            all().filter_map(|(token, id)| Some((token.literal.as_ref()?.text.clone(), id)));
        let quoted = texts
            .clone()
            .chain(names.clone())
            .flat_map(|(text, id)| [(format!("'{text}'"), id), (format!("\"{text}\""), id)]);
        let mut tokens = Map::default();
        for (spelling, id) in names.chain(texts).chain(quoted) {
            tokens.entry(spelling).or_insert(id);
        }
        let longest = tokens.keys().map(String::len).max().unwrap_or(0);
        Self { grammar, tokens, longest }
    }

    /// The plainest spelling that is read back as `token`.
    pub fn spell(&self, token: TokenId) -> &'g str {
        let word = explain::word(self.grammar, token);
        if self.tokens.get(word) == Some(&token) { word } else { &self.grammar.tokens[token].name }
    }

    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        self.tokens.keys().map(String::as_str)
    }

    /// Takes the longest spelling at each point, so `id+id` needs no spaces. A final `$` is the
    /// end of the input. It stops after a word that is no token.
    pub fn read(&self, text: &str) -> Vec<Lexed> {
        let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
        while !rest.is_empty() {
            let start = text.len() - rest.len();
            let mut lengths = (1..=self.longest.min(rest.len())).rev();
            let found = lengths.find_map(|n| Some((*self.tokens.get(rest.get(..n)?)?, n)));
            let Some((token, length)) = found else {
                tokens.extend((rest.trim_end() != "$").then(|| (None, word_at(text, start))));
                break;
            };
            tokens.push((Some(token), start..start + length));
            rest = rest[length..].trim_start();
        }
        tokens
    }
}

fn word_at(text: &str, at: usize) -> Range<usize> {
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    match text[at..].chars().next() {
        Some(mark) if !is_part(mark) => at..at + mark.len_utf8(),
        _ => {
            let after = text[at..].trim_start_matches(is_part);
            text[..at].trim_end_matches(is_part).len()..text.len() - after.len()
        }
    }
}
