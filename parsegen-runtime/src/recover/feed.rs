//! The queue of tokens between the source and the parser, and the ways out of it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{POOL, Recovery, STEPS_PER_TOKEN};
use crate::drivers::{Config, Feed, Grammar, Stop};
use crate::lexer::{Fault, Found, Pending, Rest};
use crate::session::{Listener, Session};
use crate::tables::format::END;
use crate::text::Span;

/// The tokens that the parser has not had yet.
pub struct Input<'s, G: Grammar, S> {
    pub source: &'s mut S,
    /// Nothing follows the end of the input here.
    pub queue: VecDeque<Pending<G>>,
    /// The built-in lexer may still stand in front of the last of them, which it has then found like this.
    pub found: Option<Found>,
    /// For each of them, where that lexer was after the token before.
    rests: VecDeque<Option<Rest>>,
    /// Where the last token in the queue ends, and the last that left it.
    after: usize,
    pub last_end: usize,
    /// How many tokens come before that of the last syntax error, until the parser shifts one there.
    pub to_error: Option<usize>,
}

impl<'s, G: Grammar, S: Feed<G>> Input<'s, G, S> {
    pub fn new(source: &'s mut S) -> Self {
        let (after, (queue, rests)) = (source.start(), Default::default());
        Self { source, queue, found: None, rests, after, last_end: after, to_error: None }
    }

    /// The place of the next token.
    pub fn here(&self) -> Span {
        self.queue.front().map_or(Span::at(self.last_end), |next| next.token.span)
    }
}

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Lexes until the queue has `count` tokens, or the end. With a context that can be one at most.
    pub(super) fn fill(&mut self, count: usize) {
        while self.input.queue.len() < count
            && self.input.queue.back().is_none_or(|last| last.token.kind != END)
        {
            self.lex(None);
        }
    }

    /// Adds a token to the queue. `config` is as for [`Session::peek`].
    pub(super) fn lex(&mut self, mut config: Option<Config>) {
        let Input { source, queue, found, rests, after, last_end, .. } = &mut self.input;
        let Some(lexer) = source.editor() else {
            return queue.push_back(self.session.lex(*source, after));
        };
        let (tables, grammar) = (self.session.machine.tables(), &self.session.machine.grammar);
        if let Some(last) = found.take() {
            lexer.take(tables, last, last.kind);
        }
        if queue.is_empty() {
            lexer.forget_bookmarks();
        }
        rests.push_back(lexer.rest(grammar));
        if tables.context.is_none() {
            // Nobody will ask, and a new probe would spoil the scout's.
            config = Some(Config::on_stack(0, 0));
        }
        let (mut pending, peeked) = self.session.peek(lexer, config);
        // What a repair drops with this token is the text that was skipped in the mode.
        if let Fault::OpenMode { start, .. } = pending.fault {
            pending.token.span.start = start.max(*last_end);
        }
        queue.push_back(pending);
        *found = Some(peeked);
    }

    /// Empties the queue, and puts the built-in lexer back in front of it, and if it can in front of the gap there.
    pub(super) fn unread(&mut self) {
        let Input { source, rests, .. } = &mut self.input;
        let Some(lexer) = source.editor() else { return };
        if let Some(&Some(rest)) = rests.front() {
            lexer.go_back(rest);
            self.session.watch.listener.forget_skips(rest.offset);
        }
        self.forget_queue();
    }

    /// For when the built-in lexer has been told of a change at the front of the queue, whose tokens no longer hold.
    pub(super) fn forget_queue(&mut self) {
        self.input.queue.clear();
        self.input.rests.clear();
        self.input.found = None;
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
            let is_known =
                !self.input.queue.is_empty() && !tables.has_forks && tables.context.is_none();
            self.fill(1);
            let kind = self.input.queue[0].token.kind;
            left -= usize::from(!tables.is_textless(kind));
            if (!is_known || tables.is_classified(kind)) && !self.fits()? {
                return Ok(false);
            }
            self.pass()?;
        }
        Ok(true)
    }

    /// Classifies the token at the front of the queue, and says whether the parser can take it.
    pub(super) fn fits(&mut self) -> Result<bool, Stop> {
        self.through_forks(Session::classify)?;
        Ok(self.session.takes(self.input.queue[0].token.kind))
    }

    /// Gives the parser the next token, which is classified and fits.
    pub(super) fn pass(&mut self) -> Result<(), Stop> {
        self.through_forks(Session::shift)?;
        self.after_shift()?;
        let (tables, kind) = (self.session.machine.tables(), self.input.queue[0].token.kind);
        if !tables.is_textless(kind) {
            self.input.to_error = self.input.to_error.map(|before| before.saturating_sub(1));
        }
        if let Some((found, lexer)) = self.dequeue().zip(self.input.source.follower()) {
            lexer.take(tables, found, kind);
        }
        Ok(())
    }

    /// Gives the parser a token that the text lacks. The lexer has yet to be told.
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

    /// Takes the next token out of the queue. Returns what the built-in lexer has found, which has yet to be told.
    /// Tokens before the error did fit, so an action that they follow keeps its error.
    pub(super) fn discard(&mut self) -> Option<Found> {
        self.input.to_error = match self.input.to_error {
            Some(0) => Some(0),
            before => before.filter(|&before| before > 1).map(|before| before - 1),
        };
        self.dequeue()
    }

    /// Returns what the built-in lexer has found, if that stands in front of this token.
    fn dequeue(&mut self) -> Option<Found> {
        let (tables, input) = (self.session.machine.tables(), &mut self.input);
        let token = input.queue.pop_front()?.token;
        input.rests.pop_front();
        if !tables.is_textless(token.kind) {
            input.last_end = token.span.end;
        }
        self.pool = POOL.min(self.pool + STEPS_PER_TOKEN);
        input.found.take_if(|_| input.queue.is_empty())
    }
}
