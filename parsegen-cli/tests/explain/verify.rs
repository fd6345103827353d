//! What must hold of every explanation.

use std::collections::HashSet;

use parsegen_core::analysis::Analysis;
use parsegen_core::diagnostic::Place;
use parsegen_core::grammar::TokenId;
use parsegen_core::lr::{self, Action, StateId};
use parsegen_core::method::Table;
use parsegen_core::operator;
use parsegen_explain::{
    self as explain, Conflict, Edit, Example, Explanation, Parse, Standing, Tree,
};

use crate::{Explained, analyze, oracle};

pub fn all(explained: &Explained) {
    let Explained { document, analysis, explanations } = explained;
    let allowed = document.grammar.allowed_conflicts.unwrap_or_default().0;
    let diagnostics = explained.diagnostics();
    let is_tied = explanations.iter().any(|it| it.standing == Standing::Tied);
    assert_eq!(
        diagnostics.iter().any(|it| it.is_error()),
        is_tied || !analysis.table.is_usable(allowed)
    );
    if is_tied {
        return explained.conflicts().for_each(|conflict| example(analysis, conflict));
    }
    if document.grammar.allowed_conflicts.is_none() {
        for (shown, explanation) in diagnostics.iter().zip(explanations).take(5) {
            assert_eq!(*shown, explanation.diagnostic, "the macro says what the command says");
        }
    }
    let counts = analysis.table.counts();
    let listed = explained.conflicts().filter(|conflict| conflict.token.is_some()).count();
    assert_eq!(listed, counts.shift_reduce + counts.reduce_reduce);
    for explanation in explanations {
        let Explanation { conflicts, diagnostic, .. } = explanation;
        assert_eq!(diagnostic.message().contains("ambiguous"), conflicts[0].is_ambiguous());
        conflicts.iter().for_each(|conflict| example(analysis, conflict));
        fixes(explained, explanation);
    }
}

fn example(analysis: &Analysis, conflict: &Conflict) {
    let grammar = &analysis.grammar;
    let example = conflict.example.as_ref().unwrap_or_else(|| panic!("no example: {conflict:?}"));
    for parse in example.parses() {
        let mut leaves = Vec::new();
        let root = oracle::derives(grammar, &parse.tree, &mut leaves).rule().unwrap();
        assert_eq!(leaves, parse.tokens);
        assert!(grammar.entries.iter().any(|entry| entry.rule == root));
        let wanted = if conflict.is_ambiguous() { 2 } else { 1 };
        assert!(oracle::count_trees(grammar, root, &leaves) >= wanted, "{}", parse.text(grammar));
    }
    if let Example::Ambiguous([a, b]) | Example::Alike([a, b]) = example {
        assert_eq!(a.tokens[..a.point], b.tokens[..b.point]);
        assert_eq!([Some(next(a)), Some(next(b))], [conflict.token; 2]);
        assert_ne!(a.tree, b.tree);
        assert_eq!(a.tokens == b.tokens, conflict.is_ambiguous());
    }
}

fn next(parse: &Parse) -> TokenId {
    parse.tokens.get(parse.point).copied().unwrap_or(TokenId::END)
}

/// Makes each fix, and looks at the table that results.
fn fixes(Explained { document, analysis, explanations }: &Explained, explanation: &Explanation) {
    assert!(explanation.fixes.is_sorted_by_key(|fix| fix.effect));
    let before = contested(analysis);
    for fix in &explanation.fixes {
        let mended = analyze(&explain::apply(&document.grammar, &fix.edits)).expect(&fix.text);
        let after = contested(&mended);
        assert!(after.is_subset(&before), "no conflict is new: {}", fix.text);
        // A stronger method splits states, and so may count a conflict that stays several times.
        if !matches!(fix.edits[..], [Edit::Method(_)]) {
            let total =
                |it: &Analysis| it.table.counts().shift_reduce + it.table.counts().reduce_reduce;
            let is_reshaped =
                fix.edits.iter().any(|it| matches!(it, Edit::Inline(_) | Edit::Remove(_)));
            assert!(is_reshaped || total(&mended) < total(analysis), "{}", fix.text);
        }
        let is_plain = |it: &Analysis| match &it.table {
            Table::Operator(_) => false,
            Table::Lr(table) => table
                .conflicts
                .iter()
                .all(|it| it.reductions.len() + usize::from(it.can_shift) == 2),
            _ => true,
        };
        if explanations.len() == 1 && is_plain(analysis) {
            assert!(mended.table.is_usable(<_>::default()), "the only cause is gone: {}", fix.text);
        }
    }
}

/// Each alternative that is in a conflict, with the token.
fn contested(Analysis { grammar, table, .. }: &Analysis) -> HashSet<(Place, TokenId)> {
    let place = |id| grammar.productions[id as usize].place;
    match table {
        Table::Lr(table) | Table::Operator(operator::Table { lr: table, .. }) => {
            (table.conflicts.iter())
                .flat_map(|it| it.reductions.iter().map(|id| (place(id.0), it.token)))
                .collect()
        }
        Table::Ll(table) => (table.conflicts.iter())
            .map(|it| {
                (place(table.plan.decisions[it.decision].branches[it.loser].production.0), it.token)
            })
            .collect(),
    }
}

/// Whether the table can build the tree, if it may take either side of an open conflict.
pub fn obeys_declarations(analysis: &Analysis, table: &lr::Table, parse: &Parse) -> bool {
    fn build(
        table: &lr::Table,
        tree: &Tree,
        from: StateId,
        rest: &mut &[TokenId],
        analysis: &Analysis,
    ) -> Option<StateId> {
        let Tree::Node(production, children) = tree else {
            let Action::Shift(state) = table.action(from, *rest.split_off_first()?) else {
                return None;
            };
            return Some(state);
        };
        let end =
            children.iter().try_fold(from, |at, child| build(table, child, at, rest, analysis))?;
        let token = rest.first().copied().unwrap_or(TokenId::END);
        let is_open = (table.conflicts.iter())
            .any(|it| (it.state, it.token) == (end, token) && it.reductions.contains(production));
        let rule = analysis.grammar.productions[*production].rule;
        let is_allowed = is_open || table.action(end, token) == Action::Reduce(*production);
        table.automaton.states[from].goto(rule).filter(|_| is_allowed)
    }
    build(table, &parse.tree, StateId(0), &mut &parse.tokens[..], analysis).is_some()
}
