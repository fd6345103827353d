//! An LR table in which a chain of passes takes one move or none.
//!
//! Take a ladder of operators:
//!
//! ```text
//! sum → sum "+" product | product      product → product "*" atom | atom      atom → NUM | …
//! ```
//!
//! After `NUM` the parser must reduce to `atom` and then to `product`, whatever follows. So the shift
//! of `NUM` leads straight to the state after `product`. There the token decides: `*` is shifted, and
//! `+` *climbs* on to `sum`, and in a longer ladder through all the levels up to its own. Where a climb
//! ends depends only on the token and on the state below, so the token's cell names a lane of gotos
//! that lead from each such state to the end.

use parsegen_core::grammar::{Grammar, Production, ProductionId, RuleId, TokenId};
use parsegen_core::lr::{Automaton, Row, StateId};
use parsegen_core::util::{Id, Map, Set};
use parsegen_runtime::__private::Cell;
use parsegen_runtime::__private::format::Action;

use super::lanes::{Gotos, Lanes};
use super::{Goto, PackedExpress};
use crate::pack::lr::{default_action, other_actions};
use crate::pack::matrix::Matrix;

/// The most passes that one move stands for. A longer chain takes several.
const MAX_CLIMB: usize = 40;
/// After working out this many gotos for climbs, the rest go level by level.
const MAX_CLIMBING_GOTOS: usize = 500_000;

pub fn pack(grammar: &Grammar, automaton: &Automaton, rows: &[Row]) -> PackedExpress {
    let mut packer = Packer::new(grammar, automaton, rows);
    // One more column, for text that is no token.
    let mut cells = Matrix::fast(rows.len(), grammar.tokens.len() + 1);
    automaton.state_ids().for_each(|state| packer.push_row(&mut cells, state));

    let lanes: Vec<u32> = grammar.productions.iter().map(|it| packer.rule_lanes[it.rule]).collect();
    let goto = |(gotos, &lane): (&Gotos, &u32)| match gotos.first() {
        Some(&(_, first)) if gotos.iter().all(|goto| goto.1 == first) => Goto::To(first.0),
        _ => Goto::ByLane(lane),
    };
    PackedExpress {
        bytes: super::write(rows.len(), &cells, &packer.lanes.targets, &lanes),
        gotos: packer.gotos.iter().zip(&packer.rule_lanes).map(goto).collect(),
    }
}

/// Tokens of one class climb alike: in each state, all cause the same pass or none.
type ClassId = usize;

struct Packer<'p> {
    grammar: &'p Grammar,
    automaton: &'p Automaton,
    rows: &'p [Row],
    /// For each production that is a pass, its rule.
    passes: Vec<Option<RuleId>>,
    /// For each state that passes whatever the token is, the rule that it passes to.
    forced: Vec<Option<RuleId>>,
    /// For each rule, its gotos past the forced passes, and their lane.
    gotos: Vec<Gotos>,
    rule_lanes: Vec<u32>,
    lanes: Lanes,
    /// The class of each token, and for each class the passes that it causes.
    class_of: Vec<ClassId>,
    classes: Vec<Map<StateId, RuleId>>,
    /// The climbs from a rule on a class of tokens, and the lanes of those that have one.
    climbs: Map<(RuleId, ClassId), Gotos>,
    climb_lanes: Map<(RuleId, ClassId), u32>,
    /// For each class, the lanes of its climbs. Those from different rules mostly end alike.
    class_lanes: Vec<Vec<u32>>,
    climbing_gotos: usize,
}

impl<'p> Packer<'p> {
    fn new(grammar: &'p Grammar, automaton: &'p Automaton, rows: &'p [Row]) -> Self {
        let pass = |id| grammar.passes_through(id).then(|| grammar.productions[id].rule);
        let passes: Vec<_> = grammar.production_ids().map(pass).collect();
        // The readings of a fork climb by this table too, and must not miss a weight on the way.
        let silent = |(pass, it): (&Option<RuleId>, &Production)| pass.filter(|_| it.weight == 0);
        let silent: Vec<_> = passes.iter().zip(&grammar.productions).map(silent).collect();
        let forced = rows.iter().map(|row| silent[row.forced_reduction()?]).collect();
        let (class_of, classes) = classes(grammar, automaton, rows, &silent);
        let mut packer = Self {
            grammar,
            automaton,
            rows,
            passes,
            forced,
            gotos: vec![Gotos::new(); grammar.rules.len()],
            rule_lanes: vec![0; grammar.rules.len()],
            lanes: Lanes::default(),
            class_of,
            class_lanes: vec![Vec::new(); classes.len()],
            classes,
            climbs: Map::default(),
            climb_lanes: Map::default(),
            climbing_gotos: 0,
        };
        for below in automaton.state_ids() {
            for &(rule, target) in &automaton.states[below].gotos {
                let target = packer.past_forced(below, target);
                packer.gotos[rule].push((below, target));
            }
        }
        // The fullest first, so that the others fill their gaps.
        let mut rules: Vec<RuleId> = grammar.rule_ids().collect();
        rules.sort_by_key(|&rule| std::cmp::Reverse(packer.gotos[rule].len()));
        rules
            .into_iter()
            .for_each(|it| packer.rule_lanes[it] = packer.lanes.add(&packer.gotos[it]));
        packer
    }

    /// Where the parser is after the forced passes from `state`.
    fn past_forced(&self, below: StateId, mut state: StateId) -> StateId {
        for _ in 0..MAX_CLIMB {
            let Some(rule) = self.forced[state] else { break };
            state = self.automaton.states[below].goto(rule).expect("a reduced rule has a goto");
        }
        state
    }

    fn push_row(&mut self, matrix: &mut Matrix, id: StateId) {
        let (state, row) = (&self.automaton.states[id], &self.rows[id]);
        let default = self.code(id, None, default_action(row));
        // Such a row is also used before there is a token.
        if row.forced_reduction().is_some() {
            return matrix.push_uniform(default);
        }
        let mut cells = matrix.blank_row();
        let cells = &mut cells[..];
        // A default pass is one cell for a token that is wrong here, but a climb for each of its own.
        let default_pass = row.default_reduction().filter(|&it| self.passes[it].is_some());
        if let Some(pass) = row.reductions.iter().find(|it| Some(it.production) == default_pass) {
            for token in &pass.lookahead {
                let code = self.code(id, Some(token), Action::Reduce(pass.production.0));
                cells[token] = if code == default { 0 } else { code };
            }
        }
        other_actions(state, row, |token, action| {
            cells[token] = self.code(id, Some(token), action)
        });
        matrix.push(default, cells);
    }

    fn code(&mut self, state: StateId, token: Option<TokenId>, action: Action) -> u32 {
        let cell = match action {
            Action::Shift(target) => Cell::Shift(self.past_forced(state, StateId(target)).0),
            Action::Reduce(id) => match (self.passes[ProductionId(id)], token) {
                (Some(rule), Some(token)) => {
                    Cell::Pass(self.climb_lane(rule, self.class_of[token]))
                }
                (Some(rule), None) => Cell::Pass(self.rule_lanes[rule]),
                _ if self.grammar.productions[ProductionId(id)].symbols.is_empty() => {
                    Cell::ReduceEmpty(id)
                }
                _ => Cell::Reduce(id),
            },
            Action::Accept => Cell::Accept,
            Action::Error | Action::Fork(_) => Cell::Error,
        };
        cell.encode(self.rows.len() as u32, self.grammar.productions.len() as u32)
    }

    fn climb_lane(&mut self, rule: RuleId, class: ClassId) -> u32 {
        if let Some(&lane) = self.climb_lanes.get(&(rule, class)) {
            return lane;
        }
        if self.climbing_gotos > MAX_CLIMBING_GOTOS {
            return self.rule_lanes[rule];
        }
        self.climb(rule, class, MAX_CLIMB);
        let gotos = &self.climbs[&(rule, class)];
        let mut known = [self.rule_lanes[rule]].into_iter().chain(self.class_lanes[class].clone());
        let lane = known.find(|&lane| self.lanes.try_share(lane, gotos)).unwrap_or_else(|| {
            let lane = self.lanes.add(gotos);
            self.class_lanes[class].push(lane);
            lane
        });
        self.climb_lanes.insert((rule, class), lane);
        lane
    }

    /// Works out where a class of tokens ends up after a pass to `rule`, at most `levels` higher.
    fn climb(&mut self, rule: RuleId, class: ClassId, levels: usize) -> &Gotos {
        if !self.climbs.contains_key(&(rule, class)) {
            let mut gotos = self.gotos[rule].clone();
            self.climbing_gotos += gotos.len();
            for (below, target) in gotos.iter_mut().filter(|_| levels > 0) {
                if let Some(&higher) = self.classes[class].get(target) {
                    let onward = self.climb(higher, class, levels - 1);
                    let index = onward.binary_search_by_key(below, |goto| goto.0);
                    *target = onward[index.expect("a reduced rule has a goto")].1;
                }
            }
            self.climbs.insert((rule, class), gotos);
        }
        &self.climbs[&(rule, class)]
    }
}

/// The class of each token, and for each class the states after a rule in which it causes a pass.
fn classes(
    grammar: &Grammar,
    automaton: &Automaton,
    rows: &[Row],
    passes: &[Option<RuleId>],
) -> (Vec<ClassId>, Vec<Map<StateId, RuleId>>) {
    let mut caused: Vec<Vec<(StateId, RuleId)>> = vec![Vec::new(); grammar.tokens.len()];
    let follows_rule =
        |&id: &StateId| automaton.accessing_symbol(id).is_some_and(|it| it.rule().is_some());
    for id in automaton.state_ids().filter(follows_rule) {
        let row = &rows[id];
        for reduction in row.reductions.iter().filter(|_| row.forced_reduction().is_none()) {
            let Some(rule) = passes[reduction.production] else { continue };
            let is_free = |&token: &TokenId| {
                !row.reads.contains(token)
                    && !row.forbidden.contains(token)
                    && row.fork(token).is_none()
            };
            reduction
                .lookahead
                .iter()
                .filter(is_free)
                .for_each(|token| caused[token.index()].push((id, rule)));
        }
    }
    let mut classes = Set::default();
    let class_of = caused.into_iter().map(|passes| classes.insert_full(passes).0).collect();
    (class_of, classes.into_iter().map(Map::from_iter).collect())
}
