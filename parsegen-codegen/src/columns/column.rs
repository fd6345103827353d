//! Writes the moves for each token. The code stands in an `unsafe` block, and holds none of the user's.
//!
//! Where a method would be found only after a borrow or a dereference, it is called by its path, since
//! a blanket trait of the user's could come first.

use parsegen_core::grammar::TokenId;
use parsegen_core::util::{CollectVec, Id, Map, Set};
use proc_macro2::TokenStream;

use super::{Columns, End, Move, Moves};
use crate::{label, number};

/// More arms than this make a `match`.
const MAX_TESTS: usize = 8;

type Column = Map<Moves, Vec<u32>>;
type Cases = [(Vec<u32>, Moves)];

/// Each column has the states for each row of moves. The parser waits in none above `highest`.
pub(super) fn write(tokens: &[TokenId], columns: &[Column], highest: u32) -> Columns {
    // After a shift the code no longer depends on the token, so the columns can share a branch.
    let (mut seen, mut tails) = (Set::default(), Set::default());
    for moves in columns.iter().flat_map(Map::keys).filter(|moves| moves.takes_token()) {
        if let End::Goto(cases) = &moves.1
            && !seen.insert(cases)
        {
            tails.insert(&cases[..]);
        }
    }
    let by_token = tokens
        .iter()
        .zip(columns)
        .map(|(&token, moves)| (token, column(token, moves, &tails, highest)));
    let tail = |cases: &&Cases| goto(cases, TokenId::END, Lookahead::Gone);
    Columns { by_token: by_token.collect_vec(), tails: tails.iter().map(tail).collect_vec() }
}

fn column(token: TokenId, column: &Column, tails: &Set<&Cases>, highest: u32) -> TokenStream {
    let body = |moves: &Moves| match &moves.1 {
        End::Goto(cases) if moves.takes_token() && tails.contains(&cases[..]) => {
            let tail = label("tail", tails.get_index_of(&cases[..]).unwrap_or_default());
            let (steps, _) = moves.steps(token, Lookahead::Pending);
            code!(#steps break #tail;)
        }
        _ => moves.code(token, Lookahead::Pending),
    };
    let arms = column.iter().map(|(moves, states)| (&states[..], body(moves))).collect_vec();
    // Only a token that may yet be rejected after some moves needs a way back.
    let has_arm = |state: u32| column.values().any(|states| states.contains(&state));
    if column.keys().all(|moves| moves.takes_token() || moves.ends_in(&has_arm)) {
        let branch = branch(&code!(__state), highest, arms, &code!(return __cursor.reject();));
        return code!(loop { #branch });
    }
    let branch =
        branch(&code!(__state), highest, arms, &code!(return __pg::Err(__pg::Stop::Rejected);));
    code!(__cursor.mark(); loop { #branch })
}

/// Branches on a state. A `match` would become a jump table, which for a few arms is predicted worse
/// than a row of bit tests. Those need a bit for each state up to `highest`, even one with no arm.
fn branch(
    state: &TokenStream,
    highest: u32,
    arms: Vec<(&[u32], TokenStream)>,
    otherwise: &TokenStream,
) -> TokenStream {
    if arms.len() > MAX_TESTS || highest >= u64::BITS {
        let arms = arms.iter().map(|(states, body)| code!(#(#states)|* => { #body }));
        return code!(match #state { #(#arms)* _ => { #otherwise } });
    }
    let tests = arms.iter().map(|(states, body)| {
        let mask: u64 = states.iter().map(|state| 1 << state).sum();
        code!(if #mask.wrapping_shr(#state) & 1 != 0 { #body } else)
    });
    code!(#(#tests)* { #otherwise })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lookahead {
    Pending,
    Gone,
}

impl Moves {
    /// Whether each state that these can lead to is known, and passes the test.
    fn ends_in(&self, test: &dyn Fn(u32) -> bool) -> bool {
        match &self.1 {
            End::Resume(state) => test(*state),
            End::Goto(cases) => cases.iter().all(|case| case.1.ends_in(test)),
            End::Accept | End::Leave => false,
        }
    }

    fn steps(&self, token: TokenId, mut lookahead: Lookahead) -> (TokenStream, Lookahead) {
        let (kind, mut out) = (number(token.index()), TokenStream::new());
        for step in &self.0 {
            out.extend(match *step {
                Move::Shift => code!(__cursor.shift(#kind, __token, __state)?;),
                Move::Read => code!(__cursor.read(#kind, __token)?;),
                Move::Reduce { production, length } => {
                    code!(__cursor.reduce(#production, #length)?;)
                }
                Move::ReduceEmpty(production) => {
                    code!(__cursor.reduce_empty(#production, __token, __state)?;)
                }
                Move::ReduceNothing(production) => {
                    code!(__cursor.reduce_nothing(#production, __token)?;)
                }
                Move::Enter(caller) => code!(__cursor.enter(#caller)?;),
            });
            if matches!(step, Move::Shift | Move::Read) {
                lookahead = Lookahead::Gone;
            }
        }
        (out, lookahead)
    }

    fn code(&self, token: TokenId, lookahead: Lookahead) -> TokenStream {
        let (mut out, lookahead) = self.steps(token, lookahead);
        out.extend(match &self.1 {
            End::Accept => code!(return __pg::Err(__pg::Stop::Accepted);),
            End::Resume(state) => lookahead.resume(&code!(#state)),
            End::Leave => lookahead.resume(&code!(__cursor.leave())),
            End::Goto(cases) => goto(cases, token, lookahead),
        });
        out
    }
}

/// Where only the state to go on in differs, looking it up saves a branch.
fn goto(cases: &Cases, token: TokenId, lookahead: Lookahead) -> TokenStream {
    let (mut targets, mut arms) = (Vec::new(), Vec::new());
    for (states, moves) in cases {
        match moves {
            Moves(steps, End::Resume(target)) if steps.is_empty() => {
                for &state in states {
                    targets.resize(targets.len().max(state as usize + 1), 0);
                    targets[state as usize] = *target as u16;
                }
            }
            _ => arms.push((&states[..], moves.code(token, lookahead))),
        }
    }
    let otherwise = match targets.len() {
        0 => arms.pop().map(|arm| arm.1).unwrap_or_default(),
        _ => lookahead.resume(
            &code!(*<[_]>::get_unchecked(&[#(#targets),*], __below as __pg::usize) as __pg::u32),
        ),
    };
    let highest = cases.iter().flat_map(|case| &case.0).copied().max().unwrap_or(0);
    let branch = branch(&code!(__below), highest, arms, &otherwise);
    code!(let __below = __pg::Cursor::state_below(__cursor); #branch)
}

impl Lookahead {
    fn resume(self, state: &TokenStream) -> TokenStream {
        match self {
            Self::Pending => code!(__state = #state;),
            Self::Gone => code!(__state = #state; return __cursor.resume_in(__state);),
        }
    }
}
