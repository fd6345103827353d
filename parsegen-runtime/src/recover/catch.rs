//! Recovery by the grammar's own `error` alternatives.
//!
//! As in yacc, the stack is popped to the innermost point at which `error` can be read, and tokens
//! are dropped until one can follow it. Unlike there, all of this is tried out first: a point after
//! which the rest of the input never fits gives way to one further out, and the action runs once.

use alloc::vec::Vec;

use super::Recovery;
use crate::drivers::{Config, Feed, Grammar, Stop};
use crate::error::ParseError;
use crate::lexer::Unwound;
use crate::session::{Catch, Listener, Session};
use crate::stack::View;
use crate::tables::format::{BuiltIn, END, ERROR, Role};
use crate::text::Span;

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Deals with the error at the front of the queue. Returns whether an alternative took it.
    #[allow(unsafe_code, reason = "it vouches for the point that the parser goes back to")]
    pub(super) fn catch(
        &mut self,
        foreseen: &mut Option<ParseError<G::Error>>,
    ) -> Result<bool, Stop> {
        let reported = if self.is_followed() { self.finish_line()? } else { None };
        let Some((catch, skipped)) =
            self.catches().into_iter().find_map(|it| Some((it, self.resumption(it)?)))
        else {
            return Ok(false);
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
        Ok(true)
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

    /// How many tokens must be dropped before the parse can go on after `error` at `catch`.
    fn resumption(&mut self, catch: Catch) -> Option<usize> {
        if self.is_followed() {
            return self.resumption_by_relexing(catch);
        }
        // Each try may reduce the whole stack, so a kind gets only one.
        let mut is_tried = alloc::vec![false; self.session.machine.tables().invalid as usize + 1];
        for index in 0.. {
            self.fill(index + 1);
            let kind = self.kind(index);
            if core::mem::replace(&mut is_tried[kind as usize], true) {
                continue;
            }

            let config = self.after_error(catch)?;
            if self.session.resume_probe().read_softly(config, kind).is_some() {
                return Some(index);
            }
            if self.hopeless.contains(&config.state) {
                break;
            }
            if kind == END {
                self.hopeless.push(config.state);
                break;
            }
        }
        None
    }

    fn resumption_by_relexing(&mut self, catch: Catch) -> Option<usize> {
        let (config, unwound) = (self.after_error(catch)?, self.unwound(catch));
        let is_hopeless = self.hopeless.contains(&config.state);
        let count =
            self.try_ahead(None, if is_hopeless { 1 } else { usize::MAX }, |probe, ahead| {
                let mut spot = ahead.insert(ahead.spot(0), ERROR, unwound);
                while ahead.read(probe, config, spot).is_none() {
                    spot = ahead.drop(probe, config, spot)?.1;
                }
                Some(spot.index)
            });
        if count.is_none() && !is_hopeless {
            self.hopeless.push(config.state);
        }
        count
    }
}
