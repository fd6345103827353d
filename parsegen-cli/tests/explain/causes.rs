//! One small grammar for each cause and each kind of fix.

use parsegen_cli::read;
use parsegen_explain::{Cause, Effect};

use crate::{Explained, module, of};

/// The grammar has one error, of this cause, whose first fix says all of `parts`.
#[track_caller]
fn assert_one(explained: &Explained, cause: Cause, parts: &[&str]) {
    let [explanation] = &explained.explanations[..] else {
        panic!("{:#?}", explained.diagnostics())
    };
    let message = explanation.diagnostic.message();
    assert_eq!(explanation.cause, cause, "{message}");
    let fix = explanation.fixes.first().expect(&message).text.split_whitespace();
    let fix = fix.collect::<Vec<_>>().join(" ");
    assert!(parts.iter().all(|part| fix.contains(part)), "{message}");
}

const LL1: &str = "#[algorithm(ll1)]";

#[test]
fn ten_operators_are_one_error() {
    let operators = ["||", "&&", "==", "<", "+", "-", "*", "/", "%", "^"];
    let rows = operators.map(|operator| format!("e {operator:?} e,")).concat();
    let explained = module("", &format!(r#"pub rule e {{ {rows} "-" e, N }}"#));
    let levels = r#"left "||"; left "&&"; left "=="; left "<"; left "+" "-"; left "*" "/" "%"; precedence NEG; right "^";"#;
    assert_one(&explained, Cause::Precedence, &[levels, "#[prec(NEG)]", "`[N || N] || N`"]);
    assert_eq!(explained.conflicts().filter(|conflict| conflict.is_ambiguous()).count(), 110);
}

#[test]
fn new_levels_go_among_the_old() {
    let rule = r#"pub rule e { e "+" e, e "-" e, e "*" e, e "<" e, N }"#;
    let explained = module("", &format!("left \"+\";\nleft \"*\";\n{rule}"));
    let parts = [r#"before the level on line 1: left "<";"#, r#"add `"-"` to the level on line 1"#];
    assert_one(&explained, Cause::Precedence, &parts);
}

#[test]
fn a_level_may_lack_only_its_associativity() {
    let explained = module("", r#"precedence "+"; pub rule e { e "+" e, N }"#);
    assert_one(&explained, Cause::Precedence, &["change `precedence` to `left`"]);
}

#[test]
fn operators_behind_a_rule_are_inlined() {
    let explained = module("", r#"pub rule e { e op e, N } rule op { "+", "*" }"#);
    assert_one(&explained, Cause::Precedence, &[r#"left "+"; left "*";"#, "#[inline]"]);
}

#[test]
fn dangling_else_in_each_spelling() {
    let spellings = [
        ("", r#"pub rule s { "if" s, "if" s "else" s, ID }"#),
        ("", r#"pub rule s { "if" s ("else" s)?, ID }"#),
        ("", r#"pub rule s { "if" s rest, ID } rule rest { "else" s, () }"#),
        (LL1, r#"pub rule s { "if" s ("else" s)?, ID }"#),
        (LL1, r#"pub rule s { "if" s rest, ID } rule rest { "else" s, () }"#),
    ];
    for (method, rules) in spellings {
        let parts = [r#"nearest "if""#, r#"#[shift("else")]"#];
        assert_one(&module(method, rules), Cause::DanglingElse, &parts);
    }
}

#[test]
fn fixes_are_worded_in_the_dialect_of_the_file() {
    let yacc = of(read::yacc("%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X;").unwrap());
    let parts = ["%precedence LOWER_THAN_ELSE %precedence ELSE", "%prec LOWER_THAN_ELSE"];
    assert_one(&yacc, Cause::DanglingElse, &parts);
    let bnf = of(read::bnf("E -> E + E | E '|' E | id").unwrap());
    assert_one(&bnf, Cause::Precedence, &["%left '|' %left +"]);
    let merged = of(read::bnf("S -> a X d | b Y d | a Y e | b X e\nX -> c\nY -> c").unwrap());
    assert_one(&merged, Cause::MergedStates, &["--algorithm ielr"]);
}

#[test]
fn inlining_puts_a_choice_off() {
    let early = module("", r#"pub rule s { v "fn" ID, "fn" N } rule v { "pub", () }"#);
    assert_one(&early, Cause::EarlyDecision, &["#[inline] before the rule `v`"]);
    let rules = r#"pub rule s { a ":" ID, ID ":" N } rule a { b } rule b { ID }"#;
    assert_one(&module("", rules), Cause::Lookahead, &["#[inline]", "`a`", "`b`"]);
}

#[test]
fn a_fix_that_loses_inputs_says_which() {
    let explained = module("", r#"pub rule s { a "," N, N a } rule a { ID, ID "," a }"#);
    assert_one(&explained, Cause::Lookahead, &["#[fork] before `ID`", "no input is lost"]);
    let [_, lossy] = &explained.explanations[0].fixes[..] else { panic!() };
    assert_eq!(lossy.effect, Effect::Narrows);
    assert!(lossy.text.contains("`ID , N` is"), "{}", lossy.text);
}

#[test]
fn the_lost_input_is_the_shortest_and_not_the_example() {
    let rules = r#"left "-"; pub rule s { item* } rule item { "if" e "{" "}", #[shift("-")] e }
        rule e { ID "{" "}", "-" e, e "-" e, ID }"#;
    let explained = module("", rules);
    assert!(explained.conflicts().all(|it| it.is_ambiguous()));
    let fixes = explained.explanations.iter().flat_map(|it| &it.fixes);
    assert!(
        fixes
            .map(|fix| fix.text.replace('\n', " "))
            .any(|text| text.contains("`if ID { }` is then no"))
    );
}

#[test]
fn a_fork_that_leaves_two_best_readings_is_an_error() {
    let rules =
        |mark| format!(r#"pub rule s {{ {mark} a N, b N }} rule a {{ ID }} rule b {{ ID }}"#);
    for mark in ["", "#[fork]"] {
        let explained = module("", &rules(mark));
        assert_one(
            &explained,
            Cause::Ambiguity,
            &["#[prefer] before `a N`", "the first parse wins"],
        );
    }
    assert_eq!(module("", &rules("#[prefer]")).diagnostics(), []);
}

#[test]
fn fifteen_levels_of_operator_rules_are_one_error() {
    let ladder = |rung: &dyn Fn(usize) -> String, foot: &str| {
        let rungs: String =
            (0..15).map(|at| format!("rule e{at} {{ {}, e{} }}", rung(at), at + 1)).collect();
        module("", &format!("pub rule s {{ e0 }} {rungs} rule e15 {{ {foot} }}"))
    };
    let open_ended = ladder(&|at| format!(r#"e{at} "op{at}" e{}"#, at + 1), r#"N, "fn" e0"#);
    assert_one(&open_ended, Cause::Ambiguity, &[r#"#[shift("op14")]"#]);
    assert!(
        open_ended.diagnostics()[0]
            .message()
            .replace('\n', " ")
            .contains(r#"can follow `"fn" e0`"#)
    );
    let unordered = ladder(&|at| format!(r#"e{at} "op{at}" e{at}"#), "N");
    assert_one(&unordered, Cause::Precedence, &[r#""op0""#, r#""op14""#]);
}

#[test]
fn accepting_many_conflicts_is_not_suggested() {
    let message = |count: usize| {
        let tokens: String = (0..count).map(|at| format!(r#""t{at}","#)).collect();
        let rules = format!("pub rule s {{ a t }} rule a {{ N? N? }} rule t {{ {tokens} }}");
        module("#[algorithm(slr)]", &rules)
            .diagnostics()
            .iter()
            .map(|it| it.message())
            .collect::<String>()
    };
    assert!(message(2).contains("#[conflicts") && !message(200).contains("#[conflicts"));
}

#[test]
fn the_weakest_method_that_works_is_named() {
    let lr0 = module("#[algorithm(lr0)]", r#"pub rule s { ID, ID "!" }"#);
    assert_one(&lr0, Cause::NoLookahead, &["#[algorithm(slr)]"]);
    let rules = r#"pub rule s { l "=" r, r } rule l { "*" r, ID } rule r { l }"#;
    assert_one(&module("#[algorithm(slr)]", rules), Cause::FollowSets, &["#[algorithm(lalr)]"]);
}

#[test]
fn left_recursion_names_its_cycle() {
    let explained = module(LL1, r#"pub rule a { b "x", ID } rule b { a "y" }"#);
    assert_one(&explained, Cause::LeftRecursion, &["#[algorithm("]);
    assert!(explained.diagnostics()[0].message().contains("`a` → `b` → `a`"));
}

#[test]
fn a_repeated_alternative_is_removed() {
    assert_one(
        &module("", "pub rule s { ID N, N, ID N }"),
        Cause::Ambiguity,
        &["remove the second"],
    );
}

#[test]
fn a_shared_repetition_is_blamed_where_it_clashes() {
    let explained =
        module("", "pub rule s {\n\"a\" ID*,\n\"b\" ID+ t }\nrule t { ID \"!\" ID, ID ID N }");
    for diagnostic in explained.diagnostics() {
        assert!(!diagnostic.message().contains("ID*"), "{}", diagnostic.message());
        assert_eq!(explained.document.source.line(diagnostic.place), 3);
    }
    assert!(!explained.explanations.is_empty());
}

#[test]
fn examples_avoid_what_precedence_rules_out() {
    // The shortest `t` is `N`, but that is never reduced before "!".
    let rules = r#"precedence N; precedence "!";
        pub rule s { t a, N "!" "?" } rule t { N, ID ID } rule a { "!" b, "!" c }
        rule b { "." } rule c { "." }"#;
    let explained = module("", rules);
    let example = explained.explanations[0].conflicts[0].example.as_ref().unwrap();
    assert_eq!(example.parses()[0].text(&explained.analysis.grammar), "ID ID ! . •");
}

#[test]
fn a_grammar_whose_sentences_are_all_huge_still_gets_its_error() {
    let doubling: String = (0..40).map(|n| format!("rule r{} {{ r{n} r{n} }}", n + 1)).collect();
    let text = format!(
        r#"grammar! {{ mod g {{ pub rule s {{ r40 "a", r40 "a" }} rule r0 {{ "x" }} {doubling} }} }}"#
    );
    for &method in parsegen_core::method::Method::DETERMINISTIC {
        let Some(explained) = Explained::new(read::rust(&text).unwrap(), method) else { continue };
        assert!(explained.diagnostics()[0].is_error());
    }
}

#[test]
fn operator_relations() {
    let method = "#[algorithm(operator)]";
    let open = module(method, r#"pub rule e { e "+" e, N }"#);
    assert_one(&open, Cause::Precedence, &[r#"left "+";"#]);
    assert!(open.diagnostics()[0].message().contains(r#"`"+" ⋗ "+"`"#));
    let rules = r#"pub rule s { l, "!" r } rule l { l "+" N, N } rule r { ID "+" t } rule t { N }"#;
    assert_one(&module(method, rules), Cause::Relations, &["#[algorithm("]);
}

#[test]
fn rewriting_is_offered_for_ll1() {
    let prefix = module(LL1, r#"pub rule s { ID "=" N, ID "(" ")" }"#);
    assert_one(&prefix, Cause::CommonPrefix, &["#[algorithm(ll1, rewrite)]"]);
    assert_one(&module(LL1, "pub rule s { ID* ID }"), Cause::FollowOverlap, &["ll1, rewrite"]);
    let open = module("#[algorithm(ll1, rewrite)]", r#"pub rule e { e "-" e, N }"#);
    assert_one(&open, Cause::Precedence, &[r#"left "-";"#, "`[N - N] - N`"]);
}
