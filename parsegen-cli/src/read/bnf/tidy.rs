//! Takes out what belongs to the page and not to the grammar: the numbers of productions and the
//! marks that end rules. It also finds the alternatives that no bar parts.
//!
//! Each of these could be tokens. They are taken out where the whole file shows that they are not,
//! and get a warning where it does not.

use parsegen_core::diagnostic::Diagnostics;

use super::empty;
use super::heads::Arrow;
use super::lines::{Definition, File, Kind, Row, Word};
use crate::read::Source;

pub fn tidy(file: &mut File, source: &mut Source, out: &mut Diagnostics) {
    let has_bars = file.definitions.iter().any(|it| it.rows.len() > 1);
    for definition in &mut file.definitions {
        part_lines(definition, has_bars, source, out);
    }
    drop_numbers(&mut file.definitions, source, out);
    drop_terminators(file, source, out);
    let has_choice = file.definitions.len() > file.names().len()
        || file.definitions.iter().any(|it| it.rows.len() > 1);
    for definition in &mut file.definitions {
        part_slashes(definition, has_choice, source, out);
    }
}

/// Specifications put a name on a line of its own, and under it one alternative on each line.
fn part_lines(
    definition: &mut Definition,
    has_bars: bool,
    source: &mut Source,
    out: &mut Diagnostics,
) {
    let [row] = &mut definition.rows[..] else { return };
    let texts = row.words.iter().take(3).map(|word| word.text.trim_matches(['(', ')']));
    let starts: Vec<usize> = match (&texts.collect::<Vec<_>>()[..], &row.line_starts[..]) {
        (["one", "of", _], [0, 2, ..] | [2, ..]) => {
            row.words.drain(..2);
            (0..row.words.len()).collect()
        }
        (_, [0, _, ..]) if !has_bars && definition.arrow == Arrow::Weak(":") => {
            row.line_starts.clone()
        }
        (_, [0, next, ..]) | (_, [next @ (1..), ..]) if !has_bars || row.line_starts[0] == 0 => {
            let title = "this line is read as more of the alternative above";
            let help = "start it with `|` if it is another alternative, and else join the lines";
            return out.push(source.warning(row.words[*next].range.clone(), title).help(help));
        }
        _ => return,
    };
    definition.rows = parted(std::mem::take(row), &starts[1..]);
}

/// With a new row from each of the words at `starts` on.
fn parted(mut row: Row, starts: &[usize]) -> Vec<Row> {
    let mut rows = Vec::new();
    for &start in starts.iter().rev() {
        let words = row.words.split_off(start);
        let (opener, precedence) = (words[0].range.clone(), row.precedence.take());
        rows.push(Row { opener, words, precedence, ..Row::default() });
    }
    rows.push(row);
    rows.reverse();
    rows
}

/// `A -> a A / b`. It is surely a choice beside an `ε`, or where the rule could not end otherwise.
fn part_slashes(
    definition: &mut Definition,
    has_choice: bool,
    source: &mut Source,
    out: &mut Diagnostics,
) {
    let is_slash = |word: &Word| word.is_bare("/");
    let [row] = &mut definition.rows[..] else { return };
    let Some(slash) =
        row.words.iter().find(|word| word.kind == Kind::Bare && word.text.contains('/'))
    else {
        return;
    };
    let is_before_empty =
        matches!(&row.words[..], [.., slash, last] if is_slash(slash) && empty::is_mark(last));
    let is_endless = !has_choice && row.words.iter().any(|word| word.text == definition.name.text);
    if is_before_empty || is_endless && is_slash(slash) {
        let warning = source.warning(slash.range.clone(), "`/` is read as `|` in this rule");
        out.push(warning.help("write `|` between alternatives, and quote `/` where it is a token"));
        let slashes = (0..row.words.len()).filter(|&at| is_slash(&row.words[at]));
        let starts: Vec<usize> = slashes.collect();
        definition.rows = parted(std::mem::take(row), &starts);
        definition.rows.iter_mut().skip(1).for_each(|row| _ = row.words.remove(0));
    } else if !has_choice {
        let warning = source.warning(slash.range.clone(), "this `/` is read as a token");
        out.push(warning.help("write `|` between alternatives, and quote `/` where it is a token"));
    }
}

/// `E -> E + T   (1)`.
fn drop_numbers(definitions: &mut [Definition], source: &mut Source, out: &mut Diagnostics) {
    let number = |row: &Row| {
        let [.., _, last] = &row.words[..] else { return None };
        let inside = last.text.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?;
        let digits = inside.trim_start_matches(['r', 'R', 'p', 'P']).split('.');
        let is_apart = row.words[row.words.len() - 2].range.end < last.range.start;
        let number: Option<Vec<u32>> = digits.map(|it| it.parse().ok()).collect();
        number.filter(|_| last.kind == Kind::Bare && is_apart)
    };
    let rows = definitions.iter_mut().flat_map(|it| &mut it.rows);
    let mut numbered: Vec<_> = rows.filter_map(|row| Some((number(row)?, row))).collect();
    if numbered.len() > 1 && numbered.is_sorted_by(|a, b| a.0 < b.0) {
        numbered.iter_mut().for_each(|(_, row)| _ = row.words.pop());
    } else if let Some(word) = numbered.first().and_then(|(_, row)| row.words.last()) {
        let warning =
            source.warning(word.range.clone(), format!("`{}` is read as tokens", word.text));
        out.push(warning.help("remove it if it numbers the rule, and else put spaces in it"));
    }
}

/// A `;`, `.` or `,` that ends each rule is no token.
fn drop_terminators(file: &mut File, source: &mut Source, out: &mut Diagnostics) {
    let is_quoting = file.words().any(|word| word.kind == Kind::Quoted);
    let is_formal = is_quoting || file.definitions[0].arrow != Arrow::Strong;
    let mut open: Vec<_> = file.definitions.iter_mut().filter(|it| !it.is_closed).collect();
    let marks: Vec<_> = open.iter().map(|it| it.rows.last().and_then(Mark::at_end)).collect();
    let Some((last, others)) = marks.split_last() else { return };
    let Some(first) = marks[0] else { return };
    let is_like_first = |mark: &Option<Mark>| mark.is_some_and(|it| it.sign == first.sign);
    let is_sure = match (first.sign, others) {
        (',', []) => false,
        (sign, []) => is_formal || sign == '.' && first.is_attached,
        // A list of rules, which may end as a sentence does.
        (',', _) => {
            others.iter().all(|mark| is_like_first(mark) && mark.is_some_and(|it| it.is_attached))
                && last.is_none_or(|it| it.is_attached)
        }
        _ => marks.iter().all(is_like_first),
    };
    let (sign, place) = (first.sign, first.at..first.at + 1);
    let ends_early = |definition: &&mut Definition| {
        let (last, others) = definition.rows.split_last().expect("a rule starts with a row");
        let is_doubled = last.words.iter().rev().skip(1).take(1).any(|it| it.text.ends_with(sign));
        !is_doubled && others.iter().any(|row| is_like_first(&Mark::at_end(row)))
    };
    if is_sure {
        if open.iter().any(ends_early) {
            let title =
                format!("`{sign}` is read as the end of each rule, and before a `|` as a token");
            out.push(source.warning(place, title).help("quote it wherever it is a token"));
        }
        let rows = open.iter_mut().zip(&marks).filter(|(_, mark)| mark.is_some());
        for row in rows.filter_map(|(definition, _)| definition.rows.last_mut()) {
            let last = row.words.len() - 1;
            row.words[last].text.pop();
            row.words[last].range.end -= 1;
            row.words.pop_if(|word| word.text.is_empty());
        }
    } else if 3 * marks.iter().filter(|it| is_like_first(it)).count() >= 2 * marks.len()
        && !open.iter().any(ends_early)
        && (marks.len() == 1 || is_formal || first.is_attached)
    {
        let warning = source.warning(place, format!("this `{sign}` is read as a token"));
        out.push(warning.help("remove it if it ends the rule, and quote it if it is a token"));
    }
}

/// Punctuation at the end of a row.
#[derive(Clone, Copy)]
struct Mark {
    sign: char,
    at: usize,
    /// No space comes before it.
    is_attached: bool,
}

impl Mark {
    fn at_end(row: &Row) -> Option<Self> {
        let (last, others) = row.words.split_last().filter(|it| it.0.kind == Kind::Bare)?;
        let sign = last
            .text
            .chars()
            .last()
            .filter(|&c| ";.,".contains(c) && !last.text.ends_with(".."))?;
        let touches = others.last().is_some_and(|it| it.range.end == last.range.start);
        Some(Self { sign, at: last.range.end - 1, is_attached: last.text.len() > 1 || touches })
    }
}
