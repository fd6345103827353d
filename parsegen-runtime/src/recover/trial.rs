//! A parse of the input ahead, with any edits, that moves neither the parser nor its lexer.

use super::Recovery;
use super::ahead::{Ahead, Kinds, Next, Relexed, Spot};
use super::edit::{Change, Edit};
use super::margins::{Last, MarginId, Margins, Stance, indentation};
use crate::drivers::fork::{self, Moment};
use crate::drivers::{Config, Feed, Grammar, Probe, textless_before};
use crate::lexer::{Found, Gap};
use crate::session::Listener;
use crate::tables::Details;
use crate::tables::format::{BuiltIn, Driver, END, Insertion, Step, traits};
use crate::text::Span;

/// How far a trial looks into an open fork or a predictive parser's moves, to find a token's place on the stack.
const MAX_LOOK: usize = 200;
/// A rehearsal reads at most this many tokens to tell the readings of a fork apart.
const MAX_UNDECIDED: usize = 500;

pub struct Trial<'t, 'p> {
    pub probe: &'t mut Probe<'p>,
    pub ahead: &'t mut dyn Ahead,
    pub details: &'static Details,
    pub margins: Margins,
    /// Whether configs stay in the graph once their fork is decided, and so remember its choices.
    keeps_choices: bool,
}

/// Where a trial has got to. Any number can be alive at once.
#[derive(Clone, Copy)]
pub struct Place {
    pub config: Config,
    pub spot: Spot,
    /// How many tokens with text have been read or dropped to get here.
    pub index: usize,
    pub is_accepted: bool,
    /// How many lines have been strained, and the margin that the last token was at odds with.
    pub strain: usize,
    pub offended: Option<MarginId>,
    pub margin: Option<MarginId>,
    /// Where the last token with text starts.
    pub last_start: usize,
    /// How many symbols are on the stack, and what the last token was.
    height: usize,
    last: Last,
    /// The indentation of the line that it is on.
    width: usize,
    /// The indentation of a line whose first token was dropped. The next one stands in for that.
    inherited: Option<usize>,
}

/// Where a token stands on its line.
#[derive(Clone, Copy)]
enum Stand {
    Inside,
    First {
        width: usize,
    },
    /// The same, and `layout` has seen to its indentation.
    Laid {
        width: usize,
    },
}

impl<G: Grammar, L: Listener, S: Feed<G>> Recovery<'_, G, L, S> {
    /// Runs a trial from a config of the last probe: at the parser's place, or at one further on. Of the tokens
    /// of the user's own lexer it sees at most `horizon`.
    pub(super) fn try_ahead<T>(
        &mut self,
        config: Config,
        from: Option<&fork::Place>,
        horizon: usize,
        work: impl FnOnce(&mut Trial, Place) -> T,
    ) -> T {
        let details = self.session.machine.grammar.details();
        let Some(lexer) = self.input.source.editor() else {
            let skipped = if let Some(fork::Place::Ahead(index)) = from { index + 1 } else { 0 };
            let all = self.kinds(skipped + horizon).split_off(skipped);
            let (probe, ahead) = (&mut self.session.resume_probe(), &mut Kinds { all, next: 0 });
            return Trial::run(probe, ahead, details, config, work);
        };
        let cut_off = *lexer.cut_off();
        let real = match from {
            Some(fork::Place::Text(start)) => lexer.go_to(start.clone()),
            _ => lexer.bookmark(),
        };
        let (mut probe, grammar) = self.session.resume_probe_with_grammar();
        let mut ahead = Relexed::new(lexer, grammar);
        let result = Trial::run(&mut probe, &mut ahead, details, config, work);
        ahead.lexer.go_to(real);
        *ahead.lexer.cut_off() = cut_off;
        result
    }
}

impl Trial<'_, '_> {
    fn run<T>(
        probe: &mut Probe,
        ahead: &mut dyn Ahead,
        details: &'static Details,
        config: Config,
        work: impl FnOnce(&mut Trial, Place) -> T,
    ) -> T {
        let mut margins = Margins::default();
        let start = Place {
            config,
            spot: ahead.here(),
            index: 0,
            is_accepted: false,
            strain: 0,
            offended: None,
            margin: margins.of_stack(probe.stack, ahead.text()),
            last_start: 0,
            height: probe.stack.depth,
            last: Last::Other,
            width: 0,
            inherited: None,
        };
        work(&mut Trial { probe, ahead, details, margins, keeps_choices: false }, start)
    }

    #[inline]
    pub fn steps(&self) -> usize {
        self.probe.scratch.steps
    }

    /// Reads the next token with text, if it fits. There is none at the horizon.
    #[inline]
    pub fn read(&mut self, from: Place) -> Option<Place> {
        let (mut place, Next { found, kind, .. }) = self.approach(from)?;
        let stand = self.stand(from, place, found.span.start);
        self.shift(&mut place, kind, stand)?;
        self.ahead.take(found, kind);
        (place.is_accepted, place.last_start) = (kind == END, found.span.start);
        Some(Place { spot: self.ahead.here(), index: place.index + 1, ..place })
    }

    /// Takes the textless tokens that fit. Returns the token after them, in front of which the input then stands.
    #[inline]
    pub fn approach(&mut self, mut place: Place) -> Option<(Place, Next)> {
        if place.is_accepted {
            return None;
        }
        self.ahead.go_to(place.spot);
        loop {
            let next = self.ahead.peek(self.probe, place.config)?;
            if !self.probe.tables.is_textless(next.kind)
                || self.shift(&mut place, next.kind, Stand::Inside).is_none()
            {
                return Some((place, next));
            }
            self.ahead.take(next.found, next.kind);
        }
    }

    /// Makes a change, if what it inserts fits. [`Recovery::apply`] does the same to the parser.
    #[inline]
    pub fn edit(&mut self, from: Place, change: Change) -> Option<Place> {
        let mut place = from;
        if let Change::Append(kind) = change {
            self.give_textless(&mut place, kind, |_| Gap::EMPTY, |_, _| {})?;
            self.insert(&mut place, kind, Stand::Inside)?;
            self.ahead.go_to(from.spot);
            self.ahead.insert(kind);
            return Some(Place { spot: self.ahead.here(), ..place });
        }
        let found;
        (place, Next { found, .. }) = self.approach(from)?;
        let (start, is_textless) = (found.span.start, self.probe.tables.is_textless(found.kind));
        let span = Span { start, end: change.deleted().map_or(start, |it| it.end(found.span.end)) };
        if change.deleted().is_some() {
            let is_replaceable = !is_textless && !span.is_empty();
            if found.kind == END || change.inserted().is_some() && !is_replaceable {
                return None;
            }
            place.index += 1;
        }
        match change.inserted() {
            None => {
                if let Stand::First { width } = self.stand(from, place, start) {
                    place.inherited = Some(width);
                }
                self.ahead.drop(Found::new(found.kind, span));
            }
            Some(kind) if self.probe.tables.is_textless(kind) => return None,
            Some(kind) => {
                let give = |ahead: &mut dyn Ahead, it| ahead.put(it, Span::at(start));
                self.give_textless(&mut place, kind, |ahead| ahead.gap(), give)?;
                let stand = self.stand(from, place, start);
                self.insert(&mut place, kind, stand)?;
                self.ahead.put(kind, span);
            }
        }
        Some(Place { spot: self.ahead.here(), ..place })
    }

    /// Makes the edits again, and reads on until one reading is left. Returns a config that has its choices, and
    /// when the last edit was made.
    #[inline]
    pub fn rehearse(&mut self, mut place: Place, edits: &[Edit]) -> Option<(Config, Moment)> {
        self.keeps_choices = true;
        for edit in edits {
            while place.index < edit.index {
                place = self.read(place)?;
            }
            place = self.edit(place, edit.change)?;
        }
        let (edited, last) = (self.probe.now(), place.index + MAX_UNDECIDED);
        while !self.probe.is_decided(place.config)
            && let Some(next) = self.read(place).filter(|next| next.index <= last)
        {
            place = next;
        }
        Some((place.config, edited))
    }

    /// For a caller that sets a route from the configs that it gets.
    #[inline]
    pub fn keep_choices(&mut self) {
        self.keeps_choices = true;
    }

    /// Whether the two will treat the rest of the input alike.
    #[inline]
    pub fn are_same(&self, first: &Place, second: &Place) -> bool {
        (first.spot.offset, first.is_accepted) == (second.spot.offset, second.is_accepted)
            && self.probe.are_same(first.config, second.config)
            && self.ahead.are_same(first.spot, second.spot)
    }

    /// Gives the textless tokens that a gap calls for, in front of a token that the text lacks.
    #[inline]
    fn give_textless(
        &mut self,
        place: &mut Place,
        before: u32,
        gap: impl FnOnce(&dyn Ahead) -> Gap,
        give: impl Fn(&mut dyn Ahead, u32),
    ) -> Option<()> {
        let tables = self.probe.tables;
        let Some(context) = tables.context.filter(|_| !tables.is_textless(before)) else {
            return Some(());
        };
        let mut gap = gap(self.ahead);
        while let Some(kind) = textless_before(self.probe, place.config, gap, before) {
            self.shift(place, kind, Stand::Inside)?;
            give(self.ahead, kind);
            gap = gap.after(context, kind);
        }
        Some(())
    }

    /// For a token at this offset. Textless tokens have led from the one place to the other.
    #[inline]
    fn stand(&self, from: Place, to: Place, offset: usize) -> Stand {
        let has_layout = self.probe.tables.context.is_some_and(|context| context.has_layout);
        // A token that was inserted may have come first.
        let is_first = offset == 0 || from.spot.offset != offset;
        match indentation(self.ahead.text(), offset).filter(|_| is_first) {
            Some(width) if has_layout && from.config != to.config => Stand::Laid { width },
            Some(width) => Stand::First { width },
            None => from.inherited.map_or(Stand::Inside, |width| Stand::First { width }),
        }
    }

    /// A soft keyword is inserted only where it is one.
    #[inline]
    fn insert(&mut self, place: &mut Place, kind: u32, stand: Stand) -> Option<()> {
        if self.probe.tables.fallback(kind).is_some() {
            self.probe.read(place.config, kind)?;
        }
        self.shift(place, kind, stand)
    }

    /// Moves a place on by one token, but for its spot.
    #[inline]
    fn shift(&mut self, place: &mut Place, kind: u32, stand: Stand) -> Option<()> {
        let before = place.config;
        place.config = self.probe.read_softly(before, kind)?;
        (place.offended, place.inherited) = (None, None);
        let context = self.probe.tables.context;
        let opens_block = context.is_some_and(|context| context.is(kind, BuiltIn::Indent));
        if kind == END || self.ahead.text().is_empty() && !self.probe.tables.has_forks {
            return Some(());
        }
        let is_decided = self.probe.is_decided(place.config) && !self.keeps_choices;
        let limit = if is_decided { usize::MAX } else { MAX_LOOK };
        let Some(reading) = self.probe.first_reading(place.config, limit) else { return Some(()) };
        if is_decided {
            place.config = reading;
        }
        let (slot, has_reduced) = match self.probe.tables.driver {
            Driver::Lr => (reading.depth - 1, self.probe.popped(reading).state != before.state),
            Driver::Predictive => self.height_before(before, place.height, kind),
        };
        if let Stand::First { width } = stand {
            let follows = (slot == place.height).then_some(place.last);
            let is_held = !has_reduced && self.probe.tables.bracket(kind) == 0;
            // A name or a number is a part in its own right, also where no rule says so.
            let is_literal = self.probe.tables.has_trait(kind, traits::LITERAL);
            let count = if is_literal { self.symbols_read(reading.state) } else { 1 };
            let base = (slot + 1).saturating_sub(count);
            place.offended =
                self.margins.strain(place.margin, &Stance { slot, width, base, follows, is_held });
            place.strain += usize::from(place.offended.is_some());
        }
        // People keep the first line of a block apart from the last line of its head.
        if matches!(stand, Stand::Laid { width } if place.last == Last::Indent && width <= place.width)
        {
            place.strain += 1;
        }
        let width = match stand {
            Stand::First { width } | Stand::Laid { width } => Some(width),
            Stand::Inside => None,
        };
        place.margin = self.margins.shift(place.margin, slot, width);
        (place.height, place.width) = (slot + 1, width.unwrap_or(place.width));
        place.last = match self.details.insertion(kind) {
            _ if opens_block => Last::Indent,
            Insertion::Separator => Last::Separator,
            _ => Last::Other,
        };
        Some(())
    }

    /// LL: how many symbols are on the stack when a token that fits is read, and whether any were reduced first.
    #[inline]
    fn height_before(&mut self, mut config: Config, mut height: usize, kind: u32) -> (usize, bool) {
        let (tables, mut has_reduced) = (self.probe.tables, false);
        let is_keyword = tables.fallback(kind).is_none() || self.probe.read(config, kind).is_some();
        let kind = tables.fallback(kind).filter(|_| !is_keyword).unwrap_or(kind);
        for _ in 0..MAX_LOOK {
            let next = config.state + 1;
            match tables.step(config.state) {
                Step::Call(decision) => {
                    config = self.probe.pushed(config, next);
                    config.state = tables.choices.get(decision, kind);
                }
                Step::Jump(decision) => config.state = tables.choices.get(decision, kind),
                Step::Reduce(production) => {
                    has_reduced = true;
                    (config.state, height) =
                        (next, (height + 1).saturating_sub(tables.length(production)));
                }
                Step::Return => config = self.probe.popped(config),
                Step::Read(_) | Step::Accept | Step::Error => break,
            }
        }
        (height, has_reduced)
    }

    /// How many symbols of its production the parser has in this state, after a token. If that is not yet known,
    /// the most that it may be.
    #[inline]
    fn symbols_read(&self, mut state: u32) -> usize {
        let tables = self.probe.tables;
        if tables.driver == Driver::Lr {
            let dots = self.details.kernels.get(state).iter().skip(1).step_by(2);
            return dots.max().unwrap_or(1) as usize;
        }
        // The first reduction that reaches down to the token tells.
        let mut later = 0;
        for _ in 0..MAX_LOOK {
            match tables.step(state) {
                Step::Read(_) | Step::Call(_) => later += 1,
                Step::Reduce(id) if tables.length(id) > later => return tables.length(id) - later,
                Step::Reduce(id) => later = later + 1 - tables.length(id),
                Step::Jump(decision) => {
                    state = self.details.cheapest.get(decision);
                    continue;
                }
                Step::Return | Step::Accept | Step::Error => break,
            }
            state += 1;
        }
        1
    }
}
