//! A fork that is open in a push parser.
//!
//! Its race gets each token or piece of text in place of the parser, and holds the tokens that its
//! readings take. Once it is won, the parser is fed those of the winner.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::courses::{Held, PieceCourse, Spot, TokenCourse};
use super::{Push, abandoned};
use crate::drivers::fork::{Outcome, Patience, Race, Room, TextCourse};
use crate::drivers::{Config, Grammar, Probe, Start};
use crate::error::{ParseError, race};
use crate::lexer::{Gap, Lexer, Lexicon, Pending};
use crate::session::misled;
use crate::tables::format::END;
use crate::text::Span;

pub struct Open<G: Grammar> {
    race: Race<Spot>,
    held: Held<G>,
}

/// How much of a piece of text is left for the parser.
pub enum Piece {
    HasMore,
    IsUsedUp,
}

impl<G: Grammar> Open<G> {
    /// A config for all readings, and how many blocks the first has open.
    pub fn waiting(&self, probe: &mut Probe) -> Option<(Config, u16)> {
        self.race.waiting(probe).map(|(config, spot)| (config, spot.open_blocks))
    }
}

impl<G: Start<N>, const N: u32> Push<G, N> {
    /// Starts a race in front of the token at which the parser has stopped.
    pub(super) fn open_fork(&mut self) {
        let (probe, origin) = self.session.probe();
        let mut race = Race::new(&probe, Patience::None);
        race.enter(
            origin,
            Spot { bookmark: None, gap: None, open_blocks: self.open_blocks },
            probe.stack.last_end(),
        );
        self.open.put(Box::new(Open { race, held: Vec::new() }));
    }

    pub(super) fn race_over_token(
        &mut self,
        pending: Pending<G>,
    ) -> Result<(), ParseError<G::Error>> {
        let (kind, span, gap) = (pending.token.kind, pending.token.span, pending.gap);
        let mut open = self.open.take().filter(|_| self.is_sound).ok_or_else(|| abandoned(span))?;
        self.is_sound = false;
        let (Open { race, held }, tables) = (&mut *open, self.session.machine.tables());
        let checkpoint = race.checkpoint();
        race.places().for_each(|spot| {
            spot.gap = Some(if kind == END { Gap::at_end(spot.open_blocks) } else { gap })
        });
        let (mut probe, grammar) = self.session.resume_probe_with_grammar();
        let mut course = TokenCourse::new(tables, held, pending);
        match race.run(&mut course, grammar, &mut probe) {
            Outcome::Stuck(stuck) => {
                let mut culprit = course.into_culprit(&mut probe, &stuck);
                let error = self.session.dead_end(&stuck, &mut culprit);
                drop(culprit);
                race.go_back(checkpoint);
                self.keep_open(open);
                Err(error)
            }
            Outcome::Open => {
                self.after = span.end;
                self.keep_open(open);
                Ok(())
            }
            outcome => {
                if let (
                    Outcome::Won { place: Spot { bookmark: Some(bookmark), .. }, .. },
                    Some(pieces),
                ) = (&outcome, &mut self.pieces)
                {
                    pieces.go_to(bookmark.clone());
                }
                self.close(*open, outcome, span)
            }
        }
    }

    /// Afterwards the lexer is at the place of the winner, or else of the first reading.
    pub(super) fn race_over_piece<'i>(
        &mut self,
        lexer: &mut Lexer<'i, G>,
        origin: usize,
    ) -> Result<Piece, ParseError<G::Error>>
    where
        G: Lexicon<'i>,
    {
        let mut open = self.open.take().ok_or_else(|| abandoned(Span::at(origin)))?;
        self.is_sound = false;
        let (Open { race, held }, tables) = (&mut *open, self.session.machine.tables());
        for spot in race.places() {
            match &mut spot.bookmark {
                Some(bookmark) => bookmark.turn_page(),
                None => spot.bookmark = Some(lexer.bookmark()),
            }
        }
        let (mut probe, grammar) = self.session.resume_probe_with_grammar();
        let mut course = PieceCourse { text: TextCourse { lexer, tables }, origin, held };
        let result = match race.run(&mut course, grammar, &mut probe) {
            Outcome::Open => Ok(Piece::IsUsedUp),
            Outcome::Stuck(stuck) => {
                let mut culprit = course.culprit(grammar, &mut probe, &stuck);
                race.revive();
                Err(self.session.dead_end(&stuck, &mut culprit))
            }
            outcome => {
                if let Outcome::Won { place: Spot { bookmark: Some(bookmark), .. }, .. } = &outcome
                {
                    lexer.go_to(bookmark.clone());
                }
                return self.close(*open, outcome, Span::at(origin)).map(|()| Piece::HasMore);
            }
        };
        if let Some(bookmark) = race.places().next().and_then(|spot| spot.bookmark.clone()) {
            lexer.go_to(bookmark);
        }
        self.keep_open(open);
        result
    }

    fn keep_open(&mut self, open: Box<Open<G>>) {
        self.open.put(open);
        self.is_sound = true;
    }

    /// Feeds the parser the winner's tokens. If there is no clear winner, the parse has failed for good.
    fn close(
        &mut self,
        Open { mut held, .. }: Open<G>,
        outcome: Outcome<Spot>,
        span: Span,
    ) -> Result<(), ParseError<G::Error>> {
        let outcome = match outcome {
            Outcome::Won { ties, .. } if !ties.is_empty() => {
                let (mut probe, grammar) = self.session.resume_probe_with_grammar();
                Err(race::of_tie(&mut probe, grammar.details(), &ties[0]).into())
            }
            Outcome::Won { held: numbers, .. } => {
                self.is_sound = true;
                // Their textless tokens are among them.
                let mut tokens = numbers.into_iter().filter_map(|number| held[number].take());
                tokens.try_for_each(|token| self.feed(Pending { gap: Gap::default(), ..token }))
            }
            Outcome::Crowded(span) => Err(race::of_crowd(span).into()),
            Outcome::Open | Outcome::Stuck(_) | Outcome::Refused => Err(misled(span)),
        };
        self.is_sound &= outcome.is_ok();
        // Before an error is on its way out, since a token may panic when it is dropped.
        drop(held);
        outcome
    }
}
