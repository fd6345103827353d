//! The moves of a parse as books tabulate them: stack, input and action.
//!
//! The runtime reports its moves, but keeps its stack in a packed form. So the moves are played
//! again here, on a stack of the plain table's states or symbols.

use parsegen_compile::run::{Move, Span};
use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, ProductionId, Symbol, TokenId};
use parsegen_core::ll::{self, DecisionId};
use parsegen_core::lr::{self, Action, StateId};
use parsegen_core::method::Table;
use parsegen_core::operator::{self, RoleId};

use super::Parse;
use crate::view::tables::{self, Predictive};
use crate::view::{self, Cell, Ink};

/// In a cyclic grammar, the moves on a rejected token may never end.
const MAX_FUTILE: usize = 50;

#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// For each node of the tree, the first step that shows it.
    pub births: Vec<usize>,
    /// Top down, for each node, the first step that shows its children.
    pub expansions: Vec<usize>,
}

/// The parser before a move, and that move.
pub struct Step {
    /// The stack is the first `kept` entries of the last step's, and then `pushed`.
    pub kept: usize,
    pub pushed: Vec<Cell>,
    /// For a reduction, how many entries at the top are the handle.
    pub handle: Option<usize>,
    /// How many tokens have been read.
    pub position: usize,
    pub action: String,
    /// The row and column of the table's grid that decide.
    pub cell: Option<(usize, usize)>,
}

impl Trace {
    pub fn new(Analysis { grammar, table, .. }: &Analysis, parse: &Parse) -> Self {
        let (trace, stack, columns) = (Self::default(), Vec::new(), tables::columns(grammar));
        let mut player =
            Player { grammar, parse, columns, trace, stack, kept: 0, position: 0, played: 0 };
        match table {
            Table::Lr(table) => player.shift_reduce(table),
            Table::Ll(table) => player.predictive(&Predictive::new(grammar, table)),
            Table::Operator(table) => player.operator(table),
        }
        player.trace
    }
}

struct Player<'p> {
    grammar: &'p Grammar,
    parse: &'p Parse,
    columns: Vec<TokenId>,
    trace: Trace,
    stack: Vec<Cell>,
    kept: usize,
    position: usize,
    played: usize,
}

impl Player<'_> {
    fn shift_reduce(&mut self, table: &lr::Table) {
        let mut states = vec![StateId(self.parse.entry as u32)];
        self.stack.push(Cell::new(Ink::Faint, states[0].0));
        while let Some(step) = self.next_move(|token| match table.action(*states.last()?, token) {
            Action::Reduce(production) => Some(reduction(production)),
            _ => None,
        }) {
            let Some((symbol, length)) = self.effect(step) else { continue };
            let (top, below) = (states[states.len() - 1], states[states.len() - 1 - length]);
            let target =
                table.automaton.states[below].target(symbol).expect("the parser went there");
            let action = if let Move::Reduce { production, .. } = step {
                Action::Reduce(production)
            } else {
                Action::Shift(target)
            };
            self.record(
                view::lr::long(self.grammar, action),
                symbol.rule().map(|_| 2 * length),
                self.cell(top.0 as usize),
            );
            self.replace(2 * length, symbol);
            self.stack.push(Cell::new(Ink::Faint, target.0));
            states.splice(states.len() - length.., [target]);
        }
        self.end(self.cell(states[states.len() - 1].0 as usize));
    }

    fn operator(&mut self, table: &operator::Table) {
        let (grammar, roles) = (self.grammar, tables::roles(self.grammar, table));
        let index = |role: RoleId| roles.iter().position(|&it| it == role);
        let mut states = vec![StateId(self.parse.entry as u32)];
        self.stack.push(Cell::new(Ink::Token, "$"));
        let cell = |left, right: Option<RoleId>| Some((index(left)?, index(right?)? + 1));
        for &step in &self.parse.moves {
            let Some((symbol, length)) = self.effect(step) else { continue };
            let (top, below) = (states[states.len() - 1], states[states.len() - 1 - length]);
            let target = table.handles.automaton.states[below]
                .target(symbol)
                .expect("the parser went there");
            let left = table.handles.tops[top];
            let (right, action) = match step {
                Move::Reduce { production, .. } => {
                    // No relation ends a production that has no token of its own.
                    let own = &grammar.productions[production];
                    let is_handle = !grammar.rules[own.rule].is_substituted
                        && operator::written_out(grammar, &own.symbols)
                            .iter()
                            .any(|it| it.token().is_some());
                    let right = self.lookahead().filter(|_| is_handle).map(|token| RoleId(token.0));
                    (right, view::lr::long(grammar, Action::Reduce(production)))
                }
                _ => (Some(table.handles.tops[target]), "shift".to_owned()),
            };
            let reason = right.and_then(|right| {
                let sign = table.relations.get(left, right)?.sign();
                let [left, right] = [left, right].map(|role| table.roles.name(grammar, role));
                Some(format!("{left} {sign} {right}, so "))
            });
            self.record(
                reason.unwrap_or_default() + &action,
                symbol.rule().map(|_| length),
                cell(left, right),
            );
            self.replace(length, symbol);
            states.splice(states.len() - length.., [target]);
        }
        let left = table.handles.tops[states[states.len() - 1]];
        self.end(cell(left, self.lookahead().map(|token| RoleId(token.0))));
    }

    fn predictive(&mut self, view: &Predictive) {
        let (grammar, plan) = (self.grammar, &view.table.plan);
        let entry = DecisionId(grammar.entries[self.parse.entry].rule.0);
        // Each with the step at which it was pushed.
        let mut pending = vec![(ll::Step::Decide(entry), 0)];
        self.stack.extend([Cell::new(Ink::Token, "$"), Cell::new(Ink::Rule, &view.names[entry])]);
        let row = |decision| view.rows.iter().position(|&it| it == decision);
        while let Some(step) = self.next_move(|token| match pending.last()?.0 {
            ll::Step::Decide(decision) => {
                Some(Move::Predict { decision, branch: view.table.branch(decision, token)? })
            }
            step => step.reduced().map(reduction),
        }) {
            let Some(&(top, born)) = pending.last() else { break };
            match step {
                Move::Predict { decision, .. } if top != ll::Step::Decide(decision) => continue,
                Move::Predict { decision, branch } => {
                    let cell = row(decision).and_then(|row| self.cell(row));
                    self.record(view.branch(decision, branch), None, cell);
                    self.pop(1);
                    pending.pop();
                    for &inner in plan.decisions[decision].branches[branch].steps.iter().rev() {
                        let ink = if inner.decided().is_some() { Ink::Rule } else { Ink::Token };
                        self.stack.extend(view.symbol(inner).map(|name| Cell::new(ink, name)));
                        pending.push((inner, self.trace.steps.len()));
                    }
                    continue;
                }
                Move::Shift { token, .. } => {
                    self.record(format!("match {}", grammar.tokens[token].name), None, None);
                    self.pop(1);
                    self.position += 1;
                }
                Move::Reduce { .. } => {}
            }
            pending.pop();
            self.trace.births.push(born);
        }
        let stuck = pending.last().and_then(|top| row(top.0.decided()?));
        self.end(stuck.and_then(|row| self.cell(row)));
        self.date_from_above();
    }

    /// Top down, a node shows as soon as its parent has been given a production.
    fn date_from_above(&mut self) {
        let (tree, births) = (&self.parse.tree, &mut self.trace.births);
        self.trace.expansions.clone_from(births);
        for (node, &step) in tree.nodes.iter().zip(&self.trace.expansions) {
            node.children.iter().for_each(|&child| births[child] = births[child].min(step));
        }
        if let (None, Some(root)) = (&self.parse.rejection, births.last_mut()) {
            *root = if *root == 1 { 0 } else { *root };
        }
    }

    /// The runtime makes no move on a token that it will reject. A parser in a book goes on as long
    /// as its table says, and `futile` gives those moves.
    fn next_move(&mut self, futile: impl FnOnce(TokenId) -> Option<Move>) -> Option<Move> {
        self.played += 1;
        let is_due =
            self.parse.rejection.is_some() && self.played <= self.parse.moves.len() + MAX_FUTILE;
        let token = self.lookahead().filter(|_| is_due && !self.parse.moves.is_empty());
        self.parse.moves.get(self.played - 1).copied().or_else(|| futile(token?))
    }

    /// The symbol that a move of a shift-reduce parser pushes, and how many it pops first.
    fn effect(&self, step: Move) -> Option<(Symbol, usize)> {
        match step {
            Move::Shift { token, .. } => Some((Symbol::Token(token), 0)),
            Move::Reduce { production, .. } => {
                let production = &self.grammar.productions[production];
                Some((Symbol::Rule(production.rule), production.symbols.len()))
            }
            Move::Predict { .. } => None,
        }
    }

    fn replace(&mut self, count: usize, symbol: Symbol) {
        self.pop(count);
        let ink = if symbol.rule().is_some() { Ink::Rule } else { Ink::Token };
        self.stack.push(Cell::new(ink, self.grammar.name(symbol)));
        self.position += usize::from(symbol.token().is_some());
        self.trace.births.push(self.trace.steps.len());
    }

    fn pop(&mut self, count: usize) {
        self.stack.truncate(self.stack.len() - count);
        self.kept = self.kept.min(self.stack.len());
    }

    fn lookahead(&self) -> Option<TokenId> {
        self.parse.tokens.get(self.position).or(self.parse.tokens.last()).copied().flatten()
    }

    fn cell(&self, row: usize) -> Option<(usize, usize)> {
        let token = self.lookahead()?;
        Some((row, self.columns.iter().position(|&column| column == token)? + 1))
    }

    fn end(&mut self, cell: Option<(usize, usize)>) {
        let action = match &self.parse.rejection {
            Some(rejection) => format!("error: {}", rejection.problem.diagnostic.title),
            None => "accept".to_owned(),
        };
        self.record(action, None, cell);
    }

    fn record(&mut self, action: String, handle: Option<usize>, cell: Option<(usize, usize)>) {
        let kept = std::mem::replace(&mut self.kept, self.stack.len());
        let pushed = self.stack[kept..].to_vec();
        let position = self.position.min(self.parse.words.len() - 1);
        self.trace.steps.push(Step { kept, pushed, handle, position, action, cell });
    }
}

fn reduction(production: ProductionId) -> Move {
    Move::Reduce { production, span: Span::default(), state: StateId::default() }
}
