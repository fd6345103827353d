//! What the drivers do at a fork: follow the route, or have a race find one.

use alloc::vec::Vec;

use super::{Choice, Loss, Opening, Patience, Pick, Place, Standing};
use crate::drivers::{Cursor, Feed, Grammar, Probe, Progress, Stop};
use crate::stack::Stack;
use crate::tables::format::Action;
use crate::text::Span;

/// The choices of the reading that won, as far as the parser has yet to make them.
#[derive(Clone, Default)]
pub struct Route(alloc::vec::IntoIter<Choice>);

impl Route {
    #[inline]
    pub fn new(choices: Vec<Choice>) -> Self {
        Self(choices.into_iter())
    }

    #[inline]
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    #[inline]
    pub fn is_over(&self) -> bool {
        self.0.as_slice().is_empty()
    }

    /// Whether it goes on with a move for the fork in this state.
    #[inline]
    pub fn has_move(&self, state: u32, token: u32, start: usize) -> bool {
        let is_here = |choice: &Choice| {
            choice.is_for(token, start)
                && matches!(choice.pick, Pick::Move { state: own, .. } if own == state)
        };
        self.0.as_slice().first().is_some_and(is_here)
    }

    /// The move at the fork in this state.
    #[inline]
    pub fn take_move(&mut self, state: u32, token: u32, start: usize) -> Option<Action> {
        self.take(token, start, |pick| match pick {
            Pick::Move { state: own, action } if own == state => Some(action),
            _ => None,
        })
    }

    /// Whether a soft keyword that forks is itself.
    #[inline]
    pub fn take_keyword(&mut self, token: u32, start: usize) -> Option<bool> {
        self.take(token, start, |pick| match pick {
            Pick::Keyword => Some(true),
            Pick::Name => Some(false),
            Pick::Move { .. } => None,
        })
    }

    /// If the next choice is for another fork, a guard or a hook has changed its answer since the race.
    /// The route is of no use then.
    #[inline]
    fn take<T>(&mut self, token: u32, start: usize, read: impl Fn(Pick) -> Option<T>) -> Option<T> {
        let choice = self.0.next()?;
        read(choice.pick).filter(|_| choice.is_for(token, start)).or_else(|| {
            self.clear();
            None
        })
    }
}

impl<G: Grammar> Cursor<'_, G> {
    /// For `parse`: the move at a fork.
    #[inline(always)]
    pub(crate) fn choose(
        &mut self,
        source: &mut (impl Feed<G> + ?Sized),
        state: u32,
        kind: u32,
        span: Span,
    ) -> Result<Action, Stop> {
        let (grammar, progress) = (&mut *self.grammar, &mut *self.progress);
        self.stack.with(|stack| choose(source, grammar, (stack, progress, state), kind, span))
    }

    /// For a table as code, which has no moves for a fork.
    #[inline(always)]
    pub fn stop_at_fork(&mut self, state: u32) -> Result<(), Stop> {
        self.progress.state = state;
        self.state = state;
        Err(Stop::AtFork)
    }
}

/// The parts of a machine that say what it can take.
type Parser<'p, G, E> = (&'p mut Stack<G>, &'p mut Progress<E>, u32);

#[cold]
#[inline(never)]
fn choose<G: Grammar>(
    source: &mut (impl Feed<G> + ?Sized),
    grammar: &mut G,
    (stack, progress, state): Parser<G, G::Error>,
    kind: u32,
    span: Span,
) -> Result<Action, Stop> {
    if let Some(action) = progress.scratch.route().take_move(state, kind, span.start) {
        return Ok(action);
    }
    read_on(source, grammar, (stack, progress, state), (kind, None), span)?;
    progress.scratch.route().take_move(state, kind, span.start).ok_or(Stop::Rejected)
}

/// For `parse`: runs a race from a token, which may also be a name.
#[cold]
#[inline(never)]
pub fn read_on<G: Grammar>(
    source: &mut (impl Feed<G> + ?Sized),
    grammar: &mut G,
    (stack, progress, state): Parser<G, G::Error>,
    (kind, name): (u32, Option<u32>),
    span: Span,
) -> Result<(), Stop> {
    let probe = &mut Probe::new(grammar.tables(), stack.view(), &mut progress.scratch, None);
    let (config, standing, patience) = (probe.origin(state), Standing::Past, Patience::ToTheEnd);
    match source.race(grammar, probe, Opening { config, kind, name, span, standing, patience }) {
        Ok(()) => Ok(()),
        Err(Loss::Refused) => Err(Stop::Rejected),
        // The error is one of the token after an untried `newline`, as it would be without the fork.
        Err(Loss::Stuck(stuck))
            if progress.is_holding
                && matches!(&stuck.place, Place::Text(it) if it.offset() == span.start) =>
        {
            Err(Stop::Rejected)
        }
        Err(loss) => {
            probe.forks().1.loss = Some(loss);
            Err(Stop::Lost)
        }
    }
}
