//! Proposes to leave a choice to run time.

use super::proposals::Series;
use crate::clash::{Site, lr_of};
use crate::group::Key;
use crate::operators::Operators;
use crate::words::Words;
use crate::{Case, Cause, Edit, Example, Kind, Parse, ladders, outline};
use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::RuleKind;
use parsegen_core::lr::{Conflict, Participants};
use parsegen_core::method::Method;
use parsegen_core::util::Set;
use parsegen_core::written::AlternativeId;

/// So many conflicts of other groups are looked at, to see how many a `#[fork]` would hide.
const SAMPLE: usize = 100;

pub fn proposals(words: Words, analysis: &Analysis, case: Case) -> Vec<Series> {
    // These have a usual fix that needs no fork.
    let is_usual = case.cause == Cause::DanglingElse
        || case.cause == Cause::Ambiguity && case.group.key == Key::OptionalEnd;
    if !words.written.method.can_fork() || is_usual {
        return Vec::new();
    }
    let ambiguous = match &case.conflict.example {
        Some(Example::Ambiguous(parses)) => Some(parses),
        _ => None,
    };
    if !words.is_macro() {
        return Vec::from_iter(ambiguous.is_none().then(|| vec![vec![Edit::Method(Method::Glr)]]));
    }
    let marks = marks(analysis, case);
    let forks: Vec<Edit> = marks.iter().copied().map(Edit::Fork).collect();
    let is_even =
        |[a, b]: &&[Parse; 2]| a.tree.weight(words.grammar) == b.tree.weight(words.grammar);
    let Some(parses) = ambiguous.filter(is_even) else {
        return Vec::from_iter((!forks.is_empty()).then(|| vec![forks]));
    };
    let series = |favourite: AlternativeId| {
        let others = marks.iter().copied().filter(|&id| id != favourite).map(Edit::Fork);
        let alone = vec![Edit::Prefer(favourite)];
        let mut series = vec![alone.clone(), alone.into_iter().chain(others).collect()];
        series.dedup_by_key(|edits| edits.len());
        series
    };
    // Where a token may be read or not, an operator further on is only there to make up the example.
    let operators = Operators::new(words.grammar, &analysis.sets);
    let is_operator = |id| {
        let mut own = words
            .grammar
            .production_ids()
            .filter(|&it| words.grammar.productions[it].alternative == id);
        own.any(|it| operators.last_operand(it).is_some())
    };
    let favourites = (0..2).filter_map(|side| favourite(words, &parses[side], &parses[1 - side]));
    favourites
        .filter(|&id| case.conflict.kind != Kind::ShiftReduce || !is_operator(id))
        .map(series)
        .collect()
}

/// The outermost alternative that one parse has more often than the other.
fn favourite(words: Words, own: &Parse, other: &Parse) -> Option<AlternativeId> {
    let [own, other] = [own, other].map(|parse| {
        let productions = outline::nodes(&parse.tree)
            .into_iter()
            .map(|it| &words.grammar.productions[it.production]);
        let written = productions.filter(|it| !words.grammar.rules[it.rule].kind.is_helper());
        // One that only hands a rule on would weigh on much else.
        written
            .map(|it| (it.alternative, matches!(it.symbols[..], [only] if only.rule().is_some())))
            .collect::<Vec<_>>()
    });
    let count = |all: &[(AlternativeId, bool)], id| all.iter().filter(|it| it.0 == id).count();
    let more = own.iter().filter(|it| count(&own, it.0) > count(&other, it.0));
    more.min_by_key(|(_, is_bare)| *is_bare).map(|it| it.0)
}

/// Alternatives that take part in all conflicts of the group: one if that will do, and one that takes part
/// in few others.
fn marks(analysis: &Analysis, case: Case) -> Vec<AlternativeId> {
    let (grammar, Some(table)) = (&analysis.grammar, lr_of(&analysis.table)) else {
        return Vec::new();
    };
    let cell = |it: &crate::Clash| {
        if let Site::State(state) = it.site { Some((state, it.token?)) } else { None }
    };
    let cells: Set<_> = case.group.clashes.iter().filter_map(cell).collect();
    let (own, others): (Vec<&Conflict>, Vec<_>) =
        table.conflicts.iter().partition(|it| cells.contains(&(it.state, it.token)));
    let mut participants = Participants::new(grammar, &table.automaton);
    let mut alternatives = |conflict: &Conflict| -> Set<AlternativeId> {
        let productions = participants.of(conflict).into_iter().map(|id| &grammar.productions[id]);
        productions
            .filter(|it| matches!(grammar.rules[it.rule].kind, RuleKind::Written(_)))
            .map(|it| it.alternative)
            .collect()
    };
    let others: Vec<_> =
        others.iter().step_by(others.len() / SAMPLE + 1).map(|it| alternatives(it)).collect();
    let mut open: Vec<_> = own.into_iter().map(alternatives).collect();

    // Those that the message names come first.
    let source = ladders::source(analysis, case).map(|id| grammar.productions[id].place);
    let named = |id: &AlternativeId| {
        let is_at =
            |place| grammar.productions.iter().any(|it| it.alternative == *id && it.place == place);
        source.iter().chain(&case.conflict.places).position(|&place| is_at(place))
    };
    let mut marks = Vec::new();
    while let Some(first) = open.first() {
        let count =
            |all: &[Set<AlternativeId>], id| all.iter().filter(|it| it.contains(id)).count();
        let rank = |id| {
            (
                std::cmp::Reverse(count(&open, id)),
                named(id).is_none(),
                count(&others, id),
                named(id),
            )
        };
        let Some(&best) = first.iter().min_by_key(|&id| rank(id)) else { break };
        open.retain(|it| !it.contains(&best));
        marks.push(best);
    }
    marks
}
