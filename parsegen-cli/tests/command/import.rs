//! `parsegen import`.

use std::path::Path;

use parsegen_cli::import::{Actions, import};
use parsegen_cli::read;

use crate::{corpus, grammar, piped, run, run_fresh_crate, text};

const AWKWARD: &str = r#"%token Self a.b a-b a_b span _ é '"' "\"" YYEOF
%left left mut
%precedence UNUSED
%%
crate: type list | crate left crate | error mut | crate Self crate;
type: a.b a-b a_b span _ é '"' "\"" '\\' '€' { "*/ RLO" } 'a' "a";
list: | list '0';"#;

/// Imports the file, and returns the result once it is seen to have the same automaton.
pub fn imported(path: &Path) -> String {
    let rust = run(&["import", text(path)]).fine().out;
    let before = run(&["check", text(path), "--brief", "--json"]).json();
    let after = piped(&["check", "-", "--brief", "--json"], rust.as_str()).fine();
    assert_eq!((after.json(), after.err.as_str()), (before, ""), "{path:?}");
    rust
}

fn awkward() -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("2nd-try.y");
    std::fs::write(&path, AWKWARD.replace("RLO", "\u{202E}")).unwrap();
    imported(&path)
}

#[test]
fn a_yacc_file() {
    insta::assert_snapshot!(imported(&grammar("calc.y")));
}

#[test]
fn names_are_made_fit_and_conflicts_allowed() {
    assert!(awkward().contains("#[conflicts(shift_reduce = 3)]"));
    assert!(imported(&grammar("predictive.bnf")).contains("rule E_prime {"));
    assert!(piped(&["import", "-"], "' -> a").fine().out.contains("pub rule Quote {"));
    assert!(imported(&grammar("dangling.bnf")).contains("pub rule stmt {"));
}

#[test]
fn what_cannot_be_kept_is_reported() {
    piped(&["import", "-"], "S -> a\nS -> S").fails(2, "<stdin>:2:6");
    piped(&["import", "-"], "%%\ns: 'a' YYEOF;").fails(0, "`YYEOF`");
    piped(&["import", "-"], "%left '+'\n%%\ne: e '+' e %prec X | 'n';").fails(0, "no precedence");
    piped(&["import", "-"], "%%\ns: a | b; a: 'y'; b: 'x'; a: 'x';").fails(0, "an earlier rule");
}

#[test]
#[ignore = "builds a crate"]
fn imports_compile_without_warnings() {
    let counting = import(&read::load(grammar("expr.bnf")).unwrap(), Actions::Counting).unwrap();
    let main = "pub mod awkward; pub mod calc; pub mod counting; pub mod dangling;
        fn main() {
            use calc::Token::*;
            assert!(calc::calc::list_([Minus, Num, Le, Num, Newline]).is_ok());
            assert!(calc::calc::list_([Num, Le, Num, Le, Num, Newline]).is_err());
            use counting::Token::{Id, Plus};
            assert_eq!(counting::expr::E([Id, Plus, Id]).unwrap(), 6);
        }";
    let files = [
        ("main.rs", format!("#![allow(dead_code)] {main}")),
        ("awkward.rs", awkward()),
        ("calc.rs", imported(&grammar("calc.y"))),
        ("counting.rs", counting.rust),
        ("dangling.rs", imported(&grammar("dangling.bnf"))),
    ];
    run_fresh_crate("imports", &files.map(|(name, text)| (name.to_owned(), text)));
}

#[test]
#[ignore = "needs the corpus, and builds a crate"]
fn postgres_parses_a_statement() {
    let main = "#![allow(dead_code)] mod sql;
        fn main() {
            use sql::{Token::*, postgres::parse_toplevel};
            let statement = [Select, Ident, Comma, Iconst, Plus, Iconst, From, Ident, Where, Ident, Lt, Sconst];
            parse_toplevel(statement).unwrap();
            assert_eq!(parse_toplevel([Select, Ident, From, Where]).unwrap_err().span().start, 3);
        }";
    let files = [("main.rs", main.to_owned()), ("sql.rs", imported(&corpus("yacc/postgres.y")))];
    run_fresh_crate("postgres", &files.map(|(name, text)| (name.to_owned(), text)));
}

const GLR: &str = "%glr-parser
%expect-rr 1
%token ID
%%
statement: declaration %dprec 2 | expression %dprec 1;
declaration: type '(' ID ')';
expression: name '(' ID ')' | name;
type: ID;
name: ID;";

#[test]
fn a_glr_grammar_gets_forks_and_weights() {
    let imported = piped(&["import", "-"], GLR).fine();
    assert!(imported.err.contains("`%dprec` compares only the top alternatives"));
    for line in ["#[algorithm(glr)]", "#[prefer(2)] declaration,", "#[prefer] expression,"] {
        assert!(imported.out.contains(line), "{}", imported.out);
    }
    let checked = piped(&["check", "-", "--json"], imported.out.as_str()).fine().json();
    assert_eq!(
        (&checked["reduce_reduce"], &checked["forks"][0]["tokens"][0]),
        (&0.into(), &"\"(\"".into())
    );
    assert!(piped(&["check", "-"], imported.out.as_str()).fine().out.starts_with("fork: before"));
    assert!(piped(&["report", "-"], imported.out.as_str()).fine().out.contains("<h2>Forks</h2>"));

    let counted = piped(&["check", "-", "--brief", "--json"], GLR).fine();
    assert!(counted.json()["reduce_reduce"] == 1 && counted.err.contains("--algorithm glr"));
    let parsed = piped(&["parse", "-", "--algorithm", "glr", "--input", "ID ( ID )"], GLR).fine();
    assert!(parsed.out.contains("declaration") && !parsed.out.contains("expression"));

    let tied = piped(&["import", "-"], GLR.replace("%dprec 2", "%dprec 1")).fine();
    assert!(tied.err.contains("does not build yet"));
    assert_eq!(piped(&["check", "-"], tied.out.as_str()).status, 1);
}
