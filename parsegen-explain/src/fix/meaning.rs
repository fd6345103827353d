//! Finds what a fix does to the accepted texts and their parses.

use super::reads_on;
use crate::search::{self, Searcher};
use crate::words::Words;
use crate::{Case, Cause, Edit, Effect, Example, Parse, Tree, outline};
use parsegen_core::analysis::Analysis;
use parsegen_core::method::Method;
use parsegen_core::util::Set;

/// `mended` is the analysis of the grammar with the edits made.
pub fn meaning(
    words: Words,
    case: Case,
    edits: &[Edit],
    mended: &Analysis,
    searcher: &mut Searcher,
) -> (Effect, String) {
    if reads_on(edits) {
        return (Effect::Forks, of_forks(case, mended));
    }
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
    let reparse = |parse: &Parse| search::parse(mended, parse.entry(grammar), &parse.tokens);
    let parses = case.conflict.example.as_ref().map_or(&[][..], Example::parses);
    let trees = parses.iter().map(reparse).collect::<Vec<_>>();
    let refused = parses.iter().zip(&trees).find(|(_, tree)| tree.is_none()).map(|it| it.0.clone());
    let lost = refused.into_iter().chain(searcher.lost(&case.group.clashes, mended));
    if let Some(lost) = lost.min_by_key(|parse| parse.tokens.len()) {
        let text = outline::plain(grammar, &lost);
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
    match is_operators || case.cause == Cause::DanglingElse {
        true => (Effect::Chooses, text),
        false => (Effect::Risks, format!("{text}, and {caveat}")),
    }
}

fn of_forks(case: Case, mended: &Analysis) -> String {
    let Some(Example::Ambiguous([first, second])) = &case.conflict.example else {
        return "the parser then reads on until only one fits, and no input is lost".to_owned();
    };
    // Forks and weights leave the productions as they are.
    let is_first = first.tree.weight(&mended.grammar) > second.tree.weight(&mended.grammar);
    let which = if is_first { "first" } else { "second" };
    format!("the parser then reads on, the {which} parse wins where both fit, and no input is lost")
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

/// Whether the edit leaves the language as it is, so long as no precedence is at stake.
pub fn keeps(edit: &Edit) -> bool {
    matches!(edit, Edit::Method(_) | Edit::Inline(_) | Edit::Remove(_))
}
