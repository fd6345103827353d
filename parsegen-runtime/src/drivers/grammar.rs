//! The contract between generated code and the drivers.

use super::fork::Room;
use super::{Cursor, Event, Stop};
use crate::lexer::{Lookahead, Skip, Vocabulary};
use crate::stack::{Output, Reduction, Values};
use crate::tables::{Details, Express, Tables};

/// A grammar's tables and actions, with the user's parameters.
///
/// # Safety
///
/// `shift`, `stand_in` and `reduce` put a value when they succeed, and `reduce` takes each value of its
/// handle once, before anything can fail. All the forms of the table reduce a production only when its
/// symbols are on top of the stack. `guard` gives kinds as a `Source` must. If a production holds
/// `error`, that token's type is `ParseError<Self::Error>`.
pub unsafe trait Grammar: Values + Vocabulary {
    /// Whether actions may change what the next token is: the grammar has parameters, and the
    /// user's code takes part in lexing. Every way of parsing then runs an action at the same point,
    /// which is before the next token is read unless it takes that token to choose the action.
    const CAN_STEER: bool = false;

    /// False if the tables have no forks. The code for those is then not even compiled.
    const MAY_FORK: bool = false;

    /// [`RoomFor<T>`](super::fork::RoomFor) if it may fork, and else `()`.
    type Room<T>: Room<T>;

    /// What `parse` runs on, unless it is recorded or the grammar has its moves as code: in [`Self::advance`], or in
    /// [`ParsesText::step`](super::ParsesText::step).
    const EXPRESS: Option<&'static Express> = None;

    /// False if [`Self::stand_in`] never puts a value.
    const HAS_STAND_INS: bool = false;

    /// Whether it has its moves as code.
    const HAS_CODE: bool = false;

    /// Whether `parse` must make every move, and tell [`Self::record`] and [`Self::record_skip`].
    const IS_RECORDED: bool = false;

    /// Its tables, unless they are made at run time.
    const TABLES: Option<&'static Tables> = None;

    /// The same tables, as a constant if they are one. It is for code that is not inlined.
    #[inline(always)]
    fn as_constant(tables: &'static Tables) -> &'static Tables {
        const { Self::TABLES }.unwrap_or(tables)
    }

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

    /// Opens the reduction, runs the production's recipe, and closes it unless that fails. Returns
    /// the state to go to, if there is an [`Express`] table for LR.
    fn reduce(&mut self, reduction: Reduction<'_, Self>) -> Result<u32, Self::Error>;

    /// Asks the guards what a token is.
    fn guard(&mut self, token: u32, _: &Self::Payload) -> u32 {
        token
    }

    #[inline(always)]
    fn record(&mut self, _: Event) {}

    #[inline(always)]
    fn record_skip(&mut self, _: Skip) {}

    /// The moves as code, with `extern` tokens: moves until the token is shifted. If it is
    /// rejected, the machine was marked before the first move.
    fn advance(_: &mut Cursor<'_, Self>, _: &mut Lookahead<Self::Payload>) -> Result<(), Stop> {
        unreachable()
    }
}

/// Entry number `N` of a grammar.
///
/// # Safety
///
/// There is such an entry, and `Output` is what its rule's values are `Stored` as.
pub unsafe trait Start<const N: u32>: Grammar {
    type Output;
}

/// What a grammar's parameter must be, unless it is a `&mut`.
#[diagnostic::on_unimplemented(
    message = "a grammar's parameter is a reference or `Copy`, and `{Self}` is neither",
    note = "a mutable reference counts only if it is written out as `&mut T`, and not through an alias"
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

/// For a `match` that generated code knows to be complete. Unlike a macro's, this path cannot be
/// taken over by a name of the user's.
#[cold]
#[inline(never)]
pub fn unreachable() -> ! {
    unreachable!("the grammar's tables and its code disagree")
}
