//! The input as a race sees it: from the built-in lexer, or from a row of tokens.

use alloc::collections::VecDeque;

use super::graph::Head;
use super::race::{Loss, Outcome, Patience, Race, Stuck};
use super::score::{Choice, Pick};
use crate::drivers::follow::{self, cross_plain_gap};
use crate::drivers::{Config, Feed, Grammar, Probe};
use crate::lexer::{Bookmark, Fault, Found, Lexer, Lexicon, Lookahead, Pending, Source};
use crate::tables::format::END;
use crate::text::Span;

/// A token, and the place in front of it.
#[derive(Clone)]
pub struct Look<P> {
    pub found: Found,
    pub place: P,
}

pub trait Course<G: Grammar> {
    /// A point in the input, with all that the lexer knows there.
    type Place: Clone;

    /// It is higher further on.
    fn progress(&self, place: &Self::Place) -> usize;

    fn are_same(&self, first: &Self::Place, second: &Self::Place) -> bool;

    /// The next token, if it is plain that all of these heads get the same. The place may move past skips.
    fn common_token(
        &mut self,
        grammar: &mut G,
        place: &mut Self::Place,
        heads: &[Head],
    ) -> Option<Found>;

    /// The next token of one reading, or else the place at which the input so far ends.
    fn token(
        &mut self,
        grammar: &mut G,
        probe: &mut Probe,
        config: Config,
        place: Self::Place,
    ) -> Result<Look<Self::Place>, Self::Place>;

    /// What the guards make of a token of this kind.
    fn guard(&mut self, grammar: &mut G, look: &Look<Self::Place>, kind: u32) -> u32;

    /// The place after a token that was taken as this kind.
    fn past(&mut self, look: Look<Self::Place>, kind: u32) -> Self::Place;

    /// If the token cannot be read again, keeps it and returns a number for it.
    fn hold(&mut self, _: &Look<Self::Place>) -> Option<usize> {
        None
    }

    /// Whether the parser can take over at this place.
    fn may_end_at(&self, _: &Self::Place) -> bool {
        true
    }
}

/// A place in either kind of source.
#[derive(Clone)]
pub enum Place {
    Text(Bookmark),
    /// So many tokens after that of the fork, less one.
    Ahead(usize),
}

/// A fork that the parser has come to.
#[derive(Clone, Copy)]
pub struct Opening {
    pub config: Config,
    /// Its token, which is classified, or else a soft keyword that may be this `name` too.
    pub kind: u32,
    pub name: Option<u32>,
    pub span: Span,
    pub standing: Standing,
    pub patience: Patience,
}

/// Where the source is.
#[derive(Clone, Copy)]
pub enum Standing {
    /// It has handed the token over.
    Past,
    Before(Found),
}

impl Opening {
    /// `past` gives the place after its token, taken as some kind.
    fn race<G: Grammar, C: Course<G>>(
        self,
        course: &mut C,
        grammar: &mut G,
        probe: &mut Probe,
        past: impl Fn(&mut C, u32) -> C::Place,
        locate: fn(C::Place) -> Place,
    ) -> Result<(), Loss> {
        let Self { config, kind, name, span, .. } = self;
        let mut race = Race::new(probe, self.patience);
        let choice = |pick| name.map(|_| Choice { token: kind, start: Some(span.start), pick });
        for (kind, pick) in [(kind, Pick::Keyword)].into_iter().chain(name.zip(Some(Pick::Name))) {
            race.enter_past::<G>(probe, config, (kind, span), choice(pick), past(course, kind))
                .map_err(Loss::Crowded)?;
        }
        match race.run(course, grammar, probe) {
            Outcome::Won { ties, .. } if ties.is_empty() => Ok(()),
            Outcome::Won { ties, .. } => Err(Loss::Tied(ties)),
            Outcome::Stuck(Stuck { config, place, last_end, brackets }) => {
                Err(Loss::Stuck(Stuck { config, place: locate(place), last_end, brackets }.into()))
            }
            Outcome::Crowded(span) => Err(Loss::Crowded(span)),
            Outcome::Open | Outcome::Refused => Err(Loss::Refused),
        }
    }
}

/// The lexer goes to a reading's place for each look, and back to its own afterwards.
pub struct TextCourse<'l, 'i, G: Lexicon<'i>> {
    pub lexer: &'l mut Lexer<'i, G>,
    pub tables: &'static crate::tables::Tables,
}

impl<'i, G: Grammar + Lexicon<'i>> TextCourse<'_, 'i, G> {
    pub fn race(
        &mut self,
        grammar: &mut G,
        probe: &mut Probe,
        opening: Opening,
    ) -> Result<(), Loss> {
        self.lexer.forget_bookmarks();
        let past = |course: &mut Self, kind| {
            let mut place = course.lexer.bookmark();
            let tables = course.tables;
            course.lexer.visit(&mut place, |lexer| match (opening.standing, tables.context) {
                (Standing::Before(found), _) => lexer.take(tables, found, kind),
                (Standing::Past, Some(context)) => lexer.go_past(context, kind, opening.span.end),
                (Standing::Past, None) => crate::drivers::unreachable(),
            });
            place
        };
        opening.race(self, grammar, probe, past, Place::Text)
    }
}

impl<'i, G: Grammar + Lexicon<'i>> Course<G> for TextCourse<'_, 'i, G> {
    type Place = Bookmark;

    fn progress(&self, place: &Bookmark) -> usize {
        place.offset()
    }

    fn are_same(&self, first: &Bookmark, second: &Bookmark) -> bool {
        self.lexer.are_same(first, second)
    }

    fn common_token(
        &mut self,
        grammar: &mut G,
        place: &mut Bookmark,
        heads: &[Head],
    ) -> Option<Found> {
        let tables = grammar.tables();
        let context = tables.context?;
        let states = || heads.iter().map(|head| head.config.state);
        let heard = states().fold(0, |heard, state| heard | context.state_alarms.get(state));
        if place.is_untouched()
            && let Some(found) = self.lexer.look_plainly(tables, place, heard)
        {
            return Some(found);
        }
        let is_plain = self.lexer.visit(place, |lexer| cross_plain_gap(lexer, tables, states()));
        is_plain.then(|| self.lexer.look_plainly(tables, place, 0))?
    }

    fn token(
        &mut self,
        grammar: &mut G,
        probe: &mut Probe,
        config: Config,
        mut place: Bookmark,
    ) -> Result<Look<Bookmark>, Bookmark> {
        let found = self
            .lexer
            .visit(&mut place, |lexer| follow::look(lexer, grammar, probe, config, &mut |_, _| {}));
        if found.kind == END && self.lexer.is_in_piece() {
            Err(place)
        } else {
            Ok(Look { found, place })
        }
    }

    fn guard(&mut self, grammar: &mut G, look: &Look<Bookmark>, kind: u32) -> u32 {
        grammar.guard(kind, &self.lexer.lookahead(look.found).payload)
    }

    fn past(&mut self, Look { found, mut place }: Look<Bookmark>, kind: u32) -> Bookmark {
        let tables = self.tables;
        self.lexer.visit(&mut place, |lexer| lexer.take(tables, found, kind));
        place
    }
}

/// A source that cannot go back, with the tokens that a race has taken from it ahead of the parser.
pub struct Buffered<G: Grammar, S> {
    source: S,
    ahead: VecDeque<Pending<G>>,
    /// Where the token in front of those ends.
    after: usize,
    /// That of the last token to leave the queue, if it was invalid.
    fault: Option<(Fault, Option<G::Error>)>,
}

impl<G: Grammar, S: Source<G>> Buffered<G, S> {
    pub fn new(source: S) -> Self {
        Self { source, ahead: VecDeque::new(), after: 0, fault: None }
    }

    fn found(&mut self, grammar: &mut G, index: usize) -> Found {
        while self.ahead.len() <= index {
            let token = self
                .source
                .next(grammar, self.ahead.back().map_or(self.after, |it| it.token.span.end));
            let (fault, cause) = if token.kind == grammar.tables().invalid {
                self.source.fault()
            } else {
                <_>::default()
            };
            self.ahead.push_back(Pending {
                fault,
                cause,
                ..Pending::new(token.kind, token.span, token.payload)
            });
        }
        let Lookahead { kind, span, .. } = self.ahead[index].token;
        Found::new(kind, span)
    }
}

// SAFETY: its tokens are those of its source.
unsafe impl<G: Grammar, S: Source<G>> Source<G> for Buffered<G, S> {
    #[inline(always)]
    fn next(&mut self, grammar: &mut G, after: usize) -> Lookahead<G::Payload> {
        let Some(Pending { token, fault, cause, .. }) = self.ahead.pop_front() else {
            return self.source.next(grammar, after);
        };
        self.fault = (token.kind == grammar.tables().invalid).then_some((fault, cause));
        token
    }

    fn fault(&mut self) -> (Fault, Option<G::Error>) {
        self.fault.take().unwrap_or_else(|| self.source.fault())
    }

    #[inline(always)]
    fn take_back(&mut self, payload: G::Payload) {
        self.source.take_back(payload);
    }
}

impl<G: Grammar, S: Source<G>> Feed<G> for Buffered<G, S> {
    fn race(&mut self, grammar: &mut G, probe: &mut Probe, opening: Opening) -> Result<(), Loss> {
        self.after = opening.span.end;
        opening.race(self, grammar, probe, |_, _| 0, Place::Ahead)
    }

    fn unread(&mut self, tokens: VecDeque<Pending<G>>) {
        tokens.into_iter().rev().for_each(|token| self.ahead.push_front(token));
    }

    fn token_at(&mut self, grammar: &mut G, _: &mut Probe, stuck: &Stuck<Place>) -> Pending<G> {
        let Place::Ahead(index) = stuck.place else { crate::drivers::unreachable() };
        self.found(grammar, index);
        self.ahead.remove(index).unwrap_or_else(|| crate::drivers::unreachable())
    }
}

impl<G: Grammar, S: Source<G>> Course<G> for Buffered<G, S> {
    type Place = usize;

    fn progress(&self, place: &usize) -> usize {
        *place
    }

    fn are_same(&self, first: &usize, second: &usize) -> bool {
        first == second
    }

    fn common_token(&mut self, grammar: &mut G, place: &mut usize, _: &[Head]) -> Option<Found> {
        Some(self.found(grammar, *place))
    }

    fn token(
        &mut self,
        grammar: &mut G,
        _: &mut Probe,
        _: Config,
        place: usize,
    ) -> Result<Look<usize>, usize> {
        Ok(Look { found: self.found(grammar, place), place })
    }

    fn guard(&mut self, grammar: &mut G, look: &Look<usize>, kind: u32) -> u32 {
        grammar.guard(kind, &self.ahead[look.place].token.payload)
    }

    fn past(&mut self, look: Look<usize>, _: u32) -> usize {
        look.place + 1
    }
}
