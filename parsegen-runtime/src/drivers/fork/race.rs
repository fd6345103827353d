//! Follows all readings from a fork, until one is left or none.
//!
//! Each reading has its own place in the input, since two may cut the text differently. Those that
//! are furthest behind move first, so that readings which come to one place go on from there together.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::course::{Course, Look};
use super::graph::{ACCEPTED, Dissent, Head};
use super::round::{Exhausted, Token};
use super::score::{Choice, Moment, Pick, Score, Tie};
use super::{Brackets, Forks, Place, Route};
use crate::drivers::{Config, Grammar, Probe};
use crate::text::Span;

/// For each token that a race passes, its readings may come to this many states.
pub const MAX_STATES_PER_TOKEN: usize = 1_000;
/// They may come to this many more, and to these for each entry of the parser's stack.
const EXTRA_STATES: usize = 100_000;
const STATES_PER_ENTRY: usize = 100;
/// The most that the graph may hold. It then takes some gigabytes.
const MAX_SIZE: usize = 1 << 26;

/// What a race does once the only reading left has a tie in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    /// It goes on, since a text with a syntax error further on is not ambiguous.
    ToTheEnd,
    None,
}

pub enum Outcome<P> {
    /// The route is set. If there are ties, it takes the first reading of each.
    Won { place: P, held: Vec<usize>, ties: Vec<Tie> },
    /// All readings are at the end of the input that there is so far.
    Open,
    /// No reading can take the token at this place.
    Stuck(Stuck<P>),
    /// The limits are reached, at this token.
    Crowded(Span),
    /// None took the token of the fork itself.
    Refused,
}

#[derive(Clone)]
pub struct Stuck<P> {
    /// It stands for all readings that got that far.
    pub config: Config,
    pub place: P,
    pub last_end: usize,
    pub brackets: Brackets,
}

/// Why a race over a source has no clear winner.
#[derive(Clone)]
pub enum Loss {
    Stuck(Box<Stuck<Place>>),
    /// There is a route all the same.
    Tied(Vec<Tie>),
    Crowded(Span),
    Refused,
}

#[derive(Clone)]
struct Reading<P> {
    head: Head,
    place: P,
    /// Where its last token with text ends.
    last_end: usize,
}

pub struct Race<P> {
    running: Vec<Reading<P>>,
    /// Those that are past the end of the input, or wait for more.
    resting: Vec<Reading<P>>,
    /// Of those that have failed, the ones that got furthest, and how far that is.
    fallen: Vec<Reading<P>>,
    furthest: Option<Distance>,
    brackets: Brackets,
    patience: Patience,
    /// Whether some reading has taken a token. Before that, one alone has won nothing.
    is_under_way: bool,
    /// Whether the race can no longer be won before the input ends.
    is_tied: bool,
    allowance: usize,
    /// Where the last token that added to the allowance stands, by the course's count.
    paid_until: Option<usize>,
}

pub struct Checkpoint<P> {
    resting: Vec<Reading<P>>,
    brackets: usize,
}

/// Where a token starts, and whether it has text: a textless one comes before that which starts there too.
type Distance = (usize, bool);

/// A head, and the token that it is to take.
struct Try<P> {
    head: Head,
    look: Look<P>,
    kind: u32,
    pick: Option<Pick>,
}

impl<P: Clone> Race<P> {
    #[inline]
    pub fn new(probe: &Probe, patience: Patience) -> Self {
        let (running, resting, fallen, furthest, brackets, is_under_way, is_tied, paid_until) =
            Default::default();
        let allowance = EXTRA_STATES + STATES_PER_ENTRY * probe.stack.state_depth;
        Self {
            running,
            resting,
            fallen,
            furthest,
            brackets,
            patience,
            is_under_way,
            is_tied,
            allowance,
            paid_until,
        }
    }

    /// Adds a reading in front of a token.
    pub fn enter(&mut self, config: Config, place: P, last_end: usize) {
        self.resting.push(Reading { head: Head::at(config), place, last_end });
    }

    /// Adds the readings that take a token which has been read already, and so come to `place`.
    pub fn enter_past<G: Grammar>(
        &mut self,
        probe: &mut Probe,
        config: Config,
        (kind, span): (u32, Span),
        choice: Option<Choice>,
        place: P,
    ) -> Result<(), Span> {
        let last_end = probe.stack.last_end();
        let Forks { graph, round, .. } = probe.forks().1;
        let score = choice.map_or(Score::default(), |choice| graph.scores.choose(choice));
        round.heads.clear();
        round.heads.push(Head { config, score });
        if self.take::<G>(probe, kind, span, last_end)? {
            self.go_on(probe, kind, span, last_end, place);
        }
        Ok(())
    }

    /// The places of the readings that wait for more input.
    pub fn places(&mut self) -> impl Iterator<Item = &mut P> {
        self.resting.iter_mut().map(|reading| &mut reading.place)
    }

    /// A config that stands for all of them, and the place of the first.
    pub fn waiting(&self, probe: &mut Probe) -> Option<(Config, &P)> {
        let heads: Vec<Head> = self.resting.iter().map(|reading| reading.head).collect();
        probe.forks().1.graph.gather(&heads).zip(self.resting.first().map(|it| &it.place))
    }

    pub fn checkpoint(&self) -> Checkpoint<P> {
        Checkpoint { resting: self.resting.clone(), brackets: self.brackets.len() }
    }

    /// After the race got stuck, goes back to where it waited before.
    pub fn go_back(&mut self, checkpoint: Checkpoint<P>) {
        self.revive();
        self.resting = checkpoint.resting;
        self.brackets.truncate(checkpoint.brackets);
    }

    /// After the race got stuck, lets those that got furthest wait for other input.
    pub fn revive(&mut self) {
        (self.resting, self.furthest) = (core::mem::take(&mut self.fallen), None);
    }

    pub fn run<G: Grammar, C: Course<G, Place = P>>(
        &mut self,
        course: &mut C,
        grammar: &mut G,
        probe: &mut Probe,
    ) -> Outcome<P> {
        self.running.extend(self.resting.extract_if(.., |it| it.head.config.state != ACCEPTED));
        self.paid_until = None;
        let mut pack = Vec::new();
        loop {
            if let Some(won) = self.winner(course, probe) {
                return won;
            }
            let hindmost =
                (0..self.running.len()).min_by_key(|&it| course.progress(&self.running[it].place));
            let Some(Reading { head, place, last_end }) =
                hindmost.map(|it| self.running.remove(it))
            else {
                return self.finish(probe);
            };
            pack.push(head);
            pack.extend(
                self.running
                    .extract_if(.., |it| course.are_same(&it.place, &place))
                    .map(|it| it.head),
            );
            if self.paid_until.replace(course.progress(&place)) != self.paid_until {
                self.allowance += MAX_STATES_PER_TOKEN;
            }
            if let Err(span) = self.step(course, grammar, probe, &mut pack, place, last_end) {
                return Outcome::Crowded(span);
            }
        }
    }

    fn winner<G: Grammar>(
        &mut self,
        course: &impl Course<G, Place = P>,
        probe: &mut Probe,
    ) -> Option<Outcome<P>> {
        let ([only], [], false) = (&self.running[..], &self.resting[..], self.is_tied) else {
            return None;
        };
        let graph = &mut probe.forks().1.graph;
        if !self.is_under_way
            || !graph.is_single(only.head.config)
            || !course.may_end_at(&only.place)
        {
            return None;
        }
        let score = graph.best_score(only.head);
        self.is_tied = score.is_tied && self.patience == Patience::ToTheEnd;
        self.running.pop_if(|_| !self.is_tied).map(|only| won(probe, score, only.place))
    }

    /// When no reading is running any more.
    fn finish(&mut self, probe: &mut Probe) -> Outcome<P> {
        if self.resting.iter().any(|reading| reading.head.config.state != ACCEPTED) {
            return Outcome::Open;
        }
        let graph = &mut probe.forks().1.graph;
        let Some(Reading { head, place, last_end }) = self.resting.pop() else {
            let heads: Vec<Head> = self.fallen.iter().map(|reading| reading.head).collect();
            let Some((config, first)) = graph.gather(&heads).zip(self.fallen.first()) else {
                return Outcome::Refused;
            };
            let (place, brackets) = (first.place.clone(), self.brackets.clone());
            return Outcome::Stuck(Stuck { config, place, last_end: first.last_end, brackets });
        };
        // Readings that end in different modes have never met.
        let mut best = graph.best_score(head);
        for other in self.resting.drain(..) {
            let score = graph.best_score(other.head);
            best = graph
                .scores
                .contest(best, score, Span { start: 0, end: last_end }, None)
                .unwrap_or(best);
        }
        won(probe, best, place)
    }

    /// Moves a pack of readings past the token at their place.
    fn step<G: Grammar>(
        &mut self,
        course: &mut impl Course<G, Place = P>,
        grammar: &mut G,
        probe: &mut Probe,
        pack: &mut Vec<Head>,
        mut place: P,
        last_end: usize,
    ) -> Result<(), Span> {
        let common = course.common_token(grammar, &mut place, pack);
        if let Some(found) = common.filter(|it| !probe.tables.is_classified(it.kind)) {
            let Forks { round, .. } = probe.forks().1;
            round.heads.clone_from(pack);
            let look = Look { found, place };
            match self.try_all(course, probe, &look, found.kind, last_end)? {
                true => self.go_on(
                    probe,
                    found.kind,
                    found.span,
                    last_end,
                    course.past(look, found.kind),
                ),
                false => self.fall(probe, pack, look, last_end),
            }
            pack.clear();
            return Ok(());
        }
        let common = common.map(|found| Look { found, place: place.clone() });
        let mut tries = self.tries(course, grammar, probe, pack, (&place, common), last_end)?;
        while let Some(Try { look, kind, pick, .. }) = tries.first() {
            let (look, kind, pick) = (look.clone(), *kind, *pick);
            let is_alike = |it: &mut Try<P>| {
                (it.kind, it.pick, it.look.found) == (kind, pick, look.found)
                    && course.are_same(&it.look.place, &look.place)
            };
            pack.extend(tries.extract_if(.., is_alike).map(|it| it.head));
            let Forks { graph, round, .. } = probe.forks().1;
            round.heads.clone_from(pack);
            if let Some(pick) = pick {
                let choice = graph.scores.choose(Choice {
                    token: look.found.kind,
                    start: Some(look.found.span.start),
                    pick,
                });
                round
                    .heads
                    .iter_mut()
                    .for_each(|it| it.score = graph.scores.join(it.score, choice));
            }
            match self.try_all(course, probe, &look, kind, last_end)? {
                true => self.go_on(probe, kind, look.found.span, last_end, course.past(look, kind)),
                // They fall once, and that was as the keyword.
                false if pick == Some(Pick::Name) => {}
                false => self.fall(probe, pack, look, last_end),
            }
            pack.clear();
        }
        Ok(())
    }

    /// Finds each reading's own token. The stacks under a head are parted if they may not agree on it.
    fn tries<G: Grammar>(
        &mut self,
        course: &mut impl Course<G, Place = P>,
        grammar: &mut G,
        probe: &mut Probe,
        pack: &mut Vec<Head>,
        (place, common): (&P, Option<Look<P>>),
        last_end: usize,
    ) -> Result<Vec<Try<P>>, Span> {
        let (tables, mut tries) = (probe.tables, Vec::new());
        pack.reverse();
        while let Some(head) = pack.pop() {
            let graph = &mut probe.forks().1.graph;
            let extent = graph.extent();
            graph.dissent = Dissent { first_own: graph.next_id().0, ..Dissent::default() };
            let look = match common
                .clone()
                .map_or_else(|| course.token(grammar, probe, head.config, place.clone()), Ok)
            {
                Ok(look) => look,
                Err(place) => {
                    self.resting.push(Reading { head, place, last_end });
                    continue;
                }
            };
            let kind = look.found.kind;
            let kinds = match tables.fallback(kind) {
                Some(name) if tables.is_forking(kind) => {
                    [Some((kind, Some(Pick::Keyword))), Some((name, Some(Pick::Name)))]
                }
                Some(name) if !probe.takes(head.config, kind) => [Some((name, None)), None],
                _ => [Some((kind, None)), None],
            };
            let graph = &mut probe.forks().1.graph;
            graph.shrink(extent);
            if graph.dissent.has_passed_joint && graph.dissent.is_partial {
                let size = graph.size();
                pack.extend(graph.split(head).into_iter().rev());
                self.allowance =
                    self.allowance.checked_sub(graph.size() - size).ok_or(look.found.span)?;
                continue;
            }
            for (kind, pick) in kinds.into_iter().flatten() {
                let kind =
                    if tables.is_guarded(kind) { course.guard(grammar, &look, kind) } else { kind };
                tries.push(Try { head, look: look.clone(), kind, pick });
            }
        }
        Ok(tries)
    }

    /// [`Self::take`], for a token that the course may hold back.
    fn try_all<G: Grammar>(
        &mut self,
        course: &mut impl Course<G, Place = P>,
        probe: &mut Probe,
        look: &Look<P>,
        kind: u32,
        last_end: usize,
    ) -> Result<bool, Span> {
        if let Some(number) = course.hold(look) {
            let Forks { graph, round, .. } = probe.forks().1;
            let held = graph.scores.hold(number);
            round.heads.iter_mut().for_each(|it| it.score = graph.scores.join(it.score, held));
        }
        self.take::<G>(probe, kind, look.found.span, last_end)
    }

    /// Gives the round's heads a token. Returns whether any took it.
    #[inline]
    fn take<G: Grammar>(
        &mut self,
        probe: &mut Probe,
        kind: u32,
        span: Span,
        last_end: usize,
    ) -> Result<bool, Span> {
        let (ground, Forks { graph, round, .. }) = probe.forks();
        let token = Token { kind, start: Some(span.start), last_end };
        round
            .run::<G>(graph, ground, token, &mut self.allowance, None)
            .map_err(|Exhausted| span)?;
        if graph.size() > MAX_SIZE { Err(span) } else { Ok(!round.heads.is_empty()) }
    }

    /// The round's heads have taken a token.
    #[inline]
    fn go_on(&mut self, probe: &mut Probe, kind: u32, span: Span, last_end: usize, place: P) {
        let tables = probe.tables;
        if tables.bracket(kind) != 0
            && self.brackets.last().is_none_or(|last| last.1.start < span.start)
        {
            self.brackets.push((kind, span));
        }
        self.is_under_way = true;
        let last_end = if span.is_empty() { last_end } else { span.end };
        let heads = &probe.forks().1.round.heads;
        for (&head, place) in heads.iter().zip(core::iter::repeat_n(place, heads.len())) {
            let readings =
                if head.config.state == ACCEPTED { &mut self.resting } else { &mut self.running };
            readings.push(Reading { head, place, last_end });
        }
    }

    /// None of these heads takes its token.
    #[inline]
    fn fall(
        &mut self,
        probe: &Probe,
        heads: &[Head],
        Look { found, place }: Look<P>,
        last_end: usize,
    ) {
        let distance = Some((found.span.start, !probe.tables.is_textless(found.kind)));
        if distance > self.furthest {
            self.fallen.clear();
            self.furthest = distance;
        }
        if distance == self.furthest {
            // The error names the first one's token, and text that is no token says least.
            let index = if found.kind == probe.tables.invalid { self.fallen.len() } else { 0 };
            for &head in heads.iter().rev() {
                self.fallen.insert(index, Reading { head, place: place.clone(), last_end });
            }
        }
    }
}

fn won<P>(probe: &mut Probe, score: Score, place: P) -> Outcome<P> {
    let Forks { graph, route, .. } = probe.forks().1;
    let unrolled = graph.scores.unroll(score, Moment::END);
    *route = Route::new(unrolled.choices);
    Outcome::Won { place, held: unrolled.held, ties: unrolled.ties }
}
