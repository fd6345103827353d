//! How `parse` lexes with a context. It gets the same tokens as a session, and seldom needs a probe.
//!
//! 1. Most tokens set off no alarm, and are left to the plain scan. A rival that is sure to win is
//!    scanned at once.
//! 2. After a longer gap, the state and the next byte mostly tell what comes next. Under `layout`, the
//!    line's margin does.
//! 3. If no textless token can fit, only the rivals need an answer, which the state mostly has.
//! 4. If one may, the next token mostly cannot follow it, or fits without it.
//! 5. All else is judged as in a session.
//!
//! At a line break, a token that cannot fit without `newline` leaves no choice. The parser gets the
//! `newline` untried, and *holds* its mark until that token is shifted too, so that an error can still
//! go back to before both.

use super::{judge, may_take};
use crate::drivers::classify::{ByExpress, deep_probe, fits};
use crate::drivers::{Cursor, Grammar, Progress};
use crate::lexer::{Found, Gap, Lexed, Lexer, Lexicon, Lookahead, Scanned, Verdict};
use crate::stack::Stack;
use crate::tables::format::{BuiltIn, END, Fit, alarms};
use crate::tables::{Context, Tables};

impl<'i, G: Grammar + Lexicon<'i>> Cursor<'_, G> {
    /// The alarms that the plain scan must heed, for the token after `last`.
    #[inline(always)]
    pub fn listen(&mut self, lexer: &mut Lexer<'i, G>, last: &Lookahead<G::Payload>) -> u32 {
        let Some(context) = self.tables().context else { return 0 };
        lexer.listen(context, self.state, (last.kind, last.span.end))
    }

    /// Takes over from a plain scan that may have given up at an alarm. That has passed one space at most.
    #[inline(always)]
    pub fn follow(
        &mut self,
        lexer: &mut Lexer<'i, G>,
        last: &Lookahead<G::Payload>,
        heard: u32,
        Scanned { outcome, mut start, .. }: Scanned,
    ) -> Option<Lexed> {
        let (tables, state) = (self.tables(), self.state);
        let context = tables.context.filter(|_| outcome == Scanned::GAVE_UP && heard != 0)?;
        lexer.catch_up(last.span.end);
        'quickly: {
            if heard == alarms::ALL || lexer.alarms_at(context, start) == alarms::GAP {
                let rivals = context.state_alarms.get(state) & !alarms::NEAR;
                match self.cross_gap(lexer, context) {
                    Some(Lexed::Plainly(end)) if lexer.alarms_at(context, end) & rivals != 0 => {
                        start = end
                    }
                    Some(lexed) => return Some(lexed),
                    None => break 'quickly,
                }
            }
            if let Some(lexed) = lexer.lead(tables, context, state, start) {
                return Some(lexed);
            }
            // A rival that this state does not listen for may still follow a textless token.
            if !context.token_alarms.is_all_zeros()
                && lexer.alarms_at(context, start) & !alarms::NEAR == 0
                && heard != alarms::ALL
                && !lexer.gap(context).has_break()
                && let Some(lexed) = lexer.loose_token(self.grammar, heard, start)
            {
                return Some(lexed);
            }
        }
        let (grammar, progress) = (&mut *self.grammar, &mut *self.progress);
        let Found { kind, span, .. } =
            self.stack.with(|stack| next(lexer, grammar, (stack, progress, state)));
        Some(Lexed::As { kind, start: span.start, end: span.end })
    }

    /// The token after `last`, found one lexeme at a time, so that each skip can be recorded.
    #[inline(always)]
    pub fn look_after(&mut self, lexer: &mut Lexer<'i, G>, last: &Lookahead<G::Payload>) -> Found {
        let (tables, state) = (self.tables(), self.state);
        let (grammar, progress) = (&mut *self.grammar, &mut *self.progress);
        match tables.context.filter(|_| G::MAY_HAVE_CONTEXT) {
            Some(context) => {
                lexer.go_past(context, last.kind, last.span.end);
                self.stack.with(|stack| next(lexer, grammar, (stack, progress, state)))
            }
            None => {
                let found = lexer.look(grammar, &mut G::record_skip, |_, it| Verdict::Lexeme(it));
                lexer.take(tables, found, found.kind);
                found
            }
        }
    }

    /// Finds a textless token that is sure to come, or else the end of a gap in which none can.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cross_gap(&mut self, lexer: &mut Lexer<'i, G>, context: &Context) -> Option<Lexed> {
        let (tables, state) = (self.tables(), self.state);
        if context.has_layout {
            return cross_layout(lexer, self.grammar, state);
        }
        let byte = lexer.pass_skips(context)?;
        let (gap, start) = (lexer.sound_gap(context)?, lexer.offset());
        let Some(kind) =
            gap.due(context, BuiltIn::Newline).filter(|_| context.ends_line(state, byte))
        else {
            return is_bare(lexer, tables, context, state, gap).then_some(Lexed::Plainly(start));
        };
        self.stack.mark();
        (self.progress.marked_state, self.progress.is_holding) = (state, true);
        lexer.give(context, kind);
        Some(Lexed::As { kind, start, end: start })
    }
}

/// The same under `layout`. Inlined, all this would take the registers of the driver's loop.
#[inline(never)]
fn cross_layout<'i, G: Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    grammar: &G,
    state: u32,
) -> Option<Lexed> {
    let (tables, context) = (grammar.tables(), grammar.tables().context?);
    lexer.pass_skips(context)?;
    let (gap, start) = (lexer.sound_gap(context)?, lexer.offset());
    if gap.forced_newline(context).is_none() && gap.block_change(context).is_none() {
        return is_bare(lexer, tables, context, state, gap).then_some(Lexed::Plainly(start));
    }
    let kind = give_layout(lexer, tables, context, state, gap)?;
    Some(Lexed::As { kind, start, end: start })
}

/// Gives the first of the tokens that `layout` calls for, unless that takes a probe.
#[cfg_attr(not(debug_assertions), inline(always))]
fn give_layout<'i, G: Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    tables: &Tables,
    context: &Context,
    state: u32,
    gap: Gap,
) -> Option<u32> {
    if lexer.rival_alarms(context) != 0 {
        return None;
    }
    let (kind, is_last) = match (gap.forced_newline(context), gap.block_change(context)) {
        (newline, None) => (newline?, true),
        (None, Some((change, count))) => (change, count == 1),
        // The rules may leave the `newline` out in front of these.
        (Some(newline), Some((change, count))) => match tables.fit(state, change) {
            Fit::Never => (newline, false),
            Fit::Always if tables.fit(state, newline) == Fit::Never => (change, count == 1),
            _ => return None,
        },
    };
    lexer.give(context, kind);
    if is_last && context.implied.len() == 0 {
        lexer.exhaust_gap();
    }
    Some(kind)
}

/// The parts of a machine that say what it can take.
type Parser<'p, G, E> = (&'p mut Stack<G>, &'p mut Progress<E>, u32);

#[inline(never)]
fn next<'i, G: Grammar + Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    grammar: &mut G,
    (stack, progress, state): Parser<G, G::Error>,
) -> Found {
    let tables = grammar.tables();
    let Some(context) = tables.context else { crate::drivers::unreachable() };
    let found = lexer.look(
        grammar,
        &mut G::record_skip,
        #[inline(always)]
        |lexer, ordinary| {
            let gap = lexer.gap(context);
            if !is_simple(lexer, tables, context, state, gap) {
                return judge_by_token(lexer, tables, (stack, progress, state), ordinary);
            }
            let is_contested = lexer.rival_alarms(context) != 0;
            match (
                gap.forced_newline(context),
                may_fit(tables, context, state, gap, BuiltIn::Newline),
            ) {
                (None, None) => Verdict::Lexeme(lexer.choose(
                    tables,
                    ordinary,
                    #[inline(always)]
                    |token| match tables.is_guarded(token) {
                        false => fits::<G, ByExpress>(stack, tables, progress, state, token),
                        true => may_take_guarded((stack, progress, state), tables, token),
                    },
                )),
                (Some(newline), _) if !is_contested => Verdict::Textless(newline),
                (None, Some(newline))
                    if context.may_hold()
                        && !is_contested
                        && cannot_fit(tables, state, ordinary) =>
                {
                    stack.mark();
                    (progress.marked_state, progress.is_holding) = (state, true);
                    Verdict::Textless(newline)
                }
                (_, Some(newline))
                    if always_follows_newline(lexer, tables, context, ordinary)
                        && fits::<G, ByExpress>(stack, tables, progress, state, newline) =>
                {
                    Verdict::Textless(newline)
                }
                _ => judge_by_probe(lexer, tables, (stack, progress, state), ordinary),
            }
        },
    );
    lexer.hand_over(tables, context, found);
    found
}

#[inline(always)]
fn may_fit(
    tables: &Tables,
    context: &Context,
    state: u32,
    gap: Gap,
    built_in: BuiltIn,
) -> Option<u32> {
    let token = gap.due(context, built_in)?;
    (tables.fit(state, token) != Fit::Never).then_some(token)
}

/// Whether no textless token can come here, but for a `newline` that fits or is forced in mid-text.
#[inline(always)]
fn is_simple<'i, G: Lexicon<'i>>(
    lexer: &Lexer<'i, G>,
    tables: &Tables,
    context: &Context,
    state: u32,
    gap: Gap,
) -> bool {
    let may_be_tight = may_fit(tables, context, state, gap, BuiltIn::Adjacent).is_some()
        || may_fit(tables, context, state, gap, BuiltIn::SameLine).is_some();
    let is_near = || lexer.is_near(context, state);
    let may_be_implied = may_imply(tables, context, state, gap) && (gap.has_break() || is_near());
    !(is_layout_due(context, gap) || may_be_tight && is_near() || may_be_implied)
}

#[inline(always)]
fn is_layout_due(context: &Context, gap: Gap) -> bool {
    gap.block_change(context).is_some() || context.has_layout && gap.is_past_last_line()
}

/// For a race: passes the gap, if it is plain that no textless token and no rival comes in any of these states.
#[inline]
pub fn cross_plain_gap<'i, G: Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    tables: &Tables,
    mut states: impl Iterator<Item = u32>,
) -> bool {
    let Some(context) = tables.context else { return false };
    let Some(gap) = lexer.pass_skips(context).and_then(|_| lexer.sound_gap(context)) else {
        return false;
    };
    let rivals = lexer.rival_alarms(context);
    states.all(|it| {
        rivals & context.state_alarms.get(it) == 0 && is_bare(lexer, tables, context, it, gap)
    })
}

/// Whether no textless token can come here at all.
#[inline(always)]
pub(super) fn is_bare<'i, G: Lexicon<'i>>(
    lexer: &Lexer<'i, G>,
    tables: &Tables,
    context: &Context,
    state: u32,
    gap: Gap,
) -> bool {
    !may_end_line(tables, context, state, gap) && is_simple(lexer, tables, context, state, gap)
}

#[inline(always)]
fn may_end_line(tables: &Tables, context: &Context, state: u32, gap: Gap) -> bool {
    gap.forced_newline(context).or(may_fit(tables, context, state, gap, BuiltIn::Newline)).is_some()
}

/// The first byte has left room for a textless token, which the whole token often does not.
#[inline(always)]
fn judge_by_token<'i, G: Grammar + Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    tables: &'static Tables,
    (stack, progress, state): Parser<G, G::Error>,
    ordinary: Option<Scanned>,
) -> Verdict {
    let Some(context) = tables.context else { crate::drivers::unreachable() };
    let (gap, heard) = (lexer.gap(context), context.state_alarms.get(state));
    let is_loose = |token| context.is_loose(token, heard) && !tables.is_guarded(token);
    if heard & alarms::NEAR != 0
        && !is_layout_due(context, gap)
        && !may_end_line(tables, context, state, gap)
        && lexer.are_all(tables, ordinary, is_loose)
    {
        let may_be_implied = may_imply(tables, context, state, gap)
            && (gap.has_break() || !lexer.are_all(tables, ordinary, |it| !context.implies(it)));
        let lexeme = lexer.choose(tables, ordinary, |it| {
            fits::<G, ByExpress>(stack, tables, progress, state, it)
        });
        // A token is implied only if the next one does not fit.
        let token = lexeme.map(|it| tables.dfa.token_of(tables, it.outcome));
        if token.is_some_and(|it| {
            !may_be_implied
                || it.is_none_or(|it| fits::<G, ByExpress>(stack, tables, progress, state, it))
        }) {
            return Verdict::Lexeme(lexeme);
        }
    }
    judge_by_probe(lexer, tables, (stack, progress, state), ordinary)
}

/// Whether all states after `newline` find the same token here, and take it.
#[inline(always)]
fn always_follows_newline<'i, G: Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    tables: &Tables,
    context: &Context,
    ordinary: Option<Scanned>,
) -> bool {
    let mut is_sure = true;
    let lexeme = lexer.choose(
        tables,
        ordinary,
        #[inline(always)]
        |token| {
            let fit = tables.fit(context.after_newline, token);
            is_sure &= fit != Fit::Depends && !tables.is_guarded(token);
            fit == Fit::Always
        },
    );
    let Some(Scanned { outcome, .. }) = lexeme else { return false };
    is_sure && outcome < tables.invalid && tables.fit(context.after_newline, outcome) == Fit::Always
}

#[inline(always)]
fn may_imply(tables: &Tables, context: &Context, state: u32, gap: Gap) -> bool {
    gap.may_imply(context) && context.implied.iter().any(|it| tables.fit(state, it) != Fit::Never)
}

/// Whether this is a plain token that the state surely refuses, whatever it is classified as.
#[inline(always)]
fn cannot_fit(tables: &Tables, state: u32, lexeme: Option<Scanned>) -> bool {
    let Some(Scanned { outcome, .. }) = lexeme else { return false };
    (END + 1..tables.invalid).contains(&outcome)
        && is_refused(tables, state, outcome)
        && is_refused(tables, state, tables.fallback(outcome).unwrap_or(outcome))
}

#[inline(always)]
fn is_refused(tables: &Tables, state: u32, token: u32) -> bool {
    tables.fit(state, token) == Fit::Never && !tables.is_guarded(token)
}

#[inline(never)]
fn may_take_guarded<G: Grammar>(
    (stack, progress, state): Parser<G, G::Error>,
    tables: &'static Tables,
    token: u32,
) -> bool {
    let mut probe = deep_probe(stack, tables, progress);
    let config = probe.origin(state);
    may_take(&mut probe, config, token)
}

#[inline(never)]
fn judge_by_probe<'i, G: Grammar + Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    tables: &'static Tables,
    (stack, progress, state): Parser<G, G::Error>,
    ordinary: Option<Scanned>,
) -> Verdict {
    let tables = G::as_constant(tables);
    let mut probe = deep_probe(stack, tables, progress);
    let config = probe.origin(state);
    judge(lexer, tables, &mut probe, config, ordinary)
}
