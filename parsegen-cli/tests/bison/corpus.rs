//! The figures that are recorded beside the corpus's grammars.

use std::collections::BTreeSet;
use std::path::PathBuf;

use parsegen_cli::read;
use parsegen_core::grammar::{Grammar, RuleKind, TokenSet};
use parsegen_core::method::{Counts, Method};
use parsegen_core::written;
use serde_json::Value;

use crate::{Figures, analysis};

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("PARSEGEN_CORPUS").expect("PARSEGEN_CORPUS is set")).join(name)
}

fn load(name: &str) -> written::Grammar {
    read::load(path(name)).unwrap().grammar
}

#[test]
#[ignore = "needs the corpus"]
fn textbook_grammars() {
    let all = std::fs::read_to_string(path("textbook/expected.json")).unwrap();
    let all: serde_json::Map<String, Value> = serde_json::from_str(&all).unwrap();
    assert!(!all.is_empty());
    for (name, expected) in &all {
        let written = load(&format!("textbook/{name}.bnf"));
        for method in [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1] {
            let [states, shift_reduce, reduce_reduce] = ["states", "shift_reduce", "reduce_reduce"]
                .map(|key| expected[method.keyword()][key].as_u64().unwrap() as usize);
            let figures = Figures { states, shift_reduce, reduce_reduce };
            assert_eq!(Figures::of(&written, method), figures, "{name} under {method:?}");
        }

        let ll1 = analysis(&written, Method::Ll1).unwrap();
        assert_eq!(ll1.table.is_usable(Counts::default()), expected["ll1"], "{name}");
        let (grammar, sets) = (&ll1.grammar, &ll1.sets);
        for id in grammar.rule_ids().filter(|&id| grammar.rules[id].kind != RuleKind::Start) {
            let rule = &grammar.rules[id].name;
            let expected = &expected["sets"][rule];
            let listed = |key: &str| -> BTreeSet<String> {
                serde_json::from_value(expected[key].clone()).unwrap()
            };
            assert_eq!(sets.nullable[id], expected["nullable"], "{name}: {rule}");
            assert_eq!(words(grammar, &sets.first[id]), listed("first"), "{name}: {rule}");
            assert_eq!(words(grammar, &sets.follow[id]), listed("follow"), "{name}: {rule}");
        }
    }
}

fn words(grammar: &Grammar, tokens: &TokenSet) -> BTreeSet<String> {
    let tokens = tokens.iter().map(|id| &grammar.tokens[id]);
    tokens.map(|token| token.literal.as_ref().map_or(&token.name, |it| &it.text).clone()).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn real_grammars() {
    let all = std::fs::read_to_string(path("yacc/expected.tsv")).unwrap();
    assert!(all.lines().count() > 1);
    for line in all.lines().skip(1) {
        let fields: Vec<_> = line.split('\t').collect();
        let [states, shift_reduce, reduce_reduce] = [2, 3, 4].map(|at| fields[at].parse().unwrap());
        let method = Method::from_keyword(fields[1]).unwrap();
        let ours = Figures::of(&load(&format!("yacc/{}.y", fields[0])), method);
        let bison = Figures { states, shift_reduce, reduce_reduce };
        assert!(
            ours.agree_with(bison, method) && ours.states * 20 >= states * 19,
            "{line}: {ours:?}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn postgres_is_too_large_for_canonical_lr() {
    let errors = analysis(&load("yacc/postgres.y"), Method::Lr1).err().unwrap();
    assert!(errors.iter().any(|error| error.message().contains("use `ielr`")), "{errors:?}");
}
