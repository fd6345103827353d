//! The table of each method, as a grid and as JSON.

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, RuleKind, TokenId};
use parsegen_core::ll::{self, DecisionId, Step};
use parsegen_core::lr::{self, StateId};
use parsegen_core::method::Table;
use parsegen_core::operator::{self, RoleId};
use parsegen_core::util::{Id, Map, ids};
use serde_json::{Value, json};

use super::{Cell, Grid, Ink, Rules, in_order};

pub fn grid(Analysis { grammar, table, .. }: &Analysis) -> Grid {
    match table {
        Table::Lr(table) => lr_grid(grammar, table),
        Table::Ll(table) => Predictive::new(grammar, table).grid(),
        Table::Operator(table) => relations_grid(grammar, table),
    }
}

/// The tokens that head the columns.
pub fn columns(grammar: &Grammar) -> Vec<TokenId> {
    in_order(&grammar.used_tokens())
}

/// A cell with more than one entry is a conflict.
fn cell(entries: Vec<String>, joint: &str) -> Cell {
    Cell::new(if entries.len() > 1 { Ink::Bad } else { Ink::Plain }, entries.join(joint))
}

fn lr_grid(grammar: &Grammar, table: &lr::Table) -> Grid {
    let (tokens, rules) = (columns(grammar), super::rules(grammar).collect::<Vec<_>>());
    let header = (["State"].into_iter())
        .chain(tokens.iter().map(|&token| grammar.tokens[token].name.as_str()))
        .chain(rules.iter().map(|&rule| grammar.rules[rule].name.as_str()));
    let titles = vec![(1, "ACTION"), (1 + tokens.len(), "GOTO")];
    let mut grid = Grid::new(header, Rules::Before(titles));
    for state in table.automaton.state_ids() {
        let action = |&token: &TokenId| {
            let actions = super::lr::cell(table, state, token).into_iter().map(super::lr::short);
            match table.fork(state, token) {
                Some(_) => Cell::plain(Vec::from_iter(actions).join("|")),
                None => cell(actions.collect(), "/"),
            }
        };
        let gotos = rules.iter().map(|&rule| table.automaton.states[state].goto(rule));
        let gotos = gotos.map(|target| target.map(|it| Cell::plain(it.0)).unwrap_or_default());
        let head = Cell::new(Ink::Heading, state.0);
        grid.rows.push([head].into_iter().chain(tokens.iter().map(action)).chain(gotos).collect());
    }
    grid
}

pub fn lr_row_json(grammar: &Grammar, table: &lr::Table, state: StateId) -> Value {
    let action = |token: TokenId| {
        let actions = super::lr::cell(table, state, token).into_iter().map(super::lr::short);
        (actions.len() > 0).then(|| (&grammar.tokens[token].name, actions.collect::<Value>()))
    };
    let gotos = table.automaton.states[state].gotos.iter();
    json!({
        "state": state.0,
        "action": grammar.token_ids().filter_map(action).collect::<Value>(),
        "goto": gotos.map(|&(rule, to)| (&grammar.rules[rule].name, to.0)).collect::<Value>(),
    })
}

/// An LL(1) table, with a name for each decision.
pub struct Predictive<'a> {
    grammar: &'a Grammar,
    pub table: &'a ll::Table,
    pub names: Vec<String>,
    /// The decisions that have a row.
    pub rows: Vec<DecisionId>,
}

impl<'a> Predictive<'a> {
    /// A decision inside a rule is named after the rule, with a prime.
    pub fn new(grammar: &'a Grammar, table: &'a ll::Table) -> Self {
        let is_shown = |&id: &DecisionId| {
            let rule = table.plan.decisions[id].rule;
            !table.predictions[id].is_empty() && grammar.rules[rule].kind != RuleKind::Start
        };
        let mut rows: Vec<DecisionId> = ids(table.plan.decisions.len()).filter(is_shown).collect();
        rows.sort_by_key(|&id| table.plan.decisions[id].rule);
        let mut names = vec![String::new(); table.plan.decisions.len()];
        let mut taken: Map<String, usize> = Map::default();
        let (own, inner): (Vec<DecisionId>, Vec<_>) =
            rows.iter().partition(|id| id.index() < grammar.rules.len());
        for id in own.into_iter().chain(inner) {
            let base = &grammar.rules[table.plan.decisions[id].rule].name;
            let mut name = base.clone();
            while taken.contains_key(&name) {
                *taken.entry(base.clone()).or_default() += 1;
                name = match taken[base] {
                    primes @ 1..=2 => base.clone() + &"'".repeat(primes),
                    number => format!("{base}'{number}"),
                };
            }
            taken.insert(name.clone(), 0);
            names[id] = name;
        }
        Self { grammar, table, names, rows }
    }

    /// The name of a step that reads or decides.
    pub fn symbol(&self, step: Step) -> Option<&str> {
        match step {
            Step::Read(token) => Some(&self.grammar.tokens[token].name),
            Step::Decide(decision) => Some(&self.names[decision]),
            Step::Reduce(_) => None,
        }
    }

    /// `E' → + T E'`.
    pub fn branch(&self, decision: DecisionId, branch: usize) -> String {
        let steps = &self.table.plan.decisions[decision].branches[branch].steps;
        let symbols: Vec<&str> = steps.iter().filter_map(|&step| self.symbol(step)).collect();
        let right = if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") };
        format!("{} → {right}", self.names[decision])
    }

    /// The winner comes first.
    fn entries(&self, decision: DecisionId, token: TokenId) -> Vec<String> {
        let conflicts = &self.table.conflicts;
        let later = &conflicts[conflicts.partition_point(|it| it.decision < decision)..];
        let here = later.iter().take_while(|it| it.decision == decision);
        let losers = here.filter(|it| it.token == token).map(|it| it.loser);
        let branches = self.table.branch(decision, token).into_iter().chain(losers);
        branches.map(|branch| self.branch(decision, branch)).collect()
    }

    fn grid(&self) -> Grid {
        let tokens = columns(self.grammar);
        let names = tokens.iter().map(|&token| self.grammar.tokens[token].name.as_str());
        let mut grid = Grid::new([""].into_iter().chain(names), Rules::Everywhere);
        for &decision in &self.rows {
            let cells = tokens.iter().map(|&token| cell(self.entries(decision, token), " / "));
            let head = Cell::new(Ink::Rule, &self.names[decision]);
            grid.rows.push([head].into_iter().chain(cells).collect());
        }
        grid
    }

    pub fn json(&self) -> Value {
        let row = |&decision: &DecisionId| {
            let entry = |it: TokenId| (&self.grammar.tokens[it].name, self.entries(decision, it));
            let cells = self.grammar.token_ids().map(entry).filter(|cell| !cell.1.is_empty());
            (&self.names[decision], cells.collect::<Value>())
        };
        self.rows.iter().map(row).collect()
    }
}

/// The rows and columns of the relations.
pub fn roles(grammar: &Grammar, table: &operator::Table) -> Vec<RoleId> {
    let used = grammar.used_tokens();
    let is_used = |&role: &RoleId| used.contains(table.roles.all[role].token);
    let mut roles: Vec<RoleId> = table.roles.ids().filter(is_used).collect();
    roles.sort_by_key(|&role| (role == RoleId::END, table.roles.all[role].token));
    roles
}

/// The relations between two tokens: more than one if they clash.
fn signs(table: &operator::Table, left: RoleId, right: RoleId) -> Vec<String> {
    let relations = match table.clashes.iter().find(|it| (it.left, it.right) == (left, right)) {
        Some(clash) => clash.reasons.iter().map(|reason| reason.relation).collect(),
        None => Vec::from_iter(table.relations.get(left, right)),
    };
    relations.into_iter().map(|relation| relation.sign().to_owned()).collect()
}

fn relations_grid(grammar: &Grammar, table: &operator::Table) -> Grid {
    let roles = roles(grammar, table);
    let names = roles.iter().map(|&role| table.roles.name(grammar, role));
    let mut grid = Grid::new([String::new()].into_iter().chain(names), Rules::Everywhere);
    for &left in &roles {
        let cells = roles.iter().map(|&right| cell(signs(table, left, right), " "));
        let head = Cell::new(Ink::Token, table.roles.name(grammar, left));
        grid.rows.push([head].into_iter().chain(cells).collect());
    }
    grid
}

/// The precedence functions, if they exist.
pub fn functions_grid(grammar: &Grammar, table: &operator::Table) -> Option<Grid> {
    let functions = table.functions().filter(|_| table.clashes.is_empty())?;
    let roles = roles(grammar, table);
    let names = roles.iter().map(|&role| table.roles.name(grammar, role));
    let mut grid = Grid::new([String::new()].into_iter().chain(names), Rules::Everywhere);
    for (name, values) in [("f", &functions.f), ("g", &functions.g)] {
        let cells = roles.iter().map(|&role| Cell::plain(values[role]));
        grid.rows.push([Cell::new(Ink::Heading, name)].into_iter().chain(cells).collect());
    }
    Some(grid)
}

pub fn operator_json(grammar: &Grammar, table: &operator::Table) -> Value {
    let roles = roles(grammar, table);
    let name = |role: RoleId| table.roles.name(grammar, role);
    let row = |&left: &RoleId| {
        let cells = roles.iter().map(|&right| (name(right), signs(table, left, right)));
        (name(left), cells.filter(|cell| !cell.1.is_empty()).collect::<Value>())
    };
    let values = |all: &[usize]| roles.iter().map(|&it| (name(it), all[it])).collect::<Value>();
    let functions = table.functions().filter(|_| table.clashes.is_empty());
    json!({
        "relations": roles.iter().map(row).collect::<Value>(),
        "functions": functions.map(|it| json!({"f": values(&it.f), "g": values(&it.g)})),
    })
}
