//! Makes one decision for each *frame*: the points that a call has passed and not yet reduced.
//!
//! A frame is the top of the LR parser's stack, but known while the plan is made. A reduction pops
//! it, so a left-recursive rule comes back to a frame that it had before, and that closes the loop.

use super::points::{Exit, Move, Point, PointId, Points};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId, Symbol, TokenId, TokenSet};
use crate::ll::{DecisionId, Step};
use crate::lr::{self, StateId};
use crate::util::{Id, Map, Set, ids};

const MAX_STEPS: usize = 20_000_000;
/// What a branch costs, in the steps that [`Points`] counts.
const BRANCH_STEPS: usize = 60;

/// A decision, before it is merged with others. That of entry number *n* comes *n*th.
#[derive(Clone, Debug)]
pub struct Draft {
    pub rule: RuleId,
    /// Whether it starts a call of its rule.
    pub is_call: bool,
    pub choices: Vec<Choice>,
    pub forbidden: Vec<TokenId>,
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub steps: Vec<Step>,
    /// The tokens on which it is taken.
    pub guard: TokenSet,
    /// Whether it may as well be taken on every token that has no choice and is not forbidden.
    pub is_default: bool,
}

type Outcome<T> = Result<T, Box<Diagnostic>>;

pub fn drafts(grammar: &Grammar, guide: &lr::Table) -> Outcome<Vec<Draft>> {
    let points = Points::new(grammar, guide);
    let mut drafter =
        Drafter { grammar, guide, points, frames: Set::default(), pending: Vec::new() };
    for state in ids::<StateId>(grammar.entries.len()) {
        let kernel = guide.automaton.states[state].kernel.clone();
        let start = drafter.points.intern(Point { state, kernel, goal: None });
        drafter.frame(None, start)?;
    }
    // Depth first, so as to meet an endless frame before its many shorter kin.
    let mut drafts = Vec::new();
    while let Some(id) = drafter.pending.pop() {
        drafts.push((id, drafter.draft(id)?));
        if drafter.points.steps > MAX_STEPS {
            let title = "this grammar is too large to rewrite for LL(1)";
            return Err(Diagnostic::error(grammar.place(), title).help(USE_IELR).into());
        }
    }
    drafts.sort_by_key(|draft| draft.0);
    Ok(drafts.into_iter().map(|draft| draft.1).collect())
}

const USE_IELR: &str = "use `ielr`, which takes the grammar as it is";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    below: Option<DecisionId>,
    top: PointId,
    bottom: PointId,
}

struct Drafter<'a> {
    grammar: &'a Grammar,
    guide: &'a lr::Table,
    points: Points<'a>,
    /// Numbered as their decisions.
    frames: Set<Frame>,
    pending: Vec<DecisionId>,
}

impl Drafter<'_> {
    fn draft(&mut self, id: DecisionId) -> Outcome<Draft> {
        let Frame { below, top, bottom } = self.frames[id.index()];
        let Point { goal, kernel, .. } = self.points.get(bottom);
        let rule = goal.unwrap_or_else(|| self.points.exit(kernel[0]).1);
        let is_call = goal.is_some() && below.is_none();
        let state = self.points.get(top).state;
        let may_return = goal.is_some()
            && below.is_some_and(|below| self.frames[below.index()].below.is_none())
            && self.guide.automaton.accessing_symbol(state) == Some(Symbol::Rule(rule));

        let mut guards: Map<Vec<Step>, TokenSet> = Map::default();
        for (&(step, exit), tokens) in self.points.moves(top).iter() {
            let steps = match exit.filter(|_| below.is_some()) {
                Some(exit) => self.finish(id, exit)?,
                None => self.steps(id, step)?,
            };
            guards.entry(steps).or_insert_with(|| self.grammar.no_tokens()).union_with(tokens);
            self.points.steps += BRANCH_STEPS;
        }
        let row = &self.guide.rows[state];
        let mut reduced = self.grammar.no_tokens();
        row.reductions.iter().for_each(|each| _ = reduced.union_with(&each.lookahead));
        if may_return {
            let mut others = row.reads.clone();
            others.union_with(&reduced);
            others.subtract(&self.points.own_tokens(top));
            guards.insert(Vec::new(), others);
        }
        let default = if may_return {
            Some(guards.len() - 1)
        } else {
            guards.values().rposition(|guard| guard.intersects(&reduced))
        };
        let choice =
            |(index, (steps, guard))| Choice { steps, guard, is_default: Some(index) == default };
        let mut choices = guards.into_iter().enumerate().map(choice).collect::<Vec<_>>();
        choices.sort_by_key(|choice| choice.is_default);
        Ok(Draft { rule, is_call, choices, forbidden: row.forbidden.iter().collect::<Vec<_>>() })
    }

    fn steps(&mut self, id: DecisionId, step: Move) -> Outcome<Vec<Step>> {
        let top = self.frames[id.index()].top;
        let (first, next) = match step {
            Move::Accept => (Step::Read(TokenId::END), None),
            Move::Read(token) => {
                let next = self.points.after(top, Symbol::Token(token));
                (Step::Read(token), Some(self.frame(Some(id), next)?))
            }
            Move::Reduce(reduced) => {
                let production = &self.grammar.productions[reduced];
                (
                    Step::Reduce(reduced),
                    self.reduce(id, (production.symbols.len(), production.rule))?,
                )
            }
            Move::Call(rule) => {
                let state = self.points.get(top).state;
                let start =
                    self.points.intern(Point { state, kernel: Vec::new(), goal: Some(rule) });
                let next = self.points.after_call(top, rule);
                (Step::Decide(self.frame(None, start)?), Some(self.frame(Some(id), next)?))
            }
        };
        Ok([first].into_iter().chain(next.map(Step::Decide)).collect())
    }

    /// Makes a call of the rest of the productions that end by `exit`. The frame then grows no
    /// further, however they nest.
    fn finish(&mut self, id: DecisionId, exit: Exit) -> Outcome<Vec<Step>> {
        let rest = self.points.ending_by(self.frames[id.index()].top, exit);
        let decisions = [Some(self.frame(None, rest)?), self.reduce(id, exit)?];
        Ok(decisions.into_iter().flatten().map(Step::Decide).collect())
    }

    /// The frame after a reduction. There is none if the reduction ends the call.
    fn reduce(&mut self, mut id: DecisionId, (length, rule): Exit) -> Outcome<Option<DecisionId>> {
        for _ in 0..length {
            let Some(below) = self.frames[id.index()].below else { return Ok(None) };
            id = below;
        }
        let next = self.points.after(self.frames[id.index()].top, Symbol::Rule(rule));
        self.frame(Some(id), next).map(Some)
    }

    fn frame(&mut self, below: Option<DecisionId>, top: PointId) -> Outcome<DecisionId> {
        let bottom = below.map_or(top, |below| self.frames[below.index()].bottom);
        let (index, is_new) = self.frames.insert_full(Frame { below, top, bottom });
        if is_new {
            self.pending.push(DecisionId::new(index));
            // Moves depend on the point alone, so what led back to it once will do so for ever.
            // Only productions that go side by side can do that.
            if self.points.get(top).kernel.len() > 1 {
                let under = |frame: &Frame| frame.below.map(|below| self.frames[below.index()]);
                let frames = std::iter::successors(Some(self.frames[index]), under);
                if frames.skip(1).any(|frame| frame.top == top && frame.below.is_some()) {
                    return Err(self.endless(top).into());
                }
            }
        }
        Ok(DecisionId::new(index))
    }

    fn endless(&self, point: PointId) -> Diagnostic {
        let (grammar, kernel) = (self.grammar, &self.points.get(point).kernel);
        let is_rival = |&&item: &&lr::ItemId| self.points.exit(item) != self.points.exit(kernel[0]);
        let rival = *kernel.iter().find(is_rival).unwrap_or(&kernel[1]);
        let [one, other] = [kernel[0], rival].map(|item| {
            let items = &self.guide.automaton.items;
            let (before, after) = items.split(grammar, item);
            let production = &grammar.productions[items.production[item]];
            let words = |row: &[Symbol]| row.iter().map(|&it| grammar.name(it)).collect::<Vec<_>>();
            let row = [words(before), vec!["•"], words(after)].concat().join(" ");
            (production.place, format!("{}: {row}", grammar.rules[production.rule].name))
        });
        Diagnostic::error(
            one.0,
            "no rewriting makes this LL(1): alternatives start alike to any depth",
        )
        .note(format!(
            "the text up to • can belong to either of these:\n    {}\n    {}",
            one.1, other.1
        ))
        .note("the same doubt can arise inside them again and again, before the first is resolved")
        .help("let them share one rule for the part that is alike")
        .help(format!("or {USE_IELR}"))
    }
}
