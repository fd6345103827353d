//! Joins a source to the driver, for `parse`.

use alloc::collections::VecDeque;

use super::fork::{Loss, Opening, Place, Stuck, TextCourse, read_on};
use super::{
    Config, Cursor, Edit, Follow, Grammar, Probe, Stop, Until, express, may_take_softly, predictive,
};
use crate::lexer::{Found, Items, Lexed, Lexer, Lexicon, Lookahead, Pending, Scanned, Source};
use crate::tables::format::{Driver, alarms};
use crate::text::Span;

/// A source that a parser can run on.
pub trait Feed<G: Grammar>: Source<G> {
    /// Moves on from this token, as a rule by giving the parser the next one, which takes its place.
    #[inline(always)]
    fn step(
        &mut self,
        cursor: &mut Cursor<'_, G>,
        token: &mut Lookahead<G::Payload>,
    ) -> Result<(), Stop> {
        step(cursor, self, token)
    }

    /// The token after this one, for `parse`.
    #[inline(always)]
    fn read(
        &mut self,
        cursor: &mut Cursor<'_, G>,
        last: &Lookahead<G::Payload>,
    ) -> Lookahead<G::Payload> {
        self.next(cursor.grammar, last.span.end)
    }

    /// The source, if it is the built-in lexer. With a context it must be driven this way, and `next` is of no use.
    #[inline(always)]
    fn follower(&mut self) -> Option<&mut dyn Follow<G>> {
        None
    }

    /// The same, for recovery. It is apart, so that other parsers do not hold its code.
    #[inline(always)]
    fn editor(&mut self) -> Option<&mut dyn Edit<G>> {
        None
    }

    /// After `parse` has stopped, goes back in front of the token that `config` has to take or to
    /// refuse. It is only for a follower.
    fn reconsider(&mut self, _: &mut G, _: &mut Probe, _: Config, _: Last) -> Option<Found> {
        None
    }

    /// Reads on from a fork to find the route, and comes back. The sources of a grammar with forks do that.
    fn race(&mut self, _: &mut G, _: &mut Probe, _: Opening) -> Result<(), Loss> {
        super::unreachable()
    }

    /// Takes back the tokens that were read after that of a fork.
    fn unread(&mut self, _: VecDeque<Pending<G>>) {}

    /// The token at which a race got stuck. The source is of no more use afterwards, unless it follows the parser.
    fn token_at(&mut self, _: &mut G, _: &mut Probe, _: &Stuck<Place>) -> Pending<G> {
        super::unreachable()
    }

    /// Makes the payload of the last token again, if its span is enough for that. The first one then
    /// need not be kept in registers over the reductions.
    ///
    /// # Safety
    ///
    /// The span is the one that this source gave it.
    #[inline(always)]
    unsafe fn renew(&self, _: &mut Lookahead<G::Payload>) {}
}

/// The last token that `parse` read, by its kind and span.
#[derive(Clone, Copy)]
pub enum Last {
    Shifted(u32, Span),
    Unshifted(u32, Span),
    /// It is an untried `newline`, or the token after one.
    Held,
}

/// A grammar that `parse` can feed with text.
///
/// # Safety
///
/// `step` makes only the moves that the tables call for.
pub unsafe trait ParsesText<'i>: Grammar + Lexicon<'i> {
    /// What `Feed::step` does for the lexer. A small grammar has code here that goes from each end
    /// of a token straight to the moves for it.
    ///
    /// # Safety
    ///
    /// `Twin` has this grammar's tables, and only this function has moved the cursor's machine.
    #[inline(always)]
    unsafe fn step<Twin: ParsesText<'i>>(
        cursor: &mut Cursor<'_, Twin>,
        lexer: &mut Lexer<'i, Twin>,
        token: &mut Lookahead<Twin::Payload>,
    ) -> Result<(), Stop> {
        step(cursor, lexer, token)
    }
}

impl<G: Grammar, I, E> Feed<G> for Items<I, E> where Self: Source<G> {}

impl<'i, G: ParsesText<'i>> Feed<G> for Lexer<'i, G> {
    #[inline(always)]
    fn step(
        &mut self,
        cursor: &mut Cursor<'_, G>,
        token: &mut Lookahead<G::Payload>,
    ) -> Result<(), Stop> {
        // SAFETY: it is its own twin. Only a `Bare` grammar is ever resumed, and that has no code then.
        unsafe { G::step(cursor, self, token) }
    }

    #[inline(always)]
    fn read(
        &mut self,
        cursor: &mut Cursor<'_, G>,
        last: &Lookahead<G::Payload>,
    ) -> Lookahead<G::Payload> {
        if const { G::IS_RECORDED } {
            let Found { kind, span, .. } = cursor.look_after(self, last);
            // SAFETY: it was just scanned.
            return unsafe { self.token(kind, span.start, span.end) };
        }
        if !G::MAY_HAVE_CONTEXT {
            return self.next(cursor.grammar, last.span.end);
        }
        let (mut from, mut heard) = (last.span.end, cursor.listen(self, last));
        let (kind, start, end) = loop {
            let (bytes, mode) = self.input();
            let scanned = if heard == alarms::ALL {
                Scanned::give_up(from)
            } else {
                G::scan(bytes, mode, from, heard)
            };
            if scanned.outcome < cursor.tables().invalid {
                break (scanned.outcome, scanned.start, scanned.end);
            }
            match cursor.follow(self, last, heard, scanned) {
                Some(Lexed::Plainly(start)) => (from, heard) = (start, 0),
                Some(Lexed::As { kind, start, end }) => break (kind, start, end),
                // SAFETY: it comes from the grammar's own scan.
                None => match unsafe { self.resolve(cursor.grammar, scanned) } {
                    (Some(kind), end) => break (kind, scanned.start, end),
                    (None, end) => from = end,
                },
            }
        };
        // SAFETY: it was just scanned.
        unsafe { self.token(kind, start, end) }
    }

    #[inline(always)]
    fn follower(&mut self) -> Option<&mut dyn Follow<G>> {
        Some(self)
    }

    #[inline(always)]
    fn editor(&mut self) -> Option<&mut dyn Edit<G>> {
        Some(self)
    }

    fn reconsider(
        &mut self,
        grammar: &mut G,
        probe: &mut Probe,
        config: Config,
        last: Last,
    ) -> Option<Found> {
        let (tables, context) = (grammar.tables(), grammar.tables().context?);
        match last {
            Last::Unshifted(kind, span) => {
                let found = self.back_to(context, probe.stack.last_end(), kind, span);
                // The plain scan knows of no rival that unknown text may have been meant for.
                if kind != tables.invalid || self.has_known_fault() {
                    let fits = may_take_softly(probe, config, kind);
                    return Some(if fits { found } else { self.rename(tables, found) });
                }
            }
            Last::Shifted(kind, span) => self.go_past(context, kind, span.end),
            Last::Held => self.retract_newline(),
        }
        Some(self.peek(grammar, probe, config, &mut |_, _| {}))
    }

    fn race(&mut self, grammar: &mut G, probe: &mut Probe, opening: Opening) -> Result<(), Loss> {
        TextCourse { lexer: self, tables: grammar.tables() }.race(grammar, probe, opening)
    }

    fn token_at(&mut self, grammar: &mut G, probe: &mut Probe, stuck: &Stuck<Place>) -> Pending<G> {
        let Place::Text(place) = &stuck.place else { super::unreachable() };
        self.visit(&mut place.clone(), |lexer| {
            let found = lexer.peek(grammar, probe, stuck.config, &mut |_, _| {});
            lexer.pending(probe.tables, found)
        })
    }

    #[inline(always)]
    unsafe fn renew(&self, token: &mut Lookahead<G::Payload>) {
        // SAFETY: as the caller promises.
        *token = unsafe { self.token(token.kind, token.span.start, token.span.end) };
    }
}

impl<G: Grammar> Cursor<'_, G> {
    /// For `parse`: finds the route from a soft keyword that may be a name too.
    #[inline(always)]
    pub(crate) fn read_on_from_keyword(
        &mut self,
        source: &mut (impl Feed<G> + ?Sized),
        token: &Lookahead<G::Payload>,
    ) -> Result<(), Stop> {
        if !G::MAY_FORK {
            super::unreachable();
        }
        let name =
            self.tables().fallback(token.kind).map(|it| self.grammar.guard(it, &token.payload));
        let (grammar, progress, state, kind, span) =
            (&mut *self.grammar, &mut *self.progress, self.state, token.kind, token.span);
        self.stack
            .with(|stack| read_on(source, grammar, (stack, progress, state), (kind, name), span))
    }

    /// For `parse` with a table as code, which has stopped at a fork: moves until the token is shifted.
    pub(crate) fn get_past_fork(
        &mut self,
        source: &mut impl Feed<G>,
        token: &mut Lookahead<G::Payload>,
        mut stop: Stop,
    ) -> Result<(), Stop> {
        if stop == Stop::AtKeyword {
            self.read_on_from_keyword(source, token)?;
            self.classify(token, &mut ())?;
            self.mark();
        }
        loop {
            if stop == Stop::AtFork {
                let (grammar, progress, state) =
                    (&mut *self.grammar, &mut *self.progress, self.state);
                if !progress.scratch.route().has_move(state, token.kind, token.span.start) {
                    self.stack.with(|stack| {
                        read_on(
                            source,
                            grammar,
                            (stack, progress, state),
                            (token.kind, None),
                            token.span,
                        )
                    })?;
                }
            }
            match super::advance(self, token, &mut ()) {
                Err(Stop::AtFork) => stop = Stop::AtFork,
                outcome => return outcome,
            }
        }
    }
}

/// Either makes moves that are due before the next token is read, or reads it and moves until it is
/// shifted. There is one call of the driver for all that, so that the actions are inlined once.
#[inline(always)]
pub(super) fn step<G: Grammar>(
    cursor: &mut Cursor<'_, G>,
    source: &mut (impl Feed<G> + ?Sized),
    token: &mut Lookahead<G::Payload>,
) -> Result<(), Stop> {
    let tables = cursor.tables();
    let mut until = Until::Shifted;
    if G::CAN_STEER && tables.is_finishing(cursor.state) {
        until = Until::Finished;
    } else {
        *token = source.read(cursor, token);
        while cursor.settle_soft_keyword(token).is_err() {
            cursor.read_on_from_keyword(source, token)?;
        }
        if tables.is_guarded(token.kind) {
            if tables.is_forced(cursor.state) {
                until = Until::Undecided;
            } else {
                cursor.ask_guards(token);
            }
        }
    }
    loop {
        let outcome = match (const { G::EXPRESS }, tables.driver) {
            (Some(table), Driver::Lr) => express::drive(table, cursor, source, token, until),
            (table @ Some(_), Driver::Predictive) => {
                cursor.mark();
                predictive::drive(table, cursor, token, &mut (), until)
            }
            // The moves are code, which has none for stopping part-way.
            (None, _) if G::HAS_CODE && until == Until::Shifted => G::advance(cursor, token),
            (None, _) => {
                cursor.mark();
                super::drive(cursor, token, &mut (), until)
            }
        };
        if until != Until::Undecided {
            return outcome;
        }
        cursor.ask_guards(token);
        outcome?;
        until = Until::Shifted;
    }
}
