//! Works out where the state alone says whether the parser can take a token.

use std::ops::Range;

use parsegen_core::analysis::Analysis;
use parsegen_core::grammar::{Grammar, Textless, TokenId, TokenSet};
use parsegen_core::ll;
use parsegen_core::lr::{Automaton, Row};
use parsegen_core::util::{Id, graph, ids};
use parsegen_runtime::__private::format::{Fit, Step};

use super::Program;
use super::matrix::Matrix;

/// A predictive parser is followed this far. What takes longer is left to the runtime.
const MAX_STEPS: usize = 64;

/// Of the tokens that were asked about, those that a state may take, and those that it always does.
pub struct Fits {
    pub possible: TokenSet,
    pub always: TokenSet,
    /// Those that may come after an `adjacent` or a `same_line` that it takes.
    pub near: TokenSet,
}

/// One for each state, or none if no token is asked about. With `newline`, a last one stands for all
/// states after that token.
pub fn lr(grammar: &Grammar, automaton: &Automaton, rows: &[Row], asked: &TokenSet) -> Vec<Fits> {
    if asked.is_empty() {
        return Vec::new();
    }
    let fits = |(id, always): (usize, TokenSet)| {
        let mut possible = automaton.states[id].readable(grammar.tokens.len());
        rows[id].reductions.iter().for_each(|it| _ = possible.union_with(&it.lookahead));
        Fits { possible: possible.intersection(asked), always, near: grammar.no_tokens() }
    };
    let always = always_taken(grammar, automaton, rows, asked);
    let mut fits: Vec<Fits> = always.into_iter().enumerate().map(fits).collect();
    find_near(grammar, automaton, rows, &mut fits);
    let after =
        |token| automaton.states.iter().filter_map(|it| it.shift(token)).map(Id::index).collect();
    with_after_newline(grammar, fits, &after)
}

/// The textless tokens that stand only within a line.
fn tight_tokens(grammar: &Grammar) -> Vec<TokenId> {
    [Textless::Adjacent, Textless::SameLine].iter().filter_map(|it| grammar.built_in(it)).collect()
}

/// A state shifts such a token, or reduces a rule after which any state may.
fn find_near(grammar: &Grammar, automaton: &Automaton, rows: &[Row], fits: &mut [Fits]) {
    let tight = tight_tokens(grammar);
    if tight.is_empty() {
        return;
    }
    // The states, and then the rules.
    let count = fits.len() + grammar.rules.len();
    let (mut near, mut edges) = (vec![grammar.no_tokens(); count], vec![Vec::new(); count]);
    let mut is_linked = vec![false; fits.len()];
    for (id, (state, row)) in automaton.states.iter().zip(rows).enumerate() {
        for target in tight.iter().filter_map(|&token| state.shift(token)) {
            near[id].union_with(&fits[target].possible);
            edges[id].push(target.index());
        }
        // A row has only one of the reductions of a fork.
        let reductions = state.reductions.iter().chain(&row.reductions);
        for reduction in
            reductions.filter(|it| tight.iter().any(|&token| it.lookahead.contains(token)))
        {
            edges[id].push(fits.len() + grammar.productions[reduction.production].rule.index());
        }
        for &(rule, target) in &state.gotos {
            if !std::mem::replace(&mut is_linked[target], true) {
                edges[fits.len() + rule.index()].push(target.index());
            }
        }
    }
    graph::close(&mut near, &edges);
    fits.iter_mut().zip(near).for_each(|(fits, near)| fits.near = near);
}

/// `after` gives the states that a token leads to.
fn with_after_newline(
    grammar: &Grammar,
    mut fits: Vec<Fits>,
    after: &dyn Fn(TokenId) -> Vec<usize>,
) -> Vec<Fits> {
    let Some(newline) = grammar.built_in(&Textless::Newline) else { return fits };
    let always = TokenSet::of(grammar.tokens.len(), grammar.token_ids());
    let mut all = Fits { possible: grammar.no_tokens(), always, near: grammar.no_tokens() };
    for state in after(newline) {
        all.possible.union_with(&fits[state].possible);
        all.always.intersect_with(&fits[state].always);
    }
    fits.push(all);
    fits
}

/// For each state, the tokens that it takes whatever lies below it: it shifts them, or
/// reduces a rule after which every state takes them. That is circular, so all are assumed at first,
/// and struck out until nothing changes.
fn always_taken(
    grammar: &Grammar,
    automaton: &Automaton,
    rows: &[Row],
    asked: &TokenSet,
) -> Vec<TokenSet> {
    let mut after_rule = vec![asked.clone(); grammar.rules.len()];
    loop {
        let taken = |row: &Row| {
            let mut taken = row.reads.intersection(asked);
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

/// The same, for each position.
pub fn ll(
    Analysis { grammar, sets, .. }: &Analysis,
    table: &ll::Table,
    program: &Program,
    asked: &TokenSet,
) -> Vec<Fits> {
    if asked.is_empty() {
        return Vec::new();
    }
    let nothing = |_| Fits {
        possible: grammar.no_tokens(),
        always: grammar.no_tokens(),
        near: grammar.no_tokens(),
    };
    let mut fits: Vec<Fits> = (0..program.steps.len()).map(nothing).collect();
    // The decision that each position belongs to. Its branches lie end to end.
    let mut owners = vec![0; program.steps.len() + 1];
    for (decision, branches) in program.branches.iter().enumerate() {
        branches.iter().for_each(|&start| owners[start as usize] = decision);
    }
    (1..owners.len())
        .for_each(|position| owners[position] = owners[position].max(owners[position - 1]));

    for token in asked {
        let predict = |decision| program.predict(table, decision, token);
        let predictions: Vec<u32> = ids(table.plan.decisions.len()).map(predict).collect();
        for (position, Fits { possible, always, .. }) in fits.iter_mut().enumerate() {
            let may_follow = |position: usize| table.sets.follow[owners[position]].contains(token);
            match follow(program, &predictions, position, token, &may_follow) {
                Fit::Never => continue,
                Fit::Always => _ = always.insert(token),
                Fit::Depends => {}
            }
            possible.insert(token);
        }
    }
    let (tight, mut near) = (tight_tokens(grammar), grammar.no_tokens());
    tight.iter().for_each(|&token| _ = near.union_with(&sets.after_token(grammar, token)));
    for fits in fits.iter_mut().filter(|it| tight.iter().any(|&token| it.possible.contains(token)))
    {
        fits.near.clone_from(&near);
    }
    let is_after =
        |position: usize, token: TokenId| program.steps[position - 1] == Step::Read(token.0);
    let after = |token| (1..program.steps.len()).filter(|&it| is_after(it, token)).collect();
    with_after_newline(grammar, fits, &after)
}

/// Runs the program until it reads or fails, or returns to a caller that only the stack knows.
fn follow(
    program: &Program,
    predictions: &[u32],
    mut position: usize,
    token: TokenId,
    may_follow: &dyn Fn(usize) -> bool,
) -> Fit {
    let mut callers = Vec::new();
    for _ in 0..MAX_STEPS {
        position = match program.steps[position] {
            Step::Read(wanted) if wanted == token.0 => return Fit::Always,
            Step::Accept if token == TokenId::END => return Fit::Always,
            Step::Read(_) | Step::Accept | Step::Error => return Fit::Never,
            Step::Reduce(_) => position + 1,
            Step::Jump(decision) => predictions[decision as usize] as usize,
            Step::Call(decision) => {
                callers.push(position + 1);
                predictions[decision as usize] as usize
            }
            Step::Return => match callers.pop() {
                Some(caller) => caller,
                None if may_follow(position) => break,
                None => return Fit::Never,
            },
        };
    }
    Fit::Depends
}

/// It has a column for each of these tokens.
pub fn matrix(rows: &[Fits], columns: Range<usize>, layout: fn(usize, usize) -> Matrix) -> Matrix {
    if rows.is_empty() {
        return Matrix::default();
    }
    let mut matrix = layout(rows.len(), columns.len());
    for Fits { possible, always, .. } in rows {
        let mut cells = matrix.blank_row();
        for token in possible {
            let fit = if always.contains(token) { Fit::Always } else { Fit::Depends };
            cells[token.index() - columns.start] = fit as u32;
        }
        matrix.push(Fit::Never as u32, &cells);
    }
    matrix
}
