//! `ll1, rewrite` on grammars that people write.

use parsegen_core::method::{Method, Table};

use crate::parser::{Parser, analysis, read};

pub const CALCULATOR: &str = r#"
    nonassoc "<"; left "+" "-"; left "*"; precedence NEG; right "^";
    pub rule e: V {
        a:e o:("<" | "+" | "-" | "*" | "^") b:e => v,
        #[prec(NEG)] o:"-" a:e => v,
        "(" e ")",
        ("1" | "2" | "3"),
    }"#;

/// The tree with only its brackets and tokens, or where the error is.
pub fn bracketed(parser: &Parser, text: &str) -> String {
    match parser.parse(text) {
        Ok(parse) => parse.value.replace("e.0", "").replace("e.1", "").replace(' ', ""),
        Err(rejection) => format!("error at {}", rejection.at),
    }
}

pub fn check_calculator(method: Method) {
    let parser = Parser::new(&read(CALCULATOR), method).unwrap();
    for (text, tree) in [
        ("3-2-1", "((3-2)-1)"),
        ("1^2^3", "(1^(2^3))"),
        ("2^-3*1", "((2^(-3))*1)"),
        ("-2^2", "(-(2^2))"),
        ("1--2*(3+1)", "(1-((-2)*(3+1)))"),
        ("1<2+3", "(1<(2+3))"),
        ("1<2+3<1", "error at 5"),
        ("1+*2", "error at 2"),
    ] {
        assert_eq!(bracketed(&parser, text), tree, "{text}");
    }
}

fn rewritten(body: &str) -> Parser {
    let parser = Parser::new(&read(body), Method::Ll1Rewrite).expect("it can be rewritten");
    assert!(matches!(parser.analysis.table, Table::Ll(_)));
    parser
}

fn check_language(body: &str, accepted: &[&str], rejected: &[&str]) {
    let parser = rewritten(body);
    accepted.iter().for_each(|text| assert!(parser.parse(text).is_ok(), "{text}"));
    rejected.iter().for_each(|text| assert!(parser.parse(text).is_err(), "{text}"));
}

#[test]
fn the_calculator() {
    check_calculator(Method::Ll1Rewrite);
}

#[test]
fn a_loose_prefix_operator_takes_all_that_follows() {
    let parser = rewritten(
        r#"left "&"; right "!"; left "+"; left "*";
        pub rule e: V { a:e o:("&" | "+" | "*") b:e => v, o:"!" a:e => v, "1" }"#,
    );
    assert_eq!(bracketed(&parser, "1*!1+1&1"), "((1*(!(1+1)))&1)");
}

#[test]
fn indirect_left_recursion() {
    let body = r#"pub rule s { a "a", "b" } rule a { a "c", s "d", () }"#;
    check_language(body, &["a", "b", "cca", "bdcada"], &["", "bd", "ba"]);
}

#[test]
fn a_prefix_that_is_shared_through_other_rules() {
    let body = r#"
        pub rule s { place "=" e, e }
        rule place { "x", e "." "x" }
        rule e { place, e "(" trailing<e, ","> ")", "(" e ")", "(" list1<e, ","> ">" ")" }"#;
    check_language(body, &["x", "x.x=x(x,)", "((x),x>)", "(((x)))"], &["x()=x", "(x,x)", "x(,)"]);
}

#[test]
fn right_recursion_with_a_common_prefix() {
    let body = r#"pub rule s { "a" s, "a" "b", "a" "a" "c" }"#;
    check_language(body, &["ab", "aac", "aaaaaac", "aaaab"], &["ac", "aaa"]);
}

#[test]
fn the_dangling_else_goes_as_under_lr() {
    let rules = r#"pub rule e: V { SHIFT o:"i" a:e => v, o:"i" a:e p:"e" b:e => v, "x" }"#;
    for body in [
        rules.replace("SHIFT", r#"#[shift("e")]"#),
        format!("#[conflicts(shift_reduce = 1)] mod: {}", rules.replace("SHIFT", "")),
    ] {
        assert_eq!(bracketed(&rewritten(&body), "iixex"), "(i(ixex))");
    }
    assert!(Parser::new(&read(&rules.replace("SHIFT", "")), Method::Ll1Rewrite).is_none());
}

#[test]
fn takes_what_only_plain_ll1_can_settle() {
    let body = r#"pub rule s { #[shift("b")] "a" "b"? "b"? }"#;
    assert!(Parser::new(&read(body), Method::Lr1).is_none());
    check_language(body, &["a", "ab", "abb"], &["abbb"]);
}

#[test]
fn a_language_that_is_not_ll_is_refused() {
    let body = r#"pub rule s { x, y } rule x { "(" x ")", "0" } rule y { "(" y "]", "1" }"#;
    let error = analysis(&read(body), Method::Ll1Rewrite).err().unwrap();
    for words in ["start alike", r#"x: "(" • x ")""#, r#"y: "(" • y "]""#, "use `ielr`"] {
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn there_is_one_loop_for_each_level() {
    let parser =
        rewritten(r#"left "+"; left "*"; pub rule e { e "+" e, e "*" e, "(" e ")", "1" }"#);
    let Table::Ll(table) = &parser.analysis.table else { unreachable!() };
    // The start, an operand for each of the three levels, and a loop for two of them.
    assert_eq!(table.plan.decisions.len(), 6);
}
