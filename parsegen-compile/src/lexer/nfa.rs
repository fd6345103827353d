//! Thompson's construction, built from the end of each pattern backwards.

use parsegen_core::util::Set;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use super::LexemeId;
use super::alphabet::Ranges;

/// Counted repetitions are written out, so `(a{1000}){1000}` has to be stopped.
const MAX_NODES: usize = 200_000;

pub enum Node {
    /// Reads a member of the set with this number.
    Read {
        set: usize,
        next: usize,
    },
    /// Goes on at each of these, the preferred one first.
    Split(Vec<usize>),
    Accept,
}

#[derive(Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// For each node, its lexeme.
    pub owners: Vec<LexemeId>,
    pub sets: Set<Ranges>,
    pub is_unicode: bool,
}

pub struct TooLarge;

impl Nfa {
    /// Returns the lexeme's first node.
    pub fn add(&mut self, lexeme: LexemeId, hir: &Hir) -> Result<usize, TooLarge> {
        let accept = self.push(Node::Accept);
        let start = self.compile(hir, accept)?;
        self.owners.resize(self.nodes.len(), lexeme);
        Ok(start)
    }

    fn compile(&mut self, hir: &Hir, next: usize) -> Result<usize, TooLarge> {
        if self.nodes.len() > MAX_NODES {
            return Err(TooLarge);
        }
        Ok(match hir.kind() {
            // Patterns with look-around were refused.
            HirKind::Empty | HirKind::Look(_) => self.push(Node::Split(vec![next])),
            HirKind::Literal(literal) => {
                let units: Vec<u32> = match std::str::from_utf8(&literal.0) {
                    Ok(text) if self.is_unicode => text.chars().map(u32::from).collect::<Vec<_>>(),
                    _ => literal.0.iter().map(|&byte| byte.into()).collect::<Vec<_>>(),
                };
                units.iter().rfold(next, |next, &unit| self.read(vec![(unit, unit)], next))
            }
            HirKind::Class(class) => self.class(class, next),
            HirKind::Capture(capture) => self.compile(&capture.sub, next)?,
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.compile(part, next))?
            }
            HirKind::Alternation(branches) => {
                let starts = branches.iter().map(|branch| self.compile(branch, next));
                let starts = starts.collect::<Result<_, _>>()?;
                self.push(Node::Split(starts))
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, next)?,
        })
    }

    fn class(&mut self, class: &Class, next: usize) -> usize {
        match class {
            Class::Bytes(class) => self.read(
                class
                    .iter()
                    .map(|range| (range.start().into(), range.end().into()))
                    .collect::<Vec<_>>(),
                next,
            ),
            Class::Unicode(class) if self.is_unicode => self.read(
                class
                    .iter()
                    .map(|range| (range.start().into(), range.end().into()))
                    .collect::<Vec<_>>(),
                next,
            ),
            Class::Unicode(class) => {
                let sequences =
                    class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
                // Sharing the ends of the sequences keeps the automaton small.
                let mut shared = parsegen_core::util::Map::default();
                let mut starts = Vec::new();
                for sequence in sequences {
                    starts.push(sequence.as_slice().iter().rfold(next, |next, bytes| {
                        let range = (bytes.start.into(), bytes.end.into());
                        *shared.entry((range, next)).or_insert_with(|| self.read(vec![range], next))
                    }));
                }
                self.push(Node::Split(starts))
            }
        }
    }

    fn repetition(&mut self, repetition: &Repetition, exit: usize) -> Result<usize, TooLarge> {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let choice =
            |again| Node::Split(if greedy { vec![again, exit] } else { vec![exit, again] });
        let (mut start, mut required) = (exit, min);
        match max {
            Some(max) => {
                for _ in min..max {
                    let again = self.compile(sub, start)?;
                    start = self.push(choice(again));
                }
            }
            None => {
                let end = self.push(Node::Accept);
                start = self.compile(sub, end)?;
                self.nodes[end] = choice(start);
                match min.checked_sub(1) {
                    Some(more) => required = more,
                    None => start = self.push(choice(start)),
                }
            }
        }
        (0..required).try_fold(start, |next, _| self.compile(sub, next))
    }

    fn read(&mut self, ranges: Ranges, next: usize) -> usize {
        let set = self.sets.insert_full(ranges).0;
        self.push(Node::Read { set, next })
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}

/// Whether the pattern has a lazy repetition.
pub fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
