//! A small grammar's table, as code.
//!
//! The runtime's driver looks each move up, and then finds out what it is. Here the driver is run
//! ahead of time instead, for each token and from each state, for as long as its moves are known.
//! What is left are calls to the driver's own moves with constant arguments, into which the compiler
//! inlines the actions. Reductions that only pass a value on leave nothing behind.
//!
//! # An example
//!
//! Take `e → e "+" e | e "-" e | NUM`, grouping to the left. The parser waits for a token in six
//! states: `START`, `E`, `E_PLUS`, `E_MINUS`, `E_PLUS_E` and `E_MINUS_E`. In outline its code is:
//!
//! ```text
//! match token {
//!     NUM => {                                    // the column of NUM
//!         if state in {START, E_PLUS, E_MINUS} {
//!             shift();                            // `e → NUM` passes its value on, so it is gone
//!             return resume_in([E, E_PLUS_E, E_MINUS_E][state]);
//!         }
//!         return reject();
//!     }
//!     "+" | "-" => loop {                         // the column of a family
//!         if state == E {
//!             shift();
//!             return resume_in([E_PLUS, E_MINUS][token]);
//!         } else if state in {E_PLUS_E, E_MINUS_E} {
//!             if state == E_PLUS_E { reduce(add) } else { reduce(subtract) }       // twins
//!             state = [E, E_PLUS_E, E_MINUS_E][state_below()];                     // a goto
//!         } else {
//!             return reject();
//!         }
//!     },
//!     END => …
//! }
//! ```
//!
//! The code branches on the token first. The lexer has just branched on the same thing, so it jumps
//! straight to the token's column, and only the branch on the state remains.
//!
//! # Words
//!
//! | Word | Meaning |
//! |---|---|
//! | cell | The moves for one token in one state, as far as they are known ahead of time |
//! | column | All of one token's cells, and the code for them |
//! | shape | A cell's moves without the states that they lead to |
//! | family | Tokens whose cells have the same shapes, so that they share one column |
//! | twins | Productions that differ only in tokens of one family |
//! | tail | A goto after a shift that several cells end in. It is written once, and they jump to it |
//! | single | A token of one byte. A likely one, such as `,`, is looked for before the lexer runs |
//!
//! # Steps
//!
//! 1. [`mod@explore`] finds the cells, by asking the [`lr`] or the [`ll`] driver.
//! 2. [`families`] groups the tokens.
//! 3. [`mod@column`] writes each family's code, with the help of [`branch`].
//! 4. [`functions`] puts that in a function. It declares the locals that all the code shares:
//!
//! | Local | Holds |
//! |---|---|
//! | `__cursor` | The runtime's `Cursor`, which makes the moves |
//! | `__token` | The lookahead |
//! | `__state` | The state that the parser is in |
//! | `__lexer`, `__at` | With the built-in lexer: that, and the offset at which the lookahead ends |

mod branch;
mod cell;
mod column;
mod explore;
mod families;
mod functions;
mod ll;
mod lr;

use cell::{Cell, Column, End, Move, Moves};
use explore::{Driver, explore};
pub use functions::{advance, step};
use parsegen_compile::Compiled;
use parsegen_core::grammar::TokenId;
use parsegen_core::method::Table;
use parsegen_core::written;
use proc_macro2::TokenStream;

use crate::context::Steering;

/// Past this many moves, the build time outweighs the gain.
const MAX_MOVES: usize = 400;

/// Each piece of code ends in a `return` or in a jump to a tail.
pub struct Columns {
    /// For each family of tokens, what moves the parser until one of them is shifted.
    by_family: Vec<(Vec<TokenId>, TokenStream)>,
    /// What follows a shift in more than one place.
    tails: Vec<TokenStream>,
    /// The soft keywords and guarded tokens, whose column the runtime must choose.
    classified: Vec<TokenId>,
}

/// `None` if the tables are to be used.
pub fn build(
    written: &written::Grammar,
    compiled: &Compiled,
    steering: Steering,
) -> Option<Columns> {
    let (Compiled { analysis, lexer, .. }, grammar) = (compiled, &compiled.analysis.grammar);
    let (columns, states) = match &analysis.table {
        Table::Lr(table) => explore(grammar, &lr::Driver::new(grammar, table)?, steering)?,
        Table::Ll(table) => explore(grammar, &ll::Driver::new(grammar, table), steering)?,
        Table::Operator(_) => return None,
    };
    let mut singles = match lexer {
        Some(lexer) if lexer.dfa.mode_count == 1 && written.layout.is_none() => {
            crate::scan::singles(lexer, lexer.dfa.starts[0])
        }
        _ => Vec::new(),
    };
    let classified = grammar.classified_tokens();
    let first_bytes = compiled.packed(written).first_bytes();
    let is_silent =
        |byte: u8| first_bytes.iter().all(|of_mode| of_mode[usize::from(byte)].alarms == 0);
    singles.retain(|&(byte, token)| !classified.contains(token) && is_silent(byte));
    Some(column::write(grammar, &columns, &Vec::from_iter(states), &singles))
}
