//! What a push parser has been fed, as a race sees it: one token, or one piece of text.

use alloc::vec::Vec;

use super::blocks_after;
use crate::drivers::fork::{Course, Head, Look, Stuck, TextCourse};
use crate::drivers::{Config, Follow, Grammar, Probe, textless_before, unreachable};
use crate::lexer::{Bookmark, Found, Gap, Lexicon, Payload, Pending};
use crate::tables::Tables;
use crate::text::Span;

/// The tokens that some reading has tried, by their numbers.
pub type Held<G> = Vec<Option<Pending<G>>>;

/// A reading's place, which lasts from one call to the next.
#[derive(Clone, PartialEq, Eq)]
pub struct Spot {
    /// `None` if it has read no text, and so is where the parser's own lexer is.
    pub bookmark: Option<Bookmark>,
    /// What is left of the gap before the token that is being fed. `None` once that is taken.
    pub gap: Option<Gap>,
    pub open_blocks: u16,
}

pub struct TokenCourse<'h, G: Grammar> {
    tables: &'static Tables,
    held: &'h mut Held<G>,
    /// The token, and its number.
    found: Found,
    number: usize,
}

impl<'h, G: Grammar> TokenCourse<'h, G> {
    pub fn new(tables: &'static Tables, held: &'h mut Held<G>, pending: Pending<G>) -> Self {
        let (found, number) = (Found::new(pending.token.kind, pending.token.span), held.len());
        held.push(Some(pending));
        Self { tables, held, found, number }
    }

    /// The token at which all readings fell. The course holds nothing afterwards.
    pub fn into_culprit(self, probe: &mut Probe, stuck: &Stuck<Spot>) -> Pending<G> {
        let gap = stuck.place.gap.unwrap_or_default();
        let found = self.next(probe, stuck.config, gap);
        let token = self.held.drain(self.number..).next().flatten();
        Pending { gap, ..token.filter(|_| found == self.found).unwrap_or_else(|| textless(found)) }
    }

    fn next(&self, probe: &mut Probe, config: Config, gap: Gap) -> Found {
        let Found { kind, span, .. } = self.found;
        textless_before(probe, config, gap, kind)
            .map_or(self.found, |it| Found::new(it, Span::at(span.start)))
    }
}

fn textless<G: Grammar>(found: Found) -> Pending<G> {
    Pending::new(found.kind, found.span, G::Payload::none())
}

impl<G: Grammar> Course<G> for TokenCourse<'_, G> {
    type Place = Spot;

    fn progress(&self, spot: &Spot) -> usize {
        spot.gap.is_none().into()
    }

    fn are_same(&self, first: &Spot, second: &Spot) -> bool {
        first == second
    }

    fn common_token(&mut self, _: &mut G, spot: &mut Spot, _: &[Head]) -> Option<Found> {
        (spot.gap.is_some() && self.tables.context.is_none()).then_some(self.found)
    }

    fn token(
        &mut self,
        _: &mut G,
        probe: &mut Probe,
        config: Config,
        place: Spot,
    ) -> Result<Look<Spot>, Spot> {
        match place.gap {
            Some(gap) => Ok(Look { found: self.next(probe, config, gap), place }),
            None => Err(place),
        }
    }

    fn guard(&mut self, grammar: &mut G, _: &Look<Spot>, kind: u32) -> u32 {
        self.held[self.number].as_ref().map_or(kind, |it| grammar.guard(kind, &it.token.payload))
    }

    fn past(&mut self, Look { found, place }: Look<Spot>, kind: u32) -> Spot {
        let gap = place.gap.zip(self.tables.context).filter(|_| found != self.found);
        let open_blocks = blocks_after(self.tables, place.open_blocks, kind);
        Spot { gap: gap.map(|(gap, context)| gap.after(context, kind)), open_blocks, ..place }
    }

    fn hold(&mut self, look: &Look<Spot>) -> Option<usize> {
        if look.found == self.found {
            return Some(self.number);
        }
        self.held.push(Some(textless(look.found)));
        Some(self.held.len() - 1)
    }

    fn may_end_at(&self, spot: &Spot) -> bool {
        spot.gap.is_none()
    }
}

/// Its tokens have their offsets in the whole text, and those of the lexer count from `origin`.
pub struct PieceCourse<'c, 'i, G: Grammar + Lexicon<'i>> {
    pub text: TextCourse<'c, 'i, G>,
    pub origin: usize,
    pub held: &'c mut Held<G>,
}

impl<'i, G: Grammar + Lexicon<'i>> PieceCourse<'_, 'i, G> {
    /// The token at which all readings fell, by the name that an error should give it.
    pub fn culprit(
        &mut self,
        grammar: &mut G,
        probe: &mut Probe,
        stuck: &Stuck<Spot>,
    ) -> Pending<G> {
        let pending = self.text.lexer.visit(&mut stuck.place.in_text().clone(), |lexer| {
            let found = lexer.peek(grammar, probe, stuck.config, &mut |_, _| {});
            lexer.pending(probe.tables, found)
        });
        pending.moved(self.origin)
    }

    fn pending(&mut self, look: &Look<Spot>) -> Pending<G> {
        let (Look { found, mut place }, tables) = (self.inner(look.clone()), self.text.tables);
        self.text.lexer.visit(&mut place, |lexer| lexer.pending(tables, found)).moved(self.origin)
    }

    fn inner(&self, Look { mut found, place }: Look<Spot>) -> Look<Bookmark> {
        found.span =
            Span { start: found.span.start - self.origin, end: found.span.end - self.origin };
        Look { found, place: place.bookmark.unwrap_or_else(|| unreachable()) }
    }

    fn outer(&self, mut found: Found) -> Found {
        found.span =
            Span { start: found.span.start + self.origin, end: found.span.end + self.origin };
        found
    }
}

impl Spot {
    fn in_text(&self) -> &Bookmark {
        self.bookmark.as_ref().unwrap_or_else(|| unreachable())
    }

    fn at(bookmark: Bookmark, open_blocks: u16) -> Self {
        Self { bookmark: Some(bookmark), gap: None, open_blocks }
    }
}

impl<'i, G: Grammar + Lexicon<'i>> Course<G> for PieceCourse<'_, 'i, G> {
    type Place = Spot;

    fn progress(&self, spot: &Spot) -> usize {
        spot.in_text().offset()
    }

    fn are_same(&self, first: &Spot, second: &Spot) -> bool {
        self.text.are_same(first.in_text(), second.in_text())
    }

    fn common_token(&mut self, grammar: &mut G, spot: &mut Spot, heads: &[Head]) -> Option<Found> {
        self.text
            .common_token(grammar, spot.bookmark.as_mut()?, heads)
            .map(|found| self.outer(found))
    }

    fn token(
        &mut self,
        grammar: &mut G,
        probe: &mut Probe,
        config: Config,
        spot: Spot,
    ) -> Result<Look<Spot>, Spot> {
        match self.text.token(grammar, probe, config, spot.in_text().clone()) {
            Ok(Look { found, place }) => {
                Ok(Look { found: self.outer(found), place: Spot::at(place, spot.open_blocks) })
            }
            Err(place) => Err(Spot::at(place, spot.open_blocks)),
        }
    }

    fn guard(&mut self, grammar: &mut G, look: &Look<Spot>, kind: u32) -> u32 {
        self.text.guard(grammar, &self.inner(look.clone()), kind)
    }

    fn past(&mut self, look: Look<Spot>, kind: u32) -> Spot {
        let open_blocks = blocks_after(self.text.tables, look.place.open_blocks, kind);
        Spot::at(self.text.past(self.inner(look), kind), open_blocks)
    }

    fn hold(&mut self, look: &Look<Spot>) -> Option<usize> {
        let pending = self.pending(look);
        self.held.push(Some(pending));
        Some(self.held.len() - 1)
    }
}
