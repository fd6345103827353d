//! Forks: choices that the parser makes by reading on.
//!
//! A driver that comes to a fork stops, and a *race* runs ahead of it. That is a recogniser in the
//! manner of Tomita's GLR: it follows every *reading* of the text, on states alone. Once a single
//! reading is left, its choices become the *route*, and the driver goes over the same text again and
//! takes those. So only the winner's actions run, and text without forks never comes here.
//!
//! | File | Job |
//! |---|---|
//! | `score` | The weight of a reading, and the choices that it has made |
//! | `graph` | The stacks of all readings, which share what they have in common |
//! | `round` | The moves of all readings for one token. A probe uses it too |
//! | `race` | Goes from token to token, until one reading is left or none |
//! | `course` | The input as a race sees it |
//! | `route` | What the drivers do at a fork |

mod course;
mod graph;
mod race;
mod round;
mod route;
mod score;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use course::{Buffered, Course, Look, Opening, Place, Standing, TextCourse};
pub use graph::{ACCEPTED, EdgeId, Head};
pub use race::{Loss, MAX_STATES_PER_TOKEN, Outcome, Patience, Race, Stuck};
pub use route::Route;
pub(super) use route::read_on;
pub use score::{Choice, Moment, Pick, Tie};

use super::{Config, Grammar, Probe};
use crate::tables::format::Action;
use crate::text::Span;
use graph::{Graph, SEVERAL};
use round::{Round, Token};
use score::Score;

/// A probe gives a token up once its readings have come to this many states more than the stack has.
const MAX_PROBED_STATES: usize = 1_000_000;

/// All that a parser keeps for its forks. It is made at the first one.
#[derive(Clone, Default)]
pub struct Forks {
    pub graph: Graph,
    round: Round,
    pub route: Route,
    /// Why the last race of `parse` had no winner.
    pub loss: Option<Loss>,
}

/// Room for a `T` in a grammar with forks, and none in others. So they neither pay for it, nor does it
/// decide whether their parsers are `Send`.
pub trait Room<T>: Default {
    fn get(&self) -> Option<&T>;
    fn take(&mut self) -> Option<Box<T>>;
    fn put(&mut self, value: Box<T>);
}

pub type RoomFor<T> = Option<Box<T>>;

impl<T> Room<T> for RoomFor<T> {
    fn get(&self) -> Option<&T> {
        self.as_deref()
    }

    fn take(&mut self) -> Option<Box<T>> {
        self.take()
    }

    fn put(&mut self, value: Box<T>) {
        *self = Some(value);
    }
}

impl<T> Room<T> for () {
    fn get(&self) -> Option<&T> {
        None
    }

    fn take(&mut self) -> Option<Box<T>> {
        None
    }

    fn put(&mut self, _: Box<T>) {
        super::unreachable()
    }
}

/// How a probe is to read a token.
#[derive(Clone, Copy)]
pub enum Reading {
    AsItIs(u32),
    /// As a soft keyword that forks, and as the name that it may be too.
    BothWays {
        keyword: u32,
        name: u32,
    },
}

/// What [`Probe::read`] does at a fork. The config that it gives stands for all readings that get through.
#[inline]
pub(super) fn read<G: Grammar>(
    probe: &mut Probe,
    config: Config,
    reading: Reading,
    mut visited: Option<&mut Vec<u32>>,
) -> Option<Config> {
    let (ground, Forks { graph, round, .. }) = probe.forks();
    let allowance = MAX_PROBED_STATES + 16 * ground.stack.state_depth;
    let (mut left, mut after) = (allowance, Vec::new());
    let ways = match reading {
        Reading::AsItIs(kind) => [Some((kind, Score::default())), None],
        Reading::BothWays { keyword, name } => {
            [(keyword, Pick::Keyword), (name, Pick::Name)].map(|(kind, pick)| {
                Some((kind, graph.scores.choose(Choice { token: keyword, start: None, pick })))
            })
        }
    };
    for (kind, choice) in ways.into_iter().flatten() {
        graph.list_heads(config, &mut round.heads);
        round.heads.iter_mut().for_each(|head| head.score = graph.scores.join(head.score, choice));
        let token = Token { kind, start: None, last_end: 0 };
        round.run::<G>(graph, ground, token, &mut left, visited.as_deref_mut()).ok()?;
        match (reading, &round.heads[..]) {
            (Reading::AsItIs(_), _) => {}
            (_, heads) => after.extend_from_slice(heads),
        }
    }
    let config = graph.gather(if let Reading::AsItIs(_) = reading { &round.heads } else { &after });
    probe.scratch.steps += allowance - left;
    config
}

impl Probe<'_> {
    /// Makes the route that of the best reading of a config, as far as its choices were made before `until`.
    #[inline]
    pub fn set_route(&mut self, config: Config, until: Moment) {
        let Forks { graph, route, .. } = self.forks().1;
        let score = graph.best_score(Head::at(config));
        *route = Route::new(graph.scores.unroll(score, until).choices);
    }

    /// Whether a config stands for one stack.
    #[inline]
    pub fn is_decided(&self, config: Config) -> bool {
        self.scratch.forks().is_none_or(|forks| forks.graph.is_single(config))
    }

    /// The first of the stacks that a config stands for, outside the graph. There is none if more than `limit`
    /// of its symbols lie in the graph.
    #[inline]
    pub fn first_reading(&mut self, config: Config, limit: usize) -> Option<Config> {
        let Some(forks) = self.scratch.forks().filter(|_| config.edge().is_some()) else {
            return Some(config);
        };
        let (mut below, mut states) = (config, Vec::new());
        while let Some(first) = below.edge().filter(|_| states.len() <= limit) {
            states.extend((below.state != SEVERAL).then_some(below.state));
            below = forks.graph[first].below;
        }
        self.scratch.steps += states.len();
        let push = |below: Config, &state| self.pushed(below, below.state).with_state(state);
        (states.len() <= limit).then(|| states.iter().rev().fold(below, push))
    }

    /// For [`Self::set_route`].
    #[inline]
    pub fn now(&self) -> Moment {
        self.scratch.forks().map_or(Moment::START, |forks| forks.graph.scores.now())
    }
}

/// The brackets that a race has passed, as their kinds and spans.
pub type Brackets = Vec<(u32, Span)>;

/// The moves that a cell calls for.
#[inline(always)]
fn options(tables: &crate::tables::Tables, action: Action) -> impl Iterator<Item = Action> + use<> {
    let fork = if let Action::Fork(index) = action { Some(tables.forks.get(index)) } else { None };
    (0..fork.map_or(1, |it| it.len()))
        .map(move |index| fork.map_or(action, |it| Action::decode(it.get(index))))
}
