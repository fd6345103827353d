//! The queue of tokens between the source and the parser, and the ways out of it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{POOL, Recovery, STEPS_PER_TOKEN};
use crate::drivers::{Config, Feed, Grammar, Stop};
use crate::lexer::{Fault, Found, Pending, Unwound};
use crate::session::{Listener, Session};
use crate::tables::format::END;
use crate::text::Span;

/// The tokens that the parser has not had yet.
pub struct Input<'s, G: Grammar, S> {
    pub source: &'s mut S,
    /// Nothing follows the end of the input here. A source that follows the parser has one token here
    /// at most, and stays in front of what it has `found`.
    pub queue: VecDeque<Pending<G>>,
    pub found: Option<Found>,
    /// Where the last token in the queue ends, and the last that left it.
    after: usize,
    pub last_end: usize,
    /// How many tokens come before that of the last syntax error, until the parser shifts one there.
    pub to_error: Option<usize>,
}

#[derive(Clone, Copy)]
enum Fate {
    Taken,
    Dropped,
}

impl<'s, G: Grammar, S: Feed<G>> Input<'s, G, S> {
    pub fn new(source: &'s mut S) -> Self {
        let (after, queue) = (source.start(), VecDeque::new());
        Self { source, queue, found: None, after, last_end: 0, to_error: None }
    }

    /// The place of the next token.
    pub fn here(&self) -> Span {
        self.queue.front().map_or(Span::at(self.last_end), |next| next.token.span)
    }
}

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Lexes until the queue has `count` tokens, or the end.
    pub(super) fn fill(&mut self, count: usize) {
        if self.is_followed() {
            return self.peek_at(None);
        }
        let Input { source, queue, after, .. } = &mut self.input;
        while queue.len() < count && queue.back().is_none_or(|last| last.token.kind != END) {
            queue.push_back(self.session.lex(*source, after));
        }
    }

    /// Whether the source follows the parser.
    #[inline(always)]
    pub(super) fn is_followed(&self) -> bool {
        G::MAY_HAVE_CONTEXT && self.session.machine.tables().context.is_some()
    }

    /// Whether the parser goes token by token, without a scout.
    #[inline(always)]
    pub(super) fn is_in_step(&self) -> bool {
        self.is_followed() || G::MAY_FORK && self.session.machine.tables().has_forks
    }

    /// Makes sure that such a source has a token in the queue. See [`Session::peek`].
    pub(super) fn peek_at(&mut self, config: Option<Config>) {
        let Input { source, queue, found, last_end, .. } = &mut self.input;
        if G::MAY_HAVE_CONTEXT
            && queue.is_empty()
            && let Some(follower) = source.follower(&self.session.machine.grammar)
        {
            let (mut pending, peeked) = self.session.peek(follower, config);
            if let Fault::OpenMode { start, .. } = pending.fault {
                pending.token.span.start = start.max(*last_end);
            }
            queue.push_back(pending);
            *found = Some(peeked);
        }
    }

    /// Tells such a source of a token that the text lacks. What it has found no longer holds.
    pub(super) fn tell_insertion(&mut self, kind: u32, unwound: Unwound) {
        let grammar = &self.session.machine.grammar;
        if G::MAY_HAVE_CONTEXT
            && let Some((context, follower)) =
                grammar.tables().context.zip(self.input.source.follower(grammar))
        {
            follower.insert(context, kind, unwound);
            self.input.queue.clear();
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

    /// Gives the parser `count` tokens that a probe has read, and the textless ones before each. Returns
    /// whether it took them all: a guard may have changed its mind, which the next round sees to.
    pub(super) fn commit(&mut self, count: usize) -> Result<bool, Stop> {
        let (tables, mut left) = (self.session.machine.tables(), count);
        while left > 0 {
            if self.is_in_step() {
                self.fill(1);
            }
            let kind = self.input.queue[0].token.kind;
            left -= usize::from(!tables.is_textless(kind));
            if self.is_in_step() || tables.is_classified(kind) {
                self.through_forks(Session::classify)?;
                if !self.session.takes(self.input.queue[0].token.kind) {
                    return Ok(false);
                }
            }
            self.pass()?;
        }
        Ok(true)
    }

    /// Gives the parser the next token, which is classified and fits.
    pub(super) fn pass(&mut self) -> Result<(), Stop> {
        self.through_forks(Session::shift)?;
        self.after_shift()?;
        self.input.to_error = self.input.to_error.map(|before| before - 1);
        self.dequeue(1, Fate::Taken);
        Ok(())
    }

    /// Gives the parser a token that the text lacks.
    pub(super) fn insert(&mut self, kind: u32, offset: usize) -> Result<(), Stop> {
        self.session.insert(kind, offset)?;
        self.tell_insertion(kind, Unwound::default());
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
        self.dequeue(count, Fate::Dropped);
    }

    fn dequeue(&mut self, count: usize, fate: Fate) {
        let (grammar, input) = (&self.session.machine.grammar, &mut self.input);
        let tables = grammar.tables();
        for Pending { token, .. } in input.queue.drain(..count) {
            if !tables.is_textless(token.kind) {
                input.last_end = token.span.end;
            }
            if G::MAY_HAVE_CONTEXT
                && let Some((context, found)) = tables.context.zip(input.found)
                && let Some(follower) = input.source.follower(grammar)
            {
                match fate {
                    Fate::Taken => follower.take(tables, found, token.kind),
                    Fate::Dropped => follower.drop_token(tables, context, found),
                }
            }
        }
        self.pool = POOL.min(self.pool + count * STEPS_PER_TOKEN);
    }
}
