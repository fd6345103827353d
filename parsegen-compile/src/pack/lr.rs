//! The ACTION and GOTO tables.

use parsegen_core::grammar::{Grammar, TokenId};
use parsegen_core::lr::{Automaton, Row, State};
use parsegen_core::util::Map;
use parsegen_runtime::__private::format::{Action, Driver};

use super::Moves;
use super::writer::Matrix;

pub fn moves(grammar: &Grammar, automaton: &Automaton, rows: &[Row]) -> Moves {
    // One more column, for text that is no token.
    let mut choices = Matrix::new(grammar.tokens.len() + 1);
    for (state, row) in automaton.states.iter().zip(rows) {
        push_actions(&mut choices, state, row);
    }

    let mut sources = vec![Vec::new(); grammar.rules.len()];
    for (id, state) in automaton.states.iter().enumerate() {
        for &(rule, target) in &state.gotos {
            sources[rule].push((id as u32, target.0));
        }
    }
    let mut gotos = Matrix::new(rows.len());
    sources.iter().for_each(|sources| push_gotos(&mut gotos, sources));

    let named = grammar.rule_ids().filter(|&rule| grammar.rules[rule].display.is_some());
    let beginnings = named
        .map(|rule| (rule, sources[rule].iter().map(|goto| goto.0).collect::<Vec<_>>()))
        .collect();
    let starts = (0..grammar.entries.len() as u32).collect();
    let (program, tops, relations) = Default::default();
    Moves { driver: Driver::Lr, starts, choices, gotos, program, tops, relations, beginnings }
}

fn push_actions(matrix: &mut Matrix, state: &State, row: &Row) {
    let reduction = row.default_reduction();
    let default =
        reduction.map_or(Action::Error, |production| Action::Reduce(production.0)).encode();
    if row.forced_reduction().is_some() {
        return matrix.push_uniform(default);
    }
    let mut cells = matrix.blank_row();
    let cells = &mut cells[..];
    for &(token, target) in &state.shifts {
        if row.reads.contains(token) {
            cells[token] = Action::Shift(target.0).encode();
        }
    }
    if state.accepts && row.reads.contains(TokenId::END) {
        cells[TokenId::END] = Action::Accept.encode();
    }
    for other in row.reductions.iter().filter(|other| Some(other.production) != reduction) {
        other
            .lookahead
            .iter()
            .for_each(|token| cells[token] = Action::Reduce(other.production.0).encode());
    }
    row.forbidden.iter().for_each(|token| cells[token] = Action::Error.encode());
    matrix.push(default, cells);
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
