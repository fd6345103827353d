//! The yacc reader.

use parsegen_cli::read;
use parsegen_core::method::{Counts, Method};

use crate::{piped, rules};

#[track_caller]
fn reads(text: &str, expected: &str) {
    let document = read::yacc(text).unwrap();
    assert_eq!(rules(&document), expected);
    assert_eq!(document.warnings, []);
}

#[test]
fn code_is_skipped() {
    let actions = [
        r#"{ f("}\"", '}', '\'', '"'); }"#,
        "{ /* } */ // }\n }",
        "{ // \\\n } \n }",
        r#"{ auto s = R"x(}")x"; int n = 1'000; }"#,
        "{ String s = \"\"\"\n } \" \n\"\"\"; }",
        "{ if (x) <% y; %> }",
        "{ let s: &'a str = \"é\\é\"; }",
        "= { old(); }",
        "{ $$ = '{ ' + $1 + 'http://x' + '/*'; }",
        "{ x := `}\n\"`; y := `{` }",
        r##"{ f::<'a, 'b>(r#"}"\"#); 'outer: loop { break 'outer } }"##,
        "{ let x' = (`Tag : 'a list) in `Other }",
    ];
    for action in actions {
        reads(&format!("%%\ns: 'a' {action} | 'b';"), "s: 'a' | 'b'");
    }
}

#[test]
fn midrule_actions() {
    reads("%%\ns: {a} 'x' <int>{b}[n] {c};", "s: $@1 'x' $@2; $@1: (); $@2: ()");
    reads("%left P\n%%\ns: 'x' {a} %prec P;", "s: 'x'");
}

#[test]
fn semicolons_are_optional() {
    reads("%token A;;\n%%\ns: t t: A;; | s ; ; s /* again */ [x] : A A", "s: t | A A; t: A | s");
}

#[test]
fn tokens_have_one_name() {
    let head =
        "%left \"+\"\n%token <std::vector<a->b>> PLUS 0x2B \"+\", N _(\"number\") END 0 \"end\"";
    reads(
        &format!("{head}\n%%\ns: \"+\" '+' \"number\" \"end\" YYEOF END;"),
        "s: PLUS '+' N $ $ $",
    );
    reads(r"%% s: 'A' '\101' '\x41' '\n' '\'' YYerror;", r"s: 'A' 'A' 'A' '\n' '\'' error");
}

#[test]
fn tokens_are_told_apart_as_bison_does() {
    reads("%left END 0\n%%\ns: 'a' END | 'a';", "s: 'a' $ | 'a'");
    reads(r#"%token A "\n" %% s: "\n" | "\012";"#, r#"s: A | "\012""#);
    piped(&["check", "-"], "%token INT\n%%\ns: INT | \"INT\";").fails(0, "--format grmtools");
}

#[test]
fn directives() {
    let text = "%pure_parser\n%name-prefix=\"x\"\n%define api.value.type {struct { int a; }}\n\
        %code requires { } %term A\n%binary '<'\n%define lr.type canonical-lr\n%expect 2\n%expect_rr 1\n\
        %%\nt: A;\n%start s;\n%token B;\ns: t B %dprec 1 %merge <m>;";
    reads(text, "t: A; s: t B");
    let grammar = read::yacc(text).unwrap().grammar;
    assert_eq!(grammar.method, Method::Lr1);
    assert_eq!(grammar.allowed_conflicts.unwrap().0, Counts { shift_reduce: 2, reduce_reduce: 1 });
    assert_eq!(grammar.rules.iter().map(|rule| rule.is_entry).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn useless_rules_and_unknown_directives_are_warnings() {
    let text =
        "%frobnicate a b\n%nterm none\n%%\ns: 'a' | loop | none; loop: loop 'b'; unused: 'c';";
    let run = piped(&["check", "-", "--json"], text).fine();
    assert_eq!(run.json()["states"], 3);
    for warning in ["`%frobnicate`", "`loop` can never", "`none` can never", "`unused` is never"] {
        assert!(run.err.contains(warning), "{run:?}");
    }
}

#[test]
fn broken_files() {
    let cases = [
        ("%%\ns: 'a' { {}\n", "2:8", "`{` is never closed"),
        ("%{\nint x;\n%%", "1:1", "`%{` is never closed"),
        ("%% /* s", "1:4", "`/*` is never closed"),
        ("%%\ns: \"a;\n", "2:4", "not closed on its line"),
        ("s: 'a';", "1:1", "`%%` before the rules"),
        ("%%\n", "1:3", "expected a rule"),
        ("%token NUM\n%%\ns: NUN;", "3:4", "did you mean `NUM`?"),
        ("%start x\n%%\ns: ;", "1:8", "no rules"),
        ("%token s\n%%\ns: ;", "3:1", "both a token and a rule"),
        ("%%\ns: 'é' = 'b';", "2:8", "found `=`"),
        ("%expect 99999999999999999999999\n%%", "1:9", "out of range"),
    ];
    for (text, place, message) in cases {
        let run = piped(&["check", "-", "--format", "yacc"], text);
        run.fails(2, &format!("<stdin>:{place}"));
        run.fails(2, message);
    }
}
