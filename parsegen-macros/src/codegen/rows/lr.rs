//! LR rows as code.

use parsegen_core::grammar::{Grammar, ProductionId, RuleId, TokenId};
use parsegen_core::lr::{Action, StateId, Table};
use parsegen_core::util::{Id, Map, Set, ids};
use proc_macro2::TokenStream;

use super::{Budget, Lookahead, accepted, rejected, resume, tokens};
use crate::codegen::number;

pub fn arms(grammar: &Grammar, table: &Table, budget: &mut Budget) -> Option<TokenStream> {
    if table.rows.len() > budget.0 {
        return None;
    }
    let predecessors = table.automaton.predecessors();
    let mut writer = Writer {
        grammar,
        table,
        predecessors,
        budget,
        open: Vec::new(),
        resumed: ids(grammar.entries.len()).collect(),
    };
    let (mut arms, mut done) = (TokenStream::new(), 0);
    while let Some(&state) = writer.resumed.get_index(done) {
        let (label, body) = (number(state.index()), writer.decide(&[state], &Lookahead::Unknown)?);
        arms.extend(code!(#label => { #body }));
        done += 1;
    }
    Some(arms)
}

/// `known` is always the top of the stack, as far as it is known, with the current state last.
struct Writer<'w> {
    grammar: &'w Grammar,
    table: &'w Table,
    predecessors: Vec<Vec<StateId>>,
    budget: &'w mut Budget,
    /// The states whose reductions are being written. Right recursion would repeat them for ever.
    open: Vec<StateId>,
    /// The states that need an arm.
    resumed: Set<StateId>,
}

impl Writer<'_> {
    /// Branches on the lookahead.
    fn decide(&mut self, known: &[StateId], lookahead: &Lookahead) -> Option<TokenStream> {
        let state = *known.last()?;
        let row = &self.table.rows[state];
        let default = row.default_reduction().map_or(Action::Error, Action::Reduce);
        let mut cases: Map<Action, Vec<TokenId>> = Map::default();
        for token in self.grammar.token_ids().filter(|&token| token != TokenId::ERROR) {
            match self.table.action(state, token) {
                Action::Error if !row.forbidden.contains(token) => {}
                action if action == default => {}
                action => cases.entry(action).or_default().push(token),
            }
        }
        let otherwise = self.act(known, default, None, lookahead)?;
        if cases.is_empty() {
            return Some(otherwise);
        }
        let mut arms = TokenStream::new();
        for (action, case) in cases {
            let (pattern, body) =
                (tokens(&case), self.act(known, action, Some(case[0]), lookahead)?);
            arms.extend(code!(#pattern => { #body }));
        }
        Some(code!(match __token.kind { #arms _ => { #otherwise } }))
    }

    fn act(
        &mut self,
        known: &[StateId],
        action: Action,
        token: Option<TokenId>,
        lookahead: &Lookahead,
    ) -> Option<TokenStream> {
        match action {
            Action::Error => Some(rejected()),
            Action::Accept => Some(accepted()),
            Action::Reduce(production) => self.reduce(known, production, lookahead),
            Action::Shift(next) => {
                self.budget.spend()?;
                let (token, state) = (number(token?.index()), number(known.last()?.index()));
                let rest = self.go_on(&[known, &[next]].concat(), &Lookahead::Gone)?;
                Some(code!(__machine.shift(#token, __token, #state)?; #rest))
            }
        }
    }

    fn reduce(
        &mut self,
        known: &[StateId],
        id: ProductionId,
        lookahead: &Lookahead,
    ) -> Option<TokenStream> {
        self.budget.spend()?;
        let production = &self.grammar.productions[id];
        let (length, label) = (production.symbols.len(), number(id.index()));
        let (count, state) = (number(length), number(known.last()?.index()));
        let reduce = match length {
            0 => code!(__machine.reduce_empty(#label, __token, #state)?;),
            _ if self.grammar.passes_through(id) => TokenStream::new(),
            _ => code!(__machine.reduce(#label, #count)?;),
        };
        let goto = match known.len().checked_sub(length + 1) {
            Some(below) => {
                let target = self.table.automaton.states[known[below]].goto(production.rule)?;
                self.go_on(&[&known[..=below], &[target]].concat(), lookahead)?
            }
            None => self.goto(known[0], length + 1 - known.len(), production.rule, lookahead)?,
        };
        Some(code!(#reduce #goto))
    }

    /// Goes on from whichever state lies `distance` below `state`.
    fn goto(
        &mut self,
        state: StateId,
        distance: usize,
        rule: RuleId,
        lookahead: &Lookahead,
    ) -> Option<TokenStream> {
        let mut sources: Set<StateId> = [state].into_iter().collect();
        for _ in 0..distance {
            sources =
                sources.iter().flat_map(|&state| &self.predecessors[state]).copied().collect();
        }
        let mut targets: Map<StateId, Vec<StateId>> = Map::default();
        for source in sources {
            targets
                .entry(self.table.automaton.states[source].goto(rule)?)
                .or_default()
                .push(source);
        }
        let mut arms = Vec::new();
        for (&target, sources) in &targets {
            let known = if let [only] = sources[..] { vec![only, target] } else { vec![target] };
            let body = self.go_on(&known, lookahead)?;
            let sources = sources.iter().map(|source| number(source.index()));
            arms.push((code!(#(#sources)|*), body));
        }
        let (_, last) = arms.pop()?;
        let arms = arms.into_iter().map(|(pattern, body)| code!(#pattern => { #body }));
        Some(if targets.len() == 1 {
            last
        } else {
            code!(match __machine.state_below() { #(#arms)* _ => { #last } })
        })
    }

    /// Makes the reductions that need no lookahead, and then goes round the loop.
    fn go_on(&mut self, known: &[StateId], lookahead: &Lookahead) -> Option<TokenStream> {
        let state = *known.last()?;
        match self.forced(state) {
            Some(production) if !self.open.contains(&state) => {
                self.open.push(state);
                let code = self.reduce(known, production, lookahead);
                self.open.pop();
                code
            }
            _ => Some(self.resume(state, lookahead)),
        }
    }

    fn resume(&mut self, state: StateId, lookahead: &Lookahead) -> TokenStream {
        self.resumed.insert(state);
        let state = number(state.index());
        resume(&code!(#state), lookahead)
    }

    /// The reduction that the state always makes. An empty one waits, for where the next token starts.
    fn forced(&self, state: StateId) -> Option<ProductionId> {
        let row = &self.table.rows[state];
        let is_alone =
            row.reads.is_empty() && row.forbidden.is_empty() && row.reductions.len() == 1;
        row.default_reduction()
            .filter(|&id| is_alone && !self.grammar.productions[id].symbols.is_empty())
    }
}
