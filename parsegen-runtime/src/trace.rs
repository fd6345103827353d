//! A parse that tells of each move.

use core::fmt;

use crate::drivers::{Event, Feed, Options, Start};
use crate::error::ParseError;
use crate::session::{Actions, Listener, Session};
use crate::tables::format::Step;
use crate::tables::{Details, Tables};
use crate::text::Span;

/// One move of the parser, as `trace` reports it.
///
/// It displays as a line such as `shift NUM at 0..1` or `reduce expr → expr "+" expr at 0..5`.
/// That wording is for people, and may change.
#[derive(Clone, Copy)]
pub struct Move {
    event: Event,
    span: Span,
    tables: &'static Tables,
    details: &'static Details,
}

/// What a [`Move`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MoveKind {
    /// Reads a token.
    Shift,
    /// Ends an alternative, and runs its action.
    Reduce,
    /// Under `ll1`, chooses how a rule starts or goes on.
    Predict,
}

impl Move {
    /// What the move does.
    #[must_use]
    pub fn kind(&self) -> MoveKind {
        match self.event {
            Event::Shift { .. } => MoveKind::Shift,
            Event::Reduce { .. } => MoveKind::Reduce,
            _ => MoveKind::Predict,
        }
    }

    /// The token or rule concerned, as the grammar spells it.
    #[must_use]
    pub fn name(&self) -> &'static str {
        match self.event {
            Event::Shift { token, .. } => self.details.names.text(token),
            Event::Reduce { production, .. } => {
                self.details.rule_name(self.tables.rules.get(production))
            }
            Event::Predict { decision, .. } => {
                self.details.rule_name(self.details.decisions.get(decision))
            }
            Event::Discard { .. } => "error",
        }
    }

    /// The text that is read or reduced. A prediction's is empty, at the end of the last token.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The symbols of the production that is reduced, or of the branch that is predicted.
    fn write_symbols(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tables, details, .. } = self;
        let mut is_empty = true;
        let mut write = |name: &str| {
            is_empty = false;
            write!(f, " {name}")
        };
        match self.event {
            Event::Reduce { production, .. } => {
                details
                    .symbols
                    .get(production)
                    .iter()
                    .try_for_each(|symbol| write(details.names.text(symbol)))?;
            }
            Event::Predict { position, .. } => {
                for step in (position..).map(|position| tables.step(position)) {
                    match step {
                        Step::Read(token) => write(details.names.text(token))?,
                        Step::Call(rule) if rule < details.helpers.len() => {
                            write(details.rule_name(rule))?
                        }
                        Step::Call(_) | Step::Jump(_) => write("…")?,
                        _ => {}
                    }
                    if !matches!(step, Step::Read(_) | Step::Call(_) | Step::Reduce(_)) {
                        break;
                    }
                }
            }
            _ => {}
        }
        if is_empty { f.write_str(" ()") } else { Ok(()) }
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            MoveKind::Shift => return write!(f, "shift {} at {:?}", self.name(), self.span),
            MoveKind::Reduce => write!(f, "reduce {} →", self.name())?,
            MoveKind::Predict => write!(f, "predict {} →", self.name())?,
        }
        self.write_symbols(f)?;
        write!(f, " at {:?}", self.span)
    }
}

impl fmt::Debug for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

struct Tracer<F> {
    last: Move,
    report: F,
}

impl<F: FnMut(Move)> Listener for Tracer<F> {
    fn hear(&mut self, event: Event) {
        let span = match event {
            Event::Shift { span, .. } | Event::Reduce { span, .. } => span,
            _ => Span::at(self.last.span.end),
        };
        self.last = Move { event, span, ..self.last };
        (self.report)(self.last);
    }
}

/// Parses up to the first error, and reports each move.
pub fn trace<const N: u32, G: Start<N>>(
    grammar: G,
    mut source: impl Feed<G>,
    options: Options,
    report: impl FnMut(Move),
) -> Result<G::Output, ParseError<G::Error>> {
    let (tables, details) = (grammar.tables(), grammar.details());
    let last =
        Move { event: Event::Discard { depth: 0 }, span: Span::at(options.start), tables, details };
    let mut session = Session::new(grammar, N, options, Actions::Run, Tracer { last, report });
    let outcome = session.run(&mut source);
    // Before the result is on its way out, since a token or a value may panic when it is dropped.
    drop(source);
    if let Err(error) = outcome {
        drop(session);
        return Err(error);
    }
    Ok(session.into_value::<N>().expect("a run stops at a failed action"))
}
