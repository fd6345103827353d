//! Holds the tables against the corpus's recorded figures, and against Bison itself.
//!
//! The corpus is where `PARSEGEN_CORPUS` says. Run these with `--ignored`.

mod corpus;
mod live;

use parsegen_core::analysis::{Analysis, analyze};
use parsegen_core::diagnostic::{Diagnostic, Diagnostics};
use parsegen_core::method::{Method, Table};
use parsegen_core::written;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Figures {
    states: usize,
    shift_reduce: usize,
    reduce_reduce: usize,
}

fn analysis(written: &written::Grammar, method: Method) -> Result<Analysis, Vec<Diagnostic>> {
    let mut diagnostics = Diagnostics::default();
    let analysis = analyze(&written::Grammar { method, ..written.clone() }, &mut diagnostics);
    analysis.ok_or_else(|| diagnostics.into_sorted())
}

impl Figures {
    fn of(written: &written::Grammar, method: Method) -> Self {
        let Table::Lr(table) = analysis(written, method).unwrap().table else { unreachable!() };
        let (states, counts) = (table.rows.len(), table.counts());
        Self { states, shift_reduce: counts.shift_reduce, reduce_reduce: counts.reduce_reduce }
    }

    fn has_conflicts(self) -> bool {
        self.shift_reduce + self.reduce_reduce > 0
    }

    /// Which states IELR merges depends on the order in which it meets them. It may have 5% more
    /// than Bison's, or fewer: the core's tests check that it never merges too many.
    fn agree_with(self, bison: Self, method: Method) -> bool {
        match method {
            Method::Ielr => {
                self.states <= bison.states + bison.states.div_ceil(20)
                    && self.has_conflicts() == bison.has_conflicts()
            }
            _ => self == bison,
        }
    }
}
