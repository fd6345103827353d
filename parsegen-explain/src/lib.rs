//! Says what is wrong with a grammar that has conflicts, proves it, and finds what would mend it.
//!
//! This crate is internal: its API changes in any release. Depend on `parsegen-grammar`.
//!
//! ```text
//! table --clash--> conflicts --group--> one group for each cause --search--> examples
//!       --cause--> its name --fix--> edits that were seen to work --message--> a diagnostic
//! ```
//!
//! The conflicts that a grammar leaves to run time go the same way, if `forks` finds a text that has two
//! best readings.
//!
//! Groups are explained in order, and none depends on a later one. The macro can therefore stop
//! after a handful, and still print just what the command prints.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "an internal crate: fields are documented where names do not do")]

mod cause;
mod clash;
mod edit;
mod fix;
mod forks;
mod gaps;
mod group;
mod hidden;
mod ladders;
mod message;
mod model;
mod operators;
mod outline;
mod search;
mod warnings;
mod words;

pub use edit::apply;
pub use forks::forks;
pub use model::{
    Cause, Conflict, Edit, Effect, Example, Explanation, Fix, Fork, Kind, Parse, Standing, Tree,
    word,
};

use self::clash::Clash;
use self::gaps::Gaps;
use self::group::{Group, Key};
use self::search::{Aim, Searcher};
use self::words::Words;
use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::{Diagnostic, Lines};
use parsegen_core::util::text::counted;
use parsegen_core::written;

/// How many causes the macro explains.
const HANDFUL: usize = 5;
/// Past this many steps, the search for an ambiguity is cut short: among the handful, and in all.
const HANDFUL_STEPS: usize = 1_000_000;
const PROOF_STEPS: usize = 20_000_000;
/// Past this many, only the first conflict of each cause gets an example.
const EXAMPLE_STEPS: usize = 50_000_000;

/// The warnings, or else the errors for the first few causes. There is an error exactly if the
/// table is not usable with the conflicts that the grammar allows, or its forks are proved ambiguous.
pub fn diagnostics(
    written: &written::Grammar,
    analysis: &Analysis,
    lines: Lines,
) -> Vec<Diagnostic> {
    let is_in_excess = has_excess(written, analysis);
    if !is_in_excess && analysis.table.forks().is_empty() {
        return report(written, analysis, &[], lines);
    }
    let words = Words { written, grammar: &analysis.grammar, lines };
    let handles = search::handles(analysis);
    let mut searcher = Searcher::new(analysis, handles.as_ref());
    let groups = match is_in_excess {
        true => group::groups(written, analysis, &mut searcher),
        false => forks::ties(analysis, &mut searcher),
    };
    let shown = explain_firsts(words, analysis, &groups, HANDFUL, &mut searcher);
    let mut errors = report(written, analysis, &shown, lines);
    if groups.len() > HANDFUL {
        let rest = &groups[HANDFUL..];
        let place = rest.iter().map(|group| group.place(&analysis.grammar)).max();
        let conflicts = counted(rest.iter().map(|group| group.clashes.len()).sum(), "conflict");
        let title = format!("not shown: {}, with {conflicts}", counted(rest.len(), "more error"));
        let error = Diagnostic::error(place.unwrap_or(written.place), title);
        errors.push(error.help("`parsegen check FILE` explains them all"));
    }
    errors
}

/// Explains every conflict of the table, allowed or not: one explanation for each cause.
pub fn explain(written: &written::Grammar, analysis: &Analysis, lines: Lines) -> Vec<Explanation> {
    let words = Words { written, grammar: &analysis.grammar, lines };
    let handles = search::handles(analysis);
    let mut searcher = Searcher::new(analysis, handles.as_ref());
    let mut groups = if has_excess(written, analysis) {
        Vec::new()
    } else {
        forks::ties(analysis, &mut searcher)
    };
    groups.extend(group::groups(written, analysis, &mut searcher));
    let mut explanations = explain_firsts(words, analysis, &groups, groups.len(), &mut searcher);
    for (explanation, group) in explanations.iter_mut().zip(&groups) {
        for clash in &group.clashes[1..] {
            let is_wanted = searcher.steps < EXAMPLE_STEPS;
            let example =
                is_wanted.then(|| example(group, clash, &mut searcher, PROOF_STEPS)).flatten();
            explanation.conflicts.push(message::conflict(words, analysis, clash, example));
        }
    }
    explanations
}

/// As [`diagnostics`], with all of what [`explain`] gave rather than the first few.
pub fn report(
    written: &written::Grammar,
    analysis: &Analysis,
    explanations: &[Explanation],
    lines: Lines,
) -> Vec<Diagnostic> {
    let (allowed, place) = written.allowed_conflicts.unwrap_or((<_>::default(), written.place));
    let is_in_excess = has_excess(written, analysis);
    let wrong = explanations.iter().filter(|it| is_in_excess || it.standing == Standing::Tied);
    let mut errors: Vec<_> = wrong.map(|explanation| explanation.diagnostic.clone()).collect();
    if errors.is_empty() && analysis.table.is_usable(allowed) {
        return warnings::warnings(Words { written, grammar: &analysis.grammar, lines }, analysis);
    }
    let counts = analysis.table.counts();
    if errors.is_empty() || written.allowed_conflicts.is_some() && counts != allowed {
        errors.push(message::miscount(written.dialect, place, allowed, counts));
    }
    errors
}

/// Whether the table is unusable for any other reason than having too few conflicts.
fn has_excess(written: &written::Grammar, analysis: &Analysis) -> bool {
    let allowed = written.allowed_conflicts.unwrap_or_default().0;
    let counts = analysis.table.counts();
    counts.shift_reduce > allowed.shift_reduce
        || counts.reduce_reduce > allowed.reduce_reduce
        || !analysis.table.is_usable(counts)
}

/// Explains the first `count` groups, each by its first conflict.
fn explain_firsts(
    words: Words,
    analysis: &Analysis,
    groups: &[Group],
    count: usize,
    searcher: &mut Searcher,
) -> Vec<Explanation> {
    let mut workshop = fix::Workshop::new(words, analysis, groups);
    let explain = |(index, group): (usize, &Group)| {
        let first = &group.clashes[0];
        let limit = if index < HANDFUL { HANDFUL_STEPS } else { PROOF_STEPS };
        let found = match group.tie.clone() {
            Some(parses) => Some(Found { example: Example::Ambiguous(parses), sides: vec![0, 1] }),
            None => example(group, first, searcher, limit),
        };
        let conflict = message::conflict(words, analysis, first, found);
        let gaps =
            matches!(group.key, Key::Operators(_)).then(|| gaps::gaps(words, analysis, group));
        let cause = cause::cause(&analysis.grammar, group, &conflict, gaps.as_ref());
        let case = Case { group, conflict: &conflict, cause, gaps: gaps.as_ref() };
        let fixes = workshop.fixes(index, case, searcher);
        let diagnostic = message::diagnostic(words, analysis, case, &fixes);
        Explanation {
            cause,
            standing: group.standing(),
            conflicts: vec![conflict],
            fixes,
            diagnostic,
        }
    };
    groups.iter().enumerate().take(count).map(explain).collect()
}

/// A group, and what is known of its first conflict.
#[derive(Clone, Copy)]
struct Case<'a> {
    group: &'a Group,
    conflict: &'a Conflict,
    cause: Cause,
    /// For a group of operators, and no other.
    gaps: Option<&'a Gaps>,
}

/// An example, and for each of its parses the side of the clash that it takes.
struct Found {
    example: Example,
    sides: Vec<usize>,
}

fn example(group: &Group, clash: &Clash, searcher: &mut Searcher, limit: usize) -> Option<Found> {
    let aim = match group.key {
        Key::Cycle(_) => Aim::Illustration,
        _ if searcher.steps < limit => Aim::Proof,
        _ => Aim::QuickProof,
    };
    if !matches!(group.key, Key::Spurious(_))
        && let Some(example) = searcher.example(clash, aim)
    {
        return Some(Found { example, sides: vec![0, 1] });
    }
    let parses = searcher.apart(clash).into_iter().enumerate();
    let (sides, parses): (Vec<_>, _) = parses.filter_map(|(side, it)| Some((side, it?))).unzip();
    (!sides.is_empty()).then_some(Found { example: Example::Reaching(parses), sides })
}
