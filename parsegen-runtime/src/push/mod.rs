//! Push parsing: the caller hands over the tokens one at a time, or the text piece by piece.

#[allow(unsafe_code, reason = "the parser borrows text that it owns")]
mod copies;
mod courses;
mod open;
mod prefix;

use alloc::vec::Vec;

use copies::Copies;
pub use copies::{Borrows, ValuesOutliveText};
use open::{Open, Piece};
pub use prefix::parse_prefix;

use crate::drivers::fork::Room;
use crate::drivers::{Config, Grammar, Options, Probe, Scratch, Start, Stop, Until};
use crate::drivers::{may_take_softly, textless_before};
use crate::error::{self, ErrorKind, ParseError, Report};
use crate::lexer::{Classify, Gap, Lexer, Lexicon, Payload, Pending, Pieces, TokenItem, pending};
use crate::session::{Actions, Session};
use crate::tables::Tables;
use crate::tables::format::{BuiltIn, END};
use crate::text::{Span, TokenKind};
use crate::tokens::Token;

pub struct Push<G: Grammar, const N: u32> {
    session: Session<G, ()>,
    /// Where the last token ended.
    after: usize,
    /// False while a token is being fed, and for good if that panics or fails past repair.
    is_sound: bool,
    /// How many more times the parser has got `indent` than `dedent`.
    open_blocks: u16,
    /// The lexer's state, if text has been fed.
    pieces: Option<Pieces>,
    open: G::Room<Open<G>>,
    /// Last, so that all that borrows from them is dropped first.
    copies: Copies,
}

/// What the parser did with a token that fits.
enum Offered<G: Grammar> {
    /// It took it as this kind.
    Taken(u32),
    /// It has come to a fork, and gives the token back.
    AtFork(Pending<G>),
}

impl<G: Start<N>, const N: u32> Push<G, N> {
    pub fn new(grammar: G, options: Options) -> Self {
        let session = Session::new(grammar, N, options, Actions::Run, ());
        Self {
            session,
            after: 0,
            is_sound: true,
            open_blocks: 0,
            pieces: None,
            open: G::Room::default(),
            copies: Copies::default(),
        }
    }

    pub fn feed_token<'i>(&mut self, token: Token<'i, G::Text>) -> Result<(), ParseError<G::Error>>
    where
        G: Lexicon<'i>,
    {
        let tables = self.session.machine.tables();
        let kind = tables.number_of(token.kind()).unwrap_or(tables.invalid);
        self.session.machine.grammar.show(token.whole);
        self.copies.keep_all();
        self.feed(Pending { gap: token.gap, ..Pending::new(kind, token.span(), token.text) })
    }

    pub fn feed_text<'i>(&mut self, text: &'i G::Text) -> Result<(), ParseError<G::Error>>
    where
        G: Lexicon<'i>,
    {
        self.feed_text_from(text, 0)
    }

    /// The length of the text that has been fed.
    fn length(&self) -> usize {
        self.pieces.as_ref().map_or(0, Pieces::length)
    }

    fn feed_text_from<'i>(
        &mut self,
        text: &'i G::Text,
        start: usize,
    ) -> Result<(), ParseError<G::Error>>
    where
        G: Lexicon<'i>,
    {
        let (tables, origin) = (self.session.machine.tables(), self.length());
        // A hook may panic.
        if !core::mem::take(&mut self.is_sound) {
            return Err(abandoned(Span::at(origin)));
        }
        self.session.machine.grammar.show(text);
        let mut lexer = Lexer::of_piece(&self.session.machine.grammar, text, self.pieces.take())
            .starting_at(start);
        let outcome = loop {
            if G::MAY_FORK && self.open.get().is_some() {
                match self.race_over_piece(&mut lexer, origin) {
                    Ok(Piece::HasMore) => continue,
                    outcome => break outcome.map(drop),
                }
            }
            self.is_sound = false;
            let (pending, found) = self.session.peek(&mut lexer, None);
            self.is_sound = true;
            if found.kind == END {
                break Ok(());
            }
            match self.offer(pending.moved(origin)) {
                Ok(Offered::Taken(kind)) => lexer.take(tables, found, kind),
                Ok(Offered::AtFork(_)) => {
                    lexer.forget_bookmarks();
                    self.open_fork();
                }
                Err(error) => break Err(error),
            }
        };
        let pieces = self.pieces.insert(lexer.into_pieces());
        self.after = pieces.length();
        outcome
    }

    pub fn feed_item(
        &mut self,
        item: impl TokenItem<G::Token, G::Policy>,
    ) -> Result<(), ParseError<G::Error>>
    where
        G: Classify,
    {
        let pending = pending(&mut self.session.machine.grammar, item, self.after);
        self.feed(pending)
    }

    pub fn expected(&self) -> alloc::vec::IntoIter<TokenKind> {
        let (machine, mut scratch) = (&self.session.machine, Scratch::new::<G>());
        if !self.is_sound {
            return Vec::new().into_iter();
        }
        let tables = machine.tables();
        let open = self.open.get().filter(|_| G::MAY_FORK);
        if open.is_some() {
            scratch = machine.progress.scratch.with_graph_of();
        }
        let probe = &mut Probe::resume(tables, machine.stack.view(), &mut scratch, None);
        let (config, open_blocks) = match open.and_then(|open| open.waiting(probe)) {
            Some(waiting) => waiting,
            None => (probe.origin(machine.progress.state), self.open_blocks),
        };
        let gap = match (tables.context, &self.pieces) {
            (Some(context), Some(pieces)) => pieces.gap(context),
            _ if self.after > 0 => Gap::EMPTY,
            _ => Gap::default(),
        };
        // Whatever comes after a line that `layout` has ended, its `newline` comes first.
        let past_newline = tables.context.and_then(|context| {
            let newline = gap.forced_newline(context)?;
            Some((probe.read(config, newline)?, gap.after(context, newline)))
        });
        let ((start, gap), mut tokens) = (past_newline.unwrap_or((config, gap)), Vec::new());
        error::expected(probe, start, G::MAY_HAVE_CONTEXT.then_some(gap), &mut tokens);
        if G::MAY_HAVE_CONTEXT && !tokens.last().is_some_and(TokenKind::is_end) {
            let (_, outcome) = through_gap(probe, config, Gap::at_end(open_blocks), END);
            tokens.extend(outcome.is_ok().then(|| tables.kind(END)));
        }
        tokens.into_iter()
    }

    pub fn finish(self) -> Result<G::Output, ParseError<G::Error>> {
        self.finish_noting(&mut 0)
    }

    /// Notes where the last token ends.
    fn finish_noting(mut self, last_end: &mut usize) -> Result<G::Output, ParseError<G::Error>> {
        let (tables, end) = (self.session.machine.tables(), Span::at(self.after));
        let last = match self.pieces.as_mut().and_then(|pieces| pieces.end(tables)) {
            Some(fault) => {
                Pending { fault, ..Pending::new(tables.invalid, end, G::Payload::none()) }
            }
            None => Pending { gap: Gap::at_end(self.open_blocks), ..Pending::end(self.after) },
        };
        let outcome = self.feed(last);
        let value = if outcome.is_ok() {
            *last_end = self.session.machine.stack.view().last_end();
            self.session.into_value::<N>()
        } else {
            // Before the error is on its way out, since a value may panic when it is dropped.
            drop(self);
            outcome?;
            None
        };
        value.ok_or_else(|| abandoned(end))
    }

    /// Gives a token to the parser, or to the readings of the open fork.
    fn feed(&mut self, mut pending: Pending<G>) -> Result<(), ParseError<G::Error>> {
        if !(G::MAY_FORK && self.open.get().is_some()) {
            match self.offer_after_gap(pending)? {
                Offered::AtFork(rest) if G::MAY_FORK => pending = rest,
                _ => return Ok(()),
            }
            self.open_fork();
        }
        if G::MAY_FORK { self.race_over_token(pending) } else { Ok(()) }
    }

    /// Like [`Self::offer`], after the textless tokens that its gap calls for. If it is refused, the
    /// parser gets none of those. At a fork it comes back with what is left of its gap.
    fn offer_after_gap(
        &mut self,
        mut pending: Pending<G>,
    ) -> Result<Offered<G>, ParseError<G::Error>> {
        if G::MAY_HAVE_CONTEXT && self.is_sound {
            let (mut probe, origin) = self.session.probe();
            let (textless, outcome) =
                through_gap(&mut probe, origin, pending.gap, pending.token.kind);
            let place = Span::at(pending.token.span.start);
            let token = |kind| Pending::new(kind, place, G::Payload::none());
            if let Err(Refusal { config, gap, kind }) = outcome {
                let mut culprit = if kind == pending.token.kind {
                    Pending { gap, ..pending }
                } else {
                    token(kind)
                };
                // A soft keyword that does not fit is its fallback.
                culprit.token.kind = probe.tables.fallback(kind).unwrap_or(kind);
                return Err(self.session.syntax_error_ahead(config, &[], &mut culprit));
            }
            for &kind in &textless {
                match (self.offer(token(kind))?, self.session.machine.tables().context) {
                    (Offered::Taken(_), Some(context)) => {
                        pending.gap = pending.gap.after(context, kind)
                    }
                    _ => return Ok(Offered::AtFork(pending)),
                }
            }
            if !textless.is_empty() {
                pending.gap = Gap::default();
            }
        }
        self.offer(pending)
    }

    fn offer(&mut self, mut pending: Pending<G>) -> Result<Offered<G>, ParseError<G::Error>> {
        let (lexed, span) = (pending.token.kind, pending.token.span);
        if !core::mem::take(&mut self.is_sound) {
            return Err(abandoned(span));
        }
        let outcome = self.take(&mut pending);
        let kind = core::mem::replace(&mut pending.token.kind, lexed);
        if G::MAY_FORK && matches!(outcome, Ok(Err(Stop::AtFork | Stop::AtKeyword))) {
            self.is_sound = true;
            return Ok(Offered::AtFork(pending));
        }
        drop(pending);
        match outcome.as_ref().map_err(ParseError::kind) {
            Ok(_) => (self.after, self.is_sound) = (span.end, true),
            Err(ErrorKind::Action | ErrorKind::TooDeep | ErrorKind::Abandoned) => {}
            Err(_) => self.is_sound = true,
        }
        if outcome.is_ok() {
            self.open_blocks = blocks_after(self.session.machine.tables(), self.open_blocks, kind);
        }
        outcome.map(|_| Offered::Taken(kind))
    }

    /// Shifts a token, and runs each action that needs no other. The caller may wait long for the
    /// next one, so a failure is reported at once. Returns how the moves ended.
    fn take(&mut self, pending: &mut Pending<G>) -> Result<Result<(), Stop>, ParseError<G::Error>> {
        let (session, span) = (&mut self.session, pending.token.span);
        let classified = session.classify(&mut pending.token);
        if G::MAY_FORK && classified == Err(Stop::AtKeyword) {
            return Ok(classified);
        }
        let admitted = session.admit(classified, pending);
        session.check(Ok(()), span).and(admitted)?;
        session.machine.stack.start_empty_symbols(span.start);
        let moves =
            session.shift(&mut pending.token).and_then(|()| session.go_ahead(Until::Undecided));
        let is_at_fork = G::MAY_FORK && moves == Err(Stop::AtFork);
        session.check(if is_at_fork { Ok(()) } else { moves }, span).map(|()| moves)
    }
}

/// How many blocks are open after a token.
#[inline(always)]
fn blocks_after(tables: &Tables, open: u16, token: u32) -> u16 {
    let Some(context) = tables.context else { return open };
    let opened = open.saturating_add(context.is(token, BuiltIn::Indent).into());
    opened.saturating_sub(context.is(token, BuiltIn::Dedent).into())
}

/// Where the parser cannot take a token of this kind, and what is left of the gap there.
struct Refusal {
    config: Config,
    gap: Gap,
    kind: u32,
}

/// The textless tokens that come before a token, and whether they and it can be taken.
#[inline]
fn through_gap(
    probe: &mut Probe,
    mut config: Config,
    mut gap: Gap,
    next: u32,
) -> (Vec<u32>, Result<(), Refusal>) {
    let mut textless = Vec::new();
    while let Some((context, kind)) =
        probe.tables.context.zip(textless_before(probe, config, gap, next))
    {
        let Some(after) = probe.read(config, kind) else {
            return (textless, Err(Refusal { config, gap, kind }));
        };
        (config, gap) = (after, gap.after(context, kind));
        textless.push(kind);
    }
    let fits = may_take_softly(probe, config, next);
    (textless, if fits { Ok(()) } else { Err(Refusal { config, gap, kind: next }) })
}

fn abandoned<E>(span: Span) -> ParseError<E> {
    Report::abandoned(span, "the parse has already failed".into()).into()
}
