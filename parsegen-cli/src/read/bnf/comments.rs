//! Tells a comment at the end of a line from the tokens `#`, `//`, `--` and `%`.

use parsegen_core::util::Set;

use super::split::KNOWN_WORDS;

/// So many bytes after a marker decide.
const WINDOW: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Comment,
    Token,
    /// A token, which may have been meant as a comment.
    Doubtful,
}

pub struct Comments<'t> {
    /// The names of the rules, and the other words that start a line.
    names: Set<&'t str>,
    /// The markers that have started a comment after an alternative.
    seen: Set<&'static str>,
}

impl<'t> Comments<'t> {
    pub fn new(names: Set<&'t str>) -> Self {
        Self { names, seen: Set::default() }
    }

    /// Whether the whole of `line` is a comment. An indented one may go on with a rule.
    pub fn fills(&self, line: &str, is_indented: bool) -> bool {
        let is_remark =
            |marker| line.strip_prefix(marker).is_some_and(|it| !is_indented && self.prose(it) > 0);
        line.starts_with('#')
            || line.starts_with("//")
            || ["-- ", "% ", "; "].into_iter().any(is_remark)
    }

    /// How to read the word at the offset `at`.
    pub fn reading(&mut self, text: &str, at: usize) -> Reading {
        let (before, rest) = text.split_at(at);
        let Some(marker) = ["//", "#", "--", "%", ";"].into_iter().find(|it| rest.starts_with(it))
        else {
            return Reading::Token;
        };
        let after = &rest[marker.len()..];
        let end = after.char_indices().find(|&(at, c)| c == '\n' || at > WINDOW);
        let after = &after[..end.map_or(after.len(), |it| it.0)];
        let is_word = after.starts_with([' ', '\t'])
            || marker == "//" && after.starts_with(char::is_alphabetic);
        if !is_word || after.trim().is_empty() || after.trim_start().starts_with('|') {
            return Reading::Token;
        }
        let is_set_off = (before.ends_with("  ") || before.ends_with('\t'))
            && !after.starts_with("  ")
            && !after.starts_with('\t')
            && !before.trim_end().ends_with(['|', '>', '→', '=', ':', '\n']);
        let has_grammar = after.split_whitespace().any(|word| self.names.contains(word));
        let (prose, is_usual) = (self.prose(after), ["//", "#"].contains(&marker));
        let is_comment = match is_usual {
            true => prose > 0 || !has_grammar && is_set_off,
            false => prose > 0 && is_set_off && !has_grammar && marker != ";",
        };
        if is_comment {
            self.seen.insert(marker);
            return Reading::Comment;
        }
        let is_doubtful = match is_usual {
            true => {
                is_set_off || self.seen.contains(marker) || !has_grammar && after.trim().len() > 1
            }
            false => !has_grammar && prose > usize::from(!is_set_off && marker != "--"),
        };
        if is_doubtful { Reading::Doubtful } else { Reading::Token }
    }

    /// How many of the first words are neither a rule nor a usual token.
    fn prose(&self, text: &str) -> usize {
        let is_prose = |word: &&str| {
            word.chars().filter(|c| c.is_alphabetic()).count() > 2
                && !KNOWN_WORDS.contains(word)
                && !self.names.contains(word)
        };
        let words = text.split_whitespace().take(8);
        words.take_while(|word| !["|", "#", "//"].contains(word)).filter(is_prose).count()
    }
}
