//! Recovery by the grammar's own `error` alternatives.
//!
//! As in yacc, the stack is popped to the innermost point at which `error` can be read, and tokens
//! are dropped until one can follow it. Unlike there, all of this is tried out first: a point after
//! which the rest of the input never fits gives way to one further out, and the action runs once.
//!
//! Nor does it drop a bracket that closes something outside the `error`. The mistake then lies inside those
//! brackets, so a search for a repair comes before any point further out.

use alloc::vec::Vec;

use super::Recovery;
use crate::drivers::{Config, Feed, Grammar, Stop};
use crate::error::ParseError;
use crate::lexer::Unwound;
use crate::session::{Catch, Dropping, Listener, Session};
use crate::stack::View;
use crate::tables::format::{BuiltIn, END, ERROR, Role};
use crate::text::Span;

/// Which points on the stack are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// None further out than one that a bracket stops.
    ToBracket,
    All,
}

/// What the `error` alternatives have made of an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Caught {
    Yes,
    No,
    /// A bracket has stopped one, and those further out are untried.
    NotYet,
}

/// How dropping tokens after an `error` ends.
#[derive(Clone, Copy)]
enum Resumption {
    /// The parse can go on after this many.
    After(usize),
    /// At a bracket that must stay, which has a byte at this offset.
    Stopped(usize),
    Never,
}

/// A search in vain from the state after an `error`. It is not made again, so the time stays linear.
pub(super) struct DeadEnd {
    state: u32,
    end: Resumption,
}

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Deals with the error at the front of the queue.
    #[allow(unsafe_code, reason = "it vouches for the point that the parser goes back to")]
    pub(super) fn catch(
        &mut self,
        foreseen: &mut Option<ParseError<G::Error>>,
        reach: Reach,
    ) -> Result<Caught, Stop> {
        let reported = if self.is_followed() { self.finish_line()? } else { None };
        let decisive = self.catches().into_iter().find_map(|it| match self.resumption(it) {
            Resumption::After(skipped) => Some(Ok((it, skipped))),
            Resumption::Stopped(_) if reach == Reach::ToBracket => Some(Err(Caught::NotYet)),
            Resumption::Stopped(_) | Resumption::Never => None,
        });
        let (catch, skipped) = match decisive.unwrap_or(Err(Caught::No)) {
            Ok(found) => found,
            Err(caught) => return Ok(caught),
        };
        let error = foreseen
            .take()
            .or(reported)
            .unwrap_or_else(|| self.session.syntax_error(&mut self.input.queue[0]));
        let mut copy: ParseError<G::Error> = error.report().clone().into();
        if let Some(text) = self.input.source.text() {
            copy.report_mut().locate(text, &mut self.locator);
        }
        self.errors.push(error);

        let stack = self.session.machine.stack.view();
        let popped = (catch.depth..stack.depth).map(|index| stack.symbol(index).1);
        let popped = popped.filter(|span| !span.is_empty()).reduce(Span::join);
        let (last_end, dropped) = (self.input.last_end, self.drop_after_error(catch, skipped));
        let span =
            popped.into_iter().chain(dropped).reduce(Span::join).unwrap_or(Span::at(last_end));
        // SAFETY: these are the only points that `catches` lists, and `resumption` has tried it.
        unsafe { self.session.shift_error(catch, span, copy)? };
        self.after_shift()?;
        self.commit(1)?;
        Ok(Caught::Yes)
    }

    /// If the bad token starts a line, and `error` can follow a `newline` there, gives the parser that:
    /// the line before is sound. Returns the error as it was before.
    fn finish_line(&mut self) -> Result<Option<ParseError<G::Error>>, Stop> {
        let (context, culprit) = (self.session.machine.tables().context, &self.input.queue[0]);
        let newline = context.and_then(|context| culprit.gap.due(context, BuiltIn::Newline));
        let (start, (mut probe, origin)) = (culprit.token.span.start, self.session.probe());
        let fits = |&newline: &u32| {
            probe.read(origin, newline).and_then(|it| probe.read(it, ERROR)).is_some()
        };
        let Some(newline) = newline.filter(fits) else { return Ok(None) };
        let error = self.session.syntax_error(&mut self.input.queue[0]);
        self.insert(newline, start)?;
        self.fill(1);
        Ok(Some(error))
    }

    /// Drops tokens that follow an `error` at `catch`, and returns the span of those with text.
    fn drop_after_error(&mut self, catch: Catch, count: usize) -> Option<Span> {
        let mut config = None;
        if self.is_followed() {
            self.tell_insertion(ERROR, self.unwound(catch));
            config = self.after_error(catch);
        }
        let spans = (0..count).map(|_| {
            self.peek_at(config);
            let span = self.input.here();
            self.discard(1);
            span
        });
        spans.filter(|span| !span.is_empty()).reduce(Span::join)
    }

    fn after_error(&mut self, catch: Catch) -> Option<Config> {
        self.session.probe().0.read(Config::on_stack(catch.state, catch.state_depth), ERROR)
    }

    fn unwound(&self, catch: Catch) -> Unwound {
        let (tables, stack) = (self.session.machine.tables(), self.session.machine.stack.view());
        let mut unwound = Unwound::default();
        let Some(context) = tables.context.filter(|context| context.has_layout) else {
            return unwound;
        };
        for tag in (catch.depth..stack.depth).map(|index| stack.symbol(index).0.min(tables.invalid))
        {
            match context.role(tag) {
                Role::Opens => unwound.brackets += 1,
                Role::Closes => unwound.brackets -= 1,
                _ if context.is(tag, BuiltIn::Indent) => unwound.blocks += 1,
                _ if context.is(tag, BuiltIn::Dedent) => unwound.blocks -= 1,
                _ => {}
            }
        }
        unwound
    }

    /// The points at which `error` might be read, innermost first.
    fn catches(&mut self) -> Vec<Catch> {
        let Session { machine, watch } = &mut *self.session;
        let View { depth, state_depth, .. } = machine.stack.view();
        let mut catches = alloc::vec![Catch { state: machine.progress.state, state_depth, depth }];
        if let Some(passed) = &mut watch.catches {
            passed.truncate(depth, state_depth);
            catches.extend(passed.innermost_first());
        }
        catches.dedup();
        catches
    }

    fn resumption(&mut self, catch: Catch) -> Resumption {
        let Some(Config { state, .. }) = self.after_error(catch) else { return Resumption::Never };
        let here = self.input.here().start;
        self.dead_ends.retain(|it| !matches!(it.end, Resumption::Stopped(at) if at < here));
        let known = self.dead_ends.iter().find(|it| it.state == state).map(|it| it.end);
        let (dropping, limit) = (self.session.dropping(catch), known.map_or(usize::MAX, |_| 1));
        let found = match self.is_followed() {
            true => self.resumption_by_relexing(catch, dropping, limit),
            false => self.resumption_in_queue(catch, dropping, limit),
        };
        match (found, known) {
            (Resumption::Never, Some(known)) => return known,
            (Resumption::Never | Resumption::Stopped(_), None) => {
                self.dead_ends.push(DeadEnd { state, end: found })
            }
            _ => {}
        }
        found
    }

    /// Looks at no more than `limit` tokens.
    fn resumption_in_queue(
        &mut self,
        catch: Catch,
        mut dropping: Dropping,
        limit: usize,
    ) -> Resumption {
        let tables = self.session.machine.tables();
        // Each try may reduce the whole stack, so a kind gets only one.
        let mut is_tried = alloc::vec![false; tables.invalid as usize + 1];
        for index in 0..limit {
            self.fill(index + 1);
            let kind = self.kind(index);
            if !core::mem::replace(&mut is_tried[kind as usize], true)
                && let Some(config) = self.after_error(catch)
                && self.session.resume_probe().read_softly(config, kind).is_some()
            {
                return Resumption::After(index);
            }
            if kind == END {
                break;
            }
            if !dropping.may_drop(tables, kind) {
                return Resumption::Stopped(self.input.queue[index].token.span.start);
            }
        }
        Resumption::Never
    }

    fn resumption_by_relexing(
        &mut self,
        catch: Catch,
        mut dropping: Dropping,
        limit: usize,
    ) -> Resumption {
        let Some(config) = self.after_error(catch) else { return Resumption::Never };
        let unwound = self.unwound(catch);
        self.try_ahead(None, limit, |probe, ahead| {
            let mut spot = ahead.insert(ahead.spot(0), ERROR, unwound);
            while ahead.read(probe, config, spot).is_none() {
                let Some((kind, next)) = ahead.drop(probe, config, spot) else {
                    return Resumption::Never;
                };
                if !dropping.may_drop(probe.tables, kind) {
                    return Resumption::Stopped(next.offset.saturating_sub(1));
                }
                spot = next;
            }
            Resumption::After(spot.index)
        })
    }
}
