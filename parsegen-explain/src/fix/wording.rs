//! Says what a fix is, and where it goes.

use super::meaning::keeps;
use super::order::{self, Order};
use super::reads_on;
use crate::cause::opener;
use crate::words::{Words, wrapped};
use crate::{Case, Cause, Edit, Effect, Fix};
use parsegen_core::analysis::Analysis;
use parsegen_core::util::text::listing;
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{AlternativeId, Associativity, Dialect, Expr};

/// `mended` is the analysis of the grammar with the edits made.
pub fn fix(
    words: Words,
    case: Case,
    edits: Vec<Edit>,
    mended: &Analysis,
    (effect, mut meaning): (Effect, String),
) -> Fix {
    let order = case.gaps.map(|_| order::order(words.grammar, case.group, mended));
    if let Some(Order::Unusual(instance)) = &order {
        meaning += &format!(". This is not the usual order: {instance}");
    }
    let mut steps = level_steps(words, &edits);
    match attribute_table(words, &edits) {
        Some(step) => steps.push(step),
        None => steps.extend(
            other_steps(words, &edits).into_iter().map(|prose| Step { prose, lines: vec![] }),
        ),
    }
    let (mut text, mut prose) = (String::new(), purpose(words, case, &edits, order.as_ref()));
    for (index, Step { prose: step, lines }) in steps.into_iter().enumerate() {
        let joint = match index {
            0 => "",
            _ if prose.is_empty() => "and ",
            _ => ", and ",
        };
        prose += &format!("{joint}{step}");
        if !lines.is_empty() {
            text += &format!("{}:\n", wrapped(&std::mem::take(&mut prose)));
            text.extend(lines.iter().map(|line| format!("    {line}\n")));
        }
    }
    text += &wrapped(&if prose.is_empty() { meaning } else { format!("{prose}; {meaning}") });
    Fix { text: text.trim_end().to_owned(), effect, edits }
}

/// One thing to do, and the lines to paste for it.
struct Step {
    prose: String,
    lines: Vec<String>,
}

fn purpose(words: Words, case: Case, edits: &[Edit], order: Option<&Order>) -> String {
    let Case { group, conflict, cause, .. } = case;
    if let Some(order) = order {
        let only_inlines = edits.iter().all(|edit| matches!(edit, Edit::Inline(_)));
        return match order {
            _ if only_inlines => "to let the levels count, ",
            Order::Usual => "for the usual order, ",
            Order::Unusual(_) | Order::Other => "to settle the order, ",
        }
        .to_owned();
    }
    let tokens = words.tokens(&group.tokens());
    let parse = conflict.example.as_ref().map(|example| &example.parses()[0]);
    match (cause, parse.and_then(|parse| opener(words.grammar, parse))) {
        _ if matches!(edits[0], Edit::Inline(_)) => "to put the choice off, ".to_owned(),
        _ if matches!(edits[0], Edit::Prefer(_)) => String::new(),
        _ if reads_on(edits) => "to choose by reading on, ".to_owned(),
        _ if edits.iter().all(keeps) => String::new(),
        (Cause::DanglingElse, Some(opener)) => {
            format!("to give {tokens} to the nearest {}, ", words.token(opener))
        }
        _ => format!("to always read {tokens} here, "),
    }
}

fn level_steps(words: Words, edits: &[Edit]) -> Vec<Step> {
    let mut added: Map<usize, Vec<String>> = Map::default();
    for edit in edits {
        if let Edit::AddLevel(index, associativity, members) = edit {
            let (keyword, members) = (keyword(words, *associativity), spelled(words, members, " "));
            let end = if words.is_macro() { ";" } else { "" };
            added.entry(*index).or_default().push(format!("{keyword} {members}{end}"));
        }
    }
    let step = |(index, lines): (usize, Vec<String>)| {
        let place = match words.written.levels.len() {
            0 if matches!(words.written.dialect, Dialect::Yacc | Dialect::Grmtools) => {
                "before the %%".to_owned()
            }
            0 => "before the rules".to_owned(),
            count if index < count => format!("before the level {}", words.level_at(index)),
            count => format!("after the level {}", words.level_at(count - 1)),
        };
        let what = if lines.len() == 1 { "this line" } else { "these lines (loosest first)" };
        Step { prose: format!("add {what} {place}"), lines }
    };
    added.into_iter().map(step).collect()
}

/// Many attributes are easier to read as a table than in a sentence.
fn attribute_table(words: Words, edits: &[Edit]) -> Option<Step> {
    const IN_A_SENTENCE: usize = 2;
    let line = |edit| {
        attribute(words, edit).map(|(text, id)| format!("{text} before {}", words.alternative(id)))
    };
    let lines: Vec<String> = edits.iter().map(line).collect::<Option<_>>()?;
    (lines.len() > IN_A_SENTENCE).then(|| Step { prose: "put".to_owned(), lines })
}

fn attribute(words: Words, edit: &Edit) -> Option<(String, AlternativeId)> {
    Some(match *edit {
        Edit::Shift(id, ref tokens) => (format!("#[shift({})]", spelled(words, tokens, ", ")), id),
        Edit::Fork(id) => ("#[fork]".to_owned(), id),
        Edit::Prefer(id) => match words.written.alternative(id).weight {
            0 => ("#[prefer]".to_owned(), id),
            weight => (format!("#[prefer({})], in place of its own,", u32::from(weight) + 1), id),
        },
        _ => return None,
    })
}

fn other_steps(words: Words, edits: &[Edit]) -> Vec<String> {
    let written = words.written;
    let step = |edit: &Edit| {
        Some(match edit {
            Edit::AddLevel(..) | Edit::Inline(_) => return None,
            Edit::Method(method) => words.method(*method),
            Edit::Shift(..) | Edit::Fork(_) | Edit::Prefer(_) => {
                let (text, id) = attribute(words, edit)?;
                format!("put {text} before {}", words.alternative(id))
            }
            Edit::Prec(id, name) if words.is_macro() => {
                format!("put #[prec({name})] before {}", words.alternative(*id))
            }
            Edit::Prec(id, name) => format!("put %prec {name} after {}", words.alternative(*id)),
            Edit::JoinLevel(index, members) => {
                format!(
                    "add `{}` to the level {}",
                    spelled(words, members, " "),
                    words.level_at(*index)
                )
            }
            Edit::Associate(index, how) => {
                let [old, new] = [Associativity::Unspecified, *how].map(|it| keyword(words, it));
                format!("change `{old}` to `{new}` {}", words.level_at(*index))
            }
            Edit::Remove(id) => format!("remove the second {}", words.alternative(*id)),
        })
    };
    let inlined = edits.iter().filter_map(|edit| match *edit {
        Edit::Inline(rule) => Some(&written.rules[rule].name),
        _ => None,
    });
    let names: Set<_> =
        inlined.map(|it| format!("`{}` ({})", it.text, words.line(it.place))).collect();
    let (count, names) = (names.len(), listing(&Vec::from_iter(names), "and"));
    let inline = match written.dialect {
        _ if count == 0 => None,
        Dialect::Macro => Some(format!(
            "put #[inline] before the rule{} {names}",
            if count == 1 { "" } else { "s" }
        )),
        _ => Some(format!("replace each use of {names} by each of its alternatives")),
    };
    edits.iter().filter_map(step).chain(inline).collect()
}

fn keyword(words: Words, associativity: Associativity) -> String {
    format!("{}{}", if words.is_macro() { "" } else { "%" }, associativity.keyword())
}

fn spelled(words: Words, members: &[Expr], between: &str) -> String {
    let spell = |member: &Expr| match member.to_string() {
        // These would end the line, or start a rule or a comment.
        name if words.written.dialect == Dialect::Bnf
            && !name.starts_with('\'')
            && (name.contains(['|', '#', ';', '→'])
                || ["->", "//", "::="].iter().any(|it| name.contains(it))) =>
        {
            format!("'{name}'")
        }
        name => name,
    };
    members.iter().map(spell).collect::<Vec<_>>().join(between)
}
