//! Operator precedence: the textbook's tables, and the reasons for refusing a grammar.

use parsegen_core::grammar::Grammar;
use parsegen_core::method::{Method, Table};
use parsegen_core::operator::{self, Relation, RoleId};

use crate::parser::{Parser, analysis, letter, read};
use crate::rewrite::{bracketed, check_calculator};

const LAYERED: &str =
    r#"pub rule e { e "+" t, t } rule t { t "*" f, f } rule f { "(" e ")", "i" }"#;

fn table(body: &str) -> (Grammar, operator::Table) {
    let analysis = analysis(&read(body), Method::Operator).unwrap();
    let Table::Operator(table) = analysis.table else { unreachable!() };
    (analysis.grammar, table)
}

fn roles(grammar: &Grammar, letters: &str) -> Vec<RoleId> {
    let token = |wanted| grammar.token_ids().find(|&id| letter(grammar, id) == wanted).unwrap();
    letters.chars().map(|wanted| RoleId(token(wanted).0)).collect()
}

#[test]
fn rules_and_declarations_give_the_textbook_relations() {
    let declared = r#"left "+"; left "*"; pub rule e { e "+" e, e "*" e, "(" e ")", "i" }"#;
    for body in [LAYERED, declared] {
        let (grammar, table) = table(body);
        let roles = roles(&grammar, "+*()i$");
        let sign = |left, right| table.relations.get(left, right).map_or(" ", Relation::sign);
        let row = |&left: &RoleId| roles.iter().map(|&right| sign(left, right)).collect::<String>();
        let rows: Vec<_> = roles.iter().map(row).collect();
        assert_eq!(rows, ["⋗⋖⋖⋗⋖⋗", "⋗⋗⋖⋗⋖⋗", "⋖⋖⋖≐⋖ ", "⋗⋗ ⋗ ⋗", "⋗⋗ ⋗ ⋗", "⋖⋖⋖ ⋖≐"]);
        assert!(table.clashes.is_empty());

        let functions = table.functions().unwrap();
        let values = |all: &[usize]| roles.iter().map(|&role| all[role]).collect::<Vec<_>>();
        assert_eq!(values(&functions.f), [2, 4, 0, 4, 4, 0]);
        assert_eq!(values(&functions.g), [1, 3, 5, 0, 5, 0]);
    }
}

#[test]
fn some_relations_have_no_functions() {
    // a ≐ a, a ⋗ b, b ≐ a and b ≐ b.
    let (_, table) = table(r#"pub rule s { x "b" "b" "a" } rule x { "a" "a" }"#);
    assert!(table.clashes.is_empty() && table.functions().is_none());
}

#[test]
fn the_calculator() {
    check_calculator(Method::Operator);
}

#[test]
fn a_rule_of_operators_is_substituted_and_its_actions_keep_their_turn() {
    let body = r#"
        left "+"; left "*";
        pub rule e: V { a:e o:op b:e => v, n:"1" => v }
        rule op: V { o:"+" => v, o:"*" => v }"#;
    let parser = Parser::new(&read(body), Method::Operator).unwrap();
    assert_eq!(bracketed(&parser, "1+1*1"), "((1)op.0(+)((1)op.1(*)(1)))");
    assert_eq!(parser.parse("1+1").unwrap().actions[..3], ["e.1(1)", "op.0(+)", "e.1(1)"]);
}

#[test]
fn refuses_what_the_relations_alone_would_let_through() {
    let body = r#"pub rule s { "[" x "]", "(" y ")" } rule x { x "+" "i", "i" } rule y { "i" }"#;
    let parser = Parser::new(&read(body), Method::Operator).unwrap();
    assert!(parser.parse("[i+i]").is_ok());
    for text in ["[]", "[+i]", "(i+i)"] {
        assert!(parser.parse(text).is_err(), "{text}");
    }
}

#[test]
fn only_a_list_may_both_yield_and_be_equal() {
    let sugar = r#"pub rule s { "[" list<s, ","> "]", "{" list<("i" ":" s), ","> "}", "i" }"#;
    let parser = Parser::new(&read(sugar), Method::Operator).unwrap();
    assert_eq!(["[i,{i:i,i:[]}]", "[i,i:i]"].map(|text| parser.parse(text).is_ok()), [true, false]);

    let (_, table) = table(r#"pub rule s { "(" "i" ")", "(" s "!" ")", "i" }"#);
    let relations = table.clashes.iter().flat_map(|clash| &clash.reasons).map(|it| it.relation);
    assert_eq!(Vec::from_iter(relations), [Relation::Yields, Relation::Equal]);
}

#[test]
fn a_clash_names_its_tokens_and_productions() {
    let (grammar, table) = table(r#"pub rule e { e "+" e, "i" }"#);
    let [clash] = &table.clashes[..] else { panic!("{:?}", table.clashes) };
    assert_eq!([clash.left, clash.right], roles(&grammar, "++")[..]);
    let reasons = clash.reasons.iter().map(|it| (it.relation, grammar.show(it.production)));
    let sum = || r#"e → e "+" e"#.to_owned();
    assert_eq!(Vec::from_iter(reasons), [(Relation::Yields, sum()), (Relation::Takes, sum())]);
}

#[test]
fn says_why_a_grammar_is_no_operator_grammar() {
    for (body, words) in [
        (r#"pub rule s { s s "+", "a" }"#, "no token stands between `s` and `s`"),
        (r#"pub rule s { "(" x ")" } rule x { "a", () }"#, "`x` can be empty"),
    ] {
        let error = analysis(&read(body), Method::Operator).err().unwrap();
        assert!(error.contains(words), "{error}");
    }
}
