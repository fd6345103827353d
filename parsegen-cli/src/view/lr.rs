//! An LR table as books show it: items with their lookaheads, and cells with all their actions.

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, RuleKind, Symbol, TokenId, TokenSet};
use parsegen_core::lr::{Action, Conflict, Follows, ItemId, StateId, Table};
use parsegen_core::method::Method;

use super::number;

/// The lookaheads of items, under the methods that have them.
pub struct Lookaheads<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    follows: Follows,
    end: TokenSet,
}

impl<'a> Lookaheads<'a> {
    pub fn new(analysis: &'a Analysis, table: &'a Table, method: Method) -> Option<Self> {
        let Analysis { grammar, sets, .. } = analysis;
        (!matches!(method, Method::Lr0 | Method::Slr)).then(|| Self {
            grammar,
            table,
            follows: Follows::new(grammar, sets, &table.automaton),
            end: TokenSet::of(grammar.tokens.len(), [TokenId::END]),
        })
    }

    pub fn of(&self, state: StateId, item: ItemId) -> &TokenSet {
        let (grammar, automaton) = (self.grammar, &self.table.automaton);
        let rule = grammar.productions[automaton.items.production[item]].rule;
        match grammar.rules[rule].kind {
            RuleKind::Start => &self.end,
            _ => self.follows.of_item(grammar, automaton, state, item),
        }
    }
}

/// `E → E • + T`. As in books, a start item leaves out the end of the input.
pub fn item(grammar: &Grammar, table: &Table, item: ItemId) -> String {
    let items = &table.automaton.items;
    let rule = &grammar.rules[grammar.productions[items.production[item]].rule];
    let (before, after) = items.split(grammar, item);
    let after = &after[..after.len() - usize::from(rule.kind == RuleKind::Start)];
    let name = |symbol: &Symbol| grammar.name(*symbol);
    let words: Vec<&str> =
        before.iter().map(name).chain(["•"]).chain(after.iter().map(name)).collect();
    format!("{} → {}", rule.name, words.join(" "))
}

pub fn conflicts(table: &Table, state: StateId) -> &[Conflict] {
    let start = table.conflicts.partition_point(|conflict| conflict.state < state);
    let end = table.conflicts.partition_point(|conflict| conflict.state <= state);
    &table.conflicts[start..end]
}

/// The actions in one cell: none, one, or those of a fork, or of a conflict with the winner first.
pub fn cell(table: &Table, state: StateId, token: TokenId) -> Vec<Action> {
    let winner = table.action(state, token);
    let conflict = conflicts(table, state).iter().find(|conflict| conflict.token == token);
    let conflict = conflict.or(table.fork(state, token));
    let rivals = conflict.into_iter().flat_map(|it| &it.reductions).map(|&it| Action::Reduce(it));
    match (winner, conflict) {
        (Action::Error, None) => Vec::new(),
        _ => [winner].into_iter().chain(rivals.filter(|&rival| rival != winner)).collect(),
    }
}

/// `s5`, `r2`, `acc`.
pub fn short(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.0),
        Action::Reduce(production) => format!("r{}", number(production)),
        Action::Accept => "acc".to_owned(),
        Action::Error => "err".to_owned(),
    }
}

/// `shift 5`, `reduce E → T`, `accept`.
pub fn long(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(state) => format!("shift {}", state.0),
        Action::Reduce(production) => format!("reduce {}", grammar.show(production)),
        Action::Accept => "accept".to_owned(),
        Action::Error => "error".to_owned(),
    }
}
