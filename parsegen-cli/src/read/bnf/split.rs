//! Cuts words into symbols where the spaces were left out, as in `(E)` or `aABe`.
//!
//! Punctuation is parted from the names of rules without remark. Letters are parted only in a
//! grammar whose rules have names like `A` and `E'`, and with a warning that shows the reading.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::util::Set;

use super::heads::is_name_part;
use super::lines::{Definition, File, Kind, Word};
use super::{Symbols, empty};
use crate::read::{Outcome, Source};

/// What books write as one token, even among single letters.
pub const KNOWN_WORDS: [&str; 20] = [
    "id", "num", "number", "digit", "int", "float", "real", "char", "const", "if", "then", "else",
    "while", "true", "false", "not", "and", "or", "begin", "end",
];

const BRACKETS: &str = "()[]{},;";

type Names = Set<String>;

pub fn split(
    file: &mut File,
    names: &Names,
    symbols: Option<Symbols>,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<()> {
    match symbols {
        Some(Symbols::Words) => {}
        Some(Symbols::Letters) => {
            cut_all(&mut file.definitions, names, |text| letter(text, names, &[]))
        }
        None => detect(file, names, source, out)?,
    }
    Ok(())
}

fn detect(
    file: &mut File,
    names: &Names,
    source: &mut Source,
    out: &mut Diagnostics,
) -> Outcome<()> {
    let is_spaced = file.is_spaced();
    let definitions = &mut file.definitions;
    let is_tight = !is_spaced
        && definitions.iter().all(|it| it.name.range.end == it.rows[0].opener.start)
        && names.iter().all(|name| is_letter_name(name));
    for row in definitions.iter_mut().flat_map(|it| &mut it.rows) {
        row.words = row.words.iter().flat_map(|it| at_punctuation(it, names)).collect();
    }
    let by_letter = |word: &Word| cut(word, |text| letter(text, names, &KNOWN_WORDS));
    let words = definitions.iter().flat_map(|it| &it.rows).flat_map(|row| &row.words);
    let mut joined = words.filter(|word| is_open(word, names)).filter(|word| {
        let pieces = by_letter(word);
        let is_rule = |piece: &Word| is_letter_name(&piece.text) && names.contains(&piece.text);
        let is_stray = |it: &Word| it.text.starts_with(char::is_uppercase) && !is_rule(it);
        pieces.len() > 1
            && (is_tight && word.text.contains(char::is_alphanumeric) || pieces.iter().any(is_rule))
            && !(pieces.iter().any(is_stray) && (is_spaced || !pieces.iter().any(is_rule)))
    });
    let Some(word) = joined.next() else { return Ok(()) };
    let pieces: Vec<String> = by_letter(word).into_iter().map(|piece| piece.text).collect();
    let (text, reading) = (&word.text, pieces.join(" "));
    let place = source.place(word.range.clone());
    let whole = "pass `--symbols words` if only spaces part symbols";
    if is_spaced || !names.iter().all(|name| is_letter_name(name)) {
        let title = format!("`{text}` may be one token, or `{reading}` without its spaces");
        let parted = "add the spaces, or pass `--symbols letters` if each letter is a symbol";
        return Err(Diagnostic::error(place, title).help(parted).help(whole).into());
    }
    let title = format!("there are no spaces between symbols, so `{text}` is read as `{reading}`");
    out.push(Diagnostic::warning(place, title).help(whole));
    cut_all(definitions, names, |text| letter(text, names, &KNOWN_WORDS));
    Ok(())
}

/// Cuts a word that holds a bracket or the name of a rule, such as `(E)` or `expr+term`.
fn at_punctuation(word: &Word, names: &Names) -> Vec<Word> {
    let pieces = if is_open(word, names) { cut(word, |it| chunk(it, names)) } else { Vec::new() };
    if !pieces.iter().any(|it| names.contains(&it.text) || BRACKETS.contains(&it.text)) {
        return vec![word.clone()];
    }
    pieces
}

/// Whether the word could be several symbols.
fn is_open(word: &Word, names: &Names) -> bool {
    word.kind == Kind::Bare && !names.contains(&word.text) && !empty::is_word(&word.text)
}

/// `A`, `E'`, `T1`.
pub fn is_letter_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && name.chars().skip(1).all(|c| c == '\'' || c.is_numeric())
}

/// The length of the name, bracket or operator that `text` starts with.
fn chunk(text: &str, names: &Names) -> usize {
    let run = |test: &dyn Fn(char) -> bool| text.find(|c| !test(c)).unwrap_or(text.len());
    let first = &text[..run(&|c| is_name_part(c) && c != '-')];
    let is_longer_name = || prefixes(text).any(|it| it.len() > first.len() && names.contains(it));
    match () {
        () if text.starts_with(|c| BRACKETS.contains(c)) => 1,
        () if first.is_empty() => run(&|c| c == '-' || !is_name_part(c) && !BRACKETS.contains(c)),
        // The dash of `E-T` is a token, and that of `if-stmt` is not.
        () if names.contains(first) && !is_longer_name() => first.len(),
        () => run(&is_name_part),
    }
}

/// Those that are short enough to be a name.
fn prefixes(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().take(64).map(|(at, c)| &text[..at + c.len_utf8()])
}

/// The length of the rule's name, known word or single character that `text` starts with.
fn letter(text: &str, names: &Names, known: &[&str]) -> usize {
    let is_whole = |it: &&str| names.contains(*it) || known.contains(it);
    let one =
        || text.char_indices().skip(1).find(|&(_, c)| c != '\'').map_or(text.len(), |it| it.0);
    prefixes(text).filter(is_whole).last().map_or_else(one, str::len)
}

fn cut_all(definitions: &mut [Definition], names: &Names, length: impl Fn(&str) -> usize) {
    let pieces =
        |word: &Word| if is_open(word, names) { cut(word, &length) } else { vec![word.clone()] };
    for row in definitions.iter_mut().flat_map(|it| &mut it.rows) {
        row.words = row.words.iter().flat_map(pieces).collect();
    }
}

/// Cuts pieces off the front, each as long as `length` says.
fn cut(word: &Word, length: impl Fn(&str) -> usize) -> Vec<Word> {
    // Where typographic primes were replaced, offsets in the text are not those in the file.
    let is_verbatim = word.text.len() == word.range.len();
    let (mut pieces, mut at) = (Vec::new(), 0);
    while at < word.text.len() {
        let end = at + length(&word.text[at..]);
        let exact = word.range.start + at..word.range.start + end;
        let range = if is_verbatim { exact } else { word.range.clone() };
        pieces.push(Word { text: word.text[at..end].to_owned(), kind: Kind::Bare, range });
        at = end;
    }
    pieces
}
