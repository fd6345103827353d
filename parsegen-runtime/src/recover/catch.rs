//! Recovery by the grammar's own `error` alternatives.
//!
//! As in yacc, the stack is popped to the innermost point at which `error` can be read, and tokens
//! are dropped until one can follow it. Unlike there, all of this is tried out first: a point after
//! which the rest of the input never fits gives way to one further out, and the action runs once.
//!
//! Nor does it drop a bracket that closes something outside the `error`. The mistake then lies inside those
//! brackets, so a search for a repair comes before any point further out. The same goes where a line was left
//! unfinished, and the `error` would drop the next one.

use alloc::vec::Vec;

use super::Recovery;
use super::ahead::Next;
use super::margins::indentation;
use crate::drivers::{Config, Edit, Feed, Grammar, Stop};
use crate::error::ParseError;
use crate::lexer::Unwound;
use crate::session::{Catch, Dropping, Listener, Session};
use crate::stack::View;
use crate::tables::format::{BuiltIn, END, ERROR, Role};
use crate::text::Span;

/// Which points on the stack are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Those inside the first that would drop an outer bracket or a sound line.
    Harmless,
    All,
}

/// What the `error` alternatives have made of an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Caught {
    Yes,
    No,
    /// One would do harm, and those further out are untried.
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

/// A search in vain from the state after an `error`, with these brackets open. It is not made again, so the time
/// stays linear.
pub(super) struct DeadEnd {
    state: u32,
    brackets: Dropping,
    end: Resumption,
}

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Deals with the error at the front of the queue, and takes it if it can.
    #[allow(unsafe_code, reason = "it vouches for the point that the parser goes back to")]
    pub(super) fn catch(
        &mut self,
        error: &mut Option<ParseError<G::Error>>,
        reach: Reach,
    ) -> Result<Caught, Stop> {
        self.fill(1);
        self.finish_line()?;
        let decisive = self.catches().into_iter().find_map(|it| match self.resumption(it) {
            Resumption::After(1..) if reach == Reach::Harmless && self.would_eat_line(it) => {
                Some(Err(Caught::NotYet))
            }
            Resumption::After(skipped) => Some(Ok((it, skipped))),
            Resumption::Stopped(_) if reach == Reach::Harmless => Some(Err(Caught::NotYet)),
            Resumption::Stopped(_) | Resumption::Never => None,
        });
        let (catch, skipped) = match decisive.unwrap_or(Err(Caught::No)) {
            Ok(found) => found,
            Err(caught) => return Ok(caught),
        };
        let Some(error) = error.take() else { return Ok(Caught::No) };
        let mut copy: ParseError<G::Error> = error.report().clone().into();
        if let Some(text) = self.input.source.text() {
            copy.report_mut().locate(text, &mut self.locator);
        }
        self.errors.push(error);

        let (last_end, popped) = (self.input.last_end, self.popped(catch));
        let dropped = self.drop_after_error(catch, skipped);
        let span =
            popped.into_iter().chain(dropped).reduce(Span::join).unwrap_or(Span::at(last_end));
        // SAFETY: these are the only points that `catches` lists, and `resumption` has tried it.
        unsafe { self.session.shift_error(catch, span, copy)? };
        self.after_shift()?;
        self.commit(1)?;
        Ok(Caught::Yes)
    }

    /// If the bad token starts a line, and `error` can follow a `newline` there, gives the parser that:
    /// the line before is sound.
    fn finish_line(&mut self) -> Result<(), Stop> {
        let (context, culprit) = (self.session.machine.tables().context, &self.input.queue[0]);
        let newline = context.and_then(|context| culprit.gap.due(context, BuiltIn::Newline));
        let (start, (mut probe, origin)) = (culprit.token.span.start, self.session.probe());
        let fits = |&newline: &u32| {
            probe.read(origin, newline).and_then(|it| probe.read(it, ERROR)).is_some()
        };
        let Some(newline) = newline.filter(fits) else { return Ok(()) };
        self.insert(newline, start)?;
        self.edit_lexer(|lexer, grammar| lexer.insert(grammar, newline));
        self.fill(1);
        Ok(())
    }

    /// Whether the bad token starts a line that is indented no deeper than the earlier one on which the `error` starts.
    fn would_eat_line(&self, catch: Catch) -> bool {
        let width = |offset| indentation(self.input.source.text()?, offset);
        let (first, next) =
            (self.popped(catch).and_then(|it| width(it.start)), width(self.input.here().start));
        first.zip(next).is_some_and(|(first, next)| next <= first)
    }

    /// The span of the symbols above `catch`, unless they have no text.
    fn popped(&self, catch: Catch) -> Option<Span> {
        let stack = self.session.machine.stack.view();
        let mut spans = (catch.depth..stack.depth).map(|index| stack.symbol(index).1);
        let first = spans.find(|span| !span.is_empty())?;
        Some(spans.rfind(|span| !span.is_empty()).map_or(first, |last| first.join(last)))
    }

    /// Where the text starts that an `error` at `catch` takes the place of.
    fn start_of_error(&self, catch: Catch) -> usize {
        self.popped(catch).unwrap_or(self.input.here()).start
    }

    /// Drops tokens that follow an `error` at `catch`, and returns the span of those with text.
    ///
    /// They change the mode, so that a string among them is dropped whole. The modes that the `error` has entered
    /// are left at its end, and after text that is no token, such as the line break in a string without its quote.
    fn drop_after_error(&mut self, catch: Catch, count: usize) -> Option<Span> {
        let (unwound, start) = (self.unwound(catch), self.start_of_error(catch));
        self.edit_lexer(|lexer, grammar| {
            lexer.unwind(unwound);
            lexer.insert(grammar, ERROR);
        });
        let (config, mut dropped) = (self.after_error(catch), None);
        for _ in 0..count {
            if self.input.queue.is_empty() {
                self.lex(config);
            }
            let span = self.input.here();
            dropped = dropped
                .into_iter()
                .chain(Some(span).filter(|it| !it.is_empty()))
                .reduce(Span::join);
            if let Some(found) = self.discard() {
                self.edit_lexer(|lexer, grammar| {
                    lexer.drop_token(grammar, found);
                    if found.kind == grammar.tables().invalid {
                        lexer.leave_modes_since(start);
                    }
                });
            }
        }
        self.edit_lexer(|lexer, _| lexer.leave_modes_since(start));
        dropped
    }

    /// If the lexer is the built-in one. It stands at the front of the queue.
    fn edit_lexer(&mut self, edit: impl FnOnce(&mut dyn Edit<G>, &G)) {
        if let Some(lexer) = self.input.source.editor() {
            edit(lexer, &self.session.machine.grammar);
            self.forget_queue();
        }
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
        let brackets = self.session.dropping(catch);
        let is_alike = |it: &&DeadEnd| {
            it.state == state && (it.brackets == brackets || matches!(it.end, Resumption::Never))
        };
        let known = self.dead_ends.iter().find(is_alike).map(|it| it.end);
        let limit = known.map_or(usize::MAX, |_| 1);
        let found = match self.input.source.editor() {
            Some(_) => self.resumption_by_relexing(catch, brackets, limit),
            None => self.resumption_in_queue(catch, brackets, limit),
        };
        match (found, known) {
            (Resumption::Never, Some(known)) => return known,
            (Resumption::Never | Resumption::Stopped(_), None) => {
                self.dead_ends.push(DeadEnd { state, brackets, end: found })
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
        let (unwound, start) = (self.unwound(catch), self.start_of_error(catch));
        self.try_ahead(config, None, limit, |trial, mut place| {
            trial.ahead.unwind(unwound);
            trial.ahead.insert(ERROR);
            for count in 0..limit {
                place.spot = trial.ahead.here();
                if trial.read(place).is_some() {
                    return Resumption::After(count);
                }
                trial.ahead.go_to(place.spot);
                let next = trial.ahead.peek(trial.probe, config).filter(|next| next.kind != END);
                let Some(Next { found, kind, .. }) = next else { break };
                if !dropping.may_drop(trial.probe.tables, kind) {
                    return Resumption::Stopped(found.span.end.saturating_sub(1));
                }
                trial.ahead.drop(found);
                if kind == trial.probe.tables.invalid {
                    trial.ahead.leave_modes_since(start);
                }
            }
            Resumption::Never
        })
    }
}
