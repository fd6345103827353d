//! The ACTION and GOTO tables.

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, TokenId, TokenSet};
use parsegen_core::lr::{self, Automaton, Row, State};
use parsegen_core::method::Table;
use parsegen_core::util::Map;
use parsegen_runtime::__private::format::{Action, Driver, Need};

use super::matrix::Matrix;
use super::writer::Writer;
use super::{Moves, fits};

pub fn moves(grammar: &Grammar, automaton: &Automaton, rows: &[Row], asked: &TokenSet) -> Moves {
    // One more column, for text that is no token.
    let mut choices = Matrix::sparse(grammar.tokens.len() + 1);
    for (state, row) in automaton.states.iter().zip(rows) {
        push_actions(&mut choices, state, row);
    }

    let mut sources = vec![Vec::new(); grammar.rules.len()];
    for (id, state) in automaton.states.iter().enumerate() {
        for &(rule, target) in &state.gotos {
            sources[rule].push((id as u32, target.0));
        }
    }
    let mut gotos = Matrix::sparse(rows.len());
    sources.iter().for_each(|sources| push_gotos(&mut gotos, sources));

    let named = grammar.rule_ids().filter(|&rule| grammar.rules[rule].display.is_some());
    let beginnings = named
        .map(|rule| (rule, sources[rule].iter().map(|goto| goto.0).collect::<Vec<_>>()))
        .collect();
    let starts = (0..grammar.entries.len() as u32).collect();
    let need = |row: &Row| match row.forced_reduction() {
        None => Need::Kind,
        Some(id) if grammar.productions[id].symbols.is_empty() => Need::Start,
        Some(_) => Need::Nothing,
    };
    let (needs, fits) =
        (rows.iter().map(need).collect(), fits::lr(grammar, automaton, rows, asked));
    Moves {
        driver: Driver::Lr,
        starts,
        choices,
        gotos,
        program: Vec::new(),
        needs,
        fits,
        beginnings,
    }
}

fn push_actions(matrix: &mut Matrix, state: &State, row: &Row) {
    let default = default_action(row).encode();
    if row.forced_reduction().is_some() {
        return matrix.push_uniform(default);
    }
    let mut cells = matrix.blank_row();
    let cells = &mut cells[..];
    other_actions(state, row, |token, action| cells[token] = action.encode());
    matrix.push(default, cells);
}

pub(super) fn default_action(row: &Row) -> Action {
    row.default_reduction().map_or(Action::Error, |production| Action::Reduce(production.0))
}

/// Reports each token that the default does not cover. Of two reports for a token, the later one holds.
pub(super) fn other_actions(state: &State, row: &Row, mut report: impl FnMut(TokenId, Action)) {
    for &(token, target) in &state.shifts {
        if row.reads.contains(token) {
            report(token, Action::Shift(target.0));
        }
    }
    if state.accepts && row.reads.contains(TokenId::END) {
        report(TokenId::END, Action::Accept);
    }
    let default = row.default_reduction();
    for other in row.reductions.iter().filter(|other| Some(other.production) != default) {
        other.lookahead.iter().for_each(|token| report(token, Action::Reduce(other.production.0)));
    }
    row.forbidden.iter().for_each(|token| report(token, Action::Error));
    row.forks.iter().for_each(|&(token, index)| report(token, Action::Fork(index as u32)));
}

pub fn write_forks(out: &mut Writer, analysis: &Analysis) {
    let encode = |action| match action {
        lr::Action::Shift(state) => Action::Shift(state.0).encode(),
        lr::Action::Reduce(production) => Action::Reduce(production.0).encode(),
        lr::Action::Accept => Action::Accept.encode(),
        lr::Action::Error => Action::Error.encode(),
    };
    let options = match &analysis.table {
        Table::Lr(table) => table.forks.iter().map(|fork| table.options(fork)).collect(),
        Table::Ll(_) | Table::Operator(_) => Vec::new(),
    };
    out.number(analysis.has_forks().into());
    out.lists(options.into_iter().map(|options| options.into_iter().map(encode)));
    out.each(&analysis.grammar.productions, |production| production.weight);
}

/// One rule's row. The commonest target is its default; no parse asks for the cells that are blank.
fn push_gotos(matrix: &mut Matrix, gotos: &[(u32, u32)]) {
    let mut counts: Map<u32, usize> = Map::default();
    gotos.iter().for_each(|goto| *counts.entry(goto.1).or_default() += 1);
    let default = counts.iter().max_by_key(|count| count.1).map_or(0, |count| *count.0);
    if counts.len() <= 1 {
        return matrix.push_uniform(default);
    }
    let mut cells = matrix.blank_row();
    gotos
        .iter()
        .filter(|goto| goto.1 != default)
        .for_each(|&(source, target)| cells[source as usize] = target);
    matrix.push(default, &cells);
}
