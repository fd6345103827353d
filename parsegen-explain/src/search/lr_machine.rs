//! An LR parser that takes every side of a conflict. Its stacks hold states.

use std::cell::OnceCell;

use super::Declarations;
use super::machine::{Head, Machine, Move, OUTCOMES_PER_TOKEN, STEPS_PER_TOKEN, StackId, Tape};
use parsegen_core::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, TokenId, TokenSet};
use parsegen_core::lr::{self, Automaton, ItemId, Row, StateId};
use parsegen_core::sets::shapes;
use parsegen_core::shortest::{FAR, Shortest};
use parsegen_core::util::Id;

/// What the parser may do. It is the same for all conflicts.
pub struct Rules<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    /// Unlike in a table, a token may have several actions.
    pub rows: Vec<Row>,
    pub shortest: Shortest,
    /// For each item, the length of the shortest text after its dot.
    rests: Vec<u32>,
    /// For each state, the items with a dot in front of a rule.
    callers: Vec<OnceCell<Vec<Caller>>>,
}

struct Caller {
    /// Which of the state's gotos is that of the rule after the dot.
    callee: usize,
    item: ItemId,
    /// Which is that of the item's own rule, if the item begins in this state.
    owner: Option<usize>,
}

impl<'a> Rules<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a lr::Table, declarations: Declarations) -> Self {
        let automaton = &table.automaton;
        let mut rows = table.rows.clone();
        for conflict in table.conflicts.iter().chain(&table.forks) {
            let row = &mut rows[conflict.state];
            for reduction in &mut row.reductions {
                if conflict.reductions.contains(&reduction.production) {
                    reduction.lookahead.insert(conflict.token);
                }
            }
        }
        if declarations == Declarations::Ignored {
            for (row, state) in rows.iter_mut().zip(&automaton.states) {
                row.reads = state.readable(grammar.tokens.len());
                row.reductions.clone_from(&state.reductions);
            }
        }
        let shortest = Shortest::new(grammar.rules.len(), &shapes(grammar));
        let mut rests = vec![0; automaton.items.next.len()];
        for (item, next) in automaton.items.next.iter().enumerate().rev() {
            rests[item] = next.map_or(0, |next| (shortest.of(next) + rests[item + 1]).min(FAR));
        }
        let callers = rows.iter().map(|_| OnceCell::new()).collect::<Vec<_>>();
        Self { grammar, automaton, rows, shortest, rests, callers }
    }

    /// Where the symbol leads, unless a declaration forbids reading it.
    pub fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        if self.rows[state].allows(symbol) {
            self.automaton.states[state].target(symbol)
        } else {
            None
        }
    }

    pub fn may_reduce(&self, state: StateId, production: ProductionId, token: TokenId) -> bool {
        let mut reductions = self.rows[state].reductions.iter();
        reductions.any(|it| it.production == production && it.lookahead.contains(token))
    }

    fn callers(&self, id: StateId) -> &[Caller] {
        let (state, items) = (&self.automaton.states[id], &self.automaton.items);
        let caller = |item: ItemId| {
            let callee = state.goto_index(items.next[item]?.rule()?)?;
            let rule = self.grammar.productions[items.production[item]].rule;
            let owner = if items.dot(item) == 0 { state.goto_index(rule) } else { None };
            Some(Caller { callee, item, owner })
        };
        self.callers[id].get_or_init(|| {
            items
                .closure(self.grammar, &state.kernel)
                .into_iter()
                .filter_map(caller)
                .collect::<Vec<_>>()
        })
    }
}

/// A reduction that needs more of the stack than there is: its rule, and how many more states.
pub type Underflow = (RuleId, usize);

pub struct Reducer<'a> {
    rules: &'a Rules<'a>,
    tape: Tape,
    /// For a stack, the distance to accepting after each goto of its top state.
    distances: Vec<Option<Box<[u32]>>>,
    /// For a stack, the last call of `read` that came to it.
    visits: Vec<usize>,
    calls: usize,
}

impl<'a> Reducer<'a> {
    pub fn new(rules: &'a Rules<'a>) -> Self {
        Self { rules, tape: Tape::new(), distances: Vec::new(), visits: Vec::new(), calls: 0 }
    }

    pub fn start(&mut self, state: StateId) -> Head {
        Head { stack: self.tape.push(StackId::EMPTY, state.0), ..Head::default() }
    }

    pub fn shift(&mut self, head: Head, token: TokenId) -> Option<Head> {
        let top = self.top(head.stack);
        if !self.rules.rows[top].reads.contains(token) {
            return None;
        }
        let state = &self.rules.automaton.states[top];
        if state.accepts && token == TokenId::END {
            return Some(Head { stack: StackId::EMPTY, ..head });
        }
        let stack = self.tape.push(head.stack, state.shift(token)?.0);
        Some(Head { stack, trail: self.tape.record(head.trail, Move::Read(token)), ..head })
    }

    pub fn reduce(&mut self, head: Head, id: ProductionId) -> Result<Head, Underflow> {
        let production = &self.rules.grammar.productions[id];
        let (mut stack, mut left) = (head.stack, production.symbols.len());
        while left > 0 {
            stack = self.tape.stacks[stack].0;
            if stack.0 == StackId::EMPTY.0 {
                return Err((production.rule, left));
            }
            left -= 1;
        }
        let stack = self.goto(stack, production.rule);
        let weight = head.weight.saturating_add(production.weight);
        Ok(Head { stack, trail: self.tape.record(head.trail, Move::Reduce(id)), weight })
    }

    pub fn goto(&mut self, stack: StackId, rule: RuleId) -> StackId {
        let target = self.rules.automaton.states[self.top(stack)].goto(rule);
        self.tape.push(stack, target.expect("a finished item began in this state").0)
    }

    /// As [`Machine::advance`], for a stack whose lower part is not known.
    pub fn read(&mut self, head: Head, token: TokenId, under: &mut Vec<Underflow>) -> Vec<Head> {
        self.calls += 1;
        // Each head comes with the number of its top states that have just matched nothing. Those
        // with the fewest go first, and so are last in the list.
        let (mut heads, mut done, mut outcomes) = (vec![(head, 0)], 0, Vec::new());
        while done < STEPS_PER_TOKEN && outcomes.len() < OUTCOMES_PER_TOKEN {
            let Some((head, empties)) = heads.pop() else { break };
            done += 1;
            if self.visits.len() <= head.stack.index() {
                self.visits.resize(2 * self.tape.stacks.len(), 0);
            }
            if std::mem::replace(&mut self.visits[head.stack], self.calls) == self.calls
                || self.top_recurs(head.stack, empties)
            {
                continue;
            }
            if let Some(shifted) = self.shift(head, token) {
                outcomes.push(shifted);
            }
            for reduction in &self.rules.rows[self.top(head.stack)].reductions {
                if reduction.lookahead.contains(token) {
                    let length = self.rules.grammar.productions[reduction.production].symbols.len();
                    let empties = if length <= empties { empties - length + 1 } else { 0 };
                    match self.reduce(head, reduction.production) {
                        Ok(reduced) => {
                            let index = heads.partition_point(|other| other.1 > empties);
                            heads.insert(index, (reduced, empties));
                        }
                        Err(underflow) => under.push(underflow),
                    }
                }
            }
        }
        self.tape.steps += 1;
        outcomes
    }

    /// Whether the top state is among the `count` top ones twice. Empty rules could pile up for ever.
    fn top_recurs(&self, stack: StackId, count: usize) -> bool {
        let below = std::iter::successors(Some(stack), |&it| Some(self.tape.stacks[it].0));
        count > 1 && below.take(count).skip(1).any(|it| self.top(it) == self.top(stack))
    }

    #[inline(always)]
    pub fn top(&self, stack: StackId) -> StateId {
        StateId(self.tape.stacks[stack].1)
    }

    /// The distance to accepting once the item, which is in the top state, has been finished.
    fn after(&mut self, mut stack: StackId, item: ItemId) -> u32 {
        let Rules { grammar, automaton, .. } = self.rules;
        let rule = grammar.productions[automaton.items.production[item]].rule;
        if matches!(grammar.rules[rule].kind, RuleKind::Start) {
            return 0;
        }
        for _ in 0..automaton.items.dot(item) {
            stack = self.tape.stacks[stack].0;
        }
        if self.distances.len() <= stack.index() {
            self.distances.resize(2 * self.tape.stacks.len(), None);
        }
        if self.distances[stack].is_none() {
            self.distances[stack] = Some(self.distances_above(stack));
        }
        let index = automaton.states[self.top(stack)].goto_index(rule);
        self.distances[stack].as_ref().zip(index).map_or(FAR, |(all, index)| all[index])
    }

    fn distances_above(&mut self, stack: StackId) -> Box<[u32]> {
        let (rules, state) = (self.rules, self.top(stack));
        let mut distances = vec![FAR; rules.automaton.states[state].gotos.len()].into_boxed_slice();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let callers = rules.callers(state);
            self.tape.steps += callers.len() / 8;
            for &Caller { callee, item, owner } in callers {
                let after = match owner {
                    Some(owner) => distances[owner],
                    None => self.after(stack, item),
                };
                let distance = rules.rests[item.advanced()] + after;
                if distance < distances[callee] {
                    (distances[callee], has_changed) = (distance, true);
                }
            }
        }
        distances
    }
}

impl Machine for Reducer<'_> {
    fn tape(&mut self) -> &mut Tape {
        &mut self.tape
    }

    fn expected(&self, stack: StackId) -> TokenSet {
        let row = &self.rules.rows[self.top(stack)];
        let mut tokens = row.reads.clone();
        row.reductions.iter().for_each(|reduction| _ = tokens.union_with(&reduction.lookahead));
        tokens
    }

    fn advance(&mut self, head: Head, token: TokenId) -> Vec<Head> {
        if head.stack == StackId::EMPTY {
            return Vec::new();
        }
        self.read(head, token, &mut Vec::new())
    }

    fn distance(&mut self, stack: StackId) -> u32 {
        if stack == StackId::EMPTY {
            return 0;
        }
        let rules = self.rules;
        let mut least = FAR;
        for &item in &rules.automaton.states[self.top(stack)].kernel {
            if rules.rests[item] < least {
                self.tape.steps += 1;
                least = least.min(rules.rests[item] + self.after(stack, item));
            }
        }
        least
    }
}
