//! Works out the error, once the fast path has stopped.
//!
//! That path runs actions as early as it can, so one may fail although the token after it does not
//! fit. The action has then seen half a construct, as in `(1 2)` taken for a list of one, and its
//! error would mislead. So it is reported only if the next token fits.

use crate::drivers::{Failure, Feed, Grammar, Last, Machine, Next, Probe, Stop};
use crate::error::{Culprit, ErrorKind, ParseError, Report, race};
use crate::lexer::Pending;
use crate::tables::format::Driver;
use crate::text::Span;

/// It takes only parts of the lookahead, so that the loop need not keep the rest.
#[cold]
#[inline(never)]
pub fn error<G: Grammar>(
    machine: &mut Machine<G>,
    source: &mut impl Feed<G>,
    token: u32,
    span: Span,
    stop: Stop,
) -> ParseError<G::Error> {
    let mut error = if G::MAY_FORK
        && let Some(loss) = machine.progress.scratch.take_loss()
    {
        race::of_loss(machine, source, &loss)
    } else {
        of_stop(machine, source, token, span, stop)
    };
    error.heed_end(&machine.grammar, source);
    error
}

#[inline(always)]
fn of_stop<G: Grammar>(
    machine: &mut Machine<G>,
    source: &mut impl Feed<G>,
    token: u32,
    span: Span,
    stop: Stop,
) -> ParseError<G::Error> {
    let failure = machine.progress.failure.take();
    let (state, next) = failure.as_ref().map_or((0, Next::Lookahead), |it| (it.state, it.next));
    // One report, filled in where it lies, takes less code than one for each kind of stop.
    let mut error = ParseError::new(Report::new(ErrorKind::Action, span), None);
    let mut fits = next == Next::Fits;
    if stop == Stop::TooDeep {
        error.report_mut().blame_depth(machine.stack.max_depth());
    } else if !fits {
        fits = blame_next(&mut error, machine, source, token, (state, next));
    }
    if let Some(Failure { error: cause, span, .. }) = failure.filter(|_| fits) {
        error = ParseError::of_action(cause, span);
    }
    error
}

/// Makes this the syntax error of the next token, and returns whether that token fits after all.
/// `token` and the error's span are those of the last token from the source.
#[inline(always)]
fn blame_next<G: Grammar>(
    error: &mut ParseError<G::Error>,
    machine: &mut Machine<G>,
    source: &mut impl Feed<G>,
    mut token: u32,
    (mut state, mut next): (u32, Next),
) -> bool {
    let is_holding = G::MAY_HAVE_CONTEXT && machine.progress.is_holding;
    if is_holding {
        next = Next::Lookahead;
    }
    if next == Next::Lookahead {
        machine.rewind();
        state = machine.progress.state;
    }
    let Machine { stack, grammar, progress } = machine;
    let (tables, stack) = (grammar.tables(), stack.view());
    let mut probe = Probe::new(tables, stack, &mut progress.scratch, None);
    let mut config = probe.origin(state);
    if tables.driver == Driver::Predictive && next == Next::UnreadAfterLast {
        config = probe.read_noting(config, token, None).unwrap_or(config);
    }
    let (mut unread, mut followed) = (None, None);
    if G::MAY_HAVE_CONTEXT {
        let last = match next {
            _ if is_holding => Last::Held,
            Next::Lookahead => Last::Unshifted(token, error.span()),
            _ => Last::Shifted(token, error.span()),
        };
        let found = source.reconsider(grammar, &mut probe, config, last);
        if let Some((found, follower)) = found.zip(source.follower()) {
            let is_new = !matches!(last, Last::Unshifted(kind, _) if kind == found.kind);
            let Pending { token, fault, gap, .. } = follower.pending(tables, found);
            // Faulty text may reach further for a rival than it did for the plain scan.
            error.report_mut().span = token.span;
            (unread, followed) = (is_new.then_some(token), Some((fault, Some(gap))));
        }
    } else if next != Next::Lookahead {
        // This way of lexing is in the binary already; `next` would be a second copy of the scan.
        unread = Some(source.next_by_tables(grammar, error.span().end));
    }
    if let Some(unread) = unread {
        (token, error.report_mut().span) = (unread.kind, unread.span);
        if let Some(fallback) = tables.fallback(token)
            && Probe::resume(tables, stack, probe.scratch, None).read(config, token).is_none()
        {
            token = fallback;
        }
        if tables.is_guarded(token) {
            token = grammar.guard(token, &unread.payload);
        }
        source.take_back(unread.payload);
    }
    let (fault, cause) = if token == tables.invalid { source.fault() } else { <_>::default() };
    let (fault, gap) = followed.unwrap_or((fault, None));
    let span = error.span();
    let text = source.text().and_then(|text| text.get(span.range()));
    let symbols = &mut (0..stack.depth).rev().map(|index| stack.symbol(index));
    let culprit = Culprit { token, span, text, fault: &fault, gap };
    error.report_mut().blame_token(&mut probe, config, &culprit, symbols);
    error.set_cause(cause);
    if G::MAY_HAVE_CONTEXT {
        // With a textless token before it or without, only one of the two is the lookahead.
        return probe.read(config, token).is_some();
    }
    error.expected().any(|expected| expected.id == token)
}
