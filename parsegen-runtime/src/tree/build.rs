//! Builds a tree from a driver's moves.
//!
//! Moves come children first, and say nothing of the text between tokens. A second pass puts parents
//! first, and hands each gap to the lowest node that has tokens on both sides of it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Entry, NodeKind, Tree};
use crate::drivers::{Event, Feed, Grammar, Options, Start};
use crate::error::ParseError;
use crate::lexer::Source;
use crate::recover::{self, Recovered};
use crate::session::{Actions, Listener, Session};
use crate::tables::format::ERROR;
use crate::tables::{Details, Tables};
use crate::text::Span;

/// Parses up to the first error, and runs no action.
pub fn tree<const N: u32, G: Start<N>>(
    grammar: G,
    mut source: impl Feed<G>,
    options: Options,
) -> Result<Tree, ParseError<G::Error>> {
    let builder = Builder::new(&grammar, &source);
    let mut session = Session::new(grammar, N, options, Actions::Skip, builder);
    session.run(&mut source)?;
    Ok(session.watch.listener.finish())
}

/// Parses with recovery, and runs no action.
pub fn recover_tree<const N: u32, G: Start<N>>(
    grammar: G,
    mut source: impl Feed<G>,
    options: Options,
) -> Recovered<Tree, G::Error> {
    let builder = Builder::new(&grammar, &source);
    let mut session = Session::new(grammar, N, options, Actions::Skip, builder);
    let Recovered { value, errors } = recover::run(&mut session, &mut source, options);
    Recovered { value: value.map(|()| session.watch.listener.finish()), errors }
}

struct Builder {
    tables: &'static Tables,
    details: &'static Details,
    /// Children first.
    built: Vec<Built>,
    /// For each value on the parser's stack, where its nodes start.
    firsts: Vec<usize>,
    /// The nodes from here on go into the next error node, unless a rule is reduced first.
    discarded: Option<usize>,
    is_inserting: bool,
    gaps: Gaps,
}

struct Built {
    kind: NodeKind,
    span: Span,
    /// Where its descendants start.
    first: usize,
}

/// The text that is in no token.
struct Gaps {
    skips: VecDeque<Span>,
    /// How far the leaves have got.
    covered: usize,
    /// That of the text. With `extern` tokens there is none, and so no gaps.
    length: Option<usize>,
}

impl Listener for Builder {
    const WANTS_SKIPS: bool = true;

    fn hear(&mut self, event: Event) {
        let mut first = self.built.len();
        let (kind, span) = match event {
            Event::Shift { token: ERROR, span, .. } => {
                first = self.discarded.take().unwrap_or(first);
                (Some(NodeKind::Error), span)
            }
            Event::Shift { token, span, .. } if self.tables.is_textless(token) => {
                self.is_inserting = false;
                (None, span)
            }
            Event::Shift { token, span, .. } => {
                let kind = if core::mem::take(&mut self.is_inserting) {
                    NodeKind::Missing
                } else {
                    NodeKind::Token
                };
                (Some(kind(self.details.names.text(token))), span)
            }
            Event::Reduce { production, span, .. } => {
                let (rule, base) = (
                    self.tables.rules.get(production),
                    self.firsts.len() - self.tables.length(production),
                );
                first = self.firsts.drain(base..).next().unwrap_or(first);
                let is_helper = self.details.helpers.get(rule) != 0;
                let kind = (!is_helper).then(|| NodeKind::Rule(self.details.rule_name(rule)));
                // What was discarded is dropped text after all.
                if let Some(discarded) = self.discarded.take() {
                    self.built.truncate(discarded);
                    first = first.min(discarded);
                }
                (kind, span)
            }
            Event::Discard { depth } => return self.discarded = self.firsts.drain(depth..).next(),
            Event::Predict { .. } => return,
        };
        self.firsts.push(first);
        self.built.extend(kind.map(|kind| Built { kind, span, first }));
    }

    fn hear_skip(&mut self, span: Span) {
        self.gaps.skips.push_back(span);
    }

    fn hear_insertion(&mut self) {
        self.is_inserting = true;
    }
}

impl Builder {
    fn new<G: Grammar>(grammar: &G, source: &impl Source<G>) -> Self {
        let mark = Some(Span { start: 0, end: source.start() }).filter(|mark| !mark.is_empty());
        let gaps = Gaps {
            skips: mark.into_iter().collect(),
            covered: 0,
            length: source.text().map(<[u8]>::len),
        };
        let (tables, details) = (grammar.tables(), grammar.details());
        Self {
            tables,
            details,
            built: Vec::new(),
            firsts: Vec::new(),
            discarded: None,
            is_inserting: false,
            gaps,
        }
    }

    fn finish(&mut self) -> Tree {
        enum Task {
            Open { built: usize, parent: usize },
            Close { node: usize },
        }
        let (gaps, root) = (&mut self.gaps, self.built.len() - 1);
        if let Some(length) = gaps.length {
            self.built[root].span = Span { start: 0, end: length };
        }
        let mut nodes: Vec<Entry> = Vec::with_capacity(self.built.len() + gaps.skips.len());
        let mut tasks = alloc::vec![Task::Open { built: root, parent: 0 }];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Open { built, parent } => {
                    let Built { kind, mut span, first } = self.built[built];
                    if !span.is_empty() {
                        gaps.fill(span.start, parent, &mut nodes);
                    }
                    if gaps.length.is_some() {
                        span = if span.is_empty() {
                            Span::at(gaps.covered)
                        } else {
                            Span { start: gaps.covered, ..span }
                        };
                    }
                    if let NodeKind::Token(_) = kind {
                        gaps.covered = span.end;
                    }
                    let node = nodes.len();
                    nodes.push(Entry { kind, span, parent, end: 0 });
                    tasks.push(Task::Close { node });
                    let mut end = built;
                    while end > first {
                        tasks.push(Task::Open { built: end - 1, parent: node });
                        end = self.built[end - 1].first;
                    }
                }
                Task::Close { node } => {
                    gaps.fill(nodes[node].span.end, node, &mut nodes);
                    nodes[node].end = nodes.len();
                }
            }
        }
        Tree { nodes }
    }
}

impl Gaps {
    /// Adds leaves for the text up to `until`.
    fn fill(&mut self, until: usize, parent: usize, nodes: &mut Vec<Entry>) {
        while self.length.is_some() && self.covered < until {
            let (kind, end) = match self.skips.front() {
                Some(skip) if skip.start <= self.covered => (NodeKind::Skipped, skip.end),
                Some(skip) => (NodeKind::Unexpected, skip.start.min(until)),
                None => (NodeKind::Unexpected, until),
            };
            if kind == NodeKind::Skipped {
                self.skips.pop_front();
            }
            nodes.push(Entry {
                kind,
                span: Span { start: self.covered, end },
                parent,
                end: nodes.len() + 1,
            });
            self.covered = end;
        }
    }
}
