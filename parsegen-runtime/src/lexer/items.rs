//! Tokens from the user's own lexer.

use alloc::format;
use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::Range;

use super::{BoxError, Fault, Lookahead, Payload, Pending, Source, Vocabulary};
use crate::text::Span;

/// An item that a grammar with `extern` tokens of type `T` takes from its iterator:
///
/// | Item | From | Spans |
/// |---|---|---|
/// | `T` | any iterator | count tokens |
/// | `(Result<T, E>, Range<usize>)` | logos' `spanned()` | as given |
/// | `Result<(usize, T, usize), E>` or `(usize, T, usize)` | a lexer written for LALRPOP | as given |
///
/// `E` must be `Debug`, or convert by `From` if the grammar has a `type Error`. If it has a
/// `type Location`, that takes the place of `usize`. The second parameter stands for these choices.
/// This trait is sealed.
#[diagnostic::on_unimplemented(
    message = "this parser cannot take items of type `{Self}`",
    note = "it takes `{T}`, `(Result<{T}, E>, Range<usize>)` and `Result<(usize, {T}, usize), E>`",
    note = "`E` must be `Debug`, or convert by `From` if the grammar has a `type Error`",
    note = "with `type Location = u32;` in the grammar, every item has locations of that type"
)]
pub trait TokenItem<T, P: Policy = Described>: Unpack<T, P> {}

impl<I: Unpack<T, P>, T, P: Policy> TokenItem<T, P> for I {}

/// What becomes of a lexer's errors, and what its locations are.
pub trait Policy {
    type Error;
    type Location;
}

pub trait Adopt<L>: Policy {
    fn adopt(error: L) -> (Fault, Option<Self::Error>);
}

/// They are kept as the text that `Debug` gives.
pub struct Described<Location = usize>(PhantomData<Location>);

/// They become the grammar's own `E`.
pub struct Converted<E, Location = usize>(PhantomData<(E, Location)>);

impl<Location> Policy for Described<Location> {
    type Error = BoxError;
    type Location = Location;
}

impl<E, Location> Policy for Converted<E, Location> {
    type Error = E;
    type Location = Location;
}

impl<L: Debug, Location> Adopt<L> for Described<Location> {
    fn adopt(error: L) -> (Fault, Option<BoxError>) {
        // logos' default error says nothing.
        let text = Some(format!("{error:?}")).filter(|text| text != "()");
        (text.map_or(Fault::Unknown, Fault::Described), None)
    }
}

impl<L, E: From<L>, Location> Adopt<L> for Converted<E, Location> {
    fn adopt(error: L) -> (Fault, Option<E>) {
        (Fault::Unknown, Some(error.into()))
    }
}

type Lexed<T, P> = Result<T, (Fault, Option<<P as Policy>::Error>)>;
type Unpacked<T, P> = (Lexed<T, P>, Extent<<P as Policy>::Location>);

/// What an item says of its place.
pub enum Extent<Location> {
    /// It is the next in the count of tokens.
    Counted,
    Given(Range<Location>),
    /// It is an error, somewhere after the last token.
    Unknown,
}

pub trait Unpack<T, P: Policy> {
    fn unpack(self) -> Unpacked<T, P>;
}

/// A count of tokens need not fit another type of location.
impl<T, P: Policy<Location = usize>> Unpack<T, P> for T {
    #[inline]
    fn unpack(self) -> Unpacked<T, P> {
        (Ok(self), Extent::Counted)
    }
}

#[diagnostic::do_not_recommend]
impl<T, P: Policy> Unpack<T, P> for (P::Location, T, P::Location) {
    #[inline]
    fn unpack(self) -> Unpacked<T, P> {
        (Ok(self.1), Extent::Given(self.0..self.2))
    }
}

impl<T, L, P: Adopt<L>> Unpack<T, P> for (Result<T, L>, Range<P::Location>) {
    #[inline]
    fn unpack(self) -> Unpacked<T, P> {
        (self.0.map_err(P::adopt), Extent::Given(self.1))
    }
}

impl<T, L, P: Adopt<L>> Unpack<T, P> for Result<(P::Location, T, P::Location), L> {
    #[inline]
    fn unpack(self) -> Unpacked<T, P> {
        match self {
            Ok((start, token, end)) => (Ok(token), Extent::Given(start..end)),
            Err(error) => (Err(P::adopt(error)), Extent::Unknown),
        }
    }
}

/// `after` is where the last item ended.
#[inline(always)]
fn open<G: Classify>(
    grammar: &mut G,
    item: impl TokenItem<G::Token, G::Policy>,
    after: usize,
) -> (Lexed<G::Token, G::Policy>, Span) {
    match item.unpack() {
        (lexed, Extent::Counted) => (lexed, Span { start: after, end: after.saturating_add(1) }),
        (lexed, Extent::Unknown) => (lexed, Span::at(after)),
        (lexed, Extent::Given(range)) => match grammar.span(range) {
            Some(span) => (lexed, span),
            None => {
                let fault = Fault::Described("its location does not fit in a `usize`".into());
                (Err((fault, None)), Span::at(after))
            }
        },
    }
}

/// A grammar with `extern` tokens.
///
/// # Safety
///
/// `classify` gives kinds as a `Source` must.
pub unsafe trait Classify: Vocabulary<Payload = Option<Self::Token>> {
    type Token;
    type Policy: Policy<Error = Self::Error>;

    /// The token's number, or the number of tokens if no rule uses it.
    fn classify(token: &Self::Token) -> u32;

    /// A token's place, as offsets. See [`locations`](super::locations).
    fn span(&mut self, range: Range<<Self::Policy as Policy>::Location>) -> Option<Span>;
}

impl<T> Payload for Option<T> {
    fn text(&self) -> Option<&[u8]> {
        None
    }

    #[inline(always)]
    fn none() -> Self {
        None
    }

    fn inserted(_: &'static [u8]) -> Self {
        None
    }
}

#[inline(always)]
pub fn pending<G: Classify>(
    grammar: &mut G,
    item: impl TokenItem<G::Token, G::Policy>,
    after: usize,
) -> Pending<G> {
    match open(grammar, item, after) {
        (Ok(token), span) => Pending::new(G::classify(&token), span, Some(token)),
        (Err((fault, cause)), span) => {
            Pending { fault, cause, ..Pending::new(grammar.tables().invalid, span, None) }
        }
    }
}

pub struct Items<I, E> {
    items: I,
    fault: Option<(Fault, Option<E>)>,
}

impl<I: Iterator, E> Items<I, E> {
    #[inline]
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Self {
        Self { items: items.into_iter(), fault: None }
    }
}

// SAFETY: the kinds come from `classify`.
unsafe impl<G: Classify, I: Iterator<Item: TokenItem<G::Token, G::Policy>>> Source<G>
    for Items<I, G::Error>
{
    #[inline(always)]
    fn next(&mut self, grammar: &mut G, after: usize) -> Lookahead<G::Payload> {
        let Some(item) = self.items.next() else { return Pending::<G>::end(after).token };
        match open(grammar, item, after) {
            (Ok(token), span) => {
                Lookahead { kind: G::classify(&token), span, payload: Some(token) }
            }
            (Err(fault), span) => {
                self.fault = Some(fault);
                Lookahead { kind: grammar.tables().invalid, span, payload: None }
            }
        }
    }

    fn fault(&mut self) -> (Fault, Option<G::Error>) {
        self.fault.take().unwrap_or_default()
    }
}
