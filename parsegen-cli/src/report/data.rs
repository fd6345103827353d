//! The data that the page's script draws from.
//!
//! Symbols are numbers, tokens first. Token sets are stored once each, and lists of numbers as
//! runs. A transition is stored as its target alone, which says what symbol leads there.

use parsegen_core::grammar::{Grammar, RuleId, Symbol, TokenSet};
use parsegen_core::lr::{self, StateId};
use parsegen_core::method::Table;
use parsegen_core::util::{Id, Set};
use parsegen_explain as explain;
use serde_json::{Value, json};

use crate::parse::{Parse, Trace, Tree};
use crate::subject::Subject;
use crate::view::lr::Lookaheads;
use crate::view::{self, Cell, Ink, tables};

pub struct Data<'s> {
    subject: &'s Subject,
    grammar: &'s Grammar,
    sets: Set<Vec<usize>>,
    trees: Vec<Value>,
}

impl<'s> Data<'s> {
    pub fn new(subject: &'s Subject) -> Self {
        Self {
            subject,
            grammar: &subject.analysis.grammar,
            sets: Set::default(),
            trees: Vec::new(),
        }
    }

    /// The number by which the script finds the set.
    pub fn set(&mut self, tokens: &TokenSet) -> usize {
        self.sets.insert_full(runs(tokens.iter().map(Id::index))).0
    }

    /// The number by which the script finds the example's tree.
    pub fn example(&mut self, parse: &explain::Parse) -> usize {
        let nodes = self.nodes(&Tree::of_example(self.grammar, &parse.tree));
        self.trees.push(json!({"nodes": nodes, "point": parse.point}));
        self.trees.len() - 1
    }

    pub fn finish(mut self, parse: Option<&Parse>) -> Value {
        let (grammar, analysis) = (self.grammar, &self.subject.analysis);
        let tokens = grammar.tokens.iter().map(|token| &token.name);
        let symbols: Vec<_> = tokens.chain(grammar.rules.iter().map(|rule| &rule.name)).collect();
        let mut data =
            json!({"symbols": symbols, "tokenCount": grammar.tokens.len(), "productions": []});
        if let Table::Lr(table) = &analysis.table {
            let rows = grammar.productions.iter().map(|production| {
                let symbols =
                    [Symbol::Rule(production.rule)].into_iter().chain(production.symbols.clone());
                symbols.map(|symbol| self.number(symbol)).collect::<Value>()
            });
            data["productions"] = rows.collect();
            data["firstStart"] = view::productions(grammar).count().into();
            let columns = tables::columns(grammar).into_iter().map(Symbol::Token);
            let columns = columns.chain(view::rules(grammar).map(Symbol::Rule));
            data["columns"] = columns.map(|symbol| self.number(symbol)).collect();
            let lookaheads = Lookaheads::new(analysis, table, self.subject.method());
            let states = table.automaton.state_ids();
            data["states"] = states.map(|id| self.state(table, id, lookaheads.as_ref())).collect();
        } else {
            let grid = tables::grid(analysis);
            let cell = |cell: &Cell| match cell.text.as_str() {
                "" => json!(0),
                text => json!({"text": text, "bad": cell.ink == Ink::Bad}),
            };
            let rows: Value =
                grid.rows.iter().map(|row| row.iter().map(cell).collect::<Value>()).collect();
            data["grid"] = json!({"header": grid.header, "rows": rows});
        }
        data["parse"] = parse.map(|parse| self.parse(parse)).into();
        data["sets"] = self.sets.into_iter().collect();
        data["trees"] = self.trees.into();
        data
    }

    fn number(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Rule(rule) => self.grammar.tokens.len() + rule.index(),
        }
    }

    fn state(&mut self, table: &lr::Table, id: StateId, lookaheads: Option<&Lookaheads>) -> Value {
        let (grammar, state, row) = (self.grammar, &table.automaton.states[id], &table.rows[id]);
        let mut targets: Vec<usize> = state.targets().into_iter().map(Id::index).collect();
        targets.sort_unstable();
        let reductions =
            row.reductions.iter().map(|it| json!([it.production.0, self.set(&it.lookahead)]));
        let reductions: Value = reductions.collect();
        let mut json = json!({
            "kernel": state.kernel.iter().map(|item| item.0).collect::<Value>(),
            "targets": runs(targets),
            "reads": self.set(&row.reads),
            "reductions": reductions,
        });
        if let Some(lookaheads) = lookaheads {
            // The items that a rule brings into the closure all have one lookahead.
            let first_item =
                |rule: RuleId| table.automaton.items.first[grammar.rules[rule].productions[0]];
            let items =
                state.kernel.iter().copied().chain(state.gotos.iter().map(|it| first_item(it.0)));
            json["lookaheads"] = items.map(|item| self.set(lookaheads.of(id, item))).collect();
        }
        let conflict = |it: &lr::Conflict| -> Value {
            [it.token.0].into_iter().chain(it.reductions.iter().map(|it| it.0)).collect()
        };
        if let conflicts @ [_, ..] = view::lr::conflicts(table, id) {
            json["conflicts"] = conflicts.iter().map(conflict).collect();
        }
        if !row.forks.is_empty() {
            json["forks"] = row.forks.iter().map(|fork| conflict(&table.forks[fork.1])).collect();
        }
        json
    }

    fn nodes(&self, tree: &Tree) -> Vec<Value> {
        let nodes = tree.nodes.iter().map(|node| {
            let children = node.symbol.rule().map(|_| &node.children);
            json!({"label": node.label(self.grammar), "children": children})
        });
        nodes.collect()
    }

    fn parse(&self, parse: &Parse) -> Value {
        let trace = Trace::new(&self.subject.analysis, parse);
        let mut nodes = self.nodes(&parse.tree);
        for (key, steps) in [("step", &trace.births), ("expanded", &trace.expansions)] {
            nodes.iter_mut().zip(steps).for_each(|(node, &step)| node[key] = step.into());
        }
        let entry = |cell: &Cell| match cell.ink {
            Ink::Rule => json!([cell.text, "rule"]),
            Ink::Faint => json!([cell.text, "state"]),
            _ => json!([cell.text, "token"]),
        };
        let steps = trace.steps.iter().map(|step| {
            json!({
                "kept": step.kept,
                "pushed": step.pushed.iter().map(entry).collect::<Value>(),
                "handle": step.handle,
                "position": step.position,
                "action": step.action,
                "cell": step.cell,
            })
        });
        json!({"words": parse.words, "nodes": nodes, "steps": steps.collect::<Value>()})
    }
}

/// `[3, 4, 5, 9]` gives `[3, 3, 9, 1]`: where each run starts, and its length.
fn runs(numbers: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut runs: Vec<usize> = Vec::new();
    for number in numbers {
        match &mut runs[..] {
            [.., start, length] if *start + *length == number => *length += 1,
            _ => runs.extend([number, 1]),
        }
    }
    runs
}
