//! The express table, on which `parse` runs. It leaves out the moves that only change the state.
//!
//! Most of those are *passes*: reductions such as `sum → product` that only hand a value on.

mod lanes;
mod ll;
mod lr;

use parsegen_core::analysis::Analysis;
use parsegen_core::method::Table;

use super::matrix::Matrix;
use super::operator;
use super::writer::Writer;

pub struct PackedExpress {
    pub bytes: Vec<u8>,
    /// LR: for each rule, how to find the state after it. A predictive parser has none.
    pub gotos: Vec<Goto>,
}

#[derive(Clone, Copy)]
pub enum Goto {
    /// It is always this one.
    To(u32),
    ByLane(u32),
}

pub fn pack_express(Analysis { grammar, table, .. }: &Analysis) -> PackedExpress {
    match table {
        Table::Lr(table) => lr::pack(grammar, &table.automaton, &table.rows),
        Table::Operator(table) => {
            lr::pack(grammar, &table.handles.automaton, &operator::rows(grammar, table))
        }
        Table::Ll(table) => ll::pack(grammar, table),
    }
}

/// `lanes` has one for each production.
fn write(states: usize, cells: &Matrix, gotos: &[u32], lanes: &[u32]) -> Vec<u8> {
    let mut out = Writer::default();
    out.number(states as u32);
    out.number(lanes.len() as u32);
    cells.write(&mut out);
    out.array(gotos);
    out.array(lanes);
    out.finish()
}
