//! For each position of a predictive parser and each token, the next step that has an effect.
//!
//! A jump or a pass has none. Nor has a call that returns with nothing done, or with nothing but the
//! token read, or after which its caller only returns too.

use parsegen_core::grammar::{Grammar, ProductionId, TokenId};
use parsegen_core::ll::{DecisionId, Table};
use parsegen_runtime::__private::format::Step;

use super::PackedExpress;
use crate::pack::Program;
use crate::pack::matrix::Matrix;

/// The most steps that one cell looks through. A longer way takes several.
const MAX_SKIPPED: usize = 100;

#[derive(Clone, Copy)]
enum Effect {
    /// Reads the token, and goes on at this position.
    Read(u32),
    /// The step at this position.
    Step(u32),
}

pub fn pack(grammar: &Grammar, table: &Table) -> PackedExpress {
    let program = Program::new(grammar, table);
    let positions = program.steps.len();
    let column = |token| {
        let mut walk =
            Walk { grammar, table, program: &program, token, known: vec![None; positions] };
        (0..positions as u32).map(|position| walk.effect(position, MAX_SKIPPED)).collect()
    };
    let columns: Vec<Vec<Effect>> = grammar.token_ids().map(column).collect();

    let code = |effect| match effect {
        Effect::Read(next) => next,
        Effect::Step(position) => positions as u32 + position,
    };
    // One more column, for text that is no token.
    let mut cells = Matrix::fast(positions, columns.len() + 1);
    for position in 0..positions {
        let (mut row, default) = (cells.blank_row(), code(Effect::Step(position as u32)));
        for (cell, column) in row.iter_mut().zip(&columns) {
            *cell = Some(code(column[position])).filter(|&code| code != default).unwrap_or(0);
        }
        cells.push(default, &row);
    }
    PackedExpress { bytes: super::write(positions, &cells, &[], &[]), gotos: Vec::new() }
}

/// Follows the program with one token.
struct Walk<'w> {
    grammar: &'w Grammar,
    table: &'w Table,
    program: &'w Program,
    token: TokenId,
    /// For each position.
    known: Vec<Option<Effect>>,
}

impl Walk<'_> {
    /// The first effect from a position on, or the step at which `reach` runs out.
    fn effect(&mut self, position: u32, reach: usize) -> Effect {
        if let Some(effect) = self.known[position as usize] {
            return effect;
        }
        let (Some(reach), next) = (reach.checked_sub(1), position + 1) else {
            return Effect::Step(position);
        };
        let effect = match self.step(position) {
            Step::Read(wanted) if wanted == self.token.0 => Effect::Read(next),
            Step::Reduce(_) if self.is_pass(position) => self.effect(next, reach),
            Step::Jump(decision) => self.effect(self.predict(decision), reach),
            Step::Call(decision) => match self.effect(self.predict(decision), reach) {
                Effect::Step(inner) if self.step(inner) == Step::Return => self.effect(next, reach),
                Effect::Read(inner) if self.only_returns(inner) => Effect::Read(next),
                inner if self.only_returns(next) => inner,
                _ => Effect::Step(position),
            },
            _ => Effect::Step(position),
        };
        *self.known[position as usize].insert(effect)
    }

    fn step(&self, position: u32) -> Step {
        self.program.steps[position as usize]
    }

    fn predict(&self, decision: u32) -> u32 {
        self.program.predict(self.table, DecisionId(decision), self.token)
    }

    fn is_pass(&self, position: u32) -> bool {
        matches!(self.step(position), Step::Reduce(id) if self.grammar.passes_through(ProductionId(id)))
    }

    fn only_returns(&self, position: u32) -> bool {
        (position..).find(|&it| !self.is_pass(it)).is_some_and(|it| self.step(it) == Step::Return)
    }
}
