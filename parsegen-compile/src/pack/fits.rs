//! Works out where the state alone says whether the parser can take a soft keyword.

use parsegen_core::grammar::{Grammar, TokenId, TokenSet};
use parsegen_core::ll;
use parsegen_core::lr::{Automaton, Row};
use parsegen_core::util::{Id, ids};
use parsegen_runtime::__private::format::{Fit, Step};

use super::Program;
use super::matrix::Matrix;
use super::tokens::contextual;

/// A predictive parser is followed this far. What takes longer is left to the runtime.
const MAX_STEPS: usize = 64;

pub fn lr(grammar: &Grammar, automaton: &Automaton, rows: &[Row]) -> Matrix {
    let soft = grammar.soft_keywords();
    if soft.is_empty() {
        return Matrix::default();
    }
    let always = always_taken(grammar, automaton, rows, &soft);
    let row = |id: usize| {
        let mut possible = automaton.states[id].readable(grammar.tokens.len());
        rows[id].reductions.iter().for_each(|it| _ = possible.union_with(&it.lookahead));
        let fit =
            |token| (token, if always[id].contains(token) { Fit::Always } else { Fit::Depends });
        possible.intersection(&soft).iter().map(fit).collect()
    };
    matrix(grammar, (0..rows.len()).map(row))
}

/// For each state, the soft keywords that it takes whatever lies below it: it shifts them, or
/// reduces a rule after which every state takes them. That is circular, so all are assumed at first,
/// and struck out until nothing changes.
fn always_taken(
    grammar: &Grammar,
    automaton: &Automaton,
    rows: &[Row],
    soft: &TokenSet,
) -> Vec<TokenSet> {
    let mut after_rule = vec![soft.clone(); grammar.rules.len()];
    loop {
        let taken = |row: &Row| {
            let mut taken = row.reads.intersection(soft);
            for reduction in &row.reductions {
                let rule = grammar.productions[reduction.production].rule;
                taken.union_with(&reduction.lookahead.intersection(&after_rule[rule]));
            }
            taken.subtract(&row.forbidden);
            taken
        };
        let in_state: Vec<TokenSet> = rows.iter().map(taken).collect();
        let mut has_changed = false;
        for &(rule, target) in automaton.states.iter().flat_map(|state| &state.gotos) {
            has_changed |= !after_rule[rule].is_subset(&in_state[target]);
            after_rule[rule].intersect_with(&in_state[target]);
        }
        if !has_changed {
            return in_state;
        }
    }
}

pub fn ll(grammar: &Grammar, table: &ll::Table, program: &Program) -> Matrix {
    let predictions = |token| {
        let predict = |decision| program.predict(table, decision, token);
        (token, ids(table.plan.decisions.len()).map(predict).collect::<Vec<_>>())
    };
    let soft: Vec<_> = grammar.soft_keywords().iter().map(predictions).collect();
    if soft.is_empty() {
        return Matrix::default();
    }
    let row = |position| {
        soft.iter().map(|(token, it)| (*token, follow(program, it, position, *token))).collect()
    };
    matrix(grammar, (0..program.steps.len()).map(row))
}

/// Runs the program until it reads or fails, or returns to a caller that only the stack knows.
fn follow(program: &Program, predictions: &[u32], mut position: usize, token: TokenId) -> Fit {
    let mut callers = Vec::new();
    for _ in 0..MAX_STEPS {
        position = match program.steps[position] {
            Step::Read(wanted) if wanted == token.0 => return Fit::Always,
            Step::Read(_) | Step::Accept | Step::Error => return Fit::Never,
            Step::Reduce(_) => position + 1,
            Step::Jump(decision) => predictions[decision as usize] as usize,
            Step::Call(decision) => {
                callers.push(position + 1);
                predictions[decision as usize] as usize
            }
            Step::Return => match callers.pop() {
                Some(caller) => caller,
                None => break,
            },
        };
    }
    Fit::Depends
}

/// A token that a row does not list never fits.
fn matrix(grammar: &Grammar, rows: impl ExactSizeIterator<Item = Vec<(TokenId, Fit)>>) -> Matrix {
    let columns = contextual(grammar);
    // A few soft keywords side by side take less room dense than one chunk for each row would.
    let mut matrix = match columns.len() {
        ..=4 => Matrix::fast(rows.len(), columns.len()),
        _ => Matrix::sparse(columns.len()),
    };
    for row in rows {
        let mut cells = matrix.blank_row();
        row.into_iter().for_each(|(token, fit)| cells[token.index() - columns.start] = fit as u32);
        matrix.push(Fit::Never as u32, &cells);
    }
    matrix
}
