//! `parsegen states`.

use std::io::{self, Write};

use parsegen_core::grammar::{Grammar, TokenId, TokenSet};
use parsegen_core::lr::{self, StateId};
use parsegen_core::method::Table;
use parsegen_core::util::Map;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::subject::MethodArgs;
use crate::view::lr::Lookaheads;
use crate::view::{self, Cell, Grid, Ink, Rules, dot, in_order, padded, token_names};

/// Print the states of the LR automaton: items, lookaheads and actions
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsegen states expr.bnf --algorithm lr1
  parsegen states gram.y --kernel --state 41,42
  parsegen states expr.bnf --dot | dot -Tsvg > states.svg")]
pub struct Args {
    /// Only these states
    #[arg(long, value_name = "N", value_delimiter = ',')]
    state: Vec<u32>,
    /// Only the kernel items, without those that they imply
    #[arg(long)]
    kernel: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print Graphviz DOT
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    #[command(flatten)]
    pub grammar: MethodArgs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let subject = args.grammar.analyze()?;
    let Table::Lr(table) = &subject.analysis.table else {
        let title = subject.method().title();
        let help = "`parsegen table` prints its table, and `--algorithm lalr` gives LR states";
        return Err(Failure::wrong(format!("the {title} method has no states; {help}")));
    };
    let count = table.rows.len();
    if let Some(wanted) = args.state.iter().find(|&&state| state as usize >= count) {
        return Err(Failure::wrong(format!(
            "there is no state {wanted}: the last is {}",
            count - 1
        )));
    }
    let is_wanted = |state: &StateId| args.state.is_empty() || args.state.contains(&state.0);
    let states: Vec<StateId> = table.automaton.state_ids().filter(is_wanted).collect();
    let grammar = &subject.analysis.grammar;
    let lookaheads = Lookaheads::new(&subject.analysis, table, subject.method());
    let printer = Printer { args, grammar, table, lookaheads, columns: grammar.used_tokens() };
    match () {
        () if args.json => printer.json(&states, out)?,
        () if args.dot => printer.dot(&states, out)?,
        () => states.iter().try_for_each(|&state| printer.text(state, out))?,
    }
    Ok(subject.status())
}

struct Printer<'a> {
    args: &'a Args,
    grammar: &'a Grammar,
    table: &'a lr::Table,
    lookaheads: Option<Lookaheads<'a>>,
    columns: TokenSet,
}

struct Item<'a> {
    text: String,
    is_kernel: bool,
    lookahead: Option<Vec<&'a str>>,
}

impl<'a> Printer<'a> {
    fn items(&self, state: StateId) -> Vec<Item<'a>> {
        let kernel = &self.table.automaton.states[state].kernel;
        let mut items = self.table.automaton.items.closure(self.grammar, kernel);
        items.truncate(if self.args.kernel { kernel.len() } else { items.len() });
        let describe = |(index, item)| Item {
            text: view::lr::item(self.grammar, self.table, item),
            is_kernel: index < kernel.len(),
            lookahead: (self.lookaheads.as_ref())
                .map(|lookaheads| token_names(self.grammar, lookaheads.of(state, item))),
        };
        items.into_iter().enumerate().map(describe).collect()
    }

    fn text(&self, state: StateId, out: &mut Output) -> io::Result<()> {
        writeln!(out, "{}", out.paint(Ink::Heading, &format!("State {}", state.0)))?;
        let items = self.items(state);
        for (item, line) in items.iter().zip(aligned(&items)) {
            let ink = if item.is_kernel { Ink::Plain } else { Ink::Faint };
            writeln!(out, "  {}", out.paint(ink, &line))?;
        }
        writeln!(out)?;
        self.actions(state).write(out)?;
        writeln!(out)
    }

    /// One row for each set of tokens that have the same actions, then the gotos.
    fn actions(&self, state: StateId) -> Grid {
        let (grammar, table) = (self.grammar, self.table);
        let settled =
            &table.settlements[table.settlements.partition_point(|it| it.state < state)..];
        let verdict = |token: TokenId| {
            let mut here = settled.iter().take_while(|it| it.state == state);
            here.find(|it| it.token == token).map(|it| it.verdict)
        };
        let mut groups: Map<_, Vec<&str>> = Map::default();
        for token in in_order(&self.columns) {
            let is_fork = table.fork(state, token).is_some();
            let key = (view::lr::cell(table, state, token), verdict(token), is_fork);
            groups.entry(key).or_default().push(&grammar.tokens[token].name);
        }
        let mut grid = Grid::new([""; 0], Rules::None);
        let mut add = |symbols, action, remark| {
            grid.rows.push(vec![Cell::default(), symbols, Cell::plain(action), remark]);
        };
        for ((actions, verdict, is_fork), tokens) in groups {
            let remark = match (actions.len(), verdict) {
                (0, None) => continue,
                (1, None) => Cell::default(),
                (0, Some(_)) => Cell::new(Ink::Faint, "by nonassoc"),
                (1, Some(_)) => Cell::new(Ink::Faint, "by precedence"),
                _ if is_fork => Cell::new(Ink::Faint, "fork"),
                _ => Cell::new(Ink::Bad, "conflict"),
            };
            let texts: Vec<_> = actions.iter().map(|&it| view::lr::long(grammar, it)).collect();
            let action = if texts.is_empty() { "error".to_owned() } else { texts.join(", or ") };
            add(Cell::new(Ink::Token, tokens.join(" ")), action, remark);
        }
        for &(rule, target) in &table.automaton.states[state].gotos {
            let name = Cell::new(Ink::Rule, &grammar.rules[rule].name);
            add(name, format!("go to {}", target.0), Cell::default());
        }
        grid
    }

    /// One state at a time, since all of a large automaton would not fit in memory.
    fn json(&self, states: &[StateId], out: &mut Output) -> io::Result<()> {
        let item = |Item { text, is_kernel, lookahead }| json!({"item": text, "kernel": is_kernel, "lookahead": lookahead});
        out.json_array(states.iter().map(|&state| {
            let mut json = view::tables::lr_row_json(self.grammar, self.table, state);
            json["items"] = self.items(state).into_iter().map(item).collect::<Value>();
            json
        }))?;
        writeln!(out)
    }

    fn dot(&self, states: &[StateId], out: &mut Output) -> io::Result<()> {
        writeln!(out, "digraph states {{\n  rankdir=LR;")?;
        writeln!(out, "  node [shape=box, style=rounded, fontname=monospace];")?;
        writeln!(out, "  edge [fontname=monospace];")?;
        for &id in states {
            let (state, number) = (&self.table.automaton.states[id], id.0);
            let lines = aligned(&self.items(id));
            let label: String = lines.iter().map(|line| dot::escaped(line) + "\\l").collect();
            let has_conflict = !view::lr::conflicts(self.table, id).is_empty();
            let colour = if has_conflict { ", color=red, penwidth=2" } else { "" };
            let border = if state.accepts { ", peripheries=2" } else { "" };
            writeln!(out, "  {number} [label=\"State {number}\\n{label}\"{colour}{border}];")?;
            for (symbol, target) in state.transitions() {
                let label = dot::escaped(self.grammar.name(symbol));
                let style = if symbol.rule().is_some() { ", style=dashed" } else { "" };
                writeln!(out, "  {number} -> {} [label=\"{label}\"{style}];", target.0)?;
            }
        }
        writeln!(out, "}}")
    }
}

/// The items, with their lookaheads in a column.
fn aligned(items: &[Item]) -> Vec<String> {
    let width = items.iter().map(|item| item.text.width()).max().unwrap_or(0).min(72);
    let line = |item: &Item| match &item.lookahead {
        Some(tokens) => format!("{}   {{ {} }}", padded(&item.text, width), tokens.join(" ")),
        None => item.text.clone(),
    };
    items.iter().map(line).collect()
}
