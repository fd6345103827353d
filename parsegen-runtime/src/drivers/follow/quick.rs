//! How `parse` lexes with a context. It gets the same tokens as a session, and seldom needs a probe.
//!
//! 1. Most tokens set off no alarm, and are left to the plain scan.
//! 2. If no textless token can fit, only the rivals need an answer, which the state mostly has.
//! 3. At a line break, a token that cannot fit without `newline` leaves no choice. The parser gets
//!    the `newline` untried, and *holds* its mark until that token is shifted too, so that an error
//!    can still go back to before both.
//! 4. All else is judged as in a session.

use super::{judge, may_take};
use crate::drivers::classify::{deep_probe, fits};
use crate::drivers::{Cursor, Grammar, Progress};
use crate::lexer::{Found, Gap, Lexer, Lexicon, Lookahead, Scanned, Verdict};
use crate::stack::Stack;
use crate::tables::format::{BuiltIn, END, Fit};
use crate::tables::{Context, Tables};

impl<'i, G: Grammar + Lexicon<'i>> Cursor<'_, G> {
    /// The kind, start and end of the token after `last`, unless the plain scan will do for it.
    #[inline(always)]
    pub fn follow(
        &mut self,
        lexer: &mut Lexer<'i, G>,
        last: &Lookahead<G::Payload>,
    ) -> Option<(u32, usize, usize)> {
        let (context, state, after) = (self.tables().context?, self.state, last.span.end);
        if lexer.is_plain(context, state, (last.kind, after)) {
            return None;
        }
        let (grammar, progress) = (&mut *self.grammar, &mut *self.progress);
        let Found { kind, span, .. } =
            self.stack.with(|stack| next(lexer, grammar, (stack, progress, state), after));
        Some((kind, span.start, span.end))
    }
}

/// The parts of a machine that say what it can take.
type Parser<'p, G, E> = (&'p mut Stack<G>, &'p mut Progress<E>, u32);

#[inline(never)]
fn next<'i, G: Grammar + Lexicon<'i>>(
    lexer: &mut Lexer<'i, G>,
    grammar: &mut G,
    (stack, progress, state): Parser<G, G::Error>,
    after: usize,
) -> Found {
    let tables = grammar.tables();
    let Some(context) = tables.context else { crate::drivers::unreachable() };
    lexer.catch_up(after);
    let found = lexer.look(
        grammar,
        &mut |_| {},
        #[inline(always)]
        |lexer, ordinary| {
            let gap = lexer.gap(context);
            let may_fit = |built_in| {
                gap.due(context, built_in).filter(|&it| tables.fit(state, it) != Fit::Never)
            };
            let is_simple = gap.block_change(context).is_none()
                && may_fit(BuiltIn::Adjacent).or(may_fit(BuiltIn::SameLine)).is_none()
                && !may_imply(tables, context, state, gap);
            let is_contested = lexer.rival_alarms(context) != 0;
            match (gap.forced_newline(context), may_fit(BuiltIn::Newline)) {
                (None, None) if is_simple => {
                    let mut can_take = |token| match tables.is_guarded(token) {
                        false => fits(stack, tables, progress, state, token),
                        true => may_take_guarded((stack, progress, state), tables, token),
                    };
                    return Verdict::Lexeme(lexer.choose(tables, ordinary, &mut can_take));
                }
                (Some(newline), _) if is_simple && !is_contested => {
                    return Verdict::Textless(newline);
                }
                (None, Some(newline))
                    if is_simple && !is_contested && cannot_fit(tables, state, ordinary) =>
                {
                    stack.mark();
                    (progress.marked_state, progress.is_holding) = (state, true);
                    return Verdict::Textless(newline);
                }
                _ => {}
            }
            judge_by_probe(lexer, tables, (stack, progress, state), ordinary)
        },
    );
    lexer.hand_over(tables, context, found);
    found
}

#[inline(always)]
fn may_imply(tables: &Tables, context: &Context, state: u32, gap: Gap) -> bool {
    gap.may_imply(context) && context.implied.iter().any(|it| tables.fit(state, it) != Fit::Never)
}

/// Whether this is a plain token that the state surely refuses, whatever it is classified as.
#[inline(always)]
fn cannot_fit(tables: &Tables, state: u32, lexeme: Option<Scanned>) -> bool {
    let is_refused = |token| tables.fit(state, token) == Fit::Never && !tables.is_guarded(token);
    lexeme.is_some_and(|Scanned { outcome, .. }| {
        (END + 1..tables.invalid).contains(&outcome)
            && is_refused(outcome)
            && tables.fallback(outcome).is_none_or(is_refused)
    })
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
    let mut probe = deep_probe(stack, tables, progress);
    let config = probe.origin(state);
    judge(lexer, tables, &mut probe, config, ordinary)
}
