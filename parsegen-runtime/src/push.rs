//! Push parsing: the caller hands the tokens over one at a time.

use alloc::vec::Vec;

use crate::drivers::{Grammar, Options, Probe, Scratch, Start, Stop, Until};
use crate::error::{self, ErrorKind, ParseError, Report};
use crate::lexer::{Classify, Pending, TokenItem, pending};
use crate::session::{Actions, Session};
use crate::text::{Span, Text, TokenKind};
use crate::tokens::Token;

pub struct Push<G: Grammar, const N: u32> {
    session: Session<G, ()>,
    /// Where the last token ended.
    after: usize,
    /// False while a token is being fed, and for good if that panics or fails past repair.
    is_sound: bool,
}

impl<G: Start<N>, const N: u32> Push<G, N> {
    pub fn new(grammar: G, options: Options) -> Self {
        Self {
            session: Session::new(grammar, N, options, Actions::Run, ()),
            after: 0,
            is_sound: true,
        }
    }

    pub fn feed_token<'i, T: Text + ?Sized>(
        &mut self,
        token: Token<'i, T>,
    ) -> Result<(), ParseError<G::Error>>
    where
        G: Grammar<Payload = &'i T>,
    {
        let tables = self.session.machine.tables();
        let kind = tables.number_of(token.kind()).unwrap_or(tables.invalid);
        self.offer(Pending::new(kind, token.span, token.text)).map(drop)
    }

    pub fn feed_item(
        &mut self,
        item: impl TokenItem<G::Token, G::Policy>,
    ) -> Result<(), ParseError<G::Error>>
    where
        G: Classify,
    {
        self.offer(pending(&self.session.machine.grammar, item, self.after)).map(drop)
    }

    pub fn expected(&self) -> alloc::vec::IntoIter<TokenKind> {
        let (machine, mut scratch) = (&self.session.machine, Scratch::default());
        if !self.is_sound {
            return Vec::new().into_iter();
        }
        let mut probe = Probe::new(machine.tables(), machine.stack.view(), &mut scratch, None);
        let config = probe.origin(machine.progress.state);
        let mut tokens = Vec::new();
        error::expected(&mut probe, config, &mut tokens);
        tokens.into_iter()
    }

    pub fn finish(mut self) -> Result<G::Output, ParseError<G::Error>> {
        let (end, outcome) = (Span::at(self.after), self.offer(Pending::end(self.after)));
        let value = if let Ok(true) = outcome {
            self.session.into_value::<N>()
        } else {
            // Before the error is on its way out, since a value may panic when it is dropped.
            drop(self);
            outcome?;
            None
        };
        value.ok_or_else(|| abandoned(end))
    }

    /// Returns whether the token ended the parse.
    fn offer(&mut self, mut pending: Pending<G>) -> Result<bool, ParseError<G::Error>> {
        let span = pending.token.span;
        if !core::mem::take(&mut self.is_sound) {
            return Err(abandoned(span));
        }
        let outcome = self.take(&mut pending);
        drop(pending);
        match outcome.as_ref().map_err(ParseError::kind) {
            Ok(_) => (self.after, self.is_sound) = (span.end, true),
            Err(ErrorKind::Action | ErrorKind::TooDeep) => {}
            Err(_) => self.is_sound = true,
        }
        outcome
    }

    /// Shifts a token, and runs each action that needs no other. The caller may wait long for the
    /// next one, so a failure is reported at once.
    fn take(&mut self, pending: &mut Pending<G>) -> Result<bool, ParseError<G::Error>> {
        let (session, span) = (&mut self.session, pending.token.span);
        let admitted = session.admit(pending);
        session.check(Ok(()), span).and(admitted)?;
        session.machine.stack.start_empty_symbols(span.start);
        let moves =
            session.shift(&mut pending.token).and_then(|()| session.go_ahead(Until::Undecided));
        session.check(moves, span)?;
        Ok(moves == Err(Stop::Accepted))
    }
}

fn abandoned<E>(span: Span) -> ParseError<E> {
    Report::abandoned(span, "the parse has already failed".into()).into()
}
