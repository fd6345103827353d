//! The queue of tokens between the source and the parser, and the ways out of it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{POOL, Recovery, STEPS_PER_TOKEN};
use crate::drivers::{Grammar, Stop};
use crate::lexer::{Pending, Source};
use crate::session::Listener;
use crate::tables::format::END;
use crate::text::Span;

/// The tokens that the parser has not had yet.
pub struct Input<'s, G: Grammar, S> {
    pub source: &'s mut S,
    /// Nothing follows the end of the input here.
    pub queue: VecDeque<Pending<G>>,
    /// Where the last token in the queue ends, and the last that left it.
    after: usize,
    pub last_end: usize,
    /// How many tokens come before that of the last syntax error, until the parser shifts one there.
    pub to_error: Option<usize>,
}

impl<'s, G: Grammar, S: Source<G>> Input<'s, G, S> {
    pub fn new(source: &'s mut S) -> Self {
        let (after, queue) = (source.start(), VecDeque::new());
        Self { source, queue, after, last_end: 0, to_error: None }
    }

    /// The place of the next token.
    pub fn here(&self) -> Span {
        self.queue.front().map_or(Span::at(self.last_end), |next| next.token.span)
    }
}

impl<G: Grammar, L: Listener, S: Source<G>> Recovery<'_, G, L, S> {
    /// Lexes until the queue has `count` tokens, or the end.
    pub(super) fn fill(&mut self, count: usize) {
        let Input { source, queue, after, .. } = &mut self.input;
        while queue.len() < count && queue.back().is_none_or(|last| last.token.kind != END) {
            queue.push_back(self.session.lex(*source, after));
        }
    }

    /// The kinds of the next `count` tokens.
    pub(super) fn kinds(&mut self, count: usize) -> Vec<u32> {
        self.fill(count);
        (0..count.min(self.input.queue.len())).map(|index| self.kind(index)).collect()
    }

    /// The kind of a token in the queue, as far as the guards can tell so early.
    pub(super) fn kind(&mut self, index: usize) -> u32 {
        let (grammar, token) = (&mut self.session.machine.grammar, &self.input.queue[index].token);
        let is_guarded = grammar.tables().is_guarded(token.kind);
        if is_guarded { grammar.guard(token.kind, &token.payload) } else { token.kind }
    }

    /// Gives the parser `count` tokens that a probe has read. Returns whether it took them all: a
    /// guard may have changed its mind since the probe asked, which the next round sees to.
    pub(super) fn commit(&mut self, count: usize) -> Result<bool, Stop> {
        for _ in 0..count {
            let token = &mut self.input.queue[0].token;
            if self.session.machine.tables().is_contextual(token.kind) {
                self.session.classify(token)?;
                if !self.session.takes(token.kind) {
                    return Ok(false);
                }
            }
            self.pass()?;
        }
        Ok(true)
    }

    /// Gives the parser the next token, which is classified and fits.
    pub(super) fn pass(&mut self) -> Result<(), Stop> {
        self.session.shift(&mut self.input.queue[0].token)?;
        self.after_shift()?;
        self.input.to_error = self.input.to_error.map(|before| before - 1);
        self.dequeue(1);
        Ok(())
    }

    /// Gives the parser a token that the text lacks.
    pub(super) fn insert(&mut self, kind: u32, offset: usize) -> Result<(), Stop> {
        self.session.insert(kind, offset)?;
        self.after_shift()
    }

    pub(super) fn after_shift(&mut self) -> Result<(), Stop> {
        self.collect_failures();
        self.input.to_error.take_if(|count| *count == 0);
        self.session.keep_pace()
    }

    /// As under `parse`, an action's error gives way to a syntax error at the token after it.
    pub(super) fn collect_failures(&mut self) {
        let watch = &mut self.session.watch;
        if watch.failed_action.is_some() || !watch.failed_conversions.is_empty() {
            let failure = watch.failed_action.take();
            self.errors.extend(failure.filter(|_| self.input.to_error != Some(0)));
            self.errors.append(&mut watch.failed_conversions);
        }
    }

    /// Drops tokens of the text. Those before the error did fit, so an action that they follow keeps
    /// its error.
    pub(super) fn discard(&mut self, count: usize) {
        self.input.to_error = match self.input.to_error {
            Some(0) => Some(0),
            before => before.filter(|&before| before > count).map(|before| before - count),
        };
        self.dequeue(count);
    }

    fn dequeue(&mut self, count: usize) {
        for pending in self.input.queue.drain(..count) {
            self.input.last_end = pending.token.span.end;
        }
        self.pool = POOL.min(self.pool + count * STEPS_PER_TOKEN);
    }
}
