//! The many ways to write that an alternative is empty.

use parsegen_core::diagnostic::Diagnostics;
use parsegen_core::util::Set;

use super::lines::{Definition, File, Kind, Row, Word};
use crate::read::Source;

/// These stand for nothing wherever they are.
const EPSILONS: &str = "ε ϵ 𝜀 ɛ epsilon Epsilon EPSILON eps \\epsilon %empty <empty> <epsilon>";
/// These do so alone, and among other symbols are tokens. Most are what slides and PDFs have for `ε`.
const LOOK_ALIKES: &str =
    "λ 𝜆 Λ ∈ ∊ Є є Ɛ ℇ ԑ Ԑ ϶ 𝜖 𝛆 𝜺 𝝐 𝛜 𝓔 ℰ \u{F065} \u{F06C} \u{F0CE} \\varepsilon \\lambda <ε>";
/// Some books mean nothing by these, and others a token.
const DOUBTFUL: &str = "^ ∧ € ∅ Ø ø Φ ϕ φ lambda Lambda LAMBDA empty Empty EMPTY (empty) nothing <nothing> <null> <lambda>";
/// The same, but far more often a token.
const RARE: &str = "e nil null NIL NULL none @ # _ ~ &";

fn is_in(list: &str, text: &str) -> bool {
    list.split(' ').any(|word| word == text)
}

/// Whether an alternative of only this word is empty, unless a rule has that name.
pub fn is_word(text: &str) -> bool {
    is_in(EPSILONS, text) || is_in(LOOK_ALIKES, text)
}

pub fn is_mark(word: &Word) -> bool {
    if word.kind == Kind::Quoted { word.text.is_empty() } else { is_word(&word.text) }
}

/// Takes the words that stand for nothing out of the rows.
pub fn drop_marks(
    file: &mut File,
    names: &Set<String>,
    source: &mut Source,
    out: &mut Diagnostics,
) {
    let is_mark = |word: &Word| is_mark(word) && !names.contains(&word.text);
    for row in file.definitions.iter_mut().flat_map(|it| &mut it.rows) {
        if let [only] = &row.words[..]
            && is_mark(only)
        {
            row.opener = only.range.clone();
            row.words.clear();
        }
        let is_nothing = |word: &Word| is_mark(word) && !is_in(LOOK_ALIKES, &word.text);
        if let Some(word) =
            row.words.iter().find(|word| is_nothing(word) && word.kind != Kind::Quoted)
        {
            let title = format!("`{}` stands for nothing, so it is left out", word.text);
            out.push(source.warning(word.range.clone(), title).help("quote it if it is a token"));
        } else if let Some(word) =
            row.words.last().filter(|word| is_mark(word) && !is_nothing(word))
        {
            let title =
                format!("`{}` is not alone in its alternative, so it is a token", word.text);
            let help = "put `|` before it if it is an empty alternative, and else quote it";
            out.push(source.warning(word.range.clone(), title).help(help));
        }
        row.words.retain(|word| !is_nothing(word));
    }
    let has_empty = file.definitions.iter().flat_map(|it| &it.rows).any(|row| row.words.is_empty());
    for definition in &file.definitions {
        for word in doubtful(definition, has_empty).filter(|word| !names.contains(&word.text)) {
            let title = format!("`{}` is read as a token", word.text);
            let help = "write `ε` if the alternative is empty, and quote it if it is a token";
            out.push(source.warning(word.range.clone(), title).help(help));
        }
    }
}

/// The lone tokens that may have been meant as nothing. `has_empty` says that the file has another
/// way to say that.
fn doubtful(
    Definition { name, rows, .. }: &Definition,
    has_empty: bool,
) -> impl Iterator<Item = &Word> {
    let is_sign =
        |row: &Row| matches!(&row.words[..], [it] if !it.text.contains(char::is_alphanumeric));
    let is_of_operators = rows.len() > 1 && rows.iter().all(is_sign);
    let is_list =
        rows.len() == 2 && rows[0].words.last().is_some_and(|word| word.text == name.text);
    let lone = rows.iter().filter(|row| row.words.len() == 1).map(|row| &row.words[0]);
    lone.filter(|word| word.kind != Kind::Quoted).filter(move |word| {
        is_in(DOUBTFUL, &word.text) && !is_of_operators
            || is_in(RARE, &word.text) && is_list && !has_empty
    })
}
