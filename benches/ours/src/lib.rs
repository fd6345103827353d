//! parsegen's contenders.

pub mod arithmetic;
pub mod context;
pub mod growth;
pub mod javascript;
pub mod json;
mod language;
pub mod lua;
pub mod lua_ladder;
pub mod outline;

use model::Tally;
use parsegen::{ParseError, Token};

#[inline]
fn tally<'a, T: ?Sized + 'a>(
    tokens: impl Iterator<Item = Result<Token<'a, T>, ParseError>>,
) -> Option<Tally> {
    let mut tally = Tally::default();
    for token in tokens {
        tally.add(token.ok()?.span().end);
    }
    Some(tally)
}
