//! The printable transformations: textbook results, and the same language on random grammars.

use std::collections::BTreeSet;

use parsegen_core::grammar::{Grammar, Symbol, TokenId};
use parsegen_core::method::Method;
use parsegen_core::sets::Sets;
use parsegen_core::transform::{self, Error, Plain};
use parsegen_core::util::{Id, graph};

use crate::differential::{seeds, texts};
use crate::parser::{Parser, letter, lowered, read};
use crate::random::Sample;

type Transform = fn(&Grammar) -> Result<Plain, Error>;
type Flaw = fn(&Plain) -> bool;

const UNRECURSED: Transform = |grammar| transform::without_left_recursion(&Plain::new(grammar));
const FACTORED: Transform = |grammar| Ok(transform::left_factored(&Plain::new(grammar)));
const SEPARATED: Transform = |grammar| transform::as_operator_grammar(&Plain::new(grammar));

#[track_caller]
fn check(transform: Transform, body: &str, expected: &[&str]) {
    let printed = transform(&lowered(&read(body)).unwrap()).unwrap().to_string().replace('"', "");
    assert_eq!(printed.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn textbook_results() {
    check(
        UNRECURSED,
        r#"pub rule E { E "+" T, T } rule T { T "*" F, F } rule F { "(" E ")", "i" }"#,
        &["E -> T E'", "E' -> + T E' | ε", "T -> F T'", "T' -> * F T' | ε", "F -> ( E ) | i"],
    );
    check(
        UNRECURSED,
        r#"pub rule S { A "a", "b" } rule A { A "c", S "d", () }"#,
        &["S -> A a | b", "A -> b d A' | A'", "A' -> c A' | a d A' | ε"],
    );
    check(
        FACTORED,
        r#"pub rule S { "i" E "t" S, "i" E "t" S "e" S, "a" } rule E { "b" }"#,
        &["S -> i E t S S' | a", "S' -> e S | ε", "E -> b"],
    );
    check(
        transform::with_levels,
        r#"left "+"; left "*"; right "^"; pub rule E { E "+" E, E "*" E, E "^" E, "(" E ")", "i" }"#,
        &["E -> E + E1 | E1", "E1 -> E1 * E2 | E2", "E2 -> E3 ^ E2 | E3", "E3 -> ( E ) | i"],
    );
    check(
        transform::with_levels,
        r#"pub rule S { #[shift("e")] "i" S, "i" S "e" S, "a" }"#,
        &["S -> i S | i S1 e S | a", "S1 -> i S1 e S1 | a"],
    );
    check(
        SEPARATED,
        r#"pub rule E { E A E, "i" } rule A { "+", "*" }"#,
        &["E -> E + E | E * E | i"],
    );
}

#[test]
fn a_result_that_explodes_is_an_error() {
    let rule = |at| format!(r#"rule r{at} {{ r{0} "a", r{0} "b" }}"#, at - 1);
    let rules: String = (1..40).map(rule).collect();
    let grammar = lowered(&read(&format!(r#"pub rule r0 {{ r39 "a", "c" }} {rules}"#))).unwrap();
    assert_eq!(UNRECURSED(&grammar), Err(Error::TooLarge));
}

#[test]
fn each_keeps_the_language_and_does_its_job() {
    let mut changed = [0; 3];
    for seed in seeds(300) {
        let sample = Sample::plain(seed);
        let mut written = read(&sample.to_string());
        // This allows cycles.
        written.dialect = parsegen_core::written::Dialect::Bnf;
        let Some(grammar) = lowered(&written) else { continue };
        let original = Plain::new(&grammar);
        let language = sentences(&original);
        let jobs: [(Transform, Flaw); 3] = [
            (UNRECURSED, is_left_recursive),
            (FACTORED, has_common_prefix),
            (SEPARATED, has_adjacent),
        ];
        for ((transform, has_flaw), changed) in jobs.into_iter().zip(&mut changed) {
            let Ok(result) = transform(&grammar) else { continue };
            assert!(!has_flaw(&result), "{original}\n{result}");
            if result.shapes().len() < 300 {
                assert_eq!(sentences(&result), language, "{original}\n{result}");
                *changed += usize::from(has_flaw(&original));
            }
        }
    }
    assert!(changed.iter().all(|&count| count >= 30), "{changed:?}");
}

#[test]
fn levels_leave_one_tree_for_each_text_that_the_declarations_accept() {
    let mut changed = 0;
    for seed in seeds(500) {
        let sample = Sample::with_precedence(seed);
        let written = read(&sample.to_string());
        let Some(parser) = Parser::new(&written, Method::Lr1) else { continue };
        let grammar = &parser.analysis.grammar;
        let Ok(levels) = transform::with_levels(grammar) else { continue };
        changed += usize::from(levels.rules.len() > Plain::new(grammar).rules.len());
        let token = |wanted| grammar.token_ids().find(|&id| letter(grammar, id) == wanted).unwrap();
        for text in texts(&sample, &parser, seed) {
            let trees = tree_count(&levels, &text.chars().map(token).collect::<Vec<_>>());
            assert_eq!(
                trees,
                usize::from(parser.parse(&text).is_ok()),
                "{text}\n{sample}\n{levels}"
            );
        }
    }
    assert!(changed >= 60, "{changed}");
}

fn is_left_recursive(plain: &Plain) -> bool {
    let sets = Sets::of_shapes(plain.tokens.len(), plain.rules.len(), &plain.shapes());
    let mut edges = vec![Vec::new(); plain.rules.len()];
    for (rule, row) in plain.shapes() {
        edges[rule].extend(sets.leading(row).iter().filter_map(|it| Some(it.rule()?.index())));
    }
    !graph::cycles(&edges).is_empty()
}

fn has_common_prefix(plain: &Plain) -> bool {
    let mut seen = BTreeSet::new();
    !plain.shapes().iter().all(|(rule, row)| seen.insert((*rule, row.first())))
}

fn has_adjacent(plain: &Plain) -> bool {
    let mut pairs = plain.rules.iter().flat_map(|rule| &rule.rows).flat_map(|row| row.windows(2));
    pairs.any(|pair| matches!(pair, [Symbol::Rule(_), Symbol::Rule(_)]))
}

/// All sentences of up to four tokens.
fn sentences(plain: &Plain) -> BTreeSet<Vec<TokenId>> {
    let mut known = vec![BTreeSet::<Vec<TokenId>>::new(); plain.rules.len()];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for (rule, row) in plain.shapes().into_iter().rev() {
            let mut texts = BTreeSet::from([Vec::new()]);
            for &symbol in row {
                let ends = match symbol {
                    Symbol::Token(token) => &BTreeSet::from([vec![token]]),
                    Symbol::Rule(rule) => &known[rule],
                };
                let longer = |text: Vec<TokenId>| {
                    let room = 4 - text.len();
                    ends.iter()
                        .filter(move |end| end.len() <= room)
                        .map(move |end| [&text[..], end].concat())
                };
                texts = texts.into_iter().flat_map(longer).collect();
            }
            texts.into_iter().for_each(|text| grew |= known[rule].insert(text));
        }
    }
    known.swap_remove(plain.entries[0].index())
}

/// Counts each rule's trees on each stretch of the text, the shorter stretches first.
fn tree_count(plain: &Plain, text: &[TokenId]) -> usize {
    // By start, end and rule.
    type Counts = Vec<Vec<Vec<usize>>>;
    fn of_row(
        row: &[Symbol],
        text: &[TokenId],
        start: usize,
        end: usize,
        counts: &Counts,
    ) -> usize {
        let rest = |cut| of_row(&row[1..], text, cut, end, counts);
        match row.first() {
            None => usize::from(start == end),
            Some(Symbol::Token(token)) if start < end && text[start] == *token => rest(start + 1),
            Some(Symbol::Token(_)) => 0,
            Some(Symbol::Rule(rule)) => (start..=end)
                .filter(|&cut| counts[start][cut][*rule] > 0)
                .map(|cut| counts[start][cut][*rule] * rest(cut))
                .sum(),
        }
    }
    let mut counts = vec![vec![vec![0; plain.rules.len()]; text.len() + 1]; text.len() + 1];
    for (start, end) in (0..=text.len()).flat_map(|end| (0..=end).rev().map(move |it| (it, end))) {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for rule in plain.rule_ids().rev() {
                let rows = plain.rules[rule].rows.iter();
                let count = rows.map(|row| of_row(row, text, start, end, &counts)).sum();
                grew |= std::mem::replace(&mut counts[start][end][rule], count) != count;
            }
        }
    }
    counts[0][text.len()][plain.entries[0]]
}
