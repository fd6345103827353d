//! The contract between generated code and the drivers.

use crate::drivers::{Cursor, Stop};
use crate::error::Fault;
use crate::stack::{Handle, Output};
use crate::tables::{Details, Tables};
use crate::{Span, drivers};

/// A grammar's tables and actions, with the user's parameters.
///
/// # Safety
///
/// Each symbol has one type, which is put, taken and dropped under one name; see [`Stores`]. `shift`,
/// `stand_in` and `reduce` put a value when they succeed, and `reduce` takes each value of its handle
/// once, before anything can fail. The tables and `advance` reduce a production only when its
/// symbols are on top of the stack. `guard` gives kinds as a `Source` must. If a production holds
/// `error`, that token's type is `ParseError<Self::Error>`.
pub unsafe trait Grammar: Sized {
    /// A union of all the symbols' types.
    type Value;
    /// What a token carries: its text, or the user's own token.
    type Payload: Payload;
    type Error;

    /// Whether actions may change what the next token is: the grammar has parameters, and the
    /// user's code takes part in lexing. Every way of parsing then runs an action at the same point,
    /// which is before the next token is read unless it takes that token to choose the action.
    const CAN_STEER: bool = false;

    fn tables(&self) -> &'static Tables;

    fn details(&self) -> &'static Details;

    /// Makes the value of a token.
    #[inline(always)]
    fn shift(&mut self, _: Output<'_, Self>, _: &mut Self::Payload) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Makes the value of a token that the text lacks, if the grammar gives one.
    fn stand_in(&mut self, _: Output<'_, Self>) -> Result<bool, Self::Error> {
        Ok(false)
    }

    /// Runs a production's recipe.
    fn reduce(&mut self, handle: Handle<'_, Self>) -> Result<(), Self::Error>;

    /// Asks the guards what a token is.
    fn guard(&mut self, token: u32, _: &Self::Payload) -> u32 {
        token
    }

    /// # Safety
    ///
    /// `value` holds a value with this tag, which is not used again.
    unsafe fn drop_value(tag: u32, value: *mut Self::Value);

    /// Moves until the token is shifted. If it is rejected, the machine was marked before the first
    /// move. A small grammar has its table here, as code.
    #[inline(always)]
    fn advance(
        cursor: &mut Cursor<'_, Self>,
        token: &mut Lookahead<Self::Payload>,
    ) -> Result<(), Stop> {
        cursor.mark();
        drivers::advance(cursor, token, &mut ())
    }
}

/// Says which Rust type a name stands for.
///
/// The same tokens can mean different types in different places: `Box<dyn Fn()>` is `'static` in a
/// signature, and may borrow in a `let`. So generated code writes each of the user's types only in
/// an impl of this trait, for an empty enum that names it. rustc holds all else to that.
pub trait Stores<Name>: Grammar {
    type Type;
}

pub type Stored<G, Name> = <G as Stores<Name>>::Type;

/// Entry number `N` of a grammar.
///
/// # Safety
///
/// There is such an entry, and `Output` is what its rule's values are [`Stored`] as.
pub unsafe trait Start<const N: u32>: Grammar {
    type Output;
}

/// What a grammar's parameter must be, unless it is a `&mut`.
#[diagnostic::on_unimplemented(
    message = "a grammar's parameter is a reference or `Copy`, and `{Self}` is neither"
)]
pub trait Parameter {
    fn get(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Copy> Parameter for T {
    #[inline(always)]
    fn get(&self) -> Self {
        *self
    }
}

pub struct Lookahead<P> {
    pub kind: u32,
    pub span: Span,
    pub payload: P,
}

pub trait Payload {
    fn text(&self) -> Option<&[u8]>;

    fn none() -> Self;

    /// The payload of a token that the input lacks.
    fn inserted(sample: &'static [u8]) -> Self;
}

/// Where tokens come from.
///
/// # Safety
///
/// Each token's kind is one of the grammar's other than `error`, or else their number, and its
/// payload is what `shift` expects of that kind.
pub unsafe trait Source<G: Grammar> {
    /// Where the first token may start.
    fn start(&self) -> usize {
        0
    }

    /// The token that follows the offset `after`, where the last one ended.
    fn next(&mut self, grammar: &mut G, after: usize) -> Lookahead<G::Payload>;

    /// Gives the parser the token after this one, and leaves that in its place.
    #[inline(always)]
    fn step(
        &mut self,
        cursor: &mut Cursor<'_, G>,
        token: &mut Lookahead<G::Payload>,
    ) -> Result<(), Stop> {
        crate::parse::step(cursor, self, token)
    }

    /// Like `next`, and reports each stretch of skipped text.
    fn next_losslessly(
        &mut self,
        grammar: &mut G,
        after: usize,
        _: &mut dyn FnMut(Span),
    ) -> Lookahead<G::Payload> {
        self.next(grammar, after)
    }

    /// What is wrong with the last token, which was invalid.
    fn fault(&mut self) -> (Fault, Option<G::Error>);

    fn text(&self) -> Option<&[u8]> {
        None
    }
}

/// For a `match` that generated code knows to be complete. Unlike a macro's, this path cannot be
/// taken over by a name of the user's.
#[cold]
#[inline(never)]
pub fn unreachable() -> ! {
    unreachable!("the grammar's tables and its code disagree")
}
