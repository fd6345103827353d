//! Packs a parser into the byte strings that the runtime reads.
//!
//! Everything is written in the order in which the runtime's `Tables`, `Context`, `Details` and
//! `Express` read it.

mod context;
mod details;
mod express;
mod fits;
mod keywords;
mod lexer;
mod ll;
mod lr;
mod matrix;
mod operator;
mod tokens;
mod writer;

pub use context::{FirstByte, FirstBytes, PackedContext};
pub use express::{Goto, PackedExpress, pack_express};
pub use ll::Program;
use matrix::Matrix;
use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, Production, ProductionId, RuleId, TokenSet};
use parsegen_core::method::Table;
use parsegen_core::written;
use parsegen_runtime::__private::format::{Driver, Need, shape};
use writer::Writer;

use crate::lexer::Lexer;

pub struct Packed {
    pub tables: Vec<u8>,
    /// If the lexer has one.
    pub context: Option<PackedContext>,
    pub details: Vec<u8>,
}

impl Packed {
    /// There are none if the lexer has no context.
    pub fn first_bytes(&self) -> &FirstBytes {
        self.context.as_ref().map_or(&[], |context| &context.first_bytes)
    }
}

/// The part of the tables that depends on the method.
struct Moves {
    driver: Driver,
    starts: Vec<u32>,
    choices: Matrix,
    gotos: Matrix,
    program: Vec<u32>,
    needs: Vec<Need>,
    fits: Vec<fits::Fits>,
    /// For each rule with a display name, the states in which it can begin.
    beginnings: parsegen_core::util::Map<RuleId, Vec<u32>>,
}

/// A table with conflicts is packed as yacc would settle them.
pub fn pack(written: &written::Grammar, analysis: &Analysis, lexer: Option<&Lexer>) -> Packed {
    let grammar = &analysis.grammar;
    let careful = lexer.filter(|lexer| lexer.has_context(analysis));
    let asked = &match careful {
        Some(_) => TokenSet::of(grammar.tokens.len(), grammar.token_ids()),
        None => grammar.soft_keywords(),
    };
    let moves = match &analysis.table {
        Table::Lr(table) => lr::moves(grammar, &table.automaton, &table.rows, asked),
        Table::Operator(table) => {
            lr::moves(grammar, &table.handles.automaton, &operator::rows(grammar, table), asked)
        }
        Table::Ll(table) => ll::moves(analysis, table, asked),
    };
    let fits = match (careful, tokens::classified(grammar)) {
        // There is a column for text that is no token.
        (Some(_), _) => fits::matrix(&moves.fits, 0..grammar.tokens.len() + 1, Matrix::fast),
        // A few soft keywords side by side take less room dense than one chunk for each row would.
        (None, columns) if columns.len() <= 4 => fits::matrix(&moves.fits, columns, Matrix::fast),
        (None, columns) => fits::matrix(&moves.fits, columns, |_, width| Matrix::sparse(width)),
    };
    let mut out = Writer::default();
    out.number(moves.driver as u32);
    out.number(grammar.tokens.len() as u32);
    out.array(&moves.starts);
    moves.choices.write(&mut out);
    moves.gotos.write(&mut out);
    out.array(&moves.program);
    out.each(&moves.needs, |&need| need as u32);
    fits.write(&mut out);
    out.each(grammar.production_ids(), |id| shape(grammar, id));
    out.each(&grammar.productions, |production| production.rule.0);
    lr::write_forks(&mut out, analysis);
    tokens::write(&mut out, written, grammar, lexer);
    tokens::write_phrases(&mut out, analysis, &moves.beginnings);
    lexer::write(&mut out, grammar, lexer);
    let context = careful.map(|lexer| context::pack(written, analysis, lexer, &moves.fits));
    Packed { tables: out.finish(), context, details: details::pack(written, analysis, lexer) }
}

fn shape(grammar: &Grammar, id: ProductionId) -> u32 {
    let Production { symbols, recipe, .. } = &grammar.productions[id];
    let passes = if grammar.passes_through(id) { shape::PASSES_THROUGH } else { 0 };
    let acts = if recipe.calls.is_empty() { 0 } else { shape::HAS_ACTION };
    (symbols.len() as u32) << shape::LENGTH_SHIFT | acts | passes
}
