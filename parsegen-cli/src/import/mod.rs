//! From a yacc, grmtools, BNF or EBNF grammar to Rust source.
//!
//! The result is read back and analysed, as the macro will do. That gives the figures for
//! `#[conflicts]`, and finds what a `grammar!` does not allow, such as a cycle.

mod actions;
mod names;
mod print;

use parsegen_core::analysis::{Analysis, analyze};
use parsegen_core::diagnostic::{Diagnostic, Diagnostics, Place};
use parsegen_core::grammar::{Grammar, LevelId, ProductionId, Symbol, TokenId};
use parsegen_core::lower::{Sugar, lower};
use parsegen_core::method::{Counts, Table};

use self::actions::Translator;
pub(crate) use self::names::module as module_name;
use self::print::{Attributes, Listing};
use crate::read::{self, Document};
use crate::view::{self, conflict_counts};

pub struct Imported {
    pub rust: String,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Actions {
    /// Foreign actions stand beside their alternatives as comments. Only grmtools' rules have values.
    Comments,
    /// Every alternative has a small action, and a parse yields its number of reductions.
    Counting,
}

/// Diagnostics have their places in `document`.
pub fn import(document: &Document, actions: Actions) -> Result<Imported, Vec<Diagnostic>> {
    let mut found = Diagnostics::default();
    let Some(original) = analyze(&document.grammar, &mut found) else {
        return Err(found.into_sorted());
    };
    found.extend(losses(&original));
    found.extend(Translator::new(document).warnings());
    // Some methods reshape the rules, and the result is to have them as they were written.
    let Some(plain) = lower(&document.grammar, Sugar::SpelledOut, &mut Diagnostics::default())
    else {
        return Err(found.into_sorted());
    };
    let mut attributes = Attributes::default();
    let draft = print::listing(document, &plain, actions, attributes);
    (attributes.conflicts, attributes.has_unused) = read_back(&draft, &mut found)?;

    let (declared, place) =
        document.grammar.allowed_conflicts.unwrap_or((Counts::default(), document.grammar.place));
    if declared != attributes.conflicts {
        let title = format!("the result allows {}", conflict_counts(attributes.conflicts));
        let note = format!("this file declares {}", conflict_counts(declared));
        found.push(Diagnostic::warning(place, title).note(note));
    }
    let rust = print::listing(document, &plain, actions, attributes).text();
    Ok(Imported { rust, warnings: found.into_sorted() })
}

/// The draft's conflicts, and whether the macro would warn of something that it does not use.
fn read_back(
    draft: &Listing,
    warnings: &mut Diagnostics,
) -> Result<(Counts, bool), Vec<Diagnostic>> {
    let in_original = |source: &read::Source, mut diagnostics: Vec<Diagnostic>| {
        diagnostics.retain(Diagnostic::is_error);
        diagnostics.iter_mut().for_each(|it| it.place = draft.origin(source.line(it.place)));
        diagnostics
    };
    let Document { mut grammar, source, .. } =
        read::rust(&draft.text()).map_err(|error| in_original(&error.source, error.diagnostics))?;
    let mut found = Diagnostics::default();
    let Some(analysis) = analyze(&grammar, &mut found) else {
        return Err(in_original(&source, found.into_sorted()));
    };
    let counts = analysis.table.counts();
    grammar.allowed_conflicts = Some((counts, Place::default()));
    found.extend(parsegen_explain::diagnostics(&grammar, &analysis, &|place| source.line(place)));
    let (errors, others): (Vec<_>, Vec<_>) =
        found.into_sorted().into_iter().partition(Diagnostic::is_error);
    let errors = in_original(&source, errors);
    if !errors.is_empty() && !analysis.has_forks() {
        return Err(errors);
    }
    // Bison finds an ambiguity only at run time.
    warnings.extend(errors.into_iter().map(|error| {
        Diagnostic::warning(error.place, "the result does not build yet, because this is ambiguous")
            .help("`parsegen check` on the result shows a text with two parses, and what would choose one")
    }));
    Ok((counts, !others.is_empty()))
}

/// Warns of what a `grammar!` cannot say.
fn losses(Analysis { grammar, table, .. }: &Analysis) -> Vec<Diagnostic> {
    let mut losses = Vec::new();
    let mut lose = |production: ProductionId, title: &str| {
        losses.push(Diagnostic::warning(grammar.productions[production].place, title));
    };
    for id in view::productions(grammar) {
        let production = &grammar.productions[id];
        if production.symbols.contains(&Symbol::Token(TokenId::END)) {
            lose(id, "the end of the input becomes the token `YYEOF`, which the lexer must send");
        }
        if production.level.is_none() && default_level(grammar, id).is_some() {
            lose(id, "this has no precedence, but in the result it takes that of its last token");
        }
    }
    // The alternatives of a rule come together, and the earlier one wins a conflict.
    let conflicts = if let Table::Lr(table) = table { &table.conflicts[..] } else { &[] };
    for conflict in conflicts.iter().filter(|conflict| !conflict.can_shift) {
        let rule = |id: &ProductionId| grammar.productions[*id].rule;
        let winner = conflict.reductions[0];
        if conflict.reductions.iter().any(|rival| rule(rival) < rule(&winner)) {
            lose(
                winner,
                "this wins a reduce/reduce conflict, but in the result an earlier rule does",
            );
        }
    }
    losses
}

/// The level of the production's last token.
fn default_level(grammar: &Grammar, production: ProductionId) -> Option<LevelId> {
    let last = grammar.productions[production].symbols.iter().rev().find_map(|it| it.token());
    grammar.tokens[last?].level
}
