//! Recovery by the grammar's own `error` alternatives.
//!
//! As in yacc, the stack is popped to the innermost point at which `error` can be read, and tokens
//! are dropped until one can follow it. Unlike there, all of this is tried out first: a point after
//! which the rest of the input never fits gives way to one further out, and the action runs once.

use alloc::vec::Vec;

use super::Recovery;
use crate::drivers::{Config, Grammar, Stop};
use crate::error::ParseError;
use crate::lexer::Source;
use crate::session::{Catch, Listener, Session};
use crate::stack::View;
use crate::tables::format::{END, ERROR};
use crate::text::Span;

impl<G: Grammar, L: Listener, S: Source<G>> Recovery<'_, G, L, S> {
    /// Deals with the error at the front of the queue. Returns whether an alternative took it.
    #[allow(unsafe_code, reason = "it vouches for the point that the parser goes back to")]
    pub(super) fn catch(&mut self) -> Result<bool, Stop> {
        let Some((catch, skipped)) =
            self.catches().into_iter().find_map(|it| Some((it, self.resumption(it)?)))
        else {
            return Ok(false);
        };
        let error = self.session.syntax_error(&mut self.input.queue[0]);
        let mut copy: ParseError<G::Error> = error.report().clone().into();
        if let Some(text) = self.input.source.text() {
            copy.report_mut().locate(text, &mut self.locator);
        }
        self.errors.push(error);

        let stack = self.session.machine.stack.view();
        let popped = (catch.depth..stack.depth).map(|index| stack.symbol(index).1);
        let dropped = self.input.queue.range(..skipped).map(|pending| pending.token.span);
        let covered = popped.chain(dropped).filter(|span| !span.is_empty()).reduce(Span::join);
        let span = covered.unwrap_or(Span::at(self.input.last_end));
        self.discard(skipped);
        // SAFETY: these are the only points that `catches` lists, and `resumption` has tried it.
        unsafe { self.session.shift_error(catch, span, copy)? };
        self.after_shift()?;
        self.commit(1)?;
        Ok(true)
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
        // Each try may reduce the whole stack, so a kind gets only one.
        let mut is_tried = alloc::vec![false; self.session.machine.tables().invalid as usize + 1];
        for index in 0.. {
            self.fill(index + 1);
            let kind = self.kind(index);
            if core::mem::replace(&mut is_tried[kind as usize], true) {
                continue;
            }

            let mut probe = self.session.probe().0;
            let config = probe.read(Config::on_stack(catch.state, catch.state_depth), ERROR)?;
            if probe.read_softly(config, kind).is_some() {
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
}
