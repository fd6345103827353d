//! A small grammar's table rows, as code.
//!
//! The runtime's driver looks each move up, and then finds out what it is. Here the driver is run
//! ahead of time instead, from each state and for each token, for as long as its moves are known.
//! What is left is a row of calls to the driver's own moves with constant arguments, into which the
//! compiler inlines the actions. Reductions that only pass a value on leave nothing behind.

mod ll;
mod lr;

use parsegen_core::compile::Analysis;
use parsegen_core::grammar::TokenId;
use parsegen_core::method::Table;
use parsegen_core::util::Id;
use proc_macro2::TokenStream;

use super::{inline_when_optimised, number};

/// Past this many moves, the build time outweighs the gain.
const MAX_MOVES: usize = 400;

/// The method of `Grammar`, or `None` if the tables are to be used.
pub fn advance(analysis: &Analysis) -> Option<TokenStream> {
    let grammar = &analysis.grammar;
    // To classify such a token the driver stops part-way, in states that have no code.
    if grammar.tokens.iter().any(|token| token.fallback.or(token.base).is_some()) {
        return None;
    }
    let budget = &mut Budget(MAX_MOVES);
    let arms = match &analysis.table {
        Table::Lr(table) => lr::arms(grammar, table, budget)?,
        Table::Ll(table) => ll::arms(grammar, table, budget)?,
        Table::Operator(_) => return None,
    };
    let inline = inline_when_optimised();
    Some(code! {
        #inline
        fn advance(__machine: &mut __pg::Machine<'_, Self>, __token: &mut __pg::Lookahead<Self::Payload>) -> __pg::Result<(), __pg::Stop> {
            let mut __state = __machine.state();
            unsafe { loop { match __state { #arms _ => ::core::hint::unreachable_unchecked() } } }
        }
    })
}

struct Budget(usize);

impl Budget {
    fn spend(&mut self) -> Option<()> {
        self.0 = self.0.checked_sub(1)?;
        Some(())
    }
}

/// What is known of the lookahead at some point in the code.
#[derive(Clone, PartialEq, Eq)]
enum Lookahead {
    Unknown,
    OneOf(Vec<TokenId>),
    /// It was shifted, so there is none.
    Gone,
}

impl Lookahead {
    fn may_be(&self, token: TokenId) -> bool {
        !matches!(self, Self::OneOf(tokens) if !tokens.contains(&token))
    }

    /// Whether the tokens are all that it can be.
    fn is_among(&self, count: usize) -> bool {
        matches!(self, Self::OneOf(tokens) if tokens.len() == count)
    }
}

fn tokens(tokens: &[TokenId]) -> TokenStream {
    let numbers = tokens.iter().map(|token| number(token.index()));
    code!(#(#numbers)|*)
}

fn rejected() -> TokenStream {
    code!(return __pg::Err(__pg::Stop::Rejected);)
}

fn accepted() -> TokenStream {
    code!(return __pg::Err(__pg::Stop::Accepted);)
}

/// Goes on in `state`, which is an expression: with the next token if this one is gone.
fn resume(state: &TokenStream, lookahead: &Lookahead) -> TokenStream {
    match lookahead {
        Lookahead::Gone => code!(__state = #state; return __machine.resume_in(__state);),
        _ => code!(__state = #state; continue;),
    }
}
