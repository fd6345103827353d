//! The errors of a race that has no clear winner.

use alloc::format;
use alloc::string::String;

use super::{Culprit, ErrorKind, Found, ParseError, Report};
use crate::drivers::fork::{Choice, Loss, MAX_STATES_PER_TOKEN, Pick, Stuck, Tie};
use crate::drivers::{Feed, Grammar, Machine, Probe, unreachable};
use crate::lexer::{Payload, Pending};
use crate::tables::format::{Action, BuiltIn};
use crate::tables::{Details, Tables};
use crate::text::{Span, Words};

/// The machine has not moved since the race.
pub fn of_loss<G: Grammar>(
    machine: &mut Machine<G>,
    source: &mut impl Feed<G>,
    loss: &Loss,
) -> ParseError<G::Error> {
    let Machine { stack, grammar, progress } = machine;
    let stack = stack.view();
    let probe = &mut Probe::resume(grammar.tables(), stack, &mut progress.scratch, None);
    match loss {
        Loss::Stuck(stuck) => {
            let mut culprit = source.token_at(grammar, probe, stuck);
            let symbols = (0..stack.depth).rev().map(|index| stack.symbol(index));
            let error = of_dead_end(grammar, probe, stuck, &mut culprit, symbols);
            source.take_back(culprit.token.payload);
            error
        }
        Loss::Tied(ties) => of_tie(probe, grammar.details(), &ties[0]).into(),
        Loss::Crowded(span) => of_crowd(*span).into(),
        Loss::Refused => unreachable(),
    }
}

/// No reading can take this token. `symbols` are those of the parser's own stack, last first.
pub fn of_dead_end<G: Grammar, P>(
    grammar: &mut G,
    probe: &mut Probe,
    stuck: &Stuck<P>,
    Pending { token, fault, cause, gap }: &mut Pending<G>,
    symbols: impl Iterator<Item = (u32, Span)>,
) -> ParseError<G::Error> {
    let tables = probe.tables;
    let kind = tables.fallback(token.kind).unwrap_or(token.kind);
    let kind = if tables.is_guarded(kind) { grammar.guard(kind, &token.payload) } else { kind };
    let culprit = Culprit {
        token: kind,
        span: token.span,
        text: token.payload.text(),
        fault,
        gap: Some(*gap),
    };
    let symbols = &mut stuck.brackets.iter().rev().copied().chain(symbols);
    let mut report = match G::MAY_HAVE_CONTEXT {
        true => Report::syntax::<true>(probe, stuck.config, &culprit, symbols),
        false => Report::syntax::<false>(probe, stuck.config, &culprit, symbols),
    };
    if tables.context.is_some_and(|context| context.is(kind, BuiltIn::Newline)) {
        report.span = Span::at(stuck.last_end);
    }
    ParseError::new(report, cause.take())
}

#[inline]
pub fn of_tie(probe: &mut Probe, details: &Details, tie: &Tie) -> Report {
    let (tables, parting) = (probe.tables, probe.forks().1.graph.scores.parting(tie));
    let is_at_keyword = parting.is_some_and(|(it, _)| !matches!(it.pick, Pick::Move { .. }));
    let readings = match (tie.productions, parting) {
        (Some([first, second]), _) if first != second && !is_at_keyword => {
            let [first, second] =
                [first.min(second), first.max(second)].map(|it| production(tables, details, it));
            format!("it can be {first} or {second}")
        }
        (_, Some((first, second))) => {
            let token = Found::new(tables, first.token, None);
            let [first, second] = [first, second].map(|it| deed(tables, details, it));
            format!("at {token}, the parser can {first} or {second}")
        }
        _ => "it has two readings".into(),
    };
    let message = Words(format!("this is ambiguous: {readings}"));
    Report { message, ..Report::new(ErrorKind::Ambiguous, tie.span) }
}

#[inline]
pub fn of_crowd(span: Span) -> Report {
    let message = Words(format!(
        "the input has too many readings to follow: they may come to {MAX_STATES_PER_TOKEN} states for each token"
    ));
    Report { message, ..Report::new(ErrorKind::TooManyReadings, span) }
}

#[inline]
fn deed(tables: &Tables, details: &Details, choice: Choice) -> String {
    match choice.pick {
        Pick::Move { action: Action::Reduce(id), .. } => {
            format!("end {}", production(tables, details, id))
        }
        Pick::Move { .. } => "read on".into(),
        Pick::Keyword => "take it as a keyword".into(),
        Pick::Name => "take it as a name".into(),
    }
}

#[inline]
fn production(tables: &Tables, details: &Details, id: u32) -> String {
    let mut text = format!("`{} →", details.rule_name(tables.rules.get(id)));
    details
        .symbols
        .get(id)
        .iter()
        .for_each(|symbol| text.extend([" ", details.names.text(symbol)]));
    text + if tables.length(id) == 0 { " ()`" } else { "`" }
}
