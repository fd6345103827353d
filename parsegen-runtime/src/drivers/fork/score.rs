//! What a reading has to show for a stretch of text: its weight, and the choices that it made there.
//!
//! Readings share most of their choices, so those are kept as a tree, in which two rows are joined
//! without copying either.

use alloc::vec::Vec;

use crate::tables::format::Action;
use crate::text::Span;

#[derive(Clone, Copy, Default)]
pub struct Score {
    pub weight: u64,
    trail: Option<TrailId>,
    /// Whether another reading of some part of the stretch is just as good.
    pub is_tied: bool,
}

/// What a reading did at a fork.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Choice {
    pub token: u32,
    /// Where the token starts. A probe does not know.
    pub start: Option<usize>,
    pub pick: Pick,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pick {
    Move {
        state: u32,
        action: Action,
    },
    /// A soft keyword is itself, or its fallback.
    Keyword,
    Name,
}

/// Two readings of one text with equal weights.
#[derive(Clone, Copy)]
pub struct Tie {
    pub span: Span,
    /// What each makes of the whole span, unless the text ended before they met.
    pub productions: Option<[u32; 2]>,
    trails: [Option<TrailId>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct TrailId(u32);

#[derive(Clone, Copy)]
enum Trail {
    Choice(Choice),
    /// The push parser holds this token back, by its number.
    Held(usize),
    Joined(TrailId, TrailId),
    /// It goes on as the first of the two.
    Tie(Tie),
}

/// A point in the order in which choices were made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment(usize);

impl Moment {
    pub const START: Self = Self(0);
    pub const END: Self = Self(usize::MAX);
}

/// A trail, in the order of the text.
#[derive(Default)]
pub struct Unrolled {
    pub choices: Vec<Choice>,
    pub held: Vec<usize>,
    pub ties: Vec<Tie>,
}

#[derive(Clone, Default)]
pub struct Scores {
    trails: Vec<Trail>,
}

impl Choice {
    #[inline]
    pub fn is_for(&self, token: u32, start: usize) -> bool {
        self.token == token && self.start.is_none_or(|own| own == start)
    }
}

impl Score {
    #[inline]
    pub fn is_blank(self) -> bool {
        self.weight == 0 && self.trail.is_none()
    }

    #[inline]
    pub fn plus(self, weight: u32) -> Self {
        Self { weight: self.weight + u64::from(weight), ..self }
    }
}

impl Scores {
    #[inline]
    pub fn len(&self) -> usize {
        self.trails.len()
    }

    #[inline]
    pub fn now(&self) -> Moment {
        Moment(self.trails.len())
    }

    #[inline]
    pub fn go_back(&mut self, Moment(count): Moment) {
        self.trails.truncate(count);
    }

    #[inline]
    pub fn choose(&mut self, choice: Choice) -> Score {
        Score { trail: self.add(Trail::Choice(choice)), ..Score::default() }
    }

    #[inline]
    pub fn hold(&mut self, token: usize) -> Score {
        Score { trail: self.add(Trail::Held(token)), ..Score::default() }
    }

    /// That of two stretches in a row.
    #[inline]
    pub fn join(&mut self, first: Score, second: Score) -> Score {
        let trail = match (first.trail, second.trail) {
            (Some(first), Some(second)) => self.add(Trail::Joined(first, second)),
            (first, second) => first.or(second),
        };
        Score {
            weight: first.weight + second.weight,
            trail,
            is_tied: first.is_tied || second.is_tied,
        }
    }

    /// Of two readings of one stretch, what stands for both. `None` if that is still the old one.
    #[inline]
    pub fn contest(
        &mut self,
        old: Score,
        new: Score,
        span: Span,
        productions: Option<[u32; 2]>,
    ) -> Option<Score> {
        if new.weight < old.weight || new.weight == old.weight && old.is_tied {
            return None;
        }
        if new.weight > old.weight || new.is_tied {
            return Some(new);
        }
        let trail = self.add(Trail::Tie(Tie { span, productions, trails: [old.trail, new.trail] }));
        Some(Score { trail, is_tied: true, ..old })
    }

    /// It leaves out the choices from `until` on.
    #[inline]
    pub fn unroll(&self, score: Score, until: Moment) -> Unrolled {
        let (mut unrolled, mut later, mut next) = (Unrolled::default(), Vec::new(), score.trail);
        while let Some(TrailId(index)) = next.take().or_else(|| later.pop()) {
            match self.trails[index as usize] {
                Trail::Choice(choice) => {
                    unrolled.choices.extend((Moment(index as usize) < until).then_some(choice))
                }
                Trail::Held(token) => unrolled.held.push(token),
                Trail::Joined(first, second) => {
                    later.push(second);
                    next = Some(first);
                }
                Trail::Tie(tie) => {
                    unrolled.ties.push(tie);
                    next = tie.trails[0];
                }
            }
        }
        unrolled
    }

    /// The first choices in which the two readings differ.
    #[inline]
    pub fn parting(&self, tie: &Tie) -> Option<(Choice, Choice)> {
        let [first, second] = tie
            .trails
            .map(|trail| self.unroll(Score { trail, ..Score::default() }, Moment::END).choices);
        first.into_iter().zip(second).find(|(first, second)| first != second)
    }

    #[inline]
    fn add(&mut self, trail: Trail) -> Option<TrailId> {
        self.trails.push(trail);
        Some(TrailId(self.trails.len() as u32 - 1))
    }
}
