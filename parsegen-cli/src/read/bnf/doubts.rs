//! Warns of tokens that were probably meant as something else: a remark, the marks of EBNF, or
//! the arrow of a second rule. The reading stays as it is.

use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::util::Set;

use super::heads::{self, Arrow, is_name_part};
use super::lines::{Definition, File, Kind, Row, Word};
use super::split::is_letter_name;
use crate::read::Source;

const EBNF_HELP: &str = "if the file is EBNF, pass `--format ebnf` or name it `.ebnf`";

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// `E -> E + T    (addition)`: words in brackets, set off at the end of an alternative.
pub fn remarks(file: &File, names: &Set<String>, source: &mut Source, out: &mut Diagnostics) {
    for Row { words, .. } in file.definitions.iter().flat_map(|it| &it.rows) {
        let is_set_off = |pair: &[Word]| pair[0].range.end + 1 < pair[1].range.start;
        let Some(at) = words.windows(2).rposition(is_set_off) else { continue };
        let remark = &words[at + 1..];
        let text = remark.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ");
        let inside =
            text.strip_prefix(['(', '[', '{']).and_then(|it| it.strip_suffix([')', ']', '}']));
        let is_remark = |it: &str| {
            it.len() > 3 && heads::is_prose(it) && !it.split(' ').any(|word| names.contains(word))
        };
        if inside.is_some_and(is_remark) {
            let warning =
                source.warning(remark[0].range.clone(), format!("`{text}` is read as tokens"));
            out.push(warning.help("if it is a remark, write it as `/* … */`"));
        }
    }
}

/// `S -> A B  A -> a` would be one rule with an arrow in it, as `T -> T -> T` is.
pub fn second_rules(file: &File, names: &Set<String>, source: &mut Source, out: &mut Diagnostics) {
    let mut seen: Set<&str> = Set::default();
    for definition in &file.definitions {
        let is_arrow = |word: &Word| {
            word.kind == Kind::Bare
                && heads::arrow(&word.text) == Some((definition.arrow, word.text.len()))
        };
        for words in definition.rows.iter().map(|row| &row.words) {
            for (at, pair) in words.windows(2).enumerate() {
                let (name, arrow) = (&pair[0], &pair[1]);
                let is_again = !seen.insert(&name.text);
                if !is_arrow(arrow) || name.kind == Kind::Quoted || at == 0 {
                    continue;
                }
                let is_rule = names.contains(&name.text);
                let is_wanted = is_again && !is_rule;
                let looks_like_rule = name.kind == Kind::Angled || is_letter_name(&name.text);
                let is_apart = words[at - 1].text.ends_with([';', '.'])
                    || words[at - 1].range.end + 1 < name.range.start;
                let report = match definition.arrow {
                    Arrow::Strong if is_wanted && looks_like_rule => Diagnostic::error,
                    Arrow::Strong => Diagnostic::warning,
                    Arrow::Weak(_) if is_wanted && looks_like_rule || is_apart && is_again => {
                        Diagnostic::warning
                    }
                    Arrow::Weak(_) => continue,
                };
                let title =
                    format!("this `{}` is in the middle of a rule, so it starts none", arrow.text);
                let help = "write each rule on a line of its own, or quote this if it is a token";
                return out.push(report(source.place(arrow.range.clone()), title).help(help));
            }
            seen.extend(words.last().map(|word| word.text.as_str()));
        }
    }
}

/// One warning is enough, since the remedy is the same for all.
pub fn ebnf_marks(file: &File, names: &Set<String>, source: &mut Source, out: &mut Diagnostics) {
    let with = |test: fn(&Definition) -> bool| -> Set<&str> {
        file.definitions.iter().filter(|it| test(it)).map(|it| it.name.text.as_str()).collect()
    };
    let is_sign = |word: &Word| !word.text.contains(char::is_alphanumeric);
    let rules = Rules {
        names,
        recursive: with(is_recursive),
        lists: with(|it| {
            it.rows.iter().any(|row| row.words.is_empty()) || it.rows.len() <= 2 && is_recursive(it)
        }),
        is_spaced: file.is_spaced(),
        quotes_signs: file.words().any(|word| word.kind == Kind::Quoted && is_sign(word))
            && !file.words().any(|word| {
                word.kind == Kind::Bare
                    && is_sign(word)
                    && !word.text.chars().all(|c| "()[]{}*+?,".contains(c))
            }),
    };
    let found = file.definitions.iter().find_map(|Definition { rows, .. }| {
        let in_row = |row| rules.repetition(row).or_else(|| rules.bracket(row));
        group_with_bar(rows).or_else(|| rows.iter().find_map(in_row))
    });
    if let Some((word, meaning)) = found {
        let title = format!("`{}` is read as a token: BNF has no {meaning}", word.text);
        let warning = source.warning(word.range.clone(), title);
        out.push(warning.help(EBNF_HELP).help("if it is a token, quote it"));
    }
}

/// A mark, and what it means in EBNF.
type Finding<'w> = Option<(&'w Word, &'static str)>;

struct Rules<'f> {
    names: &'f Set<String>,
    recursive: Set<&'f str>,
    /// Nobody would repeat these, or make them optional.
    lists: Set<&'f str>,
    is_spaced: bool,
    /// Whether the file has punctuation in quotes, and outside them only the marks of EBNF.
    quotes_signs: bool,
}

impl Rules<'_> {
    /// `<stmt>*`, `digit+` or `( a b )?`, but not `E*T`.
    fn repetition<'w>(&self, Row { words, .. }: &'w Row) -> Finding<'w> {
        let touch = |left: usize| {
            words.get(left + 1).is_some_and(|it| it.range.start == words[left].range.end)
        };
        let is_mark = |&(at, word): &(usize, &Word)| {
            let Some(rest) = word.text.strip_suffix(['*', '+', '?']) else { return false };
            let is_attached = match rest {
                "" => {
                    at > 0
                        && touch(at - 1)
                        && (self.is_spaced
                            || !is_letter_name(&words[at - 1].text) && words[at - 1].text.len() > 1)
                }
                _ => rest.ends_with(is_name_part) && !rest.ends_with('-'),
            };
            let is_infix = touch(at) && !words[at + 1].text.starts_with([')', ']', '}']);
            let is_odd = self.quotes_signs && rest.is_empty() && at > 0 && at + 1 == words.len();
            word.kind == Kind::Bare && (is_attached && !is_infix || is_odd)
        };
        let (_, word) = words.iter().enumerate().find(is_mark)?;
        Some((word, if word.text.ends_with('?') { "options" } else { "repetition" }))
    }

    /// `{ + T }` or `[ else S ]`, but not the block `{ stmts }` or the index `id [ E ]`.
    fn bracket<'w>(&self, Row { words, .. }: &'w Row) -> Finding<'w> {
        if let Some(comma) = words.iter().find(|word| self.quotes_signs && word.is_bare(",")) {
            return Some((comma, "commas between symbols"));
        }
        let mut open = None;
        for (at, word) in words.iter().enumerate() {
            if word.is_bare("{") || word.is_bare("[") {
                open = Some(at);
            } else if let Some(start) = open.take_if(|_| word.is_bare("}") || word.is_bare("]")) {
                let (inside, is_square) = (&words[start + 1..at], word.text == "]");
                let is_indexed = start > 0
                    && (self.names.contains(&words[start - 1].text)
                        || ["id", "ID", "ident", "identifier", "name", "array"]
                            .contains(&words[start - 1].text.trim_matches(['<', '>'])));
                let is_content = |word: &Word| {
                    let name = word.text.as_str();
                    self.lists.contains(name) && (!is_square || at - start + 1 == words.len())
                        || is_square
                            && is_indexed
                            && (self.recursive.contains(name)
                                || ["num", "int", "id"].contains(&name))
                };
                if !inside.is_empty() && (self.quotes_signs || !inside.iter().all(is_content)) {
                    return Some((&words[start], if is_square { "options" } else { "repetition" }));
                }
            }
        }
        None
    }
}

/// `E ( + | - ) T` is two alternatives, each with one bracket. `( | )` is a list of tokens.
fn group_with_bar(rows: &[Row]) -> Finding<'_> {
    BRACKETS.into_iter().find_map(|(opener, closer)| {
        let count = |row: &Row, text| row.words.iter().filter(|word| word.is_bare(text)).count();
        let opens = |row: &Row| row.words.len() > 1 && count(row, opener) > count(row, closer);
        let at = rows.iter().position(opens)?;
        rows[at..].iter().find(|row| count(row, closer) > count(row, opener))?;
        Some((rows[at].words.iter().rfind(|word| word.is_bare(opener))?, "groups"))
    })
}

fn is_recursive(Definition { name, rows, .. }: &Definition) -> bool {
    rows.iter().flat_map(|row| &row.words).any(|word| word.text == name.text)
}
