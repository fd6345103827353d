//! Chooses between the ordinary match at an offset and its *rivals*: the lexemes that match only on
//! a condition.
//!
//! Each rival has an automaton of its own, which runs only if its first byte and its condition say
//! so. A rival that does not count thus leaves no trace, and no scan is longer for its sake.

use super::diagnose::diagnose;
use super::longest::{Purpose, longest_match};
use super::{Fault, Lexer, Lexicon, Scanned};
use crate::tables::format::{alarms, traits};
use crate::tables::{Context, Tables};
use crate::text::Text;

impl<'i, G: Lexicon<'i>> Lexer<'i, G> {
    /// The alarms of the rivals that may start here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rival_alarms(&self, context: &Context) -> u32 {
        match self.text.bytes().get(self.between.at) {
            Some(&byte) if context.rival_modes.len() > 0 => {
                context.set_off(self.modes.current(), byte) & !(alarms::GAP | alarms::NEAR)
            }
            _ => 0,
        }
    }

    /// The rivals of the current mode that may start here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rivals(&self, context: &'static Context) -> impl Iterator<Item = u32> + use<G> {
        let (set_off, mode) = (self.rival_alarms(context), self.modes.current());
        let (mut bits, count) = (set_off >> alarms::RIVAL_SHIFT, context.rival_modes.len());
        let mut shared = (0..count).filter(move |&it| set_off & alarms::rival(it) != 0);
        let all = core::iter::from_fn(move || match bits.trailing_zeros() {
            u32::BITS => None,
            _ if count > alarms::RIVAL_BITS => shared.next(),
            rival => {
                bits &= bits - 1;
                Some(rival)
            }
        });
        all.filter(move |&it| context.rival_modes.get(it) == mode)
    }

    /// Whether each token that may win here passes a test.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn are_all(
        &self,
        tables: &Tables,
        ordinary: Option<Scanned>,
        test: impl Fn(u32) -> bool,
    ) -> bool {
        let Some(context) = tables.context else { return false };
        // The token of a rival that is not contextual is not at hand.
        let is_fine = |token| token != 0 && test(token);
        ordinary.and_then(|it| tables.dfa.token_of(tables, it.outcome)).is_none_or(&test)
            && self.rivals(context).all(|rival| is_fine(context.rival_tokens.get(rival)))
    }

    /// The lexeme that wins here, if the parser can take just the tokens that `can_take` says.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn choose(
        &mut self,
        tables: &Tables,
        ordinary: Option<Scanned>,
        mut can_take: impl FnMut(u32) -> bool,
    ) -> Option<Scanned> {
        let Some(context) = tables.context else { return ordinary };
        let order = |it: Scanned| (it.end, context.ranks.get(it.outcome));
        let (mut best, mut contextual): (_, Option<Scanned>) = (ordinary, None);
        for rival in self.rivals(context) {
            let token = context.rival_tokens.get(rival);
            if token != 0 && !can_take(token) {
                continue;
            }
            let Some(found) = self.rival_match(tables, context, rival) else { continue };
            let leader = if token != 0 { &mut contextual } else { &mut best };
            if leader.is_none_or(|leader| order(leader) < order(found)) {
                *leader = Some(found);
            }
        }
        match (best, contextual) {
            (Some(best), Some(contextual)) if best.end == contextual.end => {
                let is_outranked = order(contextual) < order(best);
                Some(if is_outranked {
                    self.runner_up(tables, best, contextual, &mut can_take)
                } else {
                    contextual
                })
            }
            (Some(best), Some(contextual)) if best.end > contextual.end => Some(best),
            _ => contextual.or(best),
        }
    }

    /// `best` outranks a contextual match of its length, which still beats each token that the parser
    /// cannot take. Some lexeme between the two may then win.
    #[inline(never)]
    fn runner_up(
        &mut self,
        tables: &Tables,
        best: Scanned,
        contextual: Scanned,
        can_take: &mut dyn FnMut(u32) -> bool,
    ) -> Scanned {
        let (Some(context), dfa) = (tables.context, &tables.dfa) else { return best };
        let mut counts = |outcome| dfa.token_of(tables, outcome).is_none_or(&mut *can_take);
        if counts(best.outcome) {
            return best;
        }
        let mut winner = contextual;
        if context.highest_runner_up <= context.ranks.get(winner.outcome) {
            return winner;
        }
        let mut offer = |outcome| {
            if context.ranks.get(outcome) > context.ranks.get(winner.outcome) && counts(outcome) {
                winner.outcome = outcome;
            }
        };
        let (bytes, first) = (&self.text.bytes()[..best.end], dfa.starts.get(self.modes.current()));
        let step = |&(state, at): &(u32, usize)| dfa.step(state, bytes, at);
        let last = core::iter::successors(Some((first, best.start)), step).last();
        if let Some((state, _)) = last.filter(|last| last.1 == best.end) {
            context.matches.get(state).iter().for_each(&mut offer);
        }
        for rival in self.rivals(context).filter(|&it| context.rival_tokens.get(it) == 0) {
            let found = self.rival_match(tables, context, rival);
            found
                .filter(|found| found.end == best.end)
                .into_iter()
                .for_each(|it| offer(it.outcome));
        }
        winner
    }

    /// A rival's match, if the text around it lets it count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rival_match(&mut self, tables: &Tables, context: &Context, rival: u32) -> Option<Scanned> {
        if context.rival_line_starts.get(rival) != 0 && !self.is_in_first_column() {
            return None;
        }
        let automaton = tables.dfa.mode_count() + rival;
        let found = self.scan_rival(tables, automaton)?;
        let veto = context.rival_vetoes.get(rival);
        let is_vetoed = veto != 0 && self.is_vetoed(tables, automaton, veto, found);
        (!is_vetoed).then_some(found)
    }

    /// Not inlined, so that all who ask share one copy of the code.
    #[inline(never)]
    fn scan_rival(&mut self, tables: &Tables, automaton: u32) -> Option<Scanned> {
        self.complete(tables, automaton, G::scan_rival(self.visible, automaton, self.between.at))
    }

    /// The lexer may come back to the text that either scan covers, so both leave a memo.
    #[inline(never)]
    fn is_vetoed(&mut self, tables: &Tables, automaton: u32, veto: u32, found: Scanned) -> bool {
        let (dfa, bytes, memo) = (&tables.dfa, self.text.bytes(), &mut self.memo);
        let is_vetoed =
            longest_match(dfa, bytes, (veto, found.end), Purpose::Looking, memo).is_some();
        if is_vetoed {
            longest_match(dfa, bytes, (automaton, found.start), Purpose::Looking, memo);
        }
        self.hide_while_memo_lasts();
        is_vetoed
    }

    /// Nothing matches here. Says why, and returns where the faulty text ends.
    #[cold]
    pub(super) fn diagnose(&mut self, tables: &Tables) -> usize {
        let (bytes, start) = (self.text.bytes(), self.between.at);
        let end;
        (self.fault, end) = diagnose(tables, bytes, self.modes.current(), start);
        let Some(context) = tables.context.filter(|_| matches!(self.fault, Fault::Unknown)) else {
            return end;
        };
        let automata = |lexer: &Self| lexer.rivals(context).map(|it| tables.dfa.mode_count() + it);
        if automata(self).any(|automaton| self.scan_rival(tables, automaton).is_some()) {
            return end;
        }
        let mut faults = automata(self).map(|automaton| diagnose(tables, bytes, automaton, start));
        let Some((fault, end)) = faults.find(|it| !matches!(it.0, Fault::Unknown)) else {
            return end;
        };
        self.fault = fault;
        end
    }

    /// The contextual token that an error should name, in place of one that starts here, ends at `end`
    /// and does not fit. A pattern is named only for text that is no token: one such as `.+` would
    /// else get the blame for everything.
    #[cold]
    pub(super) fn misplaced(&mut self, tables: &Tables, kind: u32, end: usize) -> Option<Scanned> {
        let context = tables.context?;
        let is_unknown = kind == tables.invalid && matches!(self.fault, Fault::Unknown);
        let mut best: Option<Scanned> = None;
        for rival in self.rivals(context) {
            let token = context.rival_tokens.get(rival);
            let is_literal = kind != tables.invalid && tables.has_trait(token, traits::LITERAL);
            if token != 0
                && (is_unknown || is_literal)
                && let Some(found) = self.rival_match(tables, context, rival)
                && (is_unknown || found.end > end)
                && best.is_none_or(|best| best.end < found.end)
            {
                best = Some(found);
            }
        }
        best
    }
}
