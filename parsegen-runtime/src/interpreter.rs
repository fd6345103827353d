//! Runs the drivers on tables that were made at run time, with no actions.

use alloc::vec::Vec;

use crate::drivers::fork::Buffered;
use crate::drivers::{Bare, Event, Grammar, Options, ParsesText};
use crate::error::ParseError;
use crate::lexer::{BoxError, Fault, Lexer, Lexicon, Lookahead, Pending, Source, Vocabulary};
use crate::recover::{self, Recovered};
use crate::session::{Actions, Listener, Session, Walk};
use crate::stack::{Reduction, Values};
use crate::tables::format::END;
use crate::tables::{Details, Tables};
use crate::text::Span;
use crate::tree::{self, Log, Tree};

/// Scan hooks take nothing further here, and guards never pass.
#[derive(Clone, Copy)]
pub struct Interpreter {
    pub tables: &'static Tables,
    pub details: &'static Details,
}

/// Private, so that it only ever runs in a session that skips actions.
struct Valueless<'i>(Interpreter, core::marker::PhantomData<&'i [u8]>);

// SAFETY: no slot ever holds a value.
unsafe impl Values for Valueless<'_> {
    type Value = ();

    unsafe fn drop_value(_: u32, _: *mut ()) {}
}

// SAFETY: the field never changes.
unsafe impl<'i> Vocabulary for Valueless<'i> {
    type Payload = &'i [u8];
    type Error = BoxError;

    const MAY_HAVE_CONTEXT: bool = true;

    fn tables(&self) -> &'static Tables {
        self.0.tables
    }
}

// SAFETY: there are no values, and without `TABLES` the drivers check each pop.
unsafe impl Grammar for Valueless<'_> {
    const MAY_FORK: bool = true;

    type Room<T> = ();

    fn details(&self) -> &'static Details {
        self.0.details
    }

    fn reduce(&mut self, _: Reduction<'_, Self>) -> Result<u32, BoxError> {
        unreachable!("actions are skipped")
    }
}

// SAFETY: all scanning is by the tables, whose reads are checked, and bytes split anywhere.
unsafe impl<'i> Lexicon<'i> for Valueless<'i> {
    type Text = [u8];
}

// SAFETY: it has no `step` of its own.
unsafe impl<'i> ParsesText<'i> for Valueless<'i> {}

impl Listener for &mut dyn FnMut(Event) {
    fn hear(&mut self, event: Event) {
        self(event);
    }
}

const OPTIONS: Options =
    Options { max_depth: 1_000_000, max_errors: usize::MAX, ..Options::DEFAULT };
const LIMITED: Options = Options { max_errors: Options::DEFAULT.max_errors, ..OPTIONS };

impl Interpreter {
    fn session<'i, L: Listener>(self, entry: u32, listener: L) -> Session<Valueless<'i>, L> {
        let grammar = Valueless(self, core::marker::PhantomData);
        Session::new(grammar, entry, OPTIONS, Actions::Skip, listener)
    }

    /// The tokens of a text, textless ones too, up to an invalid one, which is `None`.
    #[inline]
    pub fn lex(self, entry: u32, text: &[u8]) -> Vec<(Option<u32>, Span)> {
        let mut walk = Walk::new(Valueless(self, core::marker::PhantomData), entry, text, OPTIONS);
        if self.tables.context.is_some() {
            walk = walk.with_parser();
        }
        let mut tokens = Vec::new();
        while let Some(Ok(Pending { token, .. })) = walk.next() {
            let is_valid = token.kind != self.tables.invalid;
            tokens.push((is_valid.then_some(token.kind), token.span));
            if !is_valid {
                break;
            }
        }
        tokens
    }

    #[inline]
    pub fn parse_text(
        self,
        entry: u32,
        text: &[u8],
        listener: &mut dyn FnMut(Event),
    ) -> Result<(), ParseError> {
        let mut session = self.session(entry, listener);
        let mut lexer = Lexer::new(&session.machine.grammar, text);
        session.run(&mut lexer)
    }

    /// Recovers from any number of errors. Also returns the steps that its probes and searches took.
    /// Inlined, so that recovery is not compiled in every first build.
    #[inline]
    pub fn recover_text(self, entry: u32, text: &[u8]) -> (Vec<ParseError>, usize) {
        let mut session = self.session(entry, ());
        let mut lexer = Lexer::new(&session.machine.grammar, text);
        let errors =
            recover::run(&mut session, &mut lexer, recover::scout::<Valueless, _>(), OPTIONS)
                .errors;
        (errors, session.machine.progress.scratch.steps)
    }

    #[inline]
    pub fn recover_tree_of_text(self, entry: u32, text: &[u8]) -> Recovered<Tree> {
        let grammar = &mut Valueless(self, core::marker::PhantomData);
        let bare = Bare::new(grammar, ());
        let lexer = Lexer::new(&bare, text);
        tree::repaired(
            bare,
            lexer,
            recover::scout::<Valueless, _>(),
            Log::of_text(text, 0),
            entry,
            LIMITED,
        )
    }

    /// Spans count tokens.
    #[inline]
    pub fn recover_tree_of_tokens(self, entry: u32, tokens: &[u32]) -> Recovered<Tree> {
        let grammar = &mut Valueless(self, core::marker::PhantomData);
        let source = Buffered::new(Kinds { tokens, read: 0 });
        tree::repaired(Bare::new(grammar, ()), source, None, Log::of_items(), entry, LIMITED)
    }

    /// Spans count tokens.
    #[inline]
    pub fn parse_tokens(
        self,
        entry: u32,
        tokens: &[u32],
        listener: &mut dyn FnMut(Event),
    ) -> Result<(), ParseError> {
        self.session(entry, listener).run(&mut Buffered::new(Kinds { tokens, read: 0 }))
    }
}

/// Tokens without text.
struct Kinds<'t> {
    tokens: &'t [u32],
    read: usize,
}

// SAFETY: there are no values, and the tables' reads are checked.
unsafe impl<'i, G: Vocabulary<Payload = &'i [u8], Error = BoxError>> Source<G> for Kinds<'_> {
    #[inline]
    fn next(&mut self, grammar: &mut G, _: usize) -> Lookahead<&'i [u8]> {
        let (index, length) = (self.read, self.tokens.len());
        self.read += 1;
        // A yacc grammar may read the end of the input itself, but not for ever.
        let end = if index < length + 100 { END } else { grammar.tables().invalid };
        let span = Span { start: index.min(length), end: length.min(index + 1) };
        Lookahead { kind: self.tokens.get(index).copied().unwrap_or(end), span, payload: &[] }
    }

    #[inline]
    fn fault(&mut self) -> (Fault, Option<BoxError>) {
        (Fault::Described("the grammar reads the end of the input over and over".into()), None)
    }
}
