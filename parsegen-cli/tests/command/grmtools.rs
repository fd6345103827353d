//! The grmtools reader.

use parsegen_cli::read;
use parsegen_core::written::Dialect;

use crate::import::imported;
use crate::{grammar, piped, rules, run, run_fresh_crate};

#[track_caller]
fn reads(text: &str, expected: &str) {
    let document = read::yacc(text).unwrap();
    assert_eq!(
        (rules(&document).as_str(), document.grammar.dialect),
        (expected, Dialect::Grmtools)
    );
}

#[test]
fn quotes_do_not_make_another_token() {
    reads("%token INT\n%left PLUS\n%%\ne: e 'PLUS' e | \"INT\" | INT;", "e: e PLUS e | INT | INT");
    reads(
        r#"%% e -> a::B<(u8, [u8; 2])>: '+' "+" '\' ''' 'e' e | %empty;"#,
        r#"e: '+' '+' '\' "'" 'e' e | ()"#,
    );
}

#[test]
fn directives() {
    assert_eq!(run(&["check", "typed.y"]).fine().err, "");
    run(&["parse", "typed.y", "--input", "ONE +"]).fails(1, "a \"number\"");
    reads("%actiontype u8\n%%\ne: 'a' { \"\n}\" };", "e: a");
    reads(
        "%implicit_tokens ws\n%%\ne: 'a';",
        "e: a implicit-tokens; implicit-tokens: ws implicit-tokens | (); implicit-start: implicit-tokens e",
    );
}

#[test]
fn bison_keeps_its_files() {
    let text = "%parse-param {int *a}\n%%\ne: 'a' { a->b ? c : d; } | '\\n';";
    assert_eq!(read::yacc(text).unwrap().grammar.dialect, Dialect::Yacc);
}

#[test]
fn broken_files() {
    let cases = [
        ("%%\ne -> u8: INT;", "2:10", "quote it"),
        ("%%\ne -> u8 'a' { 1 };", "2:6", "a type and then `:`"),
        ("%%\ne -> u8: 'a' { 1 } 'b';", "2:20", "the `;`"),
        ("%precedence 'a'\n%%\ne -> u8: 'a';", "1:1", "no directive `%precedence`"),
    ];
    for (text, place, message) in cases {
        let run = piped(&["check", "-"], text);
        run.fails(2, &format!("<stdin>:{place}"));
        run.fails(2, message);
    }
}

#[test]
fn fixes_use_only_what_grmtools_has() {
    let run = piped(&["check", "-"], "%%\ns -> (): 'IF' s | 'IF' s 'ELSE' s | 'X';");
    let message = run.out + &run.err;
    assert!(message.contains("%nonassoc ELSE") && !message.contains("%precedence"), "{message}");
}

#[test]
fn import_keeps_the_types() {
    run(&["import", "typed.y"]).fails(0, "`todo!()` for 1 action");
    insta::assert_snapshot!(imported(&grammar("typed.y")));
}

#[test]
#[ignore = "builds a crate"]
fn the_import_compiles_and_its_actions_run() {
    let main = "#![allow(dead_code)] mod sum;
        fn main() {
            use sum::{Overflow, Token::*, typed::Expr};
            assert_eq!(Expr([One, Plus, One], &3).unwrap(), Ok(6));
            assert_eq!(Expr([Max, Plus, One, Plus, One], &1).unwrap(), Err(Overflow));
        }";
    let files = [("main.rs", main.to_owned()), ("sum.rs", imported(&grammar("typed.y")))];
    run_fresh_crate("grmtools", &files.map(|(name, text)| (name.to_owned(), text)));
}
