//! Writes the moves for each token. The code stands in an `unsafe` block, in the engine module.

use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::util::{Map, Set};
use parsegen_runtime::__private::Next;
use proc_macro2::TokenStream;

use super::branch::{branch, lookup, pick};
use super::families::{are_alike, families};
use super::{Cell, Column, Columns, End, Move, Moves};
use crate::label;

/// Where no more tokens than this can follow, it pays to look for one of them first.
const MAX_FOLLOWERS: usize = 2;

/// For some states that a reduction may uncover, what follows.
type Cases = [(Vec<u32>, Moves)];

/// `states` are all that the parser can wait in. Each of the `singles` is always a token by itself.
pub(super) fn write(
    grammar: &Grammar,
    columns: &Map<TokenId, Column>,
    states: &[u32],
    singles: &[(u8, TokenId)],
) -> Columns {
    let tails = tails(columns);
    let (families, highest) =
        (families(grammar, columns), states.iter().copied().max().unwrap_or(0));
    let writer = Writer { grammar, columns, states, highest, singles, families: &families, tails };
    Columns {
        by_family: families.iter().map(|it| (it.clone(), writer.column(it))).collect(),
        classified: grammar.classified_tokens().iter().collect(),
        tails: writer.tails.iter().map(|cases| writer.goto(cases, Next::Unread)).collect(),
    }
}

/// The gotos that follow a shift in more than one cell. By then the code no longer depends on the token.
fn tails(columns: &Map<TokenId, Column>) -> Set<&Cases> {
    let (mut seen, mut tails) = (Set::default(), Set::default());
    for column in columns.values() {
        for moves in column.values().filter(|moves| moves.takes_token()).collect::<Set<_>>() {
            if let End::Goto(cases) = &moves.1
                && !seen.insert(cases)
            {
                tails.insert(&cases[..]);
            }
        }
    }
    tails
}

struct Writer<'w> {
    grammar: &'w Grammar,
    columns: &'w Map<TokenId, Column>,
    states: &'w [u32],
    /// Of the states.
    highest: u32,
    singles: &'w [(u8, TokenId)],
    families: &'w [Vec<TokenId>],
    tails: Set<&'w Cases>,
}

impl<'w> Writer<'w> {
    fn cell(&self, state: u32, token: TokenId) -> Option<Cell<'w>> {
        Some(Cell { state, token, moves: self.columns[&token].get(&state)? })
    }

    /// A loop that branches on the state. A cell that does not take the token goes round again.
    fn column(&self, family: &[TokenId]) -> TokenStream {
        // Only a token that may yet be rejected after some moves needs a way back.
        let is_settled = |column: &Column| {
            column
                .values()
                .all(|it| it.takes_token() || it.ends_in(&|state| column.contains_key(&state)))
        };
        let (next, mark, reject) = match family.iter().all(|token| is_settled(&self.columns[token]))
        {
            true => (Next::Fits, code!(), code!(return __cursor.reject();)),
            false => (
                Next::Lookahead,
                code!(__cursor.mark();),
                code!(return __pg::Err(__pg::Stop::Rejected);),
            ),
        };
        let arm = |arm: &Vec<Vec<Cell>>| {
            let kinds = arm[0].iter().map(|cell| cell.token.0);
            let check = (arm[0].len() < family.len())
                .then(|| code!(if #(__token.kind != #kinds)&&* { #reject }));
            let cells = arm.concat();
            let (steps, end) = (self.steps(&cells, next), self.end(&cells, next));
            (arm.iter().map(|row| row[0].state).collect::<Vec<_>>(), code!(#check #steps #end))
        };
        let branch = branch(
            &code!(__state),
            self.highest,
            &self.arms(family).iter().map(arm).collect::<Vec<_>>(),
            &reject,
        );
        code!(#mark loop { #branch })
    }

    /// Groups the states that can share their code. An arm has a row for each of its states, which
    /// holds the cells of those of the family's tokens that the state takes.
    fn arms(&self, family: &[TokenId]) -> Vec<Vec<Vec<Cell<'w>>>> {
        let mut arms: Vec<Vec<Vec<Cell>>> = Vec::new();
        for &state in self.states {
            let row =
                family.iter().filter_map(|&token| self.cell(state, token)).collect::<Vec<_>>();
            if row.is_empty() {
                continue;
            }
            match arms.iter_mut().find(|arm| are_alike(self.grammar, self.families, &arm[0], &row))
            {
                Some(arm) => arm.push(row),
                None => arms.push(vec![row]),
            }
        }
        arms
    }

    /// The moves of cells that are alike.
    fn steps(&self, cells: &[Cell], next: Next) -> TokenStream {
        let Cell { token, moves, .. } = cells[0];
        let next = |index| moves.next_token(index, next);
        let step = |(index, step): (usize, &Move)| match step {
            Move::Reduce(_) => {
                let mut twins: Map<Move, Set<u32>> = Map::default();
                for cell in cells {
                    twins.entry(cell.moves.0[index]).or_default().insert(cell.state);
                }
                let arm = |(step, states): (&Move, &Set<u32>)| {
                    (states.iter().copied().collect(), step.code(token, next(index)))
                };
                let others = twins.iter().skip(1).map(arm).collect::<Vec<_>>();
                branch(&code!(__state), self.highest, &others, &step.code(token, next(index)))
            }
            Move::Enter(_) => {
                let caller = pick(cells, &|cell| match cell.moves.0[index] {
                    Move::Enter(caller) => caller,
                    _ => unreachable!("the cells are alike"),
                });
                code!(__cursor.enter(#caller)?;)
            }
            _ => step.code(token, next(index)),
        };
        moves.0.iter().enumerate().map(step).collect()
    }

    /// What follows those moves.
    fn end(&self, cells: &[Cell], next: Next) -> TokenStream {
        let moves = cells[0].moves;
        let next = moves.next_token(moves.0.len(), next);
        match &moves.1 {
            End::Resume(_) => self.resume(
                &pick(cells, &target),
                &cells.iter().map(target).collect::<Vec<_>>(),
                next,
            ),
            End::Goto(cases) => match self.tails.get_index_of(&cases[..]) {
                Some(index) if next == Next::Unread => {
                    let tail = label("tail", index);
                    code!(break #tail;)
                }
                _ => self.goto(cases, next),
            },
            End::Leave => self.resume(&code!(__cursor.leave()), self.states, next),
            End::Accept => code!(return __cursor.accept();),
            End::Fork => code!(return __cursor.stop_at_fork(__state);),
        }
    }

    /// Where only the state to go on in differs, looking it up saves a branch.
    fn goto(&self, cases: &Cases, next: Next) -> TokenStream {
        let (mut targets, mut arms) = (Vec::new(), Vec::new());
        for (states, Moves(reductions, end)) in cases {
            let rest = match *end {
                End::Resume(target) if reductions.is_empty() => {
                    targets.extend(states.iter().map(|&state| (state, target)));
                    continue;
                }
                End::Resume(target) => self.resume(&code!(#target), &[target], next),
                End::Goto(ref cases) => self.goto(cases, next),
                End::Leave | End::Accept | End::Fork => {
                    unreachable!("a goto leads to reductions and a state")
                }
            };
            let reductions = reductions.iter().map(|step| step.code(TokenId::END, next));
            arms.push((states.clone(), code!(#(#reductions)* #rest)));
        }
        let otherwise = match targets.iter().map(|target| target.1).collect::<Vec<_>>().as_slice() {
            [] => arms.pop().map(|arm| arm.1).unwrap_or_default(),
            states => self.resume(&lookup(&targets, &code!(__below)), states, next),
        };
        let highest = cases.iter().flat_map(|case| &case.0).copied().max().unwrap_or(0);
        let branch = branch(&code!(__below), highest, &arms, &otherwise);
        code!(let __below = __pg::Cursor::state_below(__cursor); #branch)
    }

    /// Goes on in `state`, which is one of `states`.
    fn resume(&self, state: &TokenStream, states: &[u32], next: Next) -> TokenStream {
        if matches!(next, Next::Fits | Next::Lookahead) {
            return code!(__state = #state;);
        }
        let single = self.likely_single(states);
        code!(__state = #state; #single return __cursor.resume_in(__state);)
    }

    /// Takes a separator that is likely to come next, without the lexer's branch or the column's.
    fn likely_single(&self, states: &[u32]) -> Option<TokenStream> {
        let follows = |column: &&Column| states.iter().any(|state| column.contains_key(state));
        if self.columns.values().filter(follows).count() > MAX_FOLLOWERS {
            return None;
        }
        self.singles.iter().find_map(|&(byte, token)| {
            let cells =
                states.iter().filter_map(|&state| self.cell(state, token)).collect::<Vec<_>>();
            let shape = cells.first()?.moves.shape();
            let is_plain = matches!(shape, Moves(_, End::Resume(_)))
                && shape
                    .0
                    .iter()
                    .all(|step| matches!(step, Move::Shift | Move::Read | Move::Enter(_)));
            let is_uniform =
                cells.len() == states.len() && cells.iter().all(|it| it.moves.shape() == shape);
            (shape.takes_token() && is_plain && is_uniform).then(|| {
                let (kind, steps, target) =
                    (token.0, self.steps(&cells, Next::Fits), pick(&cells, &target));
                code! {
                    if let __pg::Some(&#byte) = <[_]>::get(__pg::Lexer::input(__lexer).0, __at) {
                        *__token = __pg::Lexer::token(__lexer, #kind, __at, __at + 1);
                        #steps
                        __state = #target;
                    }
                }
            })
        })
    }
}

fn target(cell: &Cell) -> u32 {
    match cell.moves.1 {
        End::Resume(state) => state,
        _ => unreachable!("the cells are alike"),
    }
}

impl Moves {
    /// Where the next token is after this many of the moves. `pending` holds if they never take it.
    fn next_token(&self, count: usize, pending: Next) -> Next {
        match &self.0[..count] {
            made if made.contains(&Move::Shift) => Next::Unread,
            made if made.contains(&Move::Read) => Next::UnreadAfterLast,
            _ if self.takes_token() => Next::Fits,
            _ => pending,
        }
    }

    /// Whether each state that these can lead to is known, and passes the test.
    fn ends_in(&self, test: &dyn Fn(u32) -> bool) -> bool {
        match &self.1 {
            End::Resume(state) => test(*state),
            End::Goto(cases) => cases.iter().all(|case| case.1.ends_in(test)),
            End::Accept | End::Leave | End::Fork => false,
        }
    }
}

impl Move {
    /// The lookahead is `like`, or one of its family.
    fn code(self, TokenId(like): TokenId, next: Next) -> TokenStream {
        let next = match next {
            Next::Fits => code!(__pg::Next::Fits),
            Next::Lookahead => code!(__pg::Next::Lookahead),
            Next::Unread => code!(__pg::Next::Unread),
            Next::UnreadAfterLast => code!(__pg::Next::UnreadAfterLast),
        };
        match self {
            Self::Shift => code!(__cursor.shift(#like, __token, __state)?;),
            Self::Read => code!(__cursor.read(#like, __token)?;),
            Self::Reduce(production) => {
                code!(__cursor.reduce(#production, __state, #next)?;)
            }
            Self::ReduceEmpty(production) => {
                code!(__cursor.reduce_empty(#production, __token, __state, #next)?;)
            }
            Self::ReduceNothing(production) => {
                code!(__cursor.reduce_nothing(#production, __token, __state, #next)?;)
            }
            Self::Enter(caller) => code!(__cursor.enter(#caller)?;),
        }
    }
}
