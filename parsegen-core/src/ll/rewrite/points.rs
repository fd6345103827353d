//! Where a top-down parser can be, and what it does there on each token.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use crate::lr::{self, Action, ItemId, StateId};
use crate::util::{Id, Map, Set, define_id, graph};

define_id!(PointId);

/// The part of an LR state that one call is concerned with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    pub state: StateId,
    pub kernel: Vec<ItemId>,
    /// At the start of a call, the rule that is called. The kernel is empty then.
    pub goal: Option<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    Read(TokenId),
    Accept,
    Reduce(ProductionId),
    Call(RuleId),
}

/// How productions end: so many symbols are popped, and the rule is pushed.
pub type Exit = (usize, RuleId);

/// The tokens that cause each move. A move that goes down into other rules comes with the exit of
/// the kernel items that it serves, if they share one.
pub type Moves = Map<(Move, Option<Exit>), TokenSet>;

pub struct Points<'a> {
    grammar: &'a Grammar,
    guide: &'a lr::Table,
    /// Rules that can start with each other, after those that they can start with.
    cycles: Vec<Vec<usize>>,
    cycle_of: Vec<usize>,
    all: Set<Point>,
    closures: Map<PointId, Rc<Closure>>,
    moves: Map<PointId, Rc<Moves>>,
    /// A measure of the work done so far.
    pub steps: usize,
}

struct Closure {
    items: Vec<ItemId>,
    /// For each rule in it, the tokens on which the table's action falls within that rule.
    live: Map<RuleId, TokenSet>,
    /// The same for the whole point.
    own: TokenSet,
}

impl<'a> Points<'a> {
    pub fn new(grammar: &'a Grammar, guide: &'a lr::Table) -> Self {
        let mut starts_with = vec![Vec::new(); grammar.rules.len()];
        for production in &grammar.productions {
            if let [Symbol::Rule(first), ..] = production.symbols[..] {
                starts_with[production.rule].push(first.index());
            }
        }
        let cycles = graph::components(&starts_with);
        let cycle_of = graph::membership(&cycles);
        let (all, closures, moves) = Default::default();
        Self { grammar, guide, cycles, cycle_of, all, closures, moves, steps: 0 }
    }

    pub fn intern(&mut self, point: Point) -> PointId {
        PointId::new(self.all.insert_full(point).0)
    }

    pub fn get(&self, id: PointId) -> &Point {
        &self.all[id.index()]
    }

    /// The tokens that have a move.
    pub fn own_tokens(&mut self, id: PointId) -> TokenSet {
        self.closure(id).own.clone()
    }

    pub fn after(&mut self, id: PointId, symbol: Symbol) -> PointId {
        let automaton = &self.guide.automaton;
        let state = automaton.states[self.get(id).state].target(symbol).expect("an item has it");
        let mut kernel = Vec::new();
        for &item in &self.closure(id).items {
            if automaton.items.next[item] == Some(symbol) {
                kernel.push(item.advanced());
            }
            self.steps += 1;
        }
        kernel.sort();
        self.intern(Point { state, kernel, goal: None })
    }

    /// Where the caller is once a call of `rule` returns. Its left recursion is over by then.
    pub fn after_call(&mut self, id: PointId, rule: RuleId) -> PointId {
        let after = self.after(id, Symbol::Rule(rule));
        let mut point = self.get(after).clone();
        point.kernel.retain(|&item| {
            let (dot, own) = self.exit(item);
            dot > 1 || self.cycle_of[own] != self.cycle_of[rule]
        });
        self.intern(point)
    }

    /// The kernel items that end by `exit`.
    pub fn ending_by(&mut self, id: PointId, exit: Exit) -> PointId {
        let mut point = self.get(id).clone();
        point.kernel.retain(|&item| self.exit(item) == exit);
        self.intern(point)
    }

    pub fn exit(&self, item: ItemId) -> Exit {
        let items = &self.guide.automaton.items;
        (items.dot(item), self.grammar.productions[items.production[item]].rule)
    }

    pub fn moves(&mut self, id: PointId) -> Rc<Moves> {
        if let Some(known) = self.moves.get(&id) {
            return known.clone();
        }
        let (point, closure) = (self.get(id).clone(), self.closure(id));
        let next = &self.guide.automaton.items.next;
        let mut moves = Moves::default();
        for token in &closure.own {
            let mut live = point.kernel.clone();
            live.retain(|&item| self.is_live(&closure, point.state, item, token));
            let called = self.callable(id, &live, token);
            let step = called.map_or_else(|| self.own_move(point.state, token), Move::Call);
            let goes_down =
                |&item: &ItemId| matches!(next[item], Some(Symbol::Rule(it)) if Some(it) != called);
            let exit = live.first().map(|&item| self.exit(item)).filter(|&exit| {
                live.iter().any(goes_down) && live.iter().all(|&item| self.exit(item) == exit)
            });
            moves.entry((step, exit)).or_insert_with(|| self.grammar.no_tokens()).insert(token);
            self.steps += point.kernel.len();
        }
        self.moves.entry(id).or_insert(Rc::new(moves)).clone()
    }

    fn own_move(&self, state: StateId, token: TokenId) -> Move {
        match self.guide.action(state, token) {
            Action::Shift(_) => Move::Read(token),
            Action::Reduce(production) => Move::Reduce(production),
            Action::Accept => Move::Accept,
            Action::Error => unreachable!("a live token has an action"),
        }
    }

    /// The outermost rule that all readings of `token` go through, and that can be called.
    fn callable(&mut self, id: PointId, live: &[ItemId], token: TokenId) -> Option<RuleId> {
        let (Point { state, goal, .. }, closure) = (self.get(id).clone(), self.closure(id));
        let items = &self.guide.automaton.items;
        let mut frontier = BinaryHeap::new();
        for rule in live.iter().map(|&item| items.next[item]?.rule()).chain(goal.map(Some)) {
            frontier.push((self.cycle_of[rule?], Reverse(rule?)));
        }
        while let Some(first @ (cycle, Reverse(rule))) = frontier.pop() {
            frontier.retain(|&other| other != first);
            if frontier.is_empty() && Some(rule) != goal && self.knows_its_end(id, rule) {
                return Some(rule);
            }
            frontier.retain(|other| other.0 != cycle);
            for &member in &self.cycles[cycle] {
                for &production in &self.grammar.rules[member].productions {
                    let item = items.first[production];
                    if self.is_live(&closure, state, item, token) {
                        let inner = items.next[item]?.rule()?;
                        if self.cycle_of[inner] != cycle {
                            frontier.push((self.cycle_of[inner], Reverse(inner)));
                        }
                    }
                    self.steps += 1;
                }
            }
        }
        None
    }

    /// Whether one token tells a call of `rule` to go on or to return. It does not if, say, a
    /// separator may also follow the list.
    fn knows_its_end(&mut self, id: PointId, rule: RuleId) -> bool {
        let goal = Point { state: self.get(id).state, kernel: Vec::new(), goal: Some(rule) };
        let goal = self.intern(goal);
        let (callee, caller) = (self.after(goal, Symbol::Rule(rule)), self.after_call(id, rule));
        !self.closure(callee).own.intersects(&self.closure(caller).own)
    }

    fn is_live(&self, closure: &Closure, state: StateId, item: ItemId, token: TokenId) -> bool {
        let items = &self.guide.automaton.items;
        match items.next[item] {
            Some(Symbol::Rule(rule)) => closure.live[&rule].contains(token),
            Some(Symbol::Token(next)) => {
                next == token && self.guide.rows[state].reads.contains(token)
            }
            None => self.guide.action(state, token) == Action::Reduce(items.production[item]),
        }
    }

    fn closure(&mut self, id: PointId) -> Rc<Closure> {
        if let Some(known) = self.closures.get(&id) {
            return known.clone();
        }
        let Self { grammar, guide, .. } = *self;
        let (Point { state, kernel, goal }, all) = (self.get(id), &guide.automaton.items);
        let items = match *goal {
            Some(rule) => all.closure_of_rule(grammar, rule),
            None => all.closure(grammar, kernel),
        };
        // One node for the kernel, and one for each rule.
        let owner = |&item: &ItemId| (!kernel.contains(&item)).then(|| self.exit(item).1);
        let nodes: Set<Option<RuleId>> =
            [*goal].into_iter().chain(items.iter().map(owner)).collect();
        let node = |owner| nodes.get_index_of(&owner).expect("every rule has a production");
        let mut live = vec![grammar.no_tokens(); nodes.len()];
        let mut edges = vec![Vec::new(); nodes.len()];
        let row = &guide.rows[*state];
        for item in &items {
            let from = node(owner(item));
            match all.next[*item] {
                Some(Symbol::Rule(rule)) => edges[from].push(node(Some(rule))),
                Some(Symbol::Token(token)) if row.reads.contains(token) => {
                    _ = live[from].insert(token)
                }
                Some(Symbol::Token(_)) => {}
                None => {
                    let own =
                        row.reductions.iter().filter(|it| it.production == all.production[*item]);
                    own.for_each(|reduction| _ = live[from].union_with(&reduction.lookahead));
                }
            }
        }
        graph::close(&mut live, &edges);
        let own = live[0].clone();
        let live = nodes.iter().zip(live).filter_map(|(&rule, live)| Some((rule?, live))).collect();
        self.steps += 10 * items.len();
        self.closures.entry(id).or_insert(Rc::new(Closure { items, live, own })).clone()
    }
}
