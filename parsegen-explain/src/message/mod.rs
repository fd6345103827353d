//! Puts an explanation into words, for a reader who has never heard of items or states.
//!
//! A message has a title, the example, the cause, and the fixes.

mod caption;
mod precedence;
mod prose;

pub use caption::caption;

use super::clash::{Clash, Site};
use super::group::Key;
use super::words::{Words, allowance, wrapped};
use super::{Case, Cause, Conflict, Effect, Example, Fix, Found, Kind, Standing, ladders, outline};
use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::{Diagnostic, Place};
use parsegen_core::method::Counts;
use parsegen_core::util::text::counted;
use parsegen_core::written::Dialect;

/// Nobody can check more conflicts than this by eye, so accepting more is never suggested.
const FEW_CONFLICTS: usize = 10;

/// The clash as data, with captions for its example.
pub fn conflict(
    words: Words,
    analysis: &Analysis,
    clash: &Clash,
    found: Option<Found>,
) -> Conflict {
    let mut sides = [0, 1].map(|side| caption::caption(words, analysis, clash, side, None));
    let example = found.map(|Found { mut example, sides: taken }| {
        let parses = match &mut example {
            Example::Ambiguous(parses) | Example::Alike(parses) => &mut parses[..],
            Example::Reaching(parses) => parses,
        };
        for (parse, side) in parses.iter_mut().zip(taken) {
            sides[side] = caption::caption(words, analysis, clash, side, Some(parse));
            parse.caption.clone_from(&sides[side].text);
        }
        example
    });
    let mut places = vec![sides[1].place, sides[0].place];
    places.dedup();
    let state = if let Site::State(state) = clash.site { Some(state) } else { None };
    Conflict { kind: clash.kind, token: clash.token, state, places, example }
}

pub fn diagnostic(words: Words, analysis: &Analysis, case: Case, fixes: &[Fix]) -> Diagnostic {
    let source = ladders::source(analysis, case).map(|id| words.grammar.productions[id].place);
    let mut error =
        Diagnostic::error(source.unwrap_or(case.conflict.places[0]), title(words, case))
            .note(example(words, analysis, case))
            .note(wrapped(&prose::cause(words, analysis, case)));
    let (harmless, lossy) = fixes.split_at(fixes.partition_point(|it| it.effect < Effect::Risks));
    error.helps.extend(harmless.iter().map(|fix| fix.text.clone()));
    error.helps.extend(prose::advice(words, analysis, case, fixes).map(|advice| wrapped(&advice)));
    error.helps.extend(lossy.iter().map(|fix| fix.text.clone()));
    let counts = analysis.table.counts();
    if fixes.is_empty()
        && is_few(counts)
        && case.group.standing() == Standing::Counted
        && analysis.table.is_usable(counts)
        && words.written.allowed_conflicts.is_none()
        && let Some(allowance) = allowance(words.written.dialect, counts)
    {
        let outcome = match case.conflict.kind {
            Kind::ShiftReduce | Kind::FirstFollow => "always read the token",
            _ => "always take the earlier alternative",
        };
        error = error.help(wrapped(&format!(
            "as a last resort, accept the grammar as it is with {allowance}; the parser will then \
             {outcome} here"
        )));
    }
    error
}

/// The error for a grammar that has more or fewer conflicts than it says.
pub fn miscount(dialect: Dialect, place: Place, allowed: Counts, found: Counts) -> Diagnostic {
    let tell = |counts: Counts| {
        let Counts { shift_reduce, reduce_reduce } = counts;
        match (shift_reduce, reduce_reduce) {
            (0, 0) => "no conflicts".to_owned(),
            (_, 0) => counted(shift_reduce, "shift/reduce conflict"),
            (0, _) => counted(reduce_reduce, "reduce/reduce conflict"),
            _ => format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"),
        }
    };
    let growth = Counts {
        shift_reduce: found.shift_reduce.saturating_sub(allowed.shift_reduce),
        reduce_reduce: found.reduce_reduce.saturating_sub(allowed.reduce_reduce),
    };
    let title = format!("expected {}, but the grammar has {}", tell(allowed), tell(found));
    Diagnostic::error(place, title).help(match allowance(dialect, found) {
        Some(allowance) if is_few(growth) => {
            format!("if they are all intended, write {allowance}")
        }
        Some(_) => "settle the new ones, since a count cannot tell which are intended".to_owned(),
        None => "remove this".to_owned(),
    })
}

fn is_few(counts: Counts) -> bool {
    counts.shift_reduce + counts.reduce_reduce <= FEW_CONFLICTS
}

fn title(words: Words, Case { group, conflict, cause, .. }: Case) -> String {
    let method = words.written.method.title();
    let Some(token) = conflict.token else {
        return format!(
            "left recursion in {} ({method})",
            words.rule_of(group.clashes[0].culprit())
        );
    };
    let headline = match group.key {
        Key::Spurious(_) => "algorithm too weak",
        _ if conflict.is_ambiguous() => Cause::Ambiguity.title(),
        _ => cause.title(),
    };
    format!("{headline}: {} conflict on {} ({method})", conflict.kind.title(), words.token(token))
}

fn example(words: Words, analysis: &Analysis, Case { group, conflict, .. }: Case) -> String {
    let (grammar, clash) = (words.grammar, &group.clashes[0]);
    let next = conflict.token.map(|token| words.token(token)).unwrap_or_default();
    let sides = [0, 1].map(|side| caption::caption(words, analysis, clash, side, None).text);
    let choice = || format!("    {}\n    {}", sides[0], sides[1]);
    let Some(example) = &conflict.example else {
        return match conflict.kind {
            Kind::LeftRecursion => format!("the parser would never be done {}", sides[0]),
            _ => format!("before {next}, the parser cannot choose between:\n{}", choice()),
        };
    };
    let lines = || outline::sentences(grammar, clash, example.parses());
    let captioned = |lines: Vec<String>| {
        let pairs = example.parses().iter().zip(lines);
        pairs.map(|(parse, line)| format!("\n{}:\n    {line}", parse.caption)).collect::<String>()
    };
    match example {
        Example::Ambiguous(parses) => {
            let drawn = outline::contrast(grammar, clash, parses);
            let look_alike =
                drawn.parses[0] == drawn.parses[1] && parses[0].caption == parses[1].caption;
            let both = match look_alike {
                true => format!("\nboth come from {}", parses[0].caption),
                false => captioned(drawn.parses.into()),
            };
            format!("this input has two parses:\n    {}{both}", drawn.marked)
        }
        Example::Alike(_) => format!(
            "these two inputs look the same as far as {next}, yet the parser must choose at •{}",
            captioned(lines())
        ),
        Example::Reaching(_) if conflict.kind == Kind::LeftRecursion => {
            format!("at • in this input, the parser would go round for ever:\n    {}", lines()[0])
        }
        Example::Reaching(parses) if parses.len() == 2 => format!(
            "at •, with {next} next, the parser cannot tell these two inputs apart{}",
            captioned(lines())
        ),
        Example::Reaching(_) => format!(
            "at • in this input:\n    {}\nif {next} comes next, the parser cannot choose between:\n{}",
            lines()[0],
            choice()
        ),
    }
}
