//! Says what a fix is, where it goes, and what it does to the meaning.

use super::order::{self, Order};
use crate::cause::opener;
use crate::words::{Words, wrapped};
use crate::{Case, Cause, Edit, Effect, Example, Fix, Parse, Tree, outline, search};
use parsegen_core::analysis::Analysis;
use parsegen_core::method::Method;
use parsegen_core::util::text::listing;
use parsegen_core::util::{Map, Set};
use parsegen_core::written::{Associativity, Dialect, Expr};

/// `mended` is the analysis of the grammar with the edits made.
pub fn fix(words: Words, case: Case, edits: Vec<Edit>, mended: &Analysis) -> Fix {
    let (effect, mut meaning) = meaning(words, case, &edits, mended);
    let order = case.gaps.map(|_| order::order(words.grammar, case.group, mended));
    if let Some(Order::Unusual(instance)) = &order {
        meaning += &format!(". This is not the usual order: {instance}");
    }
    let mut steps = level_steps(words, &edits);
    steps.extend(other_steps(words, &edits).into_iter().map(|prose| Step { prose, lines: vec![] }));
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
        _ if edits.iter().all(keeps) => String::new(),
        (Cause::DanglingElse, Some(opener)) => {
            format!("to give {tokens} to the nearest {}, ", words.token(opener))
        }
        _ => format!("to always read {tokens} here, "),
    }
}

/// Whether the edit leaves the language as it is, so long as no precedence is at stake.
fn keeps(edit: &Edit) -> bool {
    matches!(edit, Edit::Method(_) | Edit::Inline(_) | Edit::Remove(_))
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
            0 if words.written.dialect == Dialect::Yacc => "before the %%".to_owned(),
            0 => "before the rules".to_owned(),
            count if index < count => format!("before the level {}", words.level_at(index)),
            count => format!("after the level {}", words.level_at(count - 1)),
        };
        let what = if lines.len() == 1 { "this line" } else { "these lines (loosest first)" };
        Step { prose: format!("add {what} {place}"), lines }
    };
    added.into_iter().map(step).collect()
}

fn other_steps(words: Words, edits: &[Edit]) -> Vec<String> {
    let written = words.written;
    let step = |edit: &Edit| {
        Some(match edit {
            Edit::AddLevel(..) | Edit::Inline(_) => return None,
            Edit::Method(method) => words.method(*method),
            Edit::Shift(id, tokens) => {
                let tokens = spelled(words, tokens, ", ");
                format!("put #[shift({tokens})] before {}", words.alternative(*id))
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

/// What the fix does to the example, found by parsing that with the mended table.
fn meaning(words: Words, case: Case, edits: &[Edit], mended: &Analysis) -> (Effect, String) {
    let is_operators = case.gaps.is_some();
    if !is_operators && edits.iter().all(keeps) {
        let text = match edits[0] {
            Edit::Remove(_) => "the first one matches the same inputs",
            Edit::Method(Method::Ll1Rewrite) if !case.conflict.is_ambiguous() => {
                "parsegen then reshapes the rules for you, and the actions run as written"
            }
            Edit::Method(_) if case.conflict.is_ambiguous() => {
                return (Effect::Chooses, "the precedence declarations then choose".to_owned());
            }
            Edit::Method(_) => "the rules stay as they are",
            _ => "the accepted inputs and their parses stay the same",
        };
        return (Effect::Keeps, text.to_owned());
    }
    let grammar = words.grammar;
    let reparse = |parse: &Parse| {
        let Tree::Node(root, _) = parse.tree else { return None };
        let entry = grammar.entries.iter().position(|it| it.rule == grammar.productions[root].rule);
        search::parse(mended, entry?, &parse.tokens)
    };
    let parses = case.conflict.example.as_ref().map_or(&[][..], Example::parses);
    let trees = parses.iter().map(reparse).collect::<Vec<_>>();
    if let Some((lost, _)) = parses.iter().zip(&trees).find(|(_, tree)| tree.is_none()) {
        let text = outline::plain(grammar, lost);
        return (Effect::Narrows, format!("`{text}` is then no longer accepted"));
    }
    let caveat = "an input that needs the other choice is no longer accepted";
    let (Some(Example::Ambiguous(parses)), [Some(tree), _]) = (&case.conflict.example, &trees[..])
    else {
        return (Effect::Narrows, caveat.to_owned());
    };
    let drawn = outline::contrast(grammar, &case.group.clashes[0], parses);
    let text = match kept(parses, tree) {
        None => "the example then has one parse".to_owned(),
        Some(side) if is_operators => {
            format!("`{}` then means `{}`", drawn.plain, drawn.parses[side])
        }
        Some(side) => format!("the example then has the {} parse", ["first", "second"][side]),
    };
    let is_usual = is_operators || case.cause == Cause::DanglingElse;
    (Effect::Chooses, if is_usual { text } else { format!("{text}, and {caveat}") })
}

/// Which of the parses the tree is. Inlining renumbers productions and takes brackets away, but it
/// adds none.
fn kept(parses: &[Parse; 2], tree: &Tree) -> Option<usize> {
    let left = brackets(tree);
    let own = parses.each_ref().map(|parse| brackets(&parse.tree));
    let by_subset = match own.each_ref().map(|own| left.is_subset(own)) {
        [true, false] => Some(0),
        [false, true] => Some(1),
        _ => None,
    };
    (parses.iter().position(|parse| parse.tree == *tree))
        .or_else(|| own.iter().position(|own| *own == left))
        .or(by_subset)
}

/// The stretches of several tokens that the tree groups.
fn brackets(tree: &Tree) -> Set<(usize, usize)> {
    let nodes = outline::nodes(tree).into_iter();
    nodes.filter(|node| node.end > node.start + 1).map(|node| (node.start, node.end)).collect()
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
