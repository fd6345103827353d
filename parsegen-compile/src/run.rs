//! Parses with the runtime's own drivers, for a grammar that was never compiled. No action runs.

use std::cell::RefCell;

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{ProductionId, TokenId};
use parsegen_core::ll::DecisionId;
use parsegen_core::method::Table;
use parsegen_core::util::Map;
use parsegen_core::{lr, written};
use parsegen_runtime::__private::{Context, Details, Event, Interpreter, Tables};
pub use parsegen_runtime::{Node, NodeKind, ParseError, Recovered, Span, Tree};

use crate::lexer::Lexer;
use crate::pack::{Packed, Program, pack};

/// The runtime takes its tables as constants, so those of each parser made here are leaked.
pub struct Parser {
    interpreter: Interpreter,
    /// LL: the branch that starts at each position.
    branches: Map<u32, usize>,
}

/// `state` is the one after the move. It means nothing under LL(1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift { token: TokenId, span: Span, state: lr::StateId },
    Reduce { production: ProductionId, span: Span, state: lr::StateId },
    Predict { decision: DecisionId, branch: usize },
}

impl Parser {
    /// Conflicts are settled as yacc would. Without a lexer, only tokens can be parsed.
    pub fn new(written: &written::Grammar, analysis: &Analysis, lexer: Option<&Lexer>) -> Self {
        Self::of_packed(&pack(written, analysis, lexer), analysis)
    }

    pub fn of_packed(packed: &Packed, analysis: &Analysis) -> Self {
        let mut branches = Map::default();
        if let Table::Ll(table) = &analysis.table {
            let program = Program::new(&analysis.grammar, table);
            branches.extend(
                program.branches.into_iter().flat_map(|positions| positions.into_iter().zip(0..)),
            );
        }
        Self { interpreter: interpreter(packed), branches }
    }

    /// Spans count tokens. A token that is rejected causes no move.
    pub fn parse_tokens(
        &self,
        entry: usize,
        tokens: &[TokenId],
        mut report: impl FnMut(Move),
    ) -> Result<(), ParseError> {
        let tokens: Vec<u32> = tokens.iter().map(|token| token.0).collect();
        self.interpreter
            .parse_tokens(entry as u32, &tokens, &mut |event| self.translate(event, &mut report))
    }

    /// Scan hooks take nothing further, and guards never pass, since their code cannot be run.
    pub fn parse_text(
        &self,
        entry: usize,
        text: &[u8],
        mut report: impl FnMut(Move),
    ) -> Result<(), ParseError> {
        self.interpreter
            .parse_text(entry as u32, text, &mut |event| self.translate(event, &mut report))
    }

    /// Every error of a text, and the steps that it took to find and repair them.
    #[cfg(feature = "tools")]
    pub fn recover_text(&self, entry: usize, text: &[u8]) -> (Vec<ParseError>, usize) {
        self.interpreter.recover_text(entry as u32, text)
    }

    #[cfg(feature = "tools")]
    pub fn recover_tree_of_text(&self, entry: usize, text: &[u8]) -> Recovered<Tree> {
        self.interpreter.recover_tree_of_text(entry as u32, text)
    }

    /// Spans count tokens.
    #[cfg(feature = "tools")]
    pub fn recover_tree_of_tokens(&self, entry: usize, tokens: &[TokenId]) -> Recovered<Tree> {
        let tokens: Vec<u32> = tokens.iter().map(|token| token.0).collect();
        self.interpreter.recover_tree_of_tokens(entry as u32, &tokens)
    }

    /// The tokens of a text, textless ones too, up to some text that is no token, which is `None`.
    pub fn lex(&self, entry: usize, text: &[u8]) -> Vec<(Option<TokenId>, Span)> {
        self.interpreter
            .lex(entry as u32, text)
            .into_iter()
            .map(|(token, span)| (token.map(TokenId), span))
            .collect()
    }

    fn translate(&self, event: Event, report: &mut impl FnMut(Move)) {
        match event {
            Event::Shift { token, span, state } => {
                report(Move::Shift { token: TokenId(token), span, state: lr::StateId(state) })
            }
            Event::Reduce { production, span, state } => {
                report(Move::Reduce {
                    production: ProductionId(production),
                    span,
                    state: lr::StateId(state),
                });
            }
            Event::Predict { decision, position } => {
                report(Move::Predict {
                    decision: DecisionId(decision),
                    branch: self.branches[&position],
                });
            }
            Event::Discard { .. } => {}
        }
    }
}

/// An editor expands a grammar at every keystroke, in one process. So equal tables are leaked once.
fn interpreter(Packed { tables, context, details }: &Packed) -> Interpreter {
    type Parts = [&'static [u8]; 3];
    thread_local!(static KEPT: RefCell<Vec<(Parts, Interpreter)>> = RefCell::default());
    let parts = [&tables[..], context.as_ref().map_or(&[][..], |it| &it.bytes), details];
    KEPT.with_borrow_mut(|kept| {
        if let Some(&(_, interpreter)) = kept.iter().rfind(|it| it.0 == parts) {
            return interpreter;
        }
        let leaked @ [tables, context, details] = parts.map(|part| &*part.to_vec().leak());
        let context = (!context.is_empty()).then(|| &*Box::leak(Box::new(Context::new(context))));
        let tables = Box::leak(Box::new(Tables::new(tables, context)));
        let interpreter =
            Interpreter { tables, details: Box::leak(Box::new(Details::new(details))) };
        kept.push((leaked, interpreter));
        interpreter
    })
}
